"""Writes SymPy expressions in the syntax of a model file, and refuses whatever would not mean the same there."""

import numbers
import re
import sys
from collections.abc import Collection, Sequence
from decimal import Decimal

import sympy
from sympy.core.function import AppliedUndef

from ._errors import ModelError
from ._functions import ELEMENTARY, WITH_A_CORNER, derivative_name
from ._names import TIME, Names, own_name

_BUILT_IN = {function: name for name, function in (ELEMENTARY | WITH_A_CORNER).items()}
_ONE_TOKEN = re.compile(r"\w+")
_LONGEST_EXCERPT = 120


def to_expression(value: object) -> sympy.Expr:
    """A number of Python or NumPy as one of SymPy. Unlike sympify, it never parses a string."""
    if isinstance(value, sympy.Basic):
        return value
    if isinstance(value, bool):
        raise TypeError(f"expected a number or a SymPy expression, not {value}")
    if isinstance(value, numbers.Rational):
        return sympy.Rational(int(value.numerator), int(value.denominator))
    if isinstance(value, numbers.Real):
        return sympy.Float(float(value))
    if isinstance(value, Decimal):
        return sympy.Rational(*value.as_integer_ratio())
    raise TypeError(f"expected a number or a SymPy expression, not {type(value).__name__}")


def refusal(part: object, problem: str) -> ModelError:
    text = str(part)
    excerpt = text if len(text) <= _LONGEST_EXCERPT else text[:_LONGEST_EXCERPT] + "..."
    return ModelError(f"{excerpt} {problem}")


class Printer:
    """Prints the formulas of one model, and notes what the model must declare for them."""

    def __init__(self, names: Names, variables: Collection[sympy.Expr] = (), time: sympy.Symbol | None = None) -> None:
        self.names = names
        self.arguments: dict[str, list[str]] = {}
        """The names of the arguments of each arbitrary function."""
        self.radicands: set[sympy.Expr] = set()
        """What has a root or a symbolic power taken of it, and so is not negative wherever the model is real."""
        self._variables = set(variables)
        self._variable_functions = {variable.func for variable in variables if isinstance(variable, AppliedUndef)}
        self._time = time
        self._substituted: dict[sympy.Expr, str] = {}

    def formula(self, part: sympy.Expr) -> str:
        if part in self._substituted:
            return self._substituted[part]
        if isinstance(part, (sympy.Symbol, sympy.Indexed)) or part in self._variables:
            return self._symbol(part)
        if isinstance(part, sympy.Rational):
            return _digits(part.p) if part.q == 1 else f"{_digits(part.p)}/{_digits(part.q)}"
        if isinstance(part, sympy.Float):
            return _decimal(part)
        if part is sympy.pi:
            return "pi"
        if part is sympy.E:
            return "exp(1)"
        if part.func is sympy.Add:
            return self._sum(part)
        if part.func in (sympy.Mul, sympy.Pow):
            return self._product(part)
        if isinstance(part, sympy.Derivative):
            return self._derivative(part)
        if isinstance(part, sympy.Subs):
            return self._substitution(part)
        if isinstance(part, AppliedUndef):
            return self._arbitrary(part, [0] * len(part.args))
        return self._built_in(part)

    def _symbol(self, symbol: sympy.Expr) -> str:
        if not symbol.is_commutative or symbol.is_real is False:
            raise refusal(symbol, "is not a real number, and every symbol of a model is")
        if symbol == self._time:
            self.names.fix(symbol, TIME)
        return self.names.of(symbol)

    def _sum(self, total: sympy.Add) -> str:
        first, *others = [self.formula(term) for term in total.args]
        return first + "".join(f" - {term[1:]}" if term.startswith("-") else f" + {term}" for term in others)

    def _product(self, product: sympy.Expr) -> str:
        is_negative = False
        above = []
        below = []
        for factor in sympy.Mul.make_args(product):
            if factor.is_Number and factor.is_negative and factor.is_finite:
                is_negative = not is_negative
                factor = -factor
            if isinstance(factor, sympy.Rational):
                above.append(_digits(factor.p))
                below.append(_digits(factor.q))
            elif factor.func is not sympy.Pow:
                above.append(self._factor(factor))
            elif factor.exp.is_Number and factor.exp.is_negative:
                below.append(self._power(factor.base, -factor.exp))
            else:
                above.append(self._power(factor.base, factor.exp))
        return ("-" if is_negative else "") + _quotient(above, below)

    def _factor(self, factor: sympy.Expr) -> str:
        text = self.formula(factor)
        needs_brackets = factor.func in (sympy.Add, sympy.Mul) or text.startswith("-")
        return f"({text})" if needs_brackets else text

    def _power(self, base: sympy.Expr, exponent: sympy.Expr) -> str:
        if exponent is sympy.S.One:
            return self._atom(base) if base.is_Number or base.is_Pow else self._factor(base)
        is_whole = exponent.is_integer or (exponent.is_Float and float(exponent).is_integer())
        if not is_whole:
            if base.is_negative:
                raise refusal(sympy.Pow(base, exponent), "is not real in SymPy, which takes the principal root")
            self.radicands.add(base)
        if exponent is sympy.S.Half:
            return f"sqrt({self.formula(base)})"
        return f"{self._atom(base)}^{self._atom(exponent)}"

    def _atom(self, part: sympy.Expr) -> str:
        text = self.formula(part)
        return text if _ONE_TOKEN.fullmatch(text) else f"({text})"

    def _built_in(self, call: sympy.Expr) -> str:
        if isinstance(call, sympy.Heaviside):
            return f"step({self.formula(call.args[0])})"
        name = _BUILT_IN.get(call.func)
        if name is None or (len(call.args) > 1 and name not in WITH_A_CORNER):
            raise refusal(
                call,
                f"({type(call).__name__}) has no counterpart in a model. A formula may hold real numbers, symbols, "
                "elementary and undefined functions, Abs, sign, Heaviside, Min and Max",
            )
        return f"{name}({', '.join(map(self.formula, call.args))})"

    def _derivative(self, derivative: sympy.Derivative) -> str:
        function = derivative.expr
        orders = dict.fromkeys(function.args, 0)
        for variable, count in derivative.variable_count:
            if not count.is_Integer:
                raise refusal(derivative, "is of no definite order")
            orders[variable] = orders.get(variable, 0) + int(count)

        if function in self._variables and set(derivative.variables) == {self._time}:
            return self._symbol(function) + "'" * orders[self._time]
        if function not in self._variables and _is_partial(derivative):
            return self._arbitrary(function, [orders[argument] for argument in function.args])
        worked_out = derivative.doit()
        if worked_out.has(derivative):
            raise refusal(derivative, "is a derivative that SymPy cannot work out")
        return f"({self.formula(worked_out)})"

    def _substitution(self, substitution: sympy.Subs) -> str:
        moved = [variable for variable in self._variables if substitution.expr.has(variable)]
        if any(variable.has(*substitution.variables) for variable in moved if isinstance(variable, AppliedUndef)):
            raise refusal(substitution, "takes a variable at another time, and only ODEs are handled")
        if substitution.expr.func is not sympy.Derivative or not _is_partial(substitution.expr):
            worked_out = substitution.doit()
            if worked_out.has(substitution):
                raise refusal(substitution, "is a substitution that SymPy cannot work out")
            return f"({self.formula(worked_out)})"

        outer = self._substituted
        points = [self._atom(point) for point in substitution.point]
        self._substituted = outer | dict(zip(substitution.variables, points))
        text = self.formula(substitution.expr)
        self._substituted = outer
        return text

    def _arbitrary(self, call: AppliedUndef, orders: Sequence[int]) -> str:
        if call.func in self._variable_functions:
            raise refusal(call, "takes a variable at another time, and only ODEs are handled")
        name = self.names.of(call.func)
        values = [self.formula(argument) for argument in call.args]
        arguments = self.arguments.setdefault(name, _argument_names(values))
        if not values or len(arguments) != len(values):
            raise refusal(own_name(call), "must be called with the same number of arguments everywhere, and not none")
        return f"{derivative_name(name, arguments, orders)}({', '.join(values)})"


def _is_partial(derivative: sympy.Derivative) -> bool:
    """Whether it differentiates an undefined function by its own arguments, with no chain rule left to apply."""
    if not isinstance(derivative.expr, AppliedUndef):
        return False
    arguments = derivative.expr.args
    return all([each for each in arguments if each.has(variable)] == [variable] for variable in derivative.variables)


def _argument_names(values: list[str]) -> list[str]:
    """The arguments of a function's first call, if the names of its derivatives can be told apart by them."""
    are_letters = all(re.fullmatch("[A-Za-z]", value) for value in values)
    are_words = all(re.fullmatch("[A-Za-z][A-Za-z0-9]+", value) for value in values)
    if (are_letters or are_words) and len(set(values)) == len(values):
        return values
    return ["x"] if len(values) == 1 else [f"x{place}" for place in range(1, len(values) + 1)]


def _quotient(above: list[str], below: list[str]) -> str:
    numerator = "*".join(factor for factor in above if factor != "1") or "1"
    divisors = [factor for factor in below if factor != "1"]
    if not divisors:
        return numerator

    # Without brackets, a quotient such as dx/dy would be read as a derivative.
    if len(divisors) > 1 or divisors[0].startswith("d"):
        return f"{numerator}/({'*'.join(divisors)})"
    return f"{numerator}/{divisors[0]}"


def _digits(number: int) -> str:
    # str() refuses an integer of more than 4300 digits.
    return str(Decimal(int(number)))


def _decimal(number: sympy.Float) -> str:
    """The decimal that was typed: for a double, the shortest that gives it."""
    is_double = number._prec == sys.float_info.mant_dig and sympy.Float(float(number)) == number
    return repr(float(number)) if is_double else str(number)
