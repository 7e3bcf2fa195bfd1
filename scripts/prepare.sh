#!/bin/sh
# npm runs this before it packs the project, and when it installs it from git. It needs no compiler: the plugins are
# built only where they were built before, so that a package never holds stale ones.
set -eu
cd "$(dirname "$0")/.."
# Standard output belongs to `npm pack --json`.
exec >&2
# The options of the npm that runs this would otherwise reach the one that installs the build's tools.
[ -d node_modules/esbuild ] || npm_config_global=false npm_config_dry_run=false sh scripts/setup.sh
PATH=$PWD/node_modules/.bin:$PATH
if [ -d build/runtime ]; then node scripts/build.ts; else node scripts/build.ts portable; fi
