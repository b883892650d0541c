"""Files, refusals, warnings, limits and interrupts."""

import pickle
import signal
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import pytest

import csp_symbolic as csp
from csp_symbolic import _process

MMH = csp.examples("mmh")


def test_a_refusal_has_its_place_and_cause(tmp_path: Path) -> None:
    path = tmp_path / "my modèle.csp"
    path.write_text("y' = -eps*z\nz' = y - foo(z)")
    with pytest.raises(csp.ModelError) as caught:
        csp.manifold(path)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.file, error.line, error.column) == (path.name, 2, 10)
    assert "foo" in error.cause
    assert str(error).startswith(f"{path.name}:2:10: {error.cause}\n")


def test_a_bad_option_is_refused_with_no_line() -> None:
    with pytest.raises(csp.ModelError, match="--form") as caught:
        csp.manifold(MMH, form="short")
    assert caught.value.line is None


def test_a_file_name_is_not_taken_for_a_model() -> None:
    with pytest.raises(csp.ModelError, match="pathlib.Path"):
        csp.manifold("models/mmh.csp")


def test_a_result_keeps_the_model_that_it_was_given(tmp_path: Path) -> None:
    path = tmp_path / "-linear.ode"
    path.write_text("par eps=0.1\ndy/dt=-eps*z\ndz/dt=y-z\ndone\n")
    result = csp.manifold(path)
    with pytest.raises(csp.ModelError, match="own file"):
        result.save(path)
    assert "z' = y - z" in csp.import_model(path)
    path.unlink()
    assert "h_2 = 2*y" in str(result)


def test_a_result_can_be_pickled_after_use() -> None:
    result = csp.fibers(MMH, order=1)
    used = [result.fast_rate, result.normals]
    copy = pickle.loads(pickle.dumps(result))
    assert [copy.fast_rate, copy.normals] == used


def test_the_bundled_models_are_listed_and_open() -> None:
    assert {"mmh", "van-der-pol"} < set(csp.examples())
    assert all("'" in csp.examples(name) or "->" in csp.examples(name) for name in csp.examples())
    with pytest.raises(csp.ModelError, match="no example"):
        csp.examples("--help")


def test_a_warning_comes_once_and_points_at_the_caller() -> None:
    with pytest.warns(csp.CspWarning, match="does not attract") as caught:
        result = csp.manifold("y' = -eps*z\nz' = y + z")
        result.export("latex")
    assert [(str(warning.message), warning.filename) for warning in caught] == [(result.warnings[0], __file__)]


def test_a_limit_with_nothing_finished_is_an_error() -> None:
    with pytest.raises(csp.LimitError) as caught:
        csp.manifold("y' = -eps*z\nz' = y^2000 - z")
    assert caught.value.line == 2


def test_a_limit_leaves_the_finished_orders() -> None:
    with pytest.warns(csp.CspWarning, match="incomplete"):
        result = csp.manifold(MMH, order=1000, max_memory="150M")
    assert not result.complete
    assert len(result.manifold["c"]) == result.order + 1 < 1000


def test_an_interrupt_ends_the_command_and_leaves_no_files(monkeypatch: pytest.MonkeyPatch, tmp_path: Path) -> None:
    started = []

    class Interrupted(subprocess.Popen):
        def communicate(self, *arguments: Any) -> Any:
            started.append(self)
            signal.setitimer(signal.ITIMER_REAL, 0.3)
            return super().communicate(*arguments)

    monkeypatch.setattr(subprocess, "Popen", Interrupted)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    before = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            csp.manifold(MMH, order=1000, timeout=60)
    finally:
        signal.signal(signal.SIGALRM, before)
    assert started[0].returncode == -signal.SIGKILL
    assert list(tmp_path.glob("csp-*")) == []


def test_a_command_that_cannot_start_is_not_taken_for_a_verdict(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(_process, "command", lambda: ["sh", "-c", "echo no such processor >&2; exit 1"])
    with pytest.raises(RuntimeError, match="no such processor"):
        csp.verify(MMH)
