# shellcheck shell=bash
# Publishes the native command, for which any warning is an error. The tests and the Python wheel use it.

rm -rf artifacts/native
if dotnet publish Csp.Symbolic.Cli -c Release -p:PublishAot=true -warnaserror -o artifacts/native; then
  [[ $(ls artifacts/native) == csp ]] || fail "the native build is more than one file"
  export CSP_NATIVE=$PWD/artifacts/native/csp
else
  fail "the native build"
fi
