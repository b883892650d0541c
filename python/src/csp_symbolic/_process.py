"""Runs the bundled command, and reads its exit code and messages."""

import json
import os
import shutil
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ._errors import LimitError, ModelError

BUNDLE = Path(__file__).parent / "bin"

DONE = 0
DOES_NOT_HOLD = 1
BAD_INPUT = 2
LIMIT_REACHED = 3
INTERRUPTED = 130


@dataclass(frozen=True)
class Finished:
    """A run that was not refused. If a limit cut it short, `limit` says which."""

    output: str
    warnings: list[str]
    limit: LimitError | None


def command() -> list[str]:
    """The words that start csp."""
    portable = BUNDLE / "csp.dll"
    if portable.exists():
        dotnet = shutil.which("dotnet")
        if dotnet is None:
            raise RuntimeError(
                "this copy of csp-symbolic was built without the native toolchain, so it needs the .NET 10 runtime, "
                "and `dotnet` is not on PATH"
            )
        return [dotnet, str(portable)]

    native = BUNDLE / ("csp.exe" if os.name == "nt" else "csp")
    if not native.exists():
        raise RuntimeError(f"{native} is missing. Install the package with pip, and not in editable mode.")
    return [str(native)]


def run(arguments: Sequence[str], folder: Path | None = None) -> Finished:
    with subprocess.Popen(
        [*command(), *arguments],
        cwd=folder,
        env={**os.environ, "CSP_MESSAGES": "json"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        errors="replace",
    ) as process:
        try:
            output, log = process.communicate()
        except BaseException:
            # Asked politely, csp would first write the orders that it has finished, and nobody would read them.
            process.kill()
            process.wait()
            raise
    return _judge(process.returncode, output, log)


def _judge(code: int, output: str, log: str) -> Finished:
    # A runtime that cannot start, or that crashes, writes prose and may end with any code.
    lines = log.splitlines()
    messages = [json.loads(line) for line in lines if line.startswith("{")]
    warnings = [message["message"] for message in messages if message["kind"] == "warning"]
    errors = [message for message in messages if message["kind"] == "error"]
    if code == DONE or (code == DOES_NOT_HOLD and len(messages) == len(lines)):
        return Finished(output, warnings, None)
    if code == INTERRUPTED:
        raise KeyboardInterrupt
    if code == LIMIT_REACHED and errors:
        return Finished(output, warnings, LimitError(errors[-1]["message"], **_place(errors[-1])))
    if code == BAD_INPUT and errors:
        raise ModelError(errors[-1]["message"], **_place(errors[-1]))
    explanation = errors[-1]["message"] if errors else log.strip()
    raise RuntimeError(f"csp ended with exit code {code}. {explanation}".strip())


def _place(error: dict[str, Any]) -> dict[str, Any]:
    return {key: error.get(key) for key in ("cause", "file", "line", "column")}
