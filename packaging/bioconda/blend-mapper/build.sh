#!/usr/bin/env bash
# Conda has unpacked the release's archives into the folders main and, on x86-64, portable.
set -euo pipefail

mkdir -p "$PREFIX"
cp -R main/bin main/share "$PREFIX"
# blend hands over to this on a processor without AVX2.
if [[ -d portable ]]; then
    cp portable/bin/blend "$PREFIX/bin/blend-portable"
fi
