"""What every result has."""

import os
import re
from collections.abc import Mapping
from functools import cached_property
from types import SimpleNamespace
from typing import Any, Literal

import sympy

from ._options import NameList
from ._parsing import Parser
from ._records import Field, Record, by_symbol, each, formula, optional, symbol, text, truth, whole
from ._request import Request
from ._values import ByName, Series

Format = Literal[
    "text", "latex", "json", "markdown", "sympy", "maxima", "mathematica", "maple", "python", "matlab", "julia", "c",
    "csp", "xpp", "sbml",
]  # fmt: skip

# MathJax takes many seconds over more than this, and the notebook does not answer meanwhile.
_MOST_CHARACTERS_TYPESET = 200_000
_MATH = re.compile(
    r"^```math\n(?P<display>.*?)\n```$|^```\n.*?\n```$|\$`(?P<inline>[^`]*)`\$", re.DOTALL | re.MULTILINE
)


def _definitions(parser: Parser, definitions: list[dict[str, str]] | None) -> ByName[sympy.Expr]:
    return by_symbol(formula)(parser, {line["name"]: line["formula"] for line in definitions or []})


class Result(Record):
    """What a command found. Its attributes are the keys of the JSON format, with fast_rate for fastRate and so on.

    A notebook shows it as a document, and `print` as text. Those and the methods run the command again.
    """

    name = Field(optional(text))
    parameters = Field(each(symbol))
    complete = Field(truth)
    warnings = Field(each(text))
    definitions = Field(_definitions)
    divisors = Field(each(formula))

    def __init__(self, request: Request, data: Mapping[str, Any] | None = None) -> None:
        if data is None:
            data = request.data()
        super().__init__(Parser(request.file.printer, data), data)
        self._request = request

    def write_out(self, value: sympy.Expr | Series) -> sympy.Expr:
        """A compact formula, matrix or series with its definitions put in, as one expression in the model's symbols.

        Do this before you differentiate or substitute, since SymPy takes the name of a definition for a constant.
        """
        whole_value = value.as_expr() if isinstance(value, Series) else value
        return whole_value.xreplace(self._written_out)

    def export(
        self,
        format: Format = "text",
        *,
        standalone: bool = False,
        label: str | None = None,
        width: str | int | None = None,
        collect: NameList | None = None,
        abbreviate: bool = False,
        ascii: bool = False,
        unicode: bool = False,
    ) -> str:
        """The result as a document or as code.

        standalone, label: write LaTeX as a whole document; label its equations, starting with this.
        width: break lines for a TeX length such as "8.6cm", or a number of columns.
        collect: group the terms of each sum by powers of these.
        abbreviate: name repeated factors.
        ascii, unicode: the characters of text.
        """
        return self._request.text(options_in(locals()))

    def save(
        self,
        output: str | os.PathLike[str],
        format: Format | None = None,
        *,
        standalone: bool = False,
        label: str | None = None,
        width: str | int | None = None,
        collect: NameList | None = None,
        abbreviate: bool = False,
        ascii: bool = False,
        unicode: bool = False,
    ) -> None:
        """Writes what `export` gives to a file, whole or not at all. By default the file's ending is the format."""
        self._request.save(output, options_in(locals()))

    def to_numpy(self) -> SimpleNamespace:
        """The functions of the format "python", such as `manifold(s, eps, kappa, lambda_)`, as attributes."""
        # This is the code that csp writes to keep rounding errors small, which sympy.lambdify would not do.
        module: dict[str, Any] = {"__name__": "csp_symbolic.exported"}
        exec(compile(self.export("python"), "<csp export>", "exec"), module)
        public = {name: value for name, value in module.items() if callable(value) and not name.startswith("_")}
        return SimpleNamespace(**public)

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        own = [name for name, field in self._fields().items() if field.key in self._data]
        return f"<{type(self).__name__} with {', '.join(own)}>"

    def _repr_markdown_(self) -> str:
        return self._markdown

    @cached_property
    def _text(self) -> str:
        return self.export("text")

    @cached_property
    def _markdown(self) -> str:
        document = self.export("markdown")
        length = sum(len(match[0]) for match in _MATH.finditer(document))
        if length > _MOST_CHARACTERS_TYPESET:
            return f"This result has {length:,} characters of LaTeX, too many to typeset. Show a part, or `save` it."
        return _MATH.sub(_between_dollars, document)

    @cached_property
    def _written_out(self) -> dict[sympy.Expr, sympy.Expr]:
        values: dict[sympy.Expr, sympy.Expr] = {}
        for name, body in self.definitions.items():
            values[name] = body.xreplace(values)
        return values


class SplitResult(Result):
    """A result about a model that has a small parameter, and slow and fast variables."""

    small = Field(symbol)
    slow = Field(each(symbol))
    fast = Field(each(symbol))
    order = Field(whole)
    critical = Field(each(formula))
    eliminated = Field(by_symbol(formula))
    totals = Field(by_symbol(formula))


def options_in(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """The options among the arguments of a method."""
    return {name: value for name, value in arguments.items() if name != "self"}


def _between_dollars(match: re.Match[str]) -> str:
    """csp marks mathematics as GitHub wants it, and Jupyter wants dollar signs."""
    if match["display"] is not None:
        return f"$$\n{match['display']}\n$$"
    if match["inline"] is not None:
        return f"${match['inline']}$"
    return match[0]
