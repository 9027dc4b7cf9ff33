# shellcheck shell=bash
# Sourced by the scripts that build, install and package the native executable.

# shellcheck source=scripts/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

# A distribution's own SDK reports an identifier such as ubuntu.24.04-x64, for which the project sets no instruction set.
runtime_identifier() {
    local system processor
    case $(uname -s) in
        Linux) if [[ -e /etc/alpine-release ]]; then system=linux-musl; else system=linux; fi ;;
        Darwin) system=osx ;;
        *) die "cannot build on $(uname -s): use Linux or macOS" ;;
    esac
    case $(uname -m) in
        x86_64) processor=x64 ;;
        aarch64 | arm64) processor=arm64 ;;
        *) die "cannot build for $(uname -m): use x86-64 or ARM64" ;;
    esac
    echo "$system-$processor"
}

# Only Linux on x86-64 has two builds, avx2 and portable. Elsewhere there is the portable one alone.
has_avx2_build() {
    [[ $(uname -sm) == "Linux x86_64" ]]
}

# choose_build [--avx2|--portable]   Without an option, prints the fastest build that runs on this machine.
choose_build() {
    case ${1:-} in
        --portable) echo portable ;;
        --avx2) if has_avx2_build; then echo avx2; else die "the AVX2 build is for Linux on x86-64"; fi ;;
        "") if has_avx2_build && grep -qw avx2 /proc/cpuinfo; then echo avx2; else echo portable; fi ;;
        *) die "unknown option $1: the builds are --avx2 and --portable" ;;
    esac
}

# publish avx2|portable|arm64 [library]   Sets $published to the executable, or to the C library.
# The arm64 build is for Linux, and is cross-compiled on x86-64.
publish() {
    local project=Blend.Cli file=blend
    [[ ${2:-} != library ]] || project=Blend.Native file=libblend.so
    local log runtime folder=$root/artifacts/publish/${file%.so} properties=()
    require_dotnet
    have clang || have gcc || die "Native AOT links with clang or gcc, and both are missing: apt-get install clang"
    runtime=$(runtime_identifier)
    if [[ $1 == portable ]]; then
        # Folders of its own, or each build would undo the other.
        folder+=-portable
        properties=(-p:BlendPortable=true -p:NativeIntermediateOutputPath="$folder-obj/" -p:NativeOutputPath="$folder-obj/")
    elif [[ $1 == arm64 ]]; then
        if ! have clang || ! have aarch64-linux-gnu-gcc; then
            die "the tools for ARM64 are missing: apt-get install clang gcc-aarch64-linux-gnu libc6-dev-arm64-cross"
        fi
        folder+=-arm64 runtime=linux-arm64
        properties=(-p:ObjCopyName=aarch64-linux-gnu-objcopy)
    fi

    if ! log=$(dotnet publish "$root/src/$project" --configuration Release --runtime "$runtime" --output "$folder" \
        ${properties[@]+"${properties[@]}"} 2>&1); then
        echo "$log" >&2
        # The SDK brings its own zlib on most platforms, so only the linker can tell whether the system's is needed.
        [[ $log != *"find -lz"* ]] || die "zlib's development files are missing: apt-get install zlib1g-dev"
        die "the build failed"
    fi
    # shellcheck disable=SC2034 # The sourcing scripts use it.
    published=$folder/$file
}

# place EXECUTABLE PREFIX   A rename, because the old executable cannot be overwritten while it runs.
place() {
    mkdir -p "$2/bin"
    install -m 755 "$1" "$2/bin/blend.new"
    mv -f "$2/bin/blend.new" "$2/bin/blend"
}

# place_manual EXECUTABLE PREFIX
place_manual() {
    local page
    page=$("$1" --man)
    mkdir -p "$2/share/man/man1"
    printf '%s\n' "$page" >"$2/share/man/man1/blend.1"
}
