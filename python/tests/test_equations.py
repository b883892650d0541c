"""SymPy equations in, and the same symbols out. Each result is held against the invariance equation in SymPy."""

import random
from typing import Any

import pytest
import sympy
from sympy import Derivative, Eq, Function, Matrix, Rational, Symbol, exp, sin, sqrt

import csp_symbolic as csp

t, x, y, z, k, eps = sympy.symbols("t x y z k eps")
f, g, u = sympy.symbols("f g u", cls=Function)
Y = Function("y")(t)
Z = Function("z")(t)


def assert_invariant(result: Any, slow_rate: sympy.Expr, fast_rate: sympy.Expr) -> None:
    """The residual vanishes through the result's order, to 30 digits at a seeded point."""
    ((fast, series),) = result.manifold.items()
    h = result.write_out(series)
    residual = (fast_rate - h.diff(result.slow[0]) * slow_rate).subs(fast, h)
    sampler = random.Random(1)
    point = {name: Rational(sampler.randint(11, 29), 37) for name in [*result.slow, *result.parameters]}
    residual = residual.subs(point)
    for order in range(result.order + 1):
        assert abs(residual.diff(result.small, order).subs(result.small, 0).n(40)) < 1e-30


AWKWARD_NAMES = (
    r"lambda lamda S E I N O Q e gamma beta pi Pi d D dt dy dz exp sin Log step slow Name let values κ ϕ x' k_{-1} "
    r"k_m1 \bar{g}_K \alpha_{\infty} k^* 2k _k __import__('os') h_1 f_0 P_1 J tau y_0 数 % # a,b \input{x}"
).split() + ["two words", "a\nb", ""]


@pytest.mark.parametrize("form", ["expanded", "compact"])
def test_no_name_changes_its_meaning(form: str) -> None:
    parameters = [Symbol(name) for name in AWKWARD_NAMES] + [sympy.Dummy("k"), sympy.Dummy("k"), k]
    weight = sum((place + 2) * parameter for place, parameter in enumerate(parameters))
    fast_rate = y * weight + sympy.pi + sympy.E * y**2 - z
    result = csp.manifold({y: -eps * z, z: fast_rate}, order=1, form=form)
    assert set(result.parameters) == set(parameters)
    assert_invariant(result, -eps * z, fast_rate)
    assert r"k_{-1}" in result.export("latex")


@pytest.mark.parametrize("name", ["pi", "t", "epsilon", "E", "slow", "name", "latex", "exp", "λ", r"\hat{x}", "d"])
def test_a_variable_can_have_any_name(name: str) -> None:
    slow = Symbol(name, real=True)
    result = csp.manifold({slow: -eps * z, z: exp(slow) - z}, order=1)
    assert result.manifold[z] == [exp(slow), exp(2 * slow)]
    assert result.flow[name] is result.flow[slow]


def test_a_quotient_is_never_read_as_a_derivative() -> None:
    dy, dz, d = sympy.symbols("dy dz d")
    assert csp.manifold({y: -eps * z, z: dy / dz + d / dy - z}, order=0).manifold[z] == [(dy**2 + d * dz) / (dy * dz)]


def test_names_in_text_are_plain_symbols() -> None:
    names = "lambda S E I N gamma pi"
    result = csp.manifold(f"parameters {names.replace(' ', ', ')}\ny' = -eps*z\nz' = {names} y - z", order=0)
    assert result.manifold["z"] == [sympy.Mul(*sympy.symbols(names), y)]
    assert csp.manifold("y' = -eps*z\nz' = pi*exp(1)*y - z", order=0).manifold["z"] == [sympy.pi * sympy.E * y]


@pytest.mark.parametrize("name", ["epsilon", "ε", r"\varepsilon", "delta"])
def test_the_small_parameter_is_the_users_own(name: str) -> None:
    small = Symbol(name, positive=True)
    result = csp.manifold({y: -small * z, z: y - z}, order=1, small=small if name == "delta" else None)
    assert result.manifold[z].as_expr() == y + small * y


def test_two_candidates_for_the_small_parameter_need_a_choice() -> None:
    other = Symbol("epsilon")
    equations = {y: -other * eps * z, z: y - z}
    with pytest.raises(csp.ModelError, match="small="):
        csp.manifold(equations)
    assert csp.manifold(equations, order=1, small=other).manifold[z] == [y, eps * y]


def test_the_signs_of_symbols_are_assumed() -> None:
    positive = Symbol("k", positive=True)
    assert csp.manifold({y: -eps * z, z: y - positive * z}).validity.attraction == "attracting"
    assert csp.manifold({y: -eps * z, z: y - k * z}).validity.conditions == [k]
    model = csp.Model({y: -eps * z, z: abs(y) - k * z}, assume=[(k > 1) & (y < 0), positive > 0])
    assert csp.manifold(model, order=0).manifold[z] == [-y / k]


def test_a_model_takes_the_other_lines_of_a_file() -> None:
    slow = Symbol("y", positive=True)
    model = csp.Model({slow: -eps * z, z: slow - z**2}, name="Two\nbranches", critical={z: sqrt(slow)}, slow=[slow])
    result = csp.manifold(model)
    assert result.name == "Two branches"
    assert_invariant(result, -eps * z, slow - z**2)


@pytest.mark.parametrize(
    "equations",
    [
        [Eq(Y.diff(t), -eps * Z), Eq(Z.diff(t), Y**2 - Z)],
        [Eq(Y.diff(t), -Z), Eq(Y**2 - Z, eps * Z.diff(t))],
        (Y.diff(t) + Z, Derivative(eps * Z, t) + Z - Y**2),
        {Y: -eps * Z, Z: Y**2 - Z},
        {Y.diff(t): -Z, eps * Z.diff(t): Y**2 - Z},
        Eq(Matrix([Y, Z]).diff(t), Matrix([-eps * Z, Y**2 - Z])),
    ],
)
def test_functions_of_time_come_back(equations: Any) -> None:
    result = csp.manifold(equations)
    assert (result.slow, result.fast) == ([Y], [Z])
    assert result.manifold["z"] is result.manifold[Z] is result.manifold[Z.func]
    assert_invariant(result, -eps * Z, Y**2 - Z)


def test_indexed_symbols_come_back() -> None:
    X = sympy.IndexedBase("X")
    K = sympy.IndexedBase("K")
    assert csp.manifold({X[0]: -eps * X[1], X[1]: K[1, 2] * X[0] - X[1]}).manifold[X[1]][1] == K[1, 2] ** 2 * X[0]


def test_an_equation_of_second_order_gains_a_velocity() -> None:
    with pytest.warns(csp.CspWarning, match="v_y = y'"):
        result = csp.manifold(Eq(eps * Y.diff(t, 2) + Y.diff(t), -f(Y).diff(Y)), order=1)
    assert result.manifold["v_y"] == [-f(Y).diff(Y), -f(Y).diff(Y) * f(Y).diff(Y, 2)]


def test_time_can_have_any_name_beside_a_parameter_t() -> None:
    time = Symbol("s")
    fast = Function("z")(time)
    with pytest.warns(csp.CspWarning, match="time"):
        result = csp.manifold(Eq(eps * fast.diff(time), t * u(time).diff(time) - fast))
    assert result.manifold[fast] == [t * u(time).diff(time), -t * u(time).diff(time, 2), t * u(time).diff(time, 3)]


def test_the_fast_time_of_a_layer_is_not_the_users_slow_time() -> None:
    result = csp.layer([Eq(Y.diff(t), -Z), Eq(eps * Z.diff(t), Y - Z)], order=0)
    assert result.time != t
    assert result.layer[Z][0].has(exp(-result.time))


@pytest.mark.parametrize(
    "shape",
    [f(y), f(y**2), f(y, y), f(y, k * y), f(y**2).diff(y), f(g(y)), f(y) * Function("f_y")(y), Function("sin")(y)],
    ids=str,
)
def test_arbitrary_functions_are_differentiated_as_sympy_would(shape: sympy.Expr) -> None:
    h = csp.manifold({y: eps, z: shape - z}).manifold[z]
    for order in range(3):
        difference = h[order] - (-1) ** order * shape.diff(y, order)
        for place, function in enumerate([f, g, Function("f_y"), Function("sin")], start=3):
            difference = difference.replace(function, lambda *at: (at[0] + 2 * at[-1] ** 2) ** place)
        assert sympy.expand(difference.doit()) == 0


def test_partial_derivatives_in_text_become_sympys() -> None:
    result = csp.manifold(csp.examples("planar"), order=1)
    assert result.critical == [g(y, z)]
    assert result.manifold["z"][1] == -f(y, z) * g(y, z).diff(y) / g(y, z).diff(z) ** 2


def test_a_name_of_two_derivatives_is_refused() -> None:
    with pytest.raises(csp.ModelError, match="f_ab"):
        csp.manifold("function f(a, b, ab)\ny' = eps\nz' = f(y, y, y) - z", order=1)

    result = csp.manifold("function f(a)\nfunction f_a(a)\ny' = eps\nz' = f(y) + f_a(y) - z", order=0)
    with pytest.raises(csp.ModelError, match="f_a could be either"):
        result.manifold["z"][0]


@pytest.mark.parametrize(
    "shape",
    [
        sin(y) / sympy.cosh(y) ** 2 + sympy.atan(y) * sympy.log(y),
        sympy.sec(y) + sympy.coth(k * y),
        y**k + k**y + 2 ** (-y) + (1 / y) ** k,
        Rational(2, 3) ** y - y ** Rational(-3, 2) / 5,
        (1 - y) ** Rational(1, 3),
        -1 / (1 + 1 / (y + k)) - exp(-y) / sqrt(k),
        sympy.Add(
            y, sympy.Mul(-1, y + k, evaluate=False), -2, sympy.Pow(Rational(2, 3), -1, evaluate=False), evaluate=False
        ),
    ],
    ids=str,
)
def test_formulas_keep_their_values(shape: sympy.Expr) -> None:
    assert_invariant(csp.manifold({y: -eps * z, z: shape - z}, order=1), -eps * z, shape - z)


def test_an_odd_root_in_text_is_the_real_one() -> None:
    h = csp.manifold("y' = -eps*z\nz' = y^(1/3) - z", order=1).manifold["z"]
    assert [h[0].subs(y, -8), h[1].subs(y, -8)] == [-2, Rational(-1, 6)]


@pytest.mark.parametrize(
    "number, exact",
    [
        (0.1, Rational(1, 10)),
        (-2.5e-9, Rational(-25, 10**10)),
        (1 + 2**-52, Rational(10**16 + 2, 10**16)),
        (sympy.Float("0.1234567890123456789012345"), Rational(1234567890123456789012345, 10**25)),
        (sympy.Float("1e-400"), Rational(1, 10**400)),
        (Rational(10**5000, 3), Rational(10**5000, 3)),
    ],
    ids=range(6),
)
def test_numbers_are_exact(number: Any, exact: Rational) -> None:
    assert csp.manifold({y: -eps * z, z: number * y - z}, order=0).manifold[z][0] == exact * y


@pytest.mark.parametrize(
    "shape, cause",
    [
        (sympy.I * y, "ImaginaryUnit"),
        (sympy.gamma(y), "gamma"),
        (sympy.Piecewise((y, y > 0), (0, True)), "Piecewise"),
        (sympy.Integral(f(x), (x, 0, y)), "Integral"),
        (sympy.oo * y, "Infinity"),
        (sympy.EulerGamma, "EulerGamma"),
        (sympy.O(y**2), "Order"),
        (sympy.Integer(-8) ** Rational(1, 3), "principal root"),
        (Symbol("A", commutative=False), "not a real number"),
        (Symbol("w", imaginary=True), "not a real number"),
        (f(y) + f(y, z), "same number of arguments"),
        (Derivative(f(y), (y, k)), "no definite order"),
    ],
    ids=str,
)
def test_what_has_no_counterpart_is_refused(shape: sympy.Expr, cause: str) -> None:
    with pytest.raises(csp.ModelError, match=cause) as refusal:
        csp.manifold({y: -eps * z, z: shape - z})
    assert refusal.value.line == 2


@pytest.mark.parametrize(
    "equations, cause",
    [
        ({y: -eps * z, z: sin(eps * t) - z}, "time or a parameter"),
        ({Y: -eps * Z, Z: Y.subs(t, t - 1) - Z}, "another time"),
        ({Y: -eps * Z, Z: Y.diff(t).subs(t, 0) - Z}, "another time"),
        ({Y: -eps * z, z: Y - z}, "keys are all"),
        ({Y: -eps, u(x): -u(x)}, "one time"),
        ([Eq(Y.diff(t), Z), Eq(Z, Y)], "no derivative"),
        ([Eq(Y.diff(t) + Z.diff(t), Z)], "one equation each"),
        ([Y.diff(t) == Z], "Write Eq"),
        ([], "no equations"),
    ],
)
def test_what_is_no_system_of_odes_is_refused(equations: Any, cause: str) -> None:
    with pytest.raises(csp.ModelError, match=cause):
        csp.manifold(equations)


@pytest.mark.parametrize("model", [None, 3, b"y' = 1", {y: "-eps*z", z: "y - z"}, ["y' = -eps*z"]])
def test_a_string_among_equations_is_never_parsed(model: Any) -> None:
    with pytest.raises(TypeError):
        csp.manifold(model)
