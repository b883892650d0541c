"""Finds the time and the variables of SymPy equations."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import sympy
from sympy.core.function import AppliedUndef

from ._errors import ModelError
from ._printing import refusal, to_expression

Equations: TypeAlias = Mapping[Any, Any] | Iterable[sympy.Basic] | sympy.Basic
Sides: TypeAlias = tuple[sympy.Expr, sympy.Expr]


@dataclass(frozen=True)
class System:
    """Without a time the variables are symbols, and the sides of an equation are a variable and its rate."""

    sides: Sequence[Sides]
    variables: Sequence[sympy.Expr]
    time: sympy.Symbol | None

    @staticmethod
    def of(equations: Equations) -> "System":
        if isinstance(equations, (Mapping, sympy.Dict)):
            sides = [(to_expression(key), to_expression(rate)) for key, rate in equations.items()]
            if sides and all(isinstance(key, (sympy.Symbol, sympy.Indexed)) for key, _ in sides):
                return System(sides, [key for key, _ in sides], None)
            return _in_time([(_rate_of(key), rate) for key, rate in sides])
        return _in_time(_sides_of(equations))


def _rate_of(key: sympy.Expr) -> sympy.Expr:
    if _is_function_of_a_symbol(key):
        return sympy.Derivative(key, key.args[0])
    if key.has(sympy.Derivative):
        return key
    raise refusal(key, "cannot have a rate here. The keys are all symbols, or all functions of time such as x(t)")


def _sides_of(equations: object) -> list[Sides]:
    if isinstance(equations, sympy.Eq) and isinstance(equations.lhs, sympy.MatrixBase):
        return list(zip(equations.lhs, equations.rhs, strict=True))
    if isinstance(equations, sympy.Eq):
        return [(equations.lhs, equations.rhs)]
    if isinstance(equations, (sympy.MatrixBase, Iterable)) and not isinstance(equations, (str, bytes)):
        return [sides for equation in equations for sides in _sides_of(equation)]
    if isinstance(equations, sympy.Expr):
        return [(equations, sympy.S.Zero)]
    if isinstance(equations, (bool, sympy.Basic)):
        raise refusal(equations, "is not a differential equation. Write Eq(left, right), and not left == right")
    raise TypeError(f"a model is text, a Path or SymPy equations, not {type(equations).__name__}")


def _in_time(sides: list[Sides]) -> System:
    if not sides:
        raise ModelError("the model has no equations")
    for number, equation in enumerate(sides, start=1):
        if not _differentiated(equation):
            cause = "it has no derivative such as x(t).diff(t). Solve an algebraic equation, and substitute"
            raise ModelError(f"equation {number}: {cause}", cause=cause, line=number)

    # The derivative of an arbitrary input such as u(t) may stand on the right.
    variables = _differentiated(left for left, _ in sides)
    if len(variables) != len(sides):
        variables = _differentiated(side for equation in sides for side in equation)
    listed = ", ".join(map(str, variables))
    times = {variable.args[0] for variable in variables}
    if len(times) > 1:
        raise ModelError(f"the variables {listed} are not functions of one time")
    if len(variables) != len(sides):
        raise ModelError(
            f"{listed} must have one equation each, and the number of equations is {len(sides)}. "
            "Keep the derivative of an arbitrary input on the right, and those of the variables on the left."
        )
    return System(sides, variables, times.pop())


def _differentiated(formulas: Iterable[sympy.Expr]) -> list[sympy.Expr]:
    """The functions of one symbol that are differentiated by it."""
    found = set()
    for formula in formulas:
        for derivative in formula.atoms(sympy.Derivative):
            calls = filter(_is_function_of_a_symbol, derivative.expr.atoms(AppliedUndef))
            bound = {symbol for substitution in formula.atoms(sympy.Subs) for symbol in substitution.variables}
            found |= {call for call in calls if call.args[0] in set(derivative.variables) - bound}
    return sorted(found, key=sympy.default_sort_key)


def _is_function_of_a_symbol(part: sympy.Expr) -> bool:
    return isinstance(part, AppliedUndef) and len(part.args) == 1 and isinstance(part.args[0], sympy.Symbol)
