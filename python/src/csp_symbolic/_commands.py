"""One function for each command of csp. Each passes its keywords on as the options of the same names."""

from collections.abc import Iterable
from typing import Literal, overload

from . import _process, _results
from ._model import AnyModel
from ._options import Assignments, Name, NameList, Rows, Value
from ._request import Request

Form = Literal["expanded", "compact"]
Functions = Literal["keep", "expand"]
Variant = Literal["full", "one-step", "frozen"]


def manifold(
    model: AnyModel,
    *,
    order: int = 2,
    form: Form | None = None,
    set: Assignments | None = None,
    fast: NameList | None = None,
    scale: NameList | None = None,
    small: Name | None = None,
    at_time: Value | None = None,
    numbers: bool = False,
    keep: NameList | None = None,
    functions: Functions | None = None,
    threads: int | None = None,
    timeout: float | str | None = None,
    max_memory: int | str | None = None,
) -> _results.Manifold:
    """The slow manifold and the flow on it.

    order: expand through eps^order.
    form: "compact" gives short formulas in named definitions, which any size of model can afford.

    The other commands take these too.

    set: {parameter: value}, put in exactly before expanding.
    fast: variables to make fast, so that x' = f becomes eps*x' = f.
    scale: parameters to replace by eps times themselves.
    small: the small parameter, or 1/R if R is large.
    at_time: freeze explicit time at this value, and leave out events and noise.
    numbers, keep: put in the model's own values for all parameters, except the small one and those kept.
    functions: keep long parts with exp, tanh and the like whole, or expand them.
    threads: the most threads to use.
    timeout, max_memory: stop after so many seconds or megabytes, or as in "5m" and "4G", with what is finished.
    """
    return _results.Manifold(Request("manifold", locals()))


def fibers(
    model: AnyModel,
    *,
    order: int = 2,
    degree: int | None = None,
    form: Form | None = None,
    set: Assignments | None = None,
    fast: NameList | None = None,
    scale: NameList | None = None,
    small: Name | None = None,
    at_time: Value | None = None,
    numbers: bool = False,
    keep: NameList | None = None,
    functions: Functions | None = None,
    threads: int | None = None,
    timeout: float | str | None = None,
    max_memory: int | str | None = None,
) -> _results.Fibers:
    """The fast fibers: slopes, normals and the fast rate.

    order: expand through eps^order.
    degree: also give the curved fibers, through this degree in the distance from the manifold.

    The other options are those of `manifold`.
    """
    return _results.Fibers(Request("fibers", locals()))


def iterate(
    model: AnyModel,
    *,
    iterations: int = 2,
    order: int | None = None,
    general: bool = False,
    variant: Variant = "full",
    basis: Rows | None = None,
    lagged: bool = False,
    form: Form | None = None,
    set: Assignments | None = None,
    fast: NameList | None = None,
    scale: NameList | None = None,
    small: Name | None = None,
    at_time: Value | None = None,
    numbers: bool = False,
    keep: NameList | None = None,
    functions: Functions | None = None,
    threads: int | None = None,
    timeout: float | str | None = None,
    max_memory: int | str | None = None,
) -> _results.Iterates:
    """The CSP iterates: manifold, basis and Lambda.

    iterations: the last iterate.
    order: expand through eps^order, by default iterations + 1.
    general: give the matrices at a general point, and not on a manifold.
    variant: "one-step" makes the first step of the refinement alone, and "frozen" leaves dA/dt out.
    basis: a constant initial basis (A1, A2), with the slow rows first.
    lagged: evaluate A1 and B2 on the previous manifold.

    The other options are those of `manifold`.
    """
    return _results.Iterates(Request("iterate", locals()))


def verify(
    model: AnyModel,
    *,
    iterations: int = 2,
    variant: Variant = "full",
    basis: Rows | None = None,
    lagged: bool = False,
    form: Form | None = None,
    set: Assignments | None = None,
    fast: NameList | None = None,
    scale: NameList | None = None,
    small: Name | None = None,
    at_time: Value | None = None,
    numbers: bool = False,
    keep: NameList | None = None,
    functions: Functions | None = None,
    threads: int | None = None,
    timeout: float | str | None = None,
    max_memory: int | str | None = None,
) -> _results.Verification:
    """Checks the theorems on the accuracy of CSP on this model. A claim that fails is no error: see `holds`.

    iterations: the last iterate.
    variant: "one-step" makes the first step of the refinement alone, and "frozen" leaves dA/dt out.
    basis: a constant initial basis (A1, A2), with the slow rows first.
    lagged: evaluate A1 and B2 on the previous manifold.

    The other options are those of `manifold`.
    """
    return _results.Verification(Request("verify", locals()))


def compare(
    model: AnyModel,
    *,
    iterations: int = 2,
    order: int | None = None,
    form: Form | None = None,
    set: Assignments | None = None,
    fast: NameList | None = None,
    scale: NameList | None = None,
    small: Name | None = None,
    at_time: Value | None = None,
    numbers: bool = False,
    keep: NameList | None = None,
    functions: Functions | None = None,
    threads: int | None = None,
    timeout: float | str | None = None,
    max_memory: int | str | None = None,
) -> _results.Comparison:
    """The errors of CSP, ILDM, the zero-derivative principle and Fraser-Roussel.

    iterations: the last iterate of each method.
    order: expand through eps^order, by default iterations + 1 and at least 2.

    The other options are those of `manifold`.
    """
    return _results.Comparison(Request("compare", locals()))


def layer(
    model: AnyModel,
    *,
    order: int = 2,
    fixed_start: bool = False,
    set: Assignments | None = None,
    fast: NameList | None = None,
    scale: NameList | None = None,
    small: Name | None = None,
    at_time: Value | None = None,
    numbers: bool = False,
    keep: NameList | None = None,
    functions: Functions | None = None,
    threads: int | None = None,
    timeout: float | str | None = None,
    max_memory: int | str | None = None,
) -> _results.Layer:
    """A solution expanded in fast time: the initial layer.

    order: expand through eps^order.
    fixed_start: take the initial values to be free of eps.

    The other options are those of `manifold`.
    """
    return _results.Layer(Request("layer", locals()))


def canard(
    model: AnyModel,
    *,
    parameter: Name,
    fold: Assignments | None = None,
    order: int = 2,
    eps: Value | None = None,
    set: Assignments | None = None,
    fast: NameList | None = None,
    scale: NameList | None = None,
    small: Name | None = None,
    at_time: Value | None = None,
    numbers: bool = False,
    keep: NameList | None = None,
    functions: Functions | None = None,
    threads: int | None = None,
    timeout: float | str | None = None,
    max_memory: int | str | None = None,
) -> _results.Canards:
    """The value of a parameter at which the manifold stays smooth through a fold.

    parameter: the parameter to tune.
    fold: {variable: value} at one fold, exactly or near it. By default, all folds that have a closed form.
    order: expand through eps^order.
    eps: also say where to stop the series at this value.

    The other options are those of `manifold`.
    """
    return _results.Canards(Request("canard", locals()))


def project(
    model: AnyModel,
    *,
    order: int = 2,
    degree: int | None = None,
    point: Assignments | None = None,
    eps: Value | None = None,
    form: Form | None = None,
    set: Assignments | None = None,
    fast: NameList | None = None,
    scale: NameList | None = None,
    small: Name | None = None,
    at_time: Value | None = None,
    numbers: bool = False,
    keep: NameList | None = None,
    functions: Functions | None = None,
    threads: int | None = None,
    timeout: float | str | None = None,
    max_memory: int | str | None = None,
) -> _results.Projection:
    """Moves an initial condition onto the slow manifold: as numbers with `point` or `eps`, and otherwise as a series.

    order: expand through eps^order.
    degree: the degree of the curved fiber, by default the order.
    point, eps: numbers for variables and parameters, and for the small parameter. The model gives the rest.

    The other options are those of `manifold`.
    """
    return _results.Projection(Request("project", locals()))


def check(
    model: AnyModel,
    *,
    order: int = 3,
    point: Assignments | None = None,
    eps: Iterable[Value] | None = None,
    set: Assignments | None = None,
    fast: NameList | None = None,
    scale: NameList | None = None,
    small: Name | None = None,
    at_time: Value | None = None,
    numbers: bool = False,
    keep: NameList | None = None,
    functions: Functions | None = None,
    threads: int | None = None,
    timeout: float | str | None = None,
    max_memory: int | str | None = None,
) -> _results.Check:
    """Measures the expansions' errors against numerical solutions. A check that fails is no error: see `holds`.

    order: the last truncation to measure.
    point: numbers for variables and parameters, by default the model's.
    eps: three or more values of the small parameter, by default chosen from the time scales.

    The other options are those of `manifold`.
    """
    return _results.Check(Request("check", locals()))


def report(
    model: AnyModel,
    *,
    order: int = 2,
    iterations: int = 2,
    form: Form | None = None,
    set: Assignments | None = None,
    fast: NameList | None = None,
    scale: NameList | None = None,
    small: Name | None = None,
    at_time: Value | None = None,
    numbers: bool = False,
    keep: NameList | None = None,
    functions: Functions | None = None,
    threads: int | None = None,
    timeout: float | str | None = None,
    max_memory: int | str | None = None,
) -> _results.Report:
    """One document with the manifold, fibers, iterates, verification and figures.

    order: expand through eps^order.
    iterations: the last CSP iterate.

    The other options are those of `manifold`.
    """
    return _results.Report(Request("report", locals()))


def small(
    model: AnyModel,
    *,
    dimension: int | None = None,
    among: NameList | None = None,
    all: bool = False,
    set: Assignments | None = None,
    fast: NameList | None = None,
    scale: NameList | None = None,
    small: Name | None = None,
    at_time: Value | None = None,
    numbers: bool = False,
    keep: NameList | None = None,
    functions: Functions | None = None,
    threads: int | None = None,
    timeout: float | str | None = None,
    max_memory: int | str | None = None,
) -> _results.SmallParameters:
    """The sets of parameters that can be small, each with its manifolds and leading flow.

    dimension: only manifolds of this dimension.
    among: the parameters that may be small.
    all: list every set, and not only the minimal ones whose manifold can attract.

    The other options are those of `manifold`.
    """
    return _results.SmallParameters(Request("small", locals()))


def scales(
    model: AnyModel,
    *,
    until: Value | None = None,
    eps: Value | None = None,
    set: Assignments | None = None,
    fast: NameList | None = None,
    scale: NameList | None = None,
    small: Name | None = None,
    at_time: Value | None = None,
    numbers: bool = False,
    keep: NameList | None = None,
    functions: Functions | None = None,
    threads: int | None = None,
    timeout: float | str | None = None,
    max_memory: int | str | None = None,
) -> _results.TimeScales:
    """Finds the time scales along the model's own solution, and tests which small parameter they suggest.

    until: the end time, by default chosen from the solution.
    eps: a number for the small parameter, if the model has one.

    The other options are those of `manifold`.
    """
    return _results.TimeScales(Request("scales", locals()))


def import_model(
    model: AnyModel,
    *,
    set: Assignments | None = None,
    fast: NameList | None = None,
    scale: NameList | None = None,
    small: Name | None = None,
    at_time: Value | None = None,
    numbers: bool = False,
    keep: NameList | None = None,
) -> str:
    """An XPPAUT file, an SBML file, a reaction scheme or SymPy equations as the text of a .csp file.

    The options are those of `manifold`.
    """
    return Request("import", locals()).text({})


@overload
def examples() -> list[str]:
    ...


@overload
def examples(name: str) -> str:
    ...


def examples(name: str | None = None) -> list[str] | str:
    """The names of the bundled models, or the text of one."""
    if name is not None:
        return _process.run(["examples", "--", name]).output
    table, _, _ = _process.run(["examples"]).output.partition("\n\n")
    return [row.split()[0] for row in table.splitlines()]
