# shellcheck shell=bash disable=SC2154 # tests/end-to-end sets $blend and $root.
# Sourced by tests/end-to-end: each way to install gives a program that does the main job, outside the checkout.
# Those checks take minutes, and run only when BLEND_PACKAGES names the folder that scripts/package wrote.

# does_the_main_job COMMAND...   Overlaps and alignments must be those of the executable under test, byte for byte.
does_the_main_job() {
    local job
    head -n 400 hifi.fq >install-reads.fq
    for job in "-x ava-hifi install-reads.fq install-reads.fq" "-ax map-hifi reference.fa install-reads.fq"; do
        # shellcheck disable=SC2086 # A job is several arguments.
        "$blend" $job >install-expected.out
        (($(wc -l <install-expected.out) >= 100)) || die "too few records to compare from $job"
        # shellcheck disable=SC2086
        "$@" $job 2>install.log | cmp - install-expected.out || die "$job differs: $(cat install.log)"
    done
}

# is_complete_manual FILE
is_complete_manual() {
    local flag flags
    # The page has no date, so that every build of one version gives the same bytes.
    { mandoc -T lint -W warning "$1" || true; } | { grep -v 'missing date' || true; } >manual-lint.log
    [[ ! -s manual-lint.log ]] || die "$(cat manual-lint.log)"
    mandoc -T ascii "$1" | sed $'s/.\b//g' >manual.txt
    flags=$("$blend" --help-all | awk '/^  -/ { sub(/[,[].*/, "", $1); print $1 }')
    for flag in $flags; do
        grep -Eq -- "^ +$flag([ ,[]|\$)" manual.txt || die "the manual lacks $flag"
    done
}

prints_its_manual() {
    "$blend" --man >blend.1
    is_complete_manual blend.1
}

# unpack SUFFIX   Sets $prefix.
unpack() {
    prefix=$(mktemp -d "$PWD/unpacked XXXX")
    tar --extract --file "$BLEND_PACKAGES"/blend-*"$1".tar.gz --directory "$prefix" --strip-components 1
}

archive_works() {
    unpack 64
    is_complete_manual "$prefix/share/man/man1/blend.1"
    does_the_main_job env -i "$prefix/bin/blend"
    (cd "$BLEND_PACKAGES" && sha256sum --check --quiet SHA256SUMS)
}

# Sandy Bridge has AVX but not AVX2.
points_to_the_portable_build() {
    local processor status
    unpack x64
    for processor in Nehalem SandyBridge; do
        status=0
        qemu-x86_64 -cpu "$processor" "$prefix/bin/blend" --version 2>old-processor.log || status=$?
        ((status == 1)) || die "exit code $status on $processor: $(cat old-processor.log)"
        grep -q '^blend: .*AVX2.*portable build' old-processor.log || die "on $processor: $(cat old-processor.log)"
    done
}

portable_build_works() {
    unpack portable
    is_complete_manual "$prefix/share/man/man1/blend.1"
    does_the_main_job qemu-x86_64 -cpu Nehalem "$prefix/bin/blend"
    grep -q 'portable path' install.log || die "the log does not name the portable path: $(cat install.log)"
}

tool_package_works() {
    # A cached package of the same version would be taken in place of this one.
    NUGET_PACKAGES=$PWD/nuget-cache quietly dotnet tool install Blend.Tool --tool-path tool --source "$BLEND_PACKAGES"
    # The tool's launcher does not look for .NET on the PATH.
    export DOTNET_ROOT=${DOTNET_ROOT:-$(dirname "$(realpath "$(command -v dotnet)")")}
    does_the_main_job tool/blend
}

installs_from_git() {
    git clone --quiet "file://$root" clone
    clone/scripts/install "from git"
    rm -rf clone
    is_complete_manual "from git/share/man/man1/blend.1"
    does_the_main_job env -i "from git/bin/blend"
}

check "the man page is valid, and has every flag" mandoc prints_its_manual
if [[ -n ${BLEND_PACKAGES:-} ]]; then
    check "the archive works" mandoc archive_works
    if [[ $(uname -sm) == "Linux x86_64" ]]; then
        check "without AVX2, the archive points to the portable build" "" points_to_the_portable_build
        check "without AVX2, the portable archive works" mandoc portable_build_works
    fi
    check "the dotnet tool works" "" tool_package_works
    check "an install from a git URL works" "git mandoc" installs_from_git
fi
