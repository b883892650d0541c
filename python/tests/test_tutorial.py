"""docs/tutorial.md: its Python runs, and gives the formulas of its command line and of a derivation in SymPy."""

import doctest
import re
import subprocess
from pathlib import Path

import pytest
import sympy

import csp_symbolic as csp
from csp_symbolic._process import command

PAGE = (Path(__file__).parents[2] / "docs" / "tutorial.md").read_text(encoding="utf-8")
NAMES = {name: sympy.Symbol(name) for name in ["k1", "k2", "k3", "O", "O2", "O3"]}


def block(language: str) -> str:
    return "\n".join(re.findall(rf"```{language}\n(.*?)```", PAGE, re.DOTALL))


def run_command(pattern: str) -> str:
    """The output of the tutorial's first command that starts like this."""
    line = re.findall(rf"^(?:\$ )?csp ({pattern}.*)$", PAGE, re.MULTILINE)[0]
    return subprocess.run([*command(), *line.split()], check=True, capture_output=True, text=True).stdout


@pytest.fixture(autouse=True)
def beside_the_model(monkeypatch: pytest.MonkeyPatch, tmp_path: Path) -> None:
    monkeypatch.chdir(tmp_path)
    Path("ozone.csp").write_text(block("csp ozone.csp"), encoding="utf-8")


def python_formulas() -> list[sympy.Expr]:
    result = csp.manifold(Path("ozone.csp"), fast="O", order=1)
    return [*result.manifold["O"], *result.flow["O3"]]


def differences(left: list[sympy.Expr], right: list[sympy.Expr]) -> list[sympy.Expr]:
    return [sympy.cancel(a - b) for a, b in zip(left, right, strict=True)]


def test_the_session_runs_and_writes_the_latex_of_the_command() -> None:
    session = doctest.DocTestParser().get_doctest(block("pycon"), {}, "tutorial.md", None, 0)
    outcome = doctest.DocTestRunner().run(session)
    assert outcome.attempted > 0
    assert outcome.failed == 0

    from_python = Path("ozone.tex").rename("python.tex")
    run_command("manifold .*--output ozone.tex")
    assert from_python.read_text() == Path("ozone.tex").read_text()


def test_the_formulas_are_those_of_the_command() -> None:
    printed = re.findall(r"^  [hf]_\d = (.*)$", run_command("manifold"), re.MULTILINE)
    formulas = [sympy.sympify(formula, NAMES) for formula in printed]
    assert differences(python_formulas(), formulas) == [0, 0, 0, 0]


def test_the_formulas_follow_from_mass_action() -> None:
    k1, k2, k3, atoms, oxygen, ozone = NAMES.values()
    ozone_rate = -k1 * ozone + k2 * oxygen * atoms - k3 * atoms * ozone
    atom_rate = k1 * ozone - k2 * oxygen * atoms - k3 * atoms * ozone
    (h0,) = sympy.solve(atom_rate, atoms)
    f0 = ozone_rate.subs(atoms, h0)
    h1 = h0.diff(ozone) * f0 / atom_rate.diff(atoms)
    f1 = ozone_rate.diff(atoms) * h1
    assert differences(python_formulas(), [h0, h1, f0, f1]) == [0, 0, 0, 0]
