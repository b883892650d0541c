#!/usr/bin/env python3
"""usage: compare.py [PATH_TO_CSP]

Prints the tables of docs/performance.md. Without a path it publishes the native csp first.
It needs a C compiler, FLINT, Maxima and GNU time: apt-get install gcc libflint-dev maxima time.
"""
from __future__ import annotations

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
sys.path[:0] = [str(HERE / "peers"), str(ROOT / "acceptance")]

import peers  # noqa: E402
from formula import evaluate  # noqa: E402

RUNS = 5
NAMES = {"mmh": "c s kappa lambda", "inhibition": "c1 s u k1 k2 l b g"}
RACES = [
    ("mmh", 20, "maxima"),
    ("mmh", 20, "flint-tuned"),
    ("mmh", 40, "flint-gcd"),
    ("mmh", 40, "flint-tuned"),
    ("mmh", 60, "flint-tuned"),
    ("inhibition", 4, "maxima"),
    ("inhibition", 4, "flint-tuned"),
    ("inhibition", 10, "flint-gcd"),
    ("inhibition", 12, "flint-tuned"),
]
JOBS = [
    "manifold rational/mmh --order 2",
    "manifold rational/inhibition --order 4 --form expanded",
    "manifold rational/inhibition --order 4 --form compact",
    "manifold rational/inhibition --order 12 --form expanded",
    "manifold rational/inhibition --order 12 --form compact",
    "manifold rational/mmh --order 60",
    "manifold rational/mmh --order 60 --format latex",
    "manifold rational/mmh --order 80",
    "manifold rational/mmh --order 100",
    "manifold rational/mmh --order 200 --set kappa=1,lambda=1/2",
    "fibers rational/mmh --order 40",
    "verify rational/mmh --iterations 8",
    "verify rational/mmh --iterations 12",
    "iterate rational/mmh --iterations 12",
    "iterate rational/inhibition --iterations 3",
    "verify rational/inhibition --iterations 3",
    "manifold general/morris-lecar --order 4",
    "manifold general/van-der-pol --order 40",
    "canard general/van-der-pol --parameter a --fold x=1 --order 100",
    "verify general/hodgkin-huxley --iterations 2",
    "small models/enzyme --all --dimension 1",
    "small models/predators --all --dimension 2",
]


@dataclass(frozen=True)
class Residue:
    """An integer modulo the peers' prime."""

    value: int

    def __add__(self, other: Residue) -> Residue:
        return Residue((self.value + other.value) % peers.PRIME)

    def __sub__(self, other: Residue) -> Residue:
        return Residue((self.value - other.value) % peers.PRIME)

    def __mul__(self, other: Residue) -> Residue:
        return Residue(self.value * other.value % peers.PRIME)

    def __neg__(self) -> Residue:
        return Residue(-self.value % peers.PRIME)

    def __pow__(self, exponent: int) -> Residue:
        return Residue(pow(self.value, exponent, peers.PRIME))

    def __truediv__(self, other: Residue) -> Residue:
        return self * other**-1


def refuse_function(name: str, arguments: list[Residue]) -> Residue:
    raise ValueError(f"{name} has no value modulo a prime")


def measure(csp: str, arguments: list[object], output: Path) -> tuple[float, float, float]:
    """Median seconds of the whole process, its peak megabytes, and the megabytes that it wrote."""
    seconds = []
    peak = 0.0
    default_format = [] if "--format" in arguments else ["--format", "json"]
    for _ in range(RUNS):
        with open(output, "w") as file:
            start = time.perf_counter()
            # GNU time is a small parent, so this script's own memory is not counted in the peak.
            done = subprocess.run(
                ["/usr/bin/time", "-f", "%M", csp, *map(str, arguments), *default_format],
                stdout=file,
                stderr=subprocess.PIPE,
                text=True,
                check=True,
            )
            seconds.append(time.perf_counter() - start)
            peak = max(peak, int(done.stderr.split()[-1]) / 1024)
    return statistics.median(seconds), peak, os.path.getsize(output) / 1e6


def race(csp: str, model: str, order: int, peer: str, output: Path) -> str:
    ours, peak, _ = measure(
        csp, ["manifold", ROOT / "acceptance" / "rational" / f"{model}.csp", "--order", order], output
    )
    runs = []
    for _ in range(RUNS):
        run = peers.run(peer, model, order, 600)
        if run is None:
            sys.exit(f"{model} order {order}: {peer} runs out of time")
        runs.append(run)
    times, checks = zip(*runs)
    fast, *names = NAMES[model].split()
    last = json.loads(output.read_text())["manifold"][fast][order]
    point = dict(zip(names, map(Residue, peers.POINT)))
    value = evaluate(last, point, lambda r: Residue(r.numerator) / Residue(r.denominator), refuse_function)
    if value != Residue(int(checks[0])):
        sys.exit(f"{model} order {order}: csp and {peer} disagree")
    theirs = statistics.median(times)
    return f"| {model} | {order} | `{peer}` | {theirs:.3f} | {ours:.3f} | {theirs / ours:.3g} | {peak:.0f} |"


def sparse_network(variables: int) -> str:
    """A pathway of enzymes, each with constants of its own. Each product also inhibits an enzyme further on."""
    steps = variables // 2
    lines = []
    for i in range(1, steps + 1):
        inflow = f"k{i - 1}*c{i - 1}" if i > 1 else "v"
        binding = f"a{i}*s{i}*(e{i} - c{i})/(1 + s{(i + 2) % steps + 1}/K{i})"
        lines.append(f"s{i}' = eps*({inflow} - {binding} + d{i}*c{i})")
        lines.append(f"c{i}' = {binding} - (d{i} + k{i})*c{i}")
    return "\n".join(lines)


def compact_tables(csp: str, folder: Path) -> None:
    output = folder / "output.json"
    print("\n| Model | Variables | Order | Seconds | Peak MB | Output MB |\n" + "| --- " * 6 + "|")
    for path in sorted((ROOT / "acceptance" / "large").glob("*.csp")):
        text = path.read_text()
        order = text.split("# orders:")[1].split(",")[0].strip()
        figures = measure(csp, ["manifold", path, "--order", order, "--form", "compact"], output)
        print(
            "| {} | {} | {} | {:.2f} | {:.0f} | {:.2f} |".format(path.stem, text.count("' ="), order, *figures),
            flush=True,
        )

    print("\n| Variables | Order | Seconds | Peak MB | Output MB |\n" + "| --- " * 5 + "|")
    for variables in (10, 100, 500):
        (folder / "model.csp").write_text(sparse_network(variables))
        for last in range(1, 5):
            figures = measure(csp, ["manifold", folder / "model.csp", "--order", last, "--form", "compact"], output)
            print("| {} | {} | {:.2f} | {:.0f} | {:.2f} |".format(variables, last, *figures), flush=True)


def main(csp: str, folder: Path) -> None:
    output = folder / "output.json"
    print("| Model | Order | Peer | Peer, s | csp, s | Ratio | csp, MB |\n" + "| --- " * 7 + "|")
    for entry in RACES:
        print(race(csp, *entry, output), flush=True)

    print("\n| Job | Seconds | Peak MB | Output MB |\n" + "| --- " * 4 + "|")
    for job in JOBS:
        command, model, *options = job.split()
        home = HERE if model.startswith("models/") else ROOT / "acceptance"
        figures = measure(csp, [command, home / f"{model}.csp", *options], output)
        print(
            "| `{} {} {}` | {:.3f} | {:.0f} | {:.1f} |".format(command, Path(model).name, " ".join(options), *figures),
            flush=True,
        )

    compact_tables(csp, folder)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        subprocess.run(
            ["dotnet", "publish", "Csp.Symbolic.Cli", "-c", "Release", "-p:PublishAot=true", "-o", "artifacts/native"],
            cwd=ROOT,
            stdout=sys.stderr,
            check=True,
        )
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1] if len(sys.argv) > 1 else str(ROOT / "artifacts" / "native" / "csp"), Path(scratch))
