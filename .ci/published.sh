# shellcheck shell=bash
# The tests run code that is compiled as it runs. A published build is compiled ahead of time, and must give
# the same bytes.
same_when_published() {
  local line arguments
  dotnet publish Csp.Symbolic.Cli -c Release -o artifacts/csp || return
  for line in "manifold models/mmh.csp --order 25" "manifold models/inhibition.csp --order 5" \
    "fibers models/morris-lecar.csp --order 1" "verify models/van-der-pol.csp" \
    "iterate models/planar.csp --iterations 1"; do
    read -ra arguments <<<"$line"
    artifacts/csp/csp "${arguments[@]}" --output artifacts/published.json &&
      Csp.Symbolic.Cli/bin/Debug/net10.0/csp "${arguments[@]}" --output artifacts/built.json &&
      cmp artifacts/published.json artifacts/built.json || return
  done

  # The portable and the AVX2 forms of the vector code, on one thread, at an order that takes two groups of primes.
  artifacts/csp/csp manifold models/mmh.csp --order 40 --output artifacts/published.json || return
  for line in DOTNET_EnableHWIntrinsic=0 DOTNET_EnableAVX512=0; do
    env "$line" artifacts/csp/csp manifold models/mmh.csp --order 40 --threads 1 --output artifacts/portable.json &&
      cmp artifacts/published.json artifacts/portable.json || return
  done
}

same_when_published || fail "the published build"
