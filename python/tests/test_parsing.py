"""The reader of formulas, on its own."""

import sys

import pytest
import sympy

from csp_symbolic._names import Names
from csp_symbolic._parsing import Parser
from csp_symbolic._printing import Printer

a, b, c = sympy.symbols("a b c")


def parse(text: str) -> sympy.Expr:
    return Parser(Printer(Names()), {}).formula(text)


@pytest.mark.parametrize(
    "text, value",
    [
        ("-a^2", -(a**2)),
        ("a - b - c", a - b - c),
        ("a/b*c", a * c / b),
        ("a/b^2/c", a / b**2 / c),
        ("a^(-b)*c", a**-b * c),
        ("1/2", sympy.Rational(1, 2)),
        ("a*(-b/(c + 1)^2)", -a * b / (c + 1) ** 2),
        ("exp(-a)^2/sin(b + c)^3", sympy.exp(-2 * a) / sympy.sin(b + c) ** 3),
    ],
)
def test_operators_bind_as_usual(text: str, value: sympy.Expr) -> None:
    assert parse(text) == value


def test_neither_length_nor_depth_meets_the_recursion_limit() -> None:
    size = 3 * sys.getrecursionlimit()
    assert len(parse(" + ".join(f"{k}*a^{k}" for k in range(1, size + 1))).args) == size
    assert parse("(" * size + "a" + ")" * size) == a


def test_a_sum_is_built_once(monkeypatch: pytest.MonkeyPatch) -> None:
    sizes = []
    flatten = sympy.Add.flatten

    def counted(terms: list[sympy.Expr]) -> object:
        sizes.append(len(terms))
        return flatten(terms)

    monkeypatch.setattr(sympy.Add, "flatten", counted)
    parse(" + ".join(f"x{k}" for k in range(500)))
    assert sum(sizes) == 500
