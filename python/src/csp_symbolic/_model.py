"""Models as the user gives them, and as the files that csp reads."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

import sympy
from sympy.core.function import AppliedUndef, UndefinedFunction

from ._equations import Equations, System
from ._errors import ModelError
from ._names import SMALL, SPELLINGS_OF_SMALL, TIME, Named, Names, own_name, spelling
from ._options import Assignments, NameList, assignments_text, names_text
from ._printing import Printer, refusal, to_expression

_FILE_NAME = "model"
_LOOKS_LIKE_A_PATH = re.compile(r"[^\n=;<]*\.(csp|ode|xml|sbml)", re.IGNORECASE)
_SIGNS = {"positive": "> 0", "negative": "< 0", "nonnegative": ">= 0", "nonpositive": "<= 0"}


class Model:
    """SymPy equations, with what the other lines of a model file would say.

    equations: {x: rate}, or equations such as Eq(eps*x(t).diff(t), rate). An expression stands for "= 0".
    name: a title.
    slow, fast: the split and the order of the variables.
    over: the variables that the manifold is a graph over.
    assume: inequalities, besides the signs that the symbols themselves have.
    values: {symbol: number}, the defaults of the numerical commands. A variable's value is its starting point.
    critical: {fast variable: formula}, which picks a branch of the critical manifold.
    """

    def __init__(
        self,
        equations: Equations,
        *,
        name: str | None = None,
        slow: NameList | None = None,
        fast: NameList | None = None,
        over: NameList | None = None,
        assume: Iterable[sympy.Basic] | sympy.Basic = (),
        values: Assignments | None = None,
        critical: Assignments | None = None,
    ) -> None:
        self._system = System.of(equations)
        self._name = name
        self._lists = {"slow": slow, "fast": fast, "over": over}
        self._assumptions = list(assume) if isinstance(assume, Iterable) else [assume]
        self._assignments = {"values": values, "critical": critical}


AnyModel: TypeAlias = str | os.PathLike[str] | Model | Equations


@dataclass(frozen=True)
class ModelFile:
    """A model as it was when it was given, so that every later run sees the same one."""

    name: str
    content: bytes
    printer: Printer
    origin: Path | None = None


def file_of(model: AnyModel, settings: Sequence[sympy.Expr], has_small_option: bool) -> ModelFile:
    """`settings` are the formulas that the option `set` puts into the model."""
    if isinstance(model, str):
        if _LOOKS_LIKE_A_PATH.fullmatch(model):
            raise ModelError(f"a string is the text of a model. For a file, pass pathlib.Path({model!r}).")
        return ModelFile(_FILE_NAME, model.encode(), Printer(Names()))
    if isinstance(model, os.PathLike):
        path = Path(model).absolute()
        return ModelFile(path.name, path.read_bytes(), Printer(Names()), path)
    return _translate(model if isinstance(model, Model) else Model(model), settings, has_small_option)


def _translate(model: Model, settings: Sequence[sympy.Expr], has_small_option: bool) -> ModelFile:
    system = model._system
    names = _names_for(system, settings, has_small_option)
    printer = Printer(names, system.variables, system.time)

    # The equations come first, so that the line of a refusal is the number of its equation.
    lines = [_equation_line(printer, system, number) for number in range(len(system.sides))]
    for setting in settings:
        printer.formula(setting)
    if settings:
        # A setting may change the sign of what a root is taken of.
        printer.radicands.clear()

    if model._name:
        lines.append("name " + " ".join(model._name.split()))
    for keyword, members in model._lists.items():
        if text := names_text(printer, members):
            lines.append(f"{keyword} {text}")
    for keyword, assignments in model._assignments.items():
        if assignments:
            lines.append(f"{keyword} {assignments_text(printer, assignments)}")
    for assumption in model._assumptions:
        lines += _assumption_lines(printer, assumption)
    lines += _declarations(printer, system)
    return ModelFile(_FILE_NAME, "\n".join(lines).encode(), printer)


def _names_for(system: System, settings: Sequence[sympy.Expr], has_small_option: bool) -> Names:
    formulas = [*(side for sides in system.sides for side in sides), *settings]
    things: set[Named] = set(system.variables)
    for formula in formulas:
        things |= formula.atoms(sympy.Symbol, sympy.Indexed)
        things |= {call.func for call in formula.atoms(AppliedUndef) if call not in system.variables}
    if system.time is not None:
        things.add(system.time)
    names = Names(things)

    parameters = [thing for thing in things - {*system.variables, system.time} if isinstance(thing, sympy.Symbol)]
    if system.time is None and any(own_name(parameter) == TIME for parameter in parameters):
        raise ModelError(
            "t could be the time or a parameter. Write the variables as functions of the time, as in {x(t): rate}."
        )
    small = [parameter for parameter in parameters if spelling(own_name(parameter)) in SPELLINGS_OF_SMALL]
    if len(small) == 1:
        names.fix(small[0], SMALL)
    elif small and not has_small_option:
        listed = " and ".join(sorted(map(sympy.srepr, small)))
        raise ModelError(f"{listed} are different symbols. Say which is the small one with small=.")
    return names


def _equation_line(printer: Printer, system: System, index: int) -> str:
    left, right = system.sides[index]
    try:
        prime = "'" if system.time is None else ""
        return f"{printer.formula(left)}{prime} = {printer.formula(right)}"
    except ModelError as error:
        raise ModelError(f"equation {index + 1}: {error}", cause=error.cause, file=_FILE_NAME, line=index + 1) from None


def _assumption_lines(printer: Printer, assumption: object) -> list[str]:
    # SymPy has already decided an inequality that follows from its symbols' own signs.
    if assumption is sympy.true or assumption is True:
        return []
    if isinstance(assumption, sympy.And):
        return [line for part in assumption.args for line in _assumption_lines(printer, part)]
    if not isinstance(assumption, (sympy.Lt, sympy.Le, sympy.Gt, sympy.Ge)):
        raise refusal(assumption, "cannot be assumed. An assumption is an inequality that can hold")
    left, right = (printer.formula(to_expression(side)) for side in assumption.args)
    return [f"assume {left} {assumption.rel_op} {right}"]


def _declarations(printer: Printer, system: System) -> list[str]:
    things = printer.names.things
    symbols = {name: thing for name, thing in things.items() if not isinstance(thing, UndefinedFunction)}
    others = {*system.variables, system.time}
    parameters = sorted(name for name, symbol in symbols.items() if symbol not in others and name != SMALL)

    lines = [f"function {name}({', '.join(arguments)})" for name, arguments in printer.arguments.items()]
    if parameters:
        lines.append("parameters " + ", ".join(parameters))
    for name, symbol in symbols.items():
        signs = [relation for sign, relation in _SIGNS.items() if getattr(symbol, "is_" + sign)]
        if signs:
            lines.append(f"assume {name} {signs[0]}")
    return lines + printer.names.latex_lines()


def settings_in(assignments: Assignments | None) -> list[sympy.Expr]:
    """The values of an option that are SymPy expressions."""
    if not isinstance(assignments, Mapping):
        return []
    return [value for value in assignments.values() if isinstance(value, sympy.Basic)]
