# shellcheck shell=bash disable=SC2154 # tests/end-to-end sets $blend.
# Sourced by tests/end-to-end: a run leaves a terminal as it found it.

sends_no_control_codes() {
    TERM=xterm script --quiet --return --command "'$blend' --version" /dev/null </dev/null >terminal.log
    [[ $(tr -d '\r' <terminal.log) == "$("$blend" --version)" ]] || die "on a terminal: $(cat -v terminal.log)"
}

check "a terminal's modes are left alone" "" sends_no_control_codes
