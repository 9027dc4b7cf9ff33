# shellcheck shell=bash
# Sourced by tests/end-to-end: tools that call minimap2 get what they expect.
