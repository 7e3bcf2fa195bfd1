#!/bin/sh
# Fails if clang-format would change any C++ file.
cd "$(dirname "$0")/.." || exit 1
find . \( -name node_modules -o -path ./build \) -prune -o \( -name '*.cpp' -o -name '*.h' \) \
  -exec clang-format --dry-run --Werror {} +
