"""What the package raises and warns of."""

import inspect
import warnings


class ModelError(ValueError):
    """A model or a request that is refused. Its text gives the place, the cause and a likely fix.

    `cause` is what is wrong, without the place or the fix. `file`, `line` and `column` are None unless the cause has
    one place. For SymPy equations, line n is equation n. For a fault in an option, `file` is that option.
    """

    def __init__(
        self,
        message: str,
        *,
        cause: str | None = None,
        file: str | None = None,
        line: int | None = None,
        column: int | None = None,
    ) -> None:
        super().__init__(message)
        self.cause = cause or message
        self.file = file
        self.line = line
        self.column = column


class LimitError(ModelError):
    """A limit on size, time or memory was reached before there was anything to return."""


class CspWarning(UserWarning):
    """Something that a reader of the result should know, such as that the manifold does not attract."""


def warn(message: str) -> None:
    """Warns at the line that called into this package."""
    level = 1
    frame = inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    warnings.warn(message, CspWarning, stacklevel=level)
