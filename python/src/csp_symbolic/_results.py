"""The result of each command. docs/json.md says what each attribute means."""

from functools import cached_property
from typing import Any, Literal

from . import _parts
from ._options import Assignments, NameList, Value
from ._records import (
    Field,
    by_symbol,
    by_text,
    each,
    formula,
    matrix_series,
    number,
    optional,
    series,
    symbol,
    text,
    truth,
    whole,
)
from ._result import Result, SplitResult, options_in
from ._values import Figure


class _WithPortrait(SplitResult):
    def plot(
        self, *, eps: Value | None = None, point: Assignments | None = None, axes: NameList | None = None
    ) -> Figure:
        """A phase portrait, with the two variables of `axes`. Numbers that are not given come from the model."""
        return self._request.figure(options_in(locals()))


class Manifold(_WithPortrait):
    manifold = Field(by_symbol(series))
    flow = Field(by_symbol(series))
    validity = Field(_parts.Validity)
    branches = Field(each(by_symbol(formula)))
    branch_validity = Field(each(_parts.BranchValidity))

    def reduced_model(
        self,
        format: Literal["csp", "xpp", "sbml"] = "csp",
        *,
        eps: Value | None = None,
        point: Assignments | None = None,
    ) -> str:
        """The flow on the manifold as the text of a model, which can be reduced again."""
        return self._request.text(options_in(locals()))


class Fibers(_WithPortrait):
    slopes = Field(by_symbol(by_symbol(series)))
    tangents = Field(by_symbol(by_symbol(series)))
    normals = Field(by_symbol(by_symbol(series)))
    fast_rate = Field(matrix_series)
    base_point = Field(by_symbol(each(_parts.FiberTerm)))


class _OfCsp(SplitResult):
    variant = Field(text)
    lagged = Field(truth)
    basis = Field(optional(text))


class Iterates(_OfCsp):
    general = Field(truth)
    iterates = Field(each(_parts.Iterate))


class Verification(_OfCsp):
    holds = Field(truth)
    proved = Field(truth)
    claims = Field(each(_parts.Claim))


class Comparison(SplitResult):
    proved = Field(truth)
    methods = Field(each(_parts.Method))

    def plot(self, *, point: Assignments | None = None) -> Figure:
        """The errors of the methods against eps."""
        return self._request.figure(options_in(locals()))


class Layer(SplitResult):
    time = Field(symbol)
    layer = Field(by_symbol(series))
    terms = Field(by_symbol(each(each(_parts.LayerTerm))))
    decay_rate = Field(formula)
    fiber_conditions = Field(by_symbol(series))


class Canards(SplitResult):
    canards = Field(each(_parts.Canard))


class Projection(_WithPortrait):
    """Without numbers it has `corrected_start` and `distances`, and with numbers the rest."""

    degree = Field(whole)
    corrected_start = Field(by_symbol(series))
    distances = Field(by_symbol(symbol))
    eps = Field(optional(number))
    values = Field(by_symbol(number))
    point = Field(by_symbol(number))
    uses_csp = Field(optional(truth))
    projections = Field(by_text(by_symbol(number)))
    errors = Field(by_text(number))


class Check(SplitResult):
    holds = Field(truth)
    attracts = Field(truth)
    values = Field(by_symbol(number))
    point = Field(by_symbol(number))
    eps = Field(each(number))
    measurements = Field(each(_parts.Measurement))
    stop = Field(optional(_parts.Stop))

    def plot(self) -> Figure:
        """The measured errors against eps."""
        return self._request.figure({})


class SmallParameters(Result):
    variables = Field(each(symbol))
    cases = Field(each(_parts.Case))
    exhaustive = Field(truth)
    undecided = Field(each(each(symbol)))


class TimeScales(Result):
    variables = Field(each(symbol))
    suggestions = Field(each(_parts.Suggestion))
    points = Field(each(_parts.Point))

    def plot(self) -> Figure:
        """The time scales against time."""
        return self._request.figure({})


class Report(SplitResult):
    @cached_property
    def results(self) -> list[Result]:
        """Its parts, each as its own command would give it."""
        return [self._part(data) for data in self._data["results"]]

    def _part(self, data: dict[str, Any]) -> Result:
        order = {"order": data["order"]}
        if "manifold" in data:
            return Manifold(self._request.for_command("manifold", order, without=["iterations"]), data)
        if "normals" in data:
            return Fibers(self._request.for_command("fibers", order, without=["iterations"]), data)
        if "iterates" in data:
            return Iterates(self._request.for_command("iterate", order, without=[]), data)
        if "claims" in data:
            return Verification(self._request.for_command("verify", {}, without=["order"]), data)
        return Check(self._request.for_command("check", order, without=["iterations", "form"]), data)
