# shellcheck shell=bash
# Formats, builds and tests the solution. Without a build no later step can run.

dotnet restore || {
  fail "restore"
  finish
}
dotnet tool restore || fail "tool restore"
dotnet csharpier check . || fail "CSharpier"
dotnet format style --verify-no-changes --no-restore || fail "dotnet format style"
dotnet build --no-restore -warnaserror || {
  fail "build"
  finish
}

results=artifacts/test-results
rm -rf "$results"
dotnet test --no-build --logger trx --results-directory "$results"
status=$?

count() { grep -o "<UnitTestResult [^>]*outcome=\"$1\"" "$results"/*.trx 2>/dev/null | wc -l; }
good=$(count Passed)
broken=$(count Failed)
tally "dotnet test" "$status" "$good" "$broken" $(($(count '[A-Za-z]*') - good - broken))
