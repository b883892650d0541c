# shellcheck shell=bash
# The formatters, linters and type checks of Python, C and shell.

mapfile -t scripts < <(find acceptance Csp.Symbolic.Benchmarks -name '*.py')
black --check --quiet --diff "${scripts[@]}" || fail "black"
flake8 "${scripts[@]}" || fail "flake8"
mypy "${scripts[@]}" || fail "mypy"
clang-format --dry-run --Werror Csp.Symbolic.Benchmarks/peers/*.c Csp.Symbolic.Cli/Native/*.c || fail "clang-format"
gcc -fsyntax-only -Wall -Werror Csp.Symbolic.Benchmarks/peers/*.c Csp.Symbolic.Cli/Native/*.c || fail "gcc's warnings"
shfmt --diff .ci/run .ci/*.sh || fail "shfmt"
shellcheck --external-sources .ci/run .ci/*.sh || fail "shellcheck"
