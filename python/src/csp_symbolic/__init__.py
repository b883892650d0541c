"""Exact slow manifolds, fast fibers and CSP iterates of fast-slow ODEs, as SymPy expressions.

    >>> import csp_symbolic
    >>> result = csp_symbolic.manifold("y' = -eps*z\\nz' = y - z", order=4)
    >>> result.manifold["z"][4]
    14*y

Each function runs the command of that name in the bundled program csp, which does all the mathematics.
"""

from ._commands import (
    canard,
    check,
    compare,
    examples,
    fibers,
    import_model,
    iterate,
    layer,
    manifold,
    project,
    report,
    scales,
    small,
    verify,
)
from ._errors import CspWarning, LimitError, ModelError
from ._model import Model
from ._result import Result
from ._values import Figure, Series

__all__ = [
    "CspWarning",
    "Figure",
    "LimitError",
    "Model",
    "ModelError",
    "Result",
    "Series",
    "canard",
    "check",
    "compare",
    "examples",
    "fibers",
    "import_model",
    "iterate",
    "layer",
    "manifold",
    "project",
    "report",
    "scales",
    "small",
    "verify",
]
