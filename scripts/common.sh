# shellcheck shell=bash
# Sourced by the project's scripts: finds the checkout and the tools, and keeps dotnet quiet.

# shellcheck disable=SC2034 # The sourcing scripts use it.
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# That of RHEL and Rocky 8. The native builds for Linux need no later one.
# shellcheck disable=SC2034
oldest_glibc=2.28

export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_CLI_UI_LANGUAGE=en
# MSBuild nodes and the compiler server would otherwise outlive the script.
export MSBUILDDISABLENODEREUSE=1 DOTNET_CLI_USE_MSBUILD_SERVER=0 UseSharedCompilation=false

die() {
    echo "${0##*/}: $*" >&2
    exit 1
}

have() {
    command -v "$1" >/dev/null
}

# Runs a command, and shows its output only if it fails.
quietly() {
    local output status=0
    output=$("$@" 2>&1) || status=$?
    ((status == 0)) || echo "$output" >&2
    return "$status"
}

require_dotnet() {
    local sdks
    sdks=$(dotnet --list-sdks 2>/dev/null) || true
    grep -Eq '^[1-9][0-9]+\.' <<<"$sdks" ||
        die "the .NET 10 SDK is missing: install dotnet-sdk-10.0, and put dotnet on the PATH"
}
