"""The series, tables and figures that results hold."""

import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar, overload

import sympy

from ._names import SMALL, is_named, own_name

T = TypeVar("T")


class Series(Sequence[sympy.Expr]):
    """The coefficients of eps^0 to eps^N, each a SymPy expression or matrix. `as_expr()` gives their sum."""

    def __init__(self, small: sympy.Expr, texts: Sequence[T], read: Callable[[T], sympy.Expr]) -> None:
        self._small = small
        self._texts = texts

        # SymPy is slow to build a long formula, so each waits until it is used.
        self._read = read
        self._coefficients: dict[int, sympy.Expr] = {}

    def __len__(self) -> int:
        return len(self._texts)

    @overload
    def __getitem__(self, order: int) -> sympy.Expr:
        ...

    @overload
    def __getitem__(self, order: slice) -> list[sympy.Expr]:
        ...

    def __getitem__(self, order: int | slice) -> Any:
        if isinstance(order, slice):
            return [self[each] for each in range(len(self))[order]]
        if not -len(self) <= order < len(self):
            raise IndexError(f"the series ends at order {len(self) - 1}")
        order = range(len(self))[order]
        if order not in self._coefficients:
            self._coefficients[order] = self._read(self._texts[order])
        return self._coefficients[order]

    def as_expr(self, order: int | None = None) -> sympy.Expr:
        """The series as one expression or matrix: all of it, or through eps^order."""
        last = len(self) - 1 if order is None else order
        if not 0 <= last < len(self):
            raise IndexError(f"the series has the orders 0 to {len(self) - 1}")
        terms = [self._small**power * self[power] for power in range(last + 1)]
        if isinstance(terms[0], sympy.MatrixBase):
            return sum(terms[1:], start=terms[0])
        return sympy.Add(*terms)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, (Series, list, tuple)) and list(self) == list(other)

    def __repr__(self) -> str:
        return repr(list(self))

    def _latex(self, printer: Any) -> str:
        """SymPy's hook for `sympy.latex`. The terms keep their order, which they would not in a sum."""
        small = sympy.Symbol("varepsilon") if own_name(self._small) == SMALL else self._small
        terms = []
        for power, coefficient in enumerate(self):
            if coefficient == 0:
                continue
            text = printer._print(coefficient)
            if power == 0:
                terms.append(text)
                continue
            if coefficient.is_Add or text.startswith("-"):
                text = rf"\left({text}\right)"
            terms.append(rf"{printer._print(small**power)} \, {text}")
        terms.append(rf"\mathcal{{O}}\left({printer._print(small**len(self))}\right)")
        return " + ".join(terms)

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {sympy.latex(self)}$"


class ByName(dict[sympy.Expr, T]):
    """A dictionary whose keys are symbols. An entry is also found by its symbol's name."""

    def _key_for(self, wanted: object) -> Any:
        if super().__contains__(wanted) or not (isinstance(wanted, str) or is_named(wanted)):
            return wanted
        name = wanted if isinstance(wanted, str) else own_name(wanted)
        alike = [key for key in self if own_name(key) == name]
        return alike[0] if len(alike) == 1 else wanted

    def __getitem__(self, key: object) -> T:
        return super().__getitem__(self._key_for(key))

    def __contains__(self, key: object) -> bool:
        return super().__contains__(self._key_for(key))

    def get(self, key: object, default: Any = None) -> Any:
        return super().get(self._key_for(key), default)

    def _latex(self, printer: Any) -> str:
        rows = r" \\ ".join(rf"{printer._print(key)} &: \; {printer._print(value)}" for key, value in self.items())
        return rf"\left\{{ \begin{{aligned}} {rows} \end{{aligned}} \right\}}"

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {sympy.latex(self)}$"


class Figure:
    """A plot, which a notebook shows as SVG."""

    _ENDINGS = (".svg", ".csv", ".tex")

    def __init__(self, texts: Mapping[str, str]) -> None:
        self._texts = texts

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes it as .svg, as .csv data, or as .tex for pgfplots."""
        ending = Path(path).suffix.lower()
        if ending not in self._ENDINGS:
            raise ValueError("the name of a figure's file ends in .svg, .csv or .tex")
        Path(path).write_bytes(self._texts[ending].encode())

    def __repr__(self) -> str:
        return "<Figure>"

    def _repr_svg_(self) -> str:
        return self._texts[".svg"]
