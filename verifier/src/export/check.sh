#!/bin/sh
# Checks this export, with dk or else kocheck.
set -eu
cd "$(dirname "$0")"
set -- FILES
if command -v dk >/dev/null; then
    dk check -e "$@"
else
    # kocheck does not know `require`, so it reads copies without those lines.
    copies=$(mktemp -d)
    trap 'rm -r "$copies"' EXIT
    for file; do sed '/^require /d' "$file" >"$copies/$file"; done
    cd "$copies"
    kocheck "$@"
fi
