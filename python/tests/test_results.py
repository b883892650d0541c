"""Each command's result, held against residuals or known values."""

import json
import warnings
from collections.abc import Iterator

import pytest
import sympy
from sympy import Matrix, Rational, cancel

import csp_symbolic as csp
from csp_symbolic._records import Record

MMH = csp.examples("mmh")
VAN_DER_POL = csp.examples("van-der-pol")
s, c, kappa, lam, eps, x, y, a = sympy.symbols("s c kappa lambda eps x y a")
RATES = Matrix([eps * (-s + (s + kappa - lam) * c), s - (s + kappa) * c])
H1 = kappa * lam * s / (s + kappa) ** 4


def vanishes_through(value: sympy.Expr, order: int) -> bool:
    return all(cancel(value.diff(eps, k).subs(eps, 0)) == 0 for k in range(order + 1))


def test_the_manifold_of_a_linear_system_has_the_catalan_numbers() -> None:
    result = csp.manifold("y' = -eps*z\nz' = y - z", order=4)
    series = result.manifold["z"]
    assert series == [sympy.catalan(k) * y for k in range(5)]
    assert series[-1] == 14 * y
    assert series[1:3] == [y, 2 * y]
    assert series.as_expr(2) == y + eps * y + 2 * eps**2 * y
    assert result.manifold[sympy.Symbol("z")] is series
    assert "y" not in result.manifold
    assert (result.order, result.complete, result.small, result.slow) == (4, True, eps, [y])
    with pytest.raises(IndexError):
        series[5]
    with pytest.raises(IndexError):
        series.as_expr(5)


def test_the_manifold_is_invariant_and_carries_the_flow() -> None:
    result = csp.manifold(MMH)
    h = result.manifold["c"].as_expr()
    slow, fast = RATES.subs(c, h)
    assert vanishes_through(fast - h.diff(s) * slow, 2)
    assert not vanishes_through(fast - h.diff(s) * slow, 3)
    assert vanishes_through(slow / eps - result.flow["s"].as_expr(), 2)
    assert result.validity.fast_jacobian == Matrix([[-s - kappa]])
    assert result.validity.attraction == "attracting"


@pytest.mark.filterwarnings("ignore:The equations conserve")
def test_a_compact_result_written_out_is_the_expanded_one() -> None:
    model = csp.examples("inhibition")
    compact = csp.manifold(model, order=1, form="compact")
    expanded = csp.manifold(model, order=1)
    assert compact.definitions and not expanded.definitions
    point = {name: Rational(k + 2, 7) for k, name in enumerate([*compact.slow, *compact.parameters, eps])}
    for name, series in compact.manifold.items():
        assert compact.write_out(series).subs(point) == expanded.manifold[name].as_expr().subs(point)


def test_the_normals_annihilate_the_fibers() -> None:
    result = csp.fibers(MMH, degree=1)
    normal = result.normals["s"]
    assert vanishes_through(normal["s"].as_expr() * result.slopes["s"]["c"].as_expr() + normal["c"].as_expr(), 2)
    assert result.fast_rate[0] == Matrix([[-s - kappa]])
    assert result.base_point["s"][0].powers == [1]


def test_the_csp_rows_and_columns_are_dual() -> None:
    first = csp.iterate(MMH, iterations=1, general=True).iterates[1]
    product = Matrix.vstack(first.B1.as_expr(), first.B2.as_expr()) * first.A1.as_expr().row_join(first.A2.as_expr())
    assert all(vanishes_through(entry, 1) for entry in product - sympy.eye(2))
    assert first.psi["c"][1] == H1


def test_a_verdict_is_a_value_and_not_an_exception() -> None:
    result = csp.verify(MMH, iterations=1)
    assert result.holds and result.proved
    assert result.claims[0].leading_error["c"] == -H1
    assert result.claims[1].leading_error["s"]["c"] == (s + kappa - lam) / (s + kappa)
    assert csp.verify(MMH, variant="frozen").holds is False


def test_the_ildm_first_differs_at_second_order() -> None:
    (ildm,) = [method for method in csp.compare(MMH, iterations=0).methods if method.method == "ildm"]
    assert (ildm.q, ildm.first_difference) == (None, 2)
    assert cancel(ildm.psi["c"][2] - csp.manifold(MMH).manifold["c"][2] - ildm.leading_error["c"]) == 0


def test_the_layer_solves_the_equations() -> None:
    result = csp.layer(MMH, order=1, set={kappa: 1, lam: Rational(1, 2)})
    solution = {name: series.as_expr() for name, series in result.layer.items()}
    for name, rate in zip([s, c], RATES.subs({kappa: 1, lam: Rational(1, 2)})):
        residual = solution[name].diff(result.time) - rate.subs(solution, simultaneous=True)
        assert vanishes_through(residual, 1)


def test_the_canard_of_van_der_pol_has_its_known_series() -> None:
    (canard,) = csp.canard(VAN_DER_POL, parameter=a, fold={x: 1}, order=3, eps=0.05).canards
    assert canard.parameter == [1, Rational(-1, 8), Rational(-3, 32), Rational(-173, 1024)]
    assert canard.fold == {x: 1, y: Rational(-2, 3)}
    assert canard.stop.sum["a"] == pytest.approx(0.9935, abs=1e-4)


def test_the_projected_point_is_the_value_of_the_series() -> None:
    series = csp.project(MMH).corrected_start["s"].as_expr()
    numbers = csp.project(MMH, point={s: 1, c: 0}, eps=Rational(1, 100))
    value = series.subs({**numbers.point, **numbers.values, eps: numbers.eps})
    assert numbers.projections["fenichel"]["s"] == pytest.approx(float(value), abs=1e-5)


def test_the_check_observes_the_orders() -> None:
    result = csp.check(MMH, order=1, eps=[0.004, 0.002, Rational(1, 1000)])
    assert result.holds
    assert sorted(result.eps) == [0.001, 0.002, 0.004]
    assert [each.observed for each in result.measurements[:2]] == pytest.approx([1, 2], abs=0.05)


def test_the_enzyme_has_its_three_classical_reductions() -> None:
    model = "assume k1, km1, k2, e0 > 0, S >= 0, C >= 0\n"
    model += "S' = -k1*e0*S + (k1*S + km1)*C\nC' = k1*e0*S - (k1*S + km1 + k2)*C"
    cases = {str(*case.small): case for case in csp.small(model).cases}
    k1, km1, k2, e0, S = sympy.symbols("k1 km1 k2 e0 S")
    assert set(cases) == {"k1", "k2", "e0"}
    assert cases["e0"].manifolds[0].flow["S"] == -k1 * e0 * k2 * S / (k1 * S + km1 + k2)


def test_a_suggestion_can_be_passed_on() -> None:
    slow = sympy.Symbol(r"k_{\text{slow}}")
    model = csp.Model({y: -slow * x, x: y - x}, values={slow: 0.001, x: 0, y: 1})
    found = csp.scales(model)
    assert found.points[0].eigenvalues == pytest.approx([-0.999, -0.001001], rel=1e-3)
    assert csp.manifold(model, order=1, **found.suggestions[0].options).manifold[x] == [y, slow * y]


def test_each_part_of_a_report_is_a_result_of_its_own() -> None:
    parts = csp.report(MMH, order=1, iterations=1).results
    assert [type(part).__name__ for part in parts] == ["Manifold", "Fibers", "Iterates", "Verification", "Check"]
    assert parts[0].manifold["c"][1] == H1
    for part in parts:
        assert json.loads(part.export("json")) == part._data


def records_in(value: object) -> Iterator[Record]:
    """Converts everything in a value, and gives the records in it."""
    if isinstance(value, Record):
        yield value
        value = [getattr(value, name) for name in value._fields()]
    if isinstance(value, dict):
        value = list(value.values())
    if isinstance(value, (list, csp.Series)):
        for member in value:
            yield from records_in(member)


SCHEME = "E + S <-> C; k1, km1\nC -> E + P; eps*k2\nover S"


@pytest.mark.parametrize(
    "command, model, options",
    [
        ("manifold", SCHEME, {"order": 0}),
        ("manifold", "y' = -eps*z\nz' = y - z^2", {"order": 1}),
        ("manifold", csp.examples("morris-lecar"), {"order": 1, "form": "compact"}),
        ("fibers", SCHEME, {"order": 0}),
        ("fibers", csp.examples("planar"), {"order": 1, "degree": 2}),
        ("iterate", MMH, {"iterations": 0, "basis": "0, 1; 1, 0"}),
        ("verify", MMH, {"iterations": 1}),
        ("compare", MMH, {"iterations": 0}),
        ("layer", MMH, {"order": 1}),
        ("canard", "y' = eps*(a - x)\nx' = y - x^4/4 - x^2/2 + x", {"parameter": a, "fold": {x: 0.68}, "eps": 0.01}),
        ("project", VAN_DER_POL, {"order": 1}),
        ("project", MMH, {"eps": 0.01}),
        ("check", MMH, {"order": 1}),
        ("small", MMH, {"all": True}),
        ("scales", MMH, {"eps": 0.01}),
    ],
    ids=lambda value: value if isinstance(value, str) and value.isalpha() else "",
)
def test_each_key_of_the_json_is_an_attribute(command: str, model: str, options: dict[str, object]) -> None:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", csp.CspWarning)
        result = getattr(csp, command)(model, **options)
    for record in records_in(result):
        keys = {field.key for field in record._fields().values()}
        assert set(record._data) - {"schema", "functions"} <= keys
