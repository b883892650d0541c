"""The functions that csp and SymPy have in common, and how csp names the derivatives of an arbitrary one."""

from collections.abc import Iterator, Sequence

import sympy

ELEMENTARY = {
    name: getattr(sympy, name)
    for name in "exp log sqrt sin cos tan sec csc cot sinh cosh tanh sech csch coth".split()
    + "asin acos atan asinh acosh atanh".split()
}

# A model may have these where its assumptions decide the branch, so no result has them.
WITH_A_CORNER = {"abs": sympy.Abs, "sign": sympy.sign, "min": sympy.Min, "max": sympy.Max}


def derivative_name(function: str, arguments: Sequence[str], orders: Sequence[int]) -> str:
    """Such as g, g_yz, or g_c1_c2 where an argument's name is longer than a letter."""
    by = [argument for argument, order in zip(arguments, orders) for _ in range(order)]
    if not by:
        return function
    separator = "" if all(len(argument) == 1 for argument in by) else "_"
    return f"{function}_{separator.join(by)}"


def orders_named(name: str, function: str, arguments: Sequence[str]) -> list[tuple[int, ...]]:
    """The orders of each derivative of the function that has this name."""
    if not name.startswith(function):
        return []
    candidates = _orders_in(name.removeprefix(function).replace("_", ""), arguments)
    return [orders for orders in candidates if derivative_name(function, arguments, orders) == name]


def _orders_in(letters: str, arguments: Sequence[str]) -> Iterator[tuple[int, ...]]:
    if not arguments:
        if not letters:
            yield ()
        return
    first = arguments[0].replace("_", "")
    order = 0
    while letters.startswith(first * order):
        for rest in _orders_in(letters.removeprefix(first * order), arguments[1:]):
            yield (order, *rest)
        order += 1
