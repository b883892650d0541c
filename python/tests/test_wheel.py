"""The installed package is what its wheel's tag says."""

import importlib.metadata
import platform
import re
import subprocess

from csp_symbolic import _process

# Every manylinux policy allows these.
PARTS_OF_GLIBC = re.compile(r"(libc|libm|libdl|librt|libpthread|ld-linux[\w-]*)\.so\.\d+")


def test_the_tag_is_true_of_the_command() -> None:
    (command,) = _process.command()
    headers = subprocess.run(["objdump", "-p", command], capture_output=True, text=True, check=True).stdout
    assert all(PARTS_OF_GLIBC.fullmatch(library) for library in re.findall(r"NEEDED +(\S+)", headers))
    newest = max(int(minor) for minor in re.findall(r" GLIBC_(?:2\.)?(\w+)", headers))
    wheel = importlib.metadata.distribution("csp-symbolic").read_text("WHEEL")
    assert re.findall("Tag: (.*)", wheel) == [f"py3-none-manylinux_2_{newest}_{platform.machine()}"]


def test_the_package_has_the_version_of_the_command() -> None:
    assert _process.run(["--version"]).output.split() == ["csp", importlib.metadata.version("csp-symbolic")]
