"""Exports, figures, and what a notebook shows."""

import doctest
import re
from pathlib import Path
from xml.etree import ElementTree

import ipykernel.kernelspec
import nbclient
import nbformat
import numpy
import pytest
import sympy

import csp_symbolic as csp

MMH = csp.examples("mmh")
PACKAGE = Path(__file__).parent.parent


def test_numpy_functions_give_the_values_of_the_series() -> None:
    result = csp.manifold(MMH)
    exact = sympy.lambdify([*result.slow, result.small, *result.parameters], result.manifold["c"].as_expr())
    s = numpy.linspace(0, 2, 5)
    functions = result.to_numpy()
    assert set(vars(functions)) == {"manifold", "flow"}
    assert functions.manifold(s, 0.1, kappa=2, lambda_=0.5)[0] == pytest.approx(exact(s, 0.1, 2, 0.5), rel=1e-13)


def test_a_title_is_never_run() -> None:
    assert csp.manifold('name """\\ \x0craise SystemExit\n' + "y' = -eps*z\nz' = y - z").to_numpy().flow(1, 0) == [-1]


def test_a_result_with_no_formulas_has_no_functions() -> None:
    with pytest.raises(csp.ModelError, match="no formulas"):
        csp.small(MMH).to_numpy()


def test_a_file_holds_what_export_gives(tmp_path: Path) -> None:
    result = csp.manifold(MMH)
    result.save(tmp_path / "h.tex", standalone=True, label="eq:mmh", width="8.6cm", collect=result.slow)
    text = result.export("latex", standalone=True, label="eq:mmh", width="8.6cm", collect="s")
    assert (tmp_path / "h.tex").read_text() == text
    assert r"\begin{document}" in text and r"\label{eq:mmh" in text
    assert "κ" in result.export(unicode=True)


def test_a_reduced_model_can_be_reduced_again() -> None:
    model = "eps*delta*x' = y - (1 + z)*x\ndelta*y' = z - x - y\nz' = -x\nvalues delta = 0.1, x = 1, y = 1, z = 1"
    reduced = csp.manifold(model, order=0).reduced_model(eps=0.01)
    z = sympy.Symbol("z")
    assert csp.manifold(reduced, order=0, small="delta").flow["z"] == [-z / (z + 2)]


@pytest.mark.parametrize(
    "command, options, drawing",
    [
        ("manifold", {}, {"eps": 0.2, "axes": ["c", "s"], "point": {"s": 2}}),
        ("fibers", {"order": 1}, {}),
        ("project", {"eps": 0.01}, {}),
        ("compare", {"iterations": 0}, {"point": {"s": 2}}),
        ("check", {"order": 1}, {}),
        ("scales", {"eps": 0.01}, {}),
    ],
)
def test_a_figure_is_svg_and_can_be_saved(command: str, options: dict, drawing: dict, tmp_path: Path) -> None:
    figure = getattr(csp, command)(MMH, **options).plot(**drawing)
    assert ElementTree.fromstring(figure._repr_svg_()).tag == "{http://www.w3.org/2000/svg}svg"
    figure.save(tmp_path / "figure.tex")
    assert r"\begin{tikzpicture}" in (tmp_path / "figure.tex").read_text()
    with pytest.raises(ValueError, match=".svg"):
        figure.save(tmp_path / "figure.png")


def test_a_document_has_its_mathematics_between_dollar_signs() -> None:
    document = csp.manifold(MMH.replace("Henri", "$`Henri`$"))._repr_markdown_()
    assert "$$\n\\begin{aligned}\nc &= h_{0}(s)" in document
    assert r"$\varepsilon$" in document
    assert "`" not in re.sub(r"^# .*", "", document)
    assert "$" not in document.splitlines()[0]


def test_a_huge_document_is_not_typeset() -> None:
    assert "too many to typeset" in csp.manifold(MMH, order=24, form="expanded")._repr_markdown_()


def test_a_series_is_typeset_in_rising_powers() -> None:
    series = csp.manifold("y' = eps*z\nz' = y + 1 - z").manifold["z"]
    latex = r"y + 1 + \varepsilon \, \left(- y - 1\right) + \varepsilon^{2} \, \left(2 y + 2\right)"
    assert series._repr_latex_() == rf"$\displaystyle {latex} + \mathcal{{O}}\left(\varepsilon^{{3}}\right)$"


def test_the_example_notebook_runs(monkeypatch: pytest.MonkeyPatch, tmp_path: Path) -> None:
    # The system's own kernel would be another Python, which lacks the package.
    ipykernel.kernelspec.install(prefix=str(tmp_path))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path / "share" / "jupyter"))
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    notebook = nbformat.read(PACKAGE / "examples" / "enzyme.ipynb", as_version=4)
    nbclient.execute(notebook, cwd=str(tmp_path), startup_timeout=300)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    shown = {kind for output in outputs for kind in output.get("data", {})}
    assert {"text/markdown", "text/latex", "image/svg+xml"} <= shown
    assert [output for output in outputs if output.get("name") == "stderr"] == []


def test_the_examples_of_the_manual_run(monkeypatch: pytest.MonkeyPatch, tmp_path: Path) -> None:
    monkeypatch.chdir(tmp_path)
    page = (PACKAGE.parent / "docs" / "python.md").read_text(encoding="utf-8")
    session = "\n".join(re.findall(r"```pycon\n(.*?)```", page, re.DOTALL))
    outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(session, {}, "python.md", None, 0))
    assert outcome.attempted > 0
    assert outcome.failed == 0
