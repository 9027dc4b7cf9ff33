#!/usr/bin/env bash
set -euo pipefail

ln -s blend "$PREFIX/bin/minimap2"
