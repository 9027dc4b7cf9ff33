# shellcheck shell=bash
# Sourced by the scripts that build the C library and the Python wheel, both of which are for Linux.

# shellcheck source=scripts/native.sh
source "$(dirname "${BASH_SOURCE[0]}")/native.sh"

# place_library LIBRARY PREFIX
place_library() {
    install -D -m 644 "$root/src/Blend.Native/blend.h" "$2/include/blend.h"
    install -D -m 755 "$1" "$2/lib/libblend.so.1"
    ln -sf libblend.so.1 "$2/lib/libblend.so"
}

# place_licences FOLDER   Copies the licence texts that come with the runtime and with Arrow, which are linked in.
place_licences() {
    local cache runtimes arrows
    cache=$(dotnet nuget locals global-packages --list | sed 's/^[^:]*: //')
    runtimes=("$cache"/microsoft.netcore.app.runtime.nativeaot."$(runtime_identifier)"/*)
    arrows=("$cache"/apache.arrow/*)
    cp "${runtimes[-1]}/THIRD-PARTY-NOTICES.TXT" "$1/NOTICES-dotnet.txt"
    cp "${arrows[-1]}/LICENSE.txt" "$1/LICENSE-Apache-Arrow.txt"
}

# place_wheel EXECUTABLE LIBRARY FOLDER
place_wheel() {
    local python=${BLEND_PYTHON:-python3} licences=$root/artifacts/licences
    have "$python" || die "the wheel is packed by Python, which is missing: apt-get install python3"
    mkdir -p "$licences"
    place_licences "$licences"
    "$python" "$root/python/wheel_builder.py" "$1" "$2" "$3" "$licences"/*
}
