# shellcheck shell=bash
# The formatters, linters and type checks of Python, C and shell.

mapfile -t scripts < <(find acceptance Csp.Symbolic.Benchmarks -name '*.py')
scripts+=(python/setup.py python/src)
black --check --quiet --diff "${scripts[@]}" python/tests || fail "black"
flake8 "${scripts[@]}" python/tests || fail "flake8"
mypy "${scripts[@]}" || fail "mypy"
clang-format --dry-run --Werror Csp.Symbolic.Benchmarks/peers/*.c Csp.Symbolic.Cli/Native/*.c || fail "clang-format"
gcc -fsyntax-only -Wall -Werror Csp.Symbolic.Benchmarks/peers/*.c Csp.Symbolic.Cli/Native/*.c || fail "gcc's warnings"
shfmt --diff .ci/run .ci/*.sh || fail "shfmt"
shellcheck --external-sources .ci/run .ci/*.sh || fail "shellcheck"
