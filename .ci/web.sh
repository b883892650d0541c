# shellcheck shell=bash
# Checks the page's JavaScript, CSS and HTML, and publishes it for the browser tests that `dotnet test` runs next.

export CSP_SITE=$PWD/artifacts/web/wwwroot

npm --prefix Csp.Symbolic.Web ci --ignore-scripts --loglevel=error || fail "npm ci"
npm --prefix Csp.Symbolic.Web run --silent check || fail "Prettier, ESLint or tsc"
rm -rf artifacts/web
dotnet publish Csp.Symbolic.Web -c Release -o artifacts/web || fail "publishing the page"
