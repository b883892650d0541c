"""Gives the objects of a JSON result typed attributes, each of which is converted when it is first used."""

import re
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, Generic, TypeVar

import sympy

from ._parsing import Parser
from ._values import ByName, Series

T = TypeVar("T")

# Converts one value of the JSON, which is None if its key is absent.
Reader = Callable[[Parser, Any], T]


class Field(Generic[T]):
    """An attribute such as `fast_rate`, which holds the key `fastRate` unless another is given."""

    def __init__(self, read: Reader[T], key: str = "") -> None:
        self._read = read
        self.key = key

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name
        self.key = self.key or re.sub("_([a-z])", lambda letter: letter[1].upper(), name)

    def __get__(self, record: "Record | None", owner: type) -> T:
        if record is None:
            return self  # type: ignore[return-value]
        value = self._read(record._parser, record._data.get(self.key))
        vars(record)[self._name] = value
        return value


class Record:
    def __init__(self, parser: Parser, data: Mapping[str, Any]) -> None:
        self._parser = parser
        self._data = data

    @classmethod
    def _fields(cls) -> dict[str, Field[Any]]:
        members = {name: member for base in reversed(cls.__mro__) for name, member in vars(base).items()}
        return {name: member for name, member in members.items() if isinstance(member, Field)}

    def __repr__(self) -> str:
        present = [name for name, field in self._fields().items() if field.key in self._data]
        return f"{type(self).__name__}({', '.join(f'{name}={getattr(self, name)!r}' for name in present)})"


def text(_: Parser, value: str) -> str:
    return value


def truth(_: Parser, value: bool) -> bool:
    return value


def whole(_: Parser, value: int) -> int:
    return value


def number(_: Parser, value: float | None) -> float:
    """JSON has null for a number that is not finite."""
    return float("nan") if value is None else float(value)


def complex_number(parser: Parser, value: Mapping[str, float]) -> complex:
    return complex(number(parser, value["re"]), number(parser, value["im"]))


def symbol(parser: Parser, name: str) -> sympy.Expr:
    return parser.symbol(name)


def formula(parser: Parser, value: str) -> sympy.Expr:
    return parser.formula(value)


def matrix(parser: Parser, rows: list[list[str]]) -> sympy.ImmutableMatrix:
    return sympy.ImmutableMatrix([[parser.formula(entry) for entry in row] for row in rows])


def series(parser: Parser, coefficients: list[str]) -> Series:
    return Series(parser.small, coefficients, parser.formula)


def matrix_series(parser: Parser, rows: list[list[list[str]]]) -> Series:
    """A matrix of series, as a series of matrices."""
    orders = range(len(rows[0][0]))
    coefficients = [[[entry[order] for entry in row] for row in rows] for order in orders]
    return Series(parser.small, coefficients, partial(matrix, parser))


def optional(read: Reader[T]) -> Reader[T | None]:
    return lambda parser, value: None if value is None else read(parser, value)


def each(read: Reader[T]) -> Reader[list[T]]:
    return lambda parser, values: [read(parser, value) for value in values or []]


def by_symbol(read: Reader[T]) -> Reader[ByName[T]]:
    def read_table(parser: Parser, table: Mapping[str, Any] | None) -> ByName[T]:
        return ByName((parser.symbol(name), read(parser, value)) for name, value in (table or {}).items())

    return read_table


def by_text(read: Reader[T]) -> Reader[dict[str, T]]:
    return lambda parser, table: {key: read(parser, value) for key, value in (table or {}).items()}
