"""Puts the csp command into the package, and tags the wheel with the platform that the command needs."""

import os
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path
from xml.etree import ElementTree

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py
from setuptools.errors import ExecError, FileError

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:
    from wheel.bdist_wheel import bdist_wheel

REPOSITORY = Path(__file__).resolve().parent.parent
COMMAND = "csp.exe" if os.name == "nt" else "csp"
READY_MADE = "CSP_SYMBOLIC_COMMAND"

# The oldest macOS that .NET 10 supports.
OLDEST_MACOS = "14_0"


def version() -> str:
    properties = REPOSITORY / "Directory.Build.props"
    if not properties.exists():
        sys.exit("csp-symbolic is built inside its repository, from the C# sources beside the folder python.")
    return ElementTree.parse(properties).findtext(".//Version", "")


def runs(command: Path) -> bool:
    """Whether it starts on this machine, and is of this version."""
    try:
        answer = subprocess.run([command, "--version"], capture_output=True, text=True)
    except OSError:
        return False
    return answer.stdout.split() == ["csp", version()]


def publish(folder: Path, *properties: str) -> bool:
    project = REPOSITORY / "Csp.Symbolic.Cli"
    options = ["-c", "Release", "-o", str(folder), "--disable-build-servers", *properties]
    return subprocess.run(["dotnet", "publish", str(project), *options]).returncode == 0


def bundle_ready_made(source: Path, bundle: Path) -> None:
    if not source.is_absolute() or not source.is_file():
        raise FileError(f"{READY_MADE} must be the absolute path of the native csp command, and it is {source}")
    shutil.copyfile(source, bundle / COMMAND)
    (bundle / COMMAND).chmod(0o755)
    if not runs(bundle / COMMAND):
        raise FileError(f"{source} is not csp {version()} as one file that runs on this machine")


def bundle_from_source(bundle: Path) -> None:
    if shutil.which("dotnet") is None:
        raise ExecError(
            "Building csp-symbolic needs the .NET 10 SDK, and `dotnet` is not on PATH. "
            f"Install the SDK, install a wheel instead, or set {READY_MADE} to a native csp command."
        )
    with tempfile.TemporaryDirectory() as scratch:
        native = Path(scratch, COMMAND)
        if publish(native.parent, "-p:PublishAot=true") and runs(native):
            shutil.copy(native, bundle)
            return

    print("There is no native build for this machine. The package will need the .NET 10 runtime.", file=sys.stderr)
    if not publish(bundle, "-p:UseAppHost=false"):
        raise ExecError("`dotnet publish` failed. Building csp-symbolic needs the .NET 10 SDK and its NuGet packages.")


def platform_tag(bundle: Path) -> str:
    if sys.platform == "darwin":
        return f"macosx_{OLDEST_MACOS}_{platform.machine()}"

    # The names of the symbol versions that a program needs stand in it as text.
    this_machine = re.sub("[-.]", "_", sysconfig.get_platform())
    native = bundle / COMMAND
    needed = re.findall(rb"\0GLIBC_2\.(\d+)", native.read_bytes()) if native.exists() else []
    if not needed:
        return this_machine
    return f"manylinux_2_{max(map(int, needed))}_{this_machine.removeprefix('linux_')}"


class BuildWithCommand(build_py):
    def run(self) -> None:
        # Nothing of an earlier build may get into the wheel.
        package = Path(self.build_lib, "csp_symbolic").resolve()
        shutil.rmtree(package, ignore_errors=True)
        super().run()

        bundle = package / "bin"
        bundle.mkdir(parents=True)
        shutil.copy(REPOSITORY / "LICENSE", package)
        shutil.copy(REPOSITORY / "NOTICE.txt", package)
        if ready_made := os.environ.get(READY_MADE):
            bundle_ready_made(Path(ready_made), bundle)
        else:
            bundle_from_source(bundle)


class WheelForAnyPython(bdist_wheel):
    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", platform_tag(Path(self.bdist_dir, "csp_symbolic", "bin"))


class WithNativeCode(Distribution):
    def has_ext_modules(self) -> bool:
        return True


setup(
    version=version(),
    distclass=WithNativeCode,
    cmdclass={"build_py": BuildWithCommand, "bdist_wheel": WheelForAnyPython},
)
