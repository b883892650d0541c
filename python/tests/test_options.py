"""Holds the functions and their keywords against the command's own help."""

import inspect
import re
from collections.abc import Callable
from fractions import Fraction
from typing import Any, get_args, get_type_hints

import numpy
import pytest
import sympy

import csp_symbolic as csp
from csp_symbolic import _process

MMH = csp.examples("mmh")
s, kappa, lam = sympy.symbols("s kappa lambda")


def help_of(*command: str) -> str:
    return _process.run([*command, "--help"]).output


COMMANDS = re.findall(r"^  ([a-z]+) <", help_of(), re.MULTILINE)
COMPUTING = [command for command in COMMANDS if command not in ("import", "examples")]


def options_of(command: str) -> set[str]:
    options = re.findall(r"^  (?:-\w, )?--([a-z-]+)", help_of(command), re.MULTILINE)
    return {option.replace("-", "_") for option in options} - {"help"}


def keywords_of(function: Callable[..., Any]) -> set[str]:
    keywords = set(inspect.signature(function).parameters) - {"self", "model"}
    assert keywords <= set(get_type_hints(function))
    return keywords


def test_each_command_has_a_function() -> None:
    functions = {name for name in csp.__all__ if inspect.isfunction(getattr(csp, name))}
    assert functions == {"import_model" if command == "import" else command for command in COMMANDS}


@pytest.mark.parametrize("command", COMPUTING)
def test_each_option_is_a_keyword_of_the_function_or_of_its_result(command: str) -> None:
    function = getattr(csp, command)
    result = get_type_hints(function)["return"]
    keywords = keywords_of(function) | keywords_of(result.save)
    if hasattr(result, "plot"):
        keywords |= keywords_of(result.plot) | {"plot"}
    assert keywords == options_of(command)


def test_the_commands_that_give_text_lack_only_the_file() -> None:
    assert keywords_of(csp.import_model) | {"output"} == options_of("import")
    assert options_of("examples") == {"output"}
    assert keywords_of(csp.Result.export) | {"output"} == keywords_of(csp.Result.save)


def test_the_formats_are_those_of_the_command() -> None:
    listed = re.search(r"--format <NAME>([^[]*)", help_of("manifold"))[1]
    assert get_args(get_type_hints(csp.Result.export)["format"]) == tuple(re.findall(r"\w+", listed))


@pytest.mark.parametrize("command", COMPUTING)
def test_the_defaults_are_those_of_the_command(command: str) -> None:
    parameters = inspect.signature(getattr(csp, command)).parameters
    for option, default in re.findall(r"--(\w+) <.*\[default: (\d+|full)\]", help_of(command)):
        assert str(parameters[option].default) == default


@pytest.mark.parametrize(
    "setting",
    [
        "kappa=2,lambda=1/2",
        {"kappa": 2, "lambda": "1/2"},
        {kappa: numpy.int64(2), lam: 0.5},
        {sympy.Symbol("κ", positive=True): sympy.Integer(2), "lambda": Fraction(1, 2)},
    ],
)
def test_values_are_numbers_of_any_kind(setting: Any) -> None:
    assert csp.manifold(MMH, order=1, set=setting).manifold["c"][1] == s / (s + 2) ** 4


def test_a_symbol_that_a_setting_brings_in_comes_back() -> None:
    a = sympy.Symbol("a", positive=True)
    assert csp.manifold(MMH, order=0, set={"kappa": 2 * a}).manifold["c"] == [s / (s + 2 * a)]


@pytest.mark.filterwarnings("ignore:The model's own values")
def test_keeping_nothing_puts_in_every_number() -> None:
    assert csp.manifold(MMH, order=0, keep=[]).parameters == []
    assert csp.manifold(MMH, order=0, keep=[kappa]).parameters == [kappa]


def test_a_basis_is_a_matrix_or_rows() -> None:
    for basis in (sympy.Matrix([[0, -kappa], [1, 1]]), [[0, -kappa], [1, 1]], "0, -kappa; 1, 1"):
        assert csp.iterate(MMH, iterations=0, basis=basis).iterates[0].A2[0] == sympy.Matrix([-kappa, 1])


@pytest.mark.parametrize("options", [{"set": [1]}, {"set": {"kappa": None}}, {"fast": [1]}, {"small": s + 1}])
def test_a_value_of_the_wrong_type_is_refused(options: dict[str, Any]) -> None:
    with pytest.raises(TypeError, match="expected"):
        csp.manifold(MMH, **options)
