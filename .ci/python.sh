# shellcheck shell=bash
# Builds the wheel around the native command, and tests it installed in a new environment outside the checkout.
# Everything else in that environment is Debian's, so nothing is downloaded.

install_wheel() {
  local folder=$1
  /usr/bin/python3 -m venv --system-site-packages --without-pip "$folder/venv" || return
  CSP_SYMBOLIC_COMMAND=$PWD/artifacts/native/csp "$folder/venv/bin/python" -m pip wheel --quiet --no-index \
    --no-build-isolation --no-deps --wheel-dir "$folder" ./python || return
  "$folder/venv/bin/python" -m pip install --quiet --no-index "$folder"/*.whl
}

test_wheel() {
  local folder=$1 tests=$PWD/python/tests status total broken skipped
  (cd "$folder" && venv/bin/python -B -m pytest --quiet -p no:cacheprovider --junit-xml results.xml "$tests")
  status=$?

  total=$(grep -so '<testcase ' "$folder/results.xml" | wc -l)
  broken=$(grep -soE '<(failure|error) ' "$folder/results.xml" | wc -l)
  skipped=$(grep -so '<skipped ' "$folder/results.xml" | wc -l)
  tally "pytest" "$status" $((total - broken - skipped)) "$broken" "$skipped"
}

environment=$(mktemp -d)
if install_wheel "$environment"; then
  test_wheel "$environment"
else
  fail "the Python wheel"
fi
rm -rf "$environment"
