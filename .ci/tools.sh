# shellcheck shell=bash
# Installs the Debian packages that the checks use.

install_tools() {
  local missing=() root=() package
  for package in texlive-latex-base texlive-latex-recommended texlive-pictures maxima octave cmark-gfm xppaut \
    python3-sympy python3-numpy python3-sbml5 gcc libc6-dev libflint-dev black flake8 mypy clang-format \
    python3-venv python3-pip python3-setuptools python3-wheel python3-pytest python3-nbclient python3-ipykernel \
    binutils qemu-user chromium shellcheck shfmt; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  if ((${#missing[@]} > 0)); then
    ((EUID == 0)) || root=(sudo -n)
    "${root[@]}" apt-get update -qq &&
      "${root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
  fi
}

# The tools may be there by other means. If they are not, their checks fail below.
install_tools || echo "Could not install the Debian packages that the checks use."
