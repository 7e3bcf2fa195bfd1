#!/bin/sh
# Usage: setup.sh [GROUP...]
# Installs the npm packages, and the Debian packages that scripts/packages/GROUP.txt lists, where they are missing.
# It is a shell script because the Node that runs the project's TypeScript is itself one of the npm packages.
set -eu
cd "$(dirname "$0")/.."

fail() {
  printf 'setup: %s\n' "$@" >&2
  exit 1
}

install_debian() {
  as_root=''
  if [ "$(id -u)" != 0 ]; then
    if sudo -n true 2>/dev/null || { [ -t 0 ] && command -v sudo >/dev/null; }; then as_root=sudo; else return 1; fi
  fi
  echo "setup: installing $*"
  $as_root apt-get update -qq || echo 'setup: could not refresh the package lists; trying with the old ones' >&2
  $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
    -o DPkg::Lock::Timeout=300 "$@" >/dev/null
}

wanted=$(for group in "$@"; do sed 's/#.*//' "scripts/packages/$group.txt"; done)
if command -v dpkg-query >/dev/null; then
  missing=''
  installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' | sed -n 's/^installed //p')
  for package in $wanted; do
    if [ "$package" = juce-modules-source-data ] && [ -n "${VST3_SDK_DIR:-}" ]; then continue; fi
    echo "$installed" | grep -qxF "$package" || missing="$missing $package"
  done
  # shellcheck disable=SC2086
  [ -z "$missing" ] || install_debian $missing ||
    fail "some Debian packages are missing and could not be installed. As root, run:" "  apt-get install$missing"
elif [ -n "$wanted" ]; then
  # shellcheck disable=SC2086
  echo "setup: this is not Debian. If a later step fails, install your system's equivalents of:" $wanted >&2
fi

stamp=node_modules/.bantam-lock
lock=$(cksum <package-lock.json)
if [ "$(cat "$stamp" 2>/dev/null)" != "$lock" ]; then
  npm ci --ignore-scripts --include=dev --include=optional --no-audit --no-fund --loglevel=error ||
    fail 'npm could not install the packages; its message is above.'
  echo "$lock" >"$stamp"
fi
PATH=node_modules/.bin:$PATH node -e 'process.exit(process.features.typescript ? 0 : 1)' ||
  fail 'npm has no Node runtime for this system (Bantam builds on x86-64 Linux). Install Node 24 and run this again.'
