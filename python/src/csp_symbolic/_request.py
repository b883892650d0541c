"""One command on one model, which can be run again for another format or for a figure."""

import copy
import json
import os
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from . import _process
from ._errors import ModelError, warn
from ._model import file_of, settings_in
from ._options import arguments_for
from ._values import Figure


class Request:
    def __init__(self, command: str, keywords: Mapping[str, Any]) -> None:
        """`keywords` are the arguments of the function that was called, with the model among them."""
        options = dict(keywords)
        model = options.pop("model")
        self._command = command
        self.file = file_of(model, settings_in(options["set"]), has_small_option=options["small"] is not None)
        self._arguments = arguments_for(self.file.printer, options)
        self._warned: set[str] = set()

    def for_command(self, command: str, options: Mapping[str, Any], without: Sequence[str]) -> "Request":
        """Another command on the same model, with some options changed and some left out."""
        other = copy.copy(self)
        other._command = command
        kept = {keyword: word for keyword, word in self._arguments.items() if keyword not in without}
        other._arguments = kept | arguments_for(self.file.printer, options)
        return other

    def data(self) -> dict[str, Any]:
        # In a file, a result that does not fit in memory keeps the orders that do. In a pipe it is cut short.
        with _scratch() as folder:
            path = folder / "result.json"
            finished = self._run({"output": path})
            self._report(finished, has_result=path.exists())
            with path.open(encoding="utf-8") as file:
                data: dict[str, Any] = json.load(file)
        return data

    def text(self, options: Mapping[str, Any]) -> str:
        finished = self._run(options)
        self._report(finished, has_result=finished.output != "")
        return finished.output

    def save(self, output: str | os.PathLike[str], options: Mapping[str, Any]) -> None:
        path = Path(output).absolute()
        origin = self.file.origin
        if origin is not None and origin.exists() and path.exists() and path.samefile(origin):
            raise ModelError(f"{output} is the model's own file")
        before = _stamp(path)
        finished = self._run({**options, "output": path})
        self._report(finished, has_result=_stamp(path) != before)

    def figure(self, options: Mapping[str, Any]) -> Figure:
        with _scratch() as folder:
            paths = [folder / f"figure{ending}" for ending in Figure._ENDINGS]
            finished = self._run(options, [f"--plot={path}" for path in paths])
            self._report(finished, has_result=finished.limit is None)
            return Figure({path.suffix: path.read_text(encoding="utf-8") for path in paths})

    def _run(self, options: Mapping[str, Any], more: Sequence[str] = ()) -> _process.Finished:
        arguments = self._arguments | arguments_for(self.file.printer, options)
        name = self.file.name
        with _scratch() as folder:
            (folder / name).write_bytes(self.file.content)
            model = f"./{name}" if name.startswith("-") else name
            return _process.run([self._command, model, *arguments.values(), *more], folder)

    def _report(self, finished: _process.Finished, has_result: bool) -> None:
        for warning in finished.warnings:
            if warning not in self._warned:
                self._warned.add(warning)
                warn(warning)
        if finished.limit is None:
            return
        if not has_result:
            raise finished.limit
        warn(str(finished.limit))


@contextmanager
def _scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="csp-") as folder:
        yield Path(folder)


def _stamp(path: Path) -> tuple[int, int] | None:
    """What changes when csp replaces a file."""
    if not path.exists():
        return None
    status = path.stat()
    return status.st_ino, status.st_mtime_ns
