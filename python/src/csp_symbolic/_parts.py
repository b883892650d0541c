"""The objects inside results. docs/json.md says what each attribute means."""

from typing import Any

import sympy

from ._parsing import Parser
from ._records import (
    Field,
    Record,
    by_symbol,
    by_text,
    complex_number,
    each,
    formula,
    matrix,
    matrix_series,
    number,
    optional,
    series,
    symbol,
    text,
    truth,
    whole,
)
from ._values import ByName


class Validity(Record):
    fast_jacobian = Field(matrix)
    singular = Field(each(formula))
    singular_excluded = Field(truth)
    attraction = Field(text)
    conditions = Field(each(formula))
    eigenvalues = Field(each(complex_number))


class BranchValidity(Record):
    attraction = Field(text)
    conditions = Field(each(formula))
    domain = Field(each(formula))


class FiberTerm(Record):
    powers = Field(each(whole))
    coefficient = Field(series)


class Iterate(Record):
    q = Field(whole)
    psi = Field(by_symbol(series))
    A1 = Field(matrix_series)
    A2 = Field(matrix_series)
    B1 = Field(matrix_series)
    B2 = Field(matrix_series)
    Lambda = Field(matrix_series)


class OrderFinding(Record):
    quantity = Field(text)
    required = Field(whole)
    found = Field(optional(whole))
    searched = Field(whole)
    holds = Field(truth)


def _formulas(parser: Parser, value: Any) -> sympy.Expr | ByName[Any]:
    """Formulas by one name, as a manifold has them, or by two, as slopes do."""
    return formula(parser, value) if isinstance(value, str) else by_symbol(_formulas)(parser, value)


class Claim(Record):
    claim = Field(text)
    q = Field(optional(whole))
    holds = Field(truth)
    first_difference = Field(optional(whole))
    leading_error = Field(optional(_formulas))
    orders = Field(each(OrderFinding))


class Method(Record):
    method = Field(text)
    q = Field(optional(whole))
    psi = Field(by_symbol(series))
    first_difference = Field(optional(whole))
    leading_error = Field(optional(by_symbol(formula)))


class LayerTerm(Record):
    time_power = Field(whole)
    decay_multiple = Field(whole)
    coefficient = Field(formula)


class Stop(Record):
    eps = Field(number)
    order = Field(whole)
    sum = Field(by_symbol(number))
    next_term = Field(number)
    shrinking = Field(truth)


class Root(Record):
    name = Field(symbol)
    equation = Field(formula)
    value = Field(number)


class Canard(Record):
    fold = Field(by_symbol(formula))
    parameter = Field(series)
    manifold = Field(by_symbol(series))
    critical = Field(optional(formula))
    root = Field(optional(Root))
    stop = Field(optional(Stop))


class Measurement(Record):
    quantity = Field(text)
    truncation = Field(optional(whole))
    near = Field(truth)
    predicted = Field(optional(whole))
    observed = Field(optional(number))
    verdict = Field(text)
    at_floor = Field(whole)
    errors = Field(each(optional(number)))


class CaseManifold(Record):
    critical = Field(each(formula))
    dimension = Field(whole)
    attraction = Field(text)
    conditions = Field(each(formula))
    flow = Field(by_symbol(formula))


class Case(Record):
    small = Field(each(symbol))
    manifolds = Field(each(CaseManifold))


def _keywords(parser: Parser, words: list[str]) -> dict[str, Any]:
    """["--scale", "k2,e0"] as {"scale": [k2, e0]}, which can be passed on with **."""
    pairs = zip(words[::2], words[1::2], strict=True)
    return {option.removeprefix("--"): each(symbol)(parser, names.split(",")) for option, names in pairs}


class Suggestion(Record):
    options = Field(_keywords)
    gap = Field(number)
    errors = Field(each(number))
    from_ = Field(number, key="from")
    until = Field(number)


class Point(Record):
    time = Field(number)
    state = Field(by_symbol(number))
    eigenvalues = Field(each(complex_number))
    kinds = Field(each(text))
    exhausted = Field(whole)
    pointers = Field(each(by_symbol(number)))
    participation = Field(each(by_text(number)))
    fast_importance = Field(by_symbol(by_text(number)))
    slow_importance = Field(by_symbol(by_text(number)))
