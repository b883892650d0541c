"""Turns keywords into the options of the command."""

import os
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any, TypeAlias

import sympy

from ._names import Named, is_named
from ._printing import Printer, to_expression

# A string is passed on as the command would take it, such as "1/2", "x,y" or "kappa=1".
Value: TypeAlias = int | float | Fraction | str | sympy.Expr
Name: TypeAlias = str | Named
NameList: TypeAlias = Name | Iterable[Name]
Assignments: TypeAlias = Mapping[Any, Value] | str
Rows: TypeAlias = sympy.MatrixBase | Iterable[Iterable[Value]] | str


def arguments_for(printer: Printer, options: Mapping[str, Any]) -> dict[str, str]:
    """The word of the command line for each option that is set."""
    words = {}
    for keyword, value in options.items():
        option = "--" + keyword.replace("_", "-")
        if value is True:
            words[keyword] = option
        elif value is None or value is False:
            continue
        elif text := _WRITERS.get(keyword, _plain_text)(printer, value):
            words[keyword] = f"{option}={text}"
        elif keyword == "keep":
            words["numbers"] = "--numbers"
    return words


def names_text(printer: Printer, names: NameList | None) -> str:
    if names is None:
        return ""
    if isinstance(names, str) or is_named(names):
        return _name_text(printer, names)
    return ",".join(_name_text(printer, name) for name in names)


def assignments_text(printer: Printer, assignments: Assignments) -> str:
    if isinstance(assignments, str):
        return assignments
    if not isinstance(assignments, Mapping):
        raise TypeError(f"expected a dictionary of names and values, not {type(assignments).__name__}")
    return ",".join(f"{_name_text(printer, name)}={_value_text(printer, value)}" for name, value in assignments.items())


def _name_text(printer: Printer, name: object) -> str:
    if isinstance(name, sympy.Derivative):
        return printer.formula(name)
    if not isinstance(name, str) and not is_named(name):
        raise TypeError(f"expected a name or a symbol, not {name!r}")
    return printer.names.referred_to(name)


def _value_text(printer: Printer, value: object) -> str:
    return value if isinstance(value, str) else printer.formula(to_expression(value))


def _values_text(printer: Printer, values: object) -> str:
    if isinstance(values, Iterable) and not isinstance(values, str):
        return ",".join(_value_text(printer, value) for value in values)
    return _value_text(printer, values)


def _small_text(printer: Printer, small: object) -> str:
    if isinstance(small, sympy.Pow) and small.exp == -1:
        return "1/" + _name_text(printer, small.base)
    return _name_text(printer, small)


def _rows_text(printer: Printer, rows: Rows) -> str:
    if isinstance(rows, str):
        return rows
    listed = rows.tolist() if isinstance(rows, sympy.MatrixBase) else rows
    return ";".join(_values_text(printer, row) for row in listed)


def _plain_text(_: Printer, value: object) -> str:
    return os.fspath(value) if isinstance(value, os.PathLike) else str(value)


_WRITERS: dict[str, Any] = {
    **dict.fromkeys(["fast", "scale", "keep", "among", "axes", "collect", "parameter"], names_text),
    **dict.fromkeys(["set", "point", "fold"], assignments_text),
    **dict.fromkeys(["eps", "at_time", "until"], _values_text),
    "small": _small_text,
    "basis": _rows_text,
}
