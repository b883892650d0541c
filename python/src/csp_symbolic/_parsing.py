"""Reads the formulas of one JSON result as SymPy expressions.

Nothing is evaluated as Python, so no name has a meaning of its own. There is no recursion, and each sum and product
is built once from all its parts, since adding terms one by one takes SymPy quadratic time.
"""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

import sympy

from ._errors import ModelError
from ._functions import ELEMENTARY, orders_named
from ._printing import Printer

_TOKEN = re.compile(r"(?P<integer>\d+)|(?P<call>\w+)\(|(?P<name>\w+)|(?P<mark>\S)")


class _Bracket:
    """What has been read so far inside one pair of brackets."""

    def __init__(self, function: str | None = None) -> None:
        self.function = function
        self.arguments: list[sympy.Expr] = []
        self.terms: list[sympy.Expr] = []
        self.factors: list[sympy.Expr] = []
        self.operand: sympy.Expr | None = None
        self.is_divisor = False

    def end_factor(self) -> None:
        if self.operand is None:
            raise RuntimeError("csp wrote a formula in which an operand is missing")
        self.factors.append(sympy.Pow(self.operand, -1) if self.is_divisor else self.operand)
        self.operand = None
        self.is_divisor = False

    def end_term(self) -> None:
        self.end_factor()
        self.terms.append(sympy.Mul(*self.factors))
        self.factors = []

    def end_argument(self) -> None:
        self.end_term()
        self.arguments.append(sympy.Add(*self.terms))
        self.terms = []


class Parser:
    def __init__(self, printer: Printer, data: Mapping[str, Any]) -> None:
        self._names = printer.names
        self._radicands = printer.radicands
        self._functions: Mapping[str, Sequence[str]] = data.get("functions", {})
        self._small: str | None = data.get("small")
        lists = [data.get(key, ()) for key in ("slow", "fast", "variables", "parameters", "eliminated", "totals")]
        self._declared = {self._small, *(name for names in lists for name in names)}
        self._symbols: dict[str, sympy.Expr] = {}
        self._calls: dict[tuple[str, tuple[sympy.Expr, ...]], sympy.Expr] = {}

    @property
    def small(self) -> sympy.Expr:
        return self.symbol(str(self._small))

    def symbol(self, name: str) -> sympy.Expr:
        if name not in self._symbols:
            # A result with a split lists all the model's names. Any other is its own, as the fast time of a layer is.
            is_of_model = name in self._names.things and (name in self._declared or self._small is None)
            self._symbols[name] = self._names.things[name] if is_of_model else self._names.new_symbol(name)
        return self._symbols[name]

    def formula(self, text: str) -> sympy.Expr:
        brackets = [_Bracket()]
        for token in _TOKEN.finditer(text):
            if token["integer"]:
                # int() refuses more than 4300 digits.
                self._take(brackets[-1], sympy.Integer(int(Decimal(token["integer"]))))
            elif token["name"]:
                self._take(brackets[-1], self._name(token["name"]))
            elif token["call"] or token["mark"] == "(":
                brackets.append(_Bracket(token["call"]))
            elif token["mark"] == ")":
                closed = brackets.pop()
                self._take(brackets[-1], self._value_of(closed))
            else:
                _apply(brackets[-1], token["mark"])
        (whole,) = brackets
        return self._value_of(whole)

    def _name(self, name: str) -> sympy.Expr:
        return sympy.pi if name == "pi" and name not in self._declared else self.symbol(name)

    def _take(self, bracket: _Bracket, value: sympy.Expr) -> None:
        # Every other operator has ended the operand before it.
        is_exponent = bracket.operand is not None
        bracket.operand = self._power(bracket.operand, value) if is_exponent else value

    def _power(self, base: sympy.Expr, exponent: sympy.Expr) -> sympy.Expr:
        is_odd_root = exponent.is_Rational and exponent.q > 1 and exponent.q % 2 == 1
        if not is_odd_root or base in self._radicands or base.is_nonnegative:
            return sympy.Pow(base, exponent)

        # An odd root is the real one in csp, and the principal one in SymPy.
        return sympy.sign(base) ** (exponent.p % 2) * sympy.Abs(base) ** exponent

    def _value_of(self, bracket: _Bracket) -> sympy.Expr:
        bracket.end_argument()
        if bracket.function is None:
            return bracket.arguments[0]
        call = (bracket.function, tuple(bracket.arguments))
        if call not in self._calls:
            self._calls[call] = self._call(*call)
        return self._calls[call]

    def _call(self, name: str, arguments: Sequence[sympy.Expr]) -> sympy.Expr:
        meanings = [
            (function, orders)
            for function, argument_names in self._functions.items()
            if len(argument_names) == len(arguments)
            for orders in orders_named(name, function, argument_names)
        ]
        if not meanings:
            return ELEMENTARY[name](*arguments)
        if len(meanings) > 1:
            raise ModelError(f"{name} could be either of two functions or derivatives. Rename one in the model.")
        function, orders = meanings[0]
        return _derivative(self._names.things.get(function) or sympy.Function(function), orders, arguments)


def _apply(bracket: _Bracket, operator: str) -> None:
    if operator in "*/":
        bracket.end_factor()
        bracket.is_divisor = operator == "/"
    elif operator in "+-":
        if bracket.operand is not None:
            bracket.end_term()
        if operator == "-":
            bracket.factors.append(sympy.S.NegativeOne)
    elif operator == ",":
        bracket.end_argument()
    elif operator != "^":
        raise RuntimeError(f"csp wrote a formula with the character {operator!r}")


def _derivative(function: Any, orders: Sequence[int], point: Sequence[sympy.Expr]) -> sympy.Expr:
    """A partial derivative at a point, in the form that SymPy's own diff gives it."""
    arguments = list(point)
    stand_ins = {}
    for place, value in enumerate(point):
        is_free = value._diff_wrt and sum(other.has(value) for other in point) == 1
        if orders[place] > 0 and not is_free:
            arguments[place] = sympy.Dummy(f"xi_{place + 1}")
            stand_ins[arguments[place]] = value

    value = function(*arguments)
    for argument, order in zip(arguments, orders):
        if order > 0:
            value = value.diff(argument, order)
    return sympy.Subs(value, tuple(stand_ins), tuple(stand_ins.values())) if stand_ins else value
