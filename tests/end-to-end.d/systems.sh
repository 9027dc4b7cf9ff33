# shellcheck shell=bash disable=SC2154 # tests/end-to-end sets $blend, $root and $oldest_glibc.
# Sourced by tests/end-to-end, after install.sh, whose helpers it uses: Blend on an old glibc, on ARM64, and as Bioconda installs it.

# needs_no_later_glibc FILE
needs_no_later_glibc() {
    local newest
    # A need that is not a number, such as GLIBC_ABI_DT_RELR, sorts last.
    newest=$({ readelf --version-info "$1" | grep -o 'Name: GLIBC_[^ ]*' && echo "Name: GLIBC_$oldest_glibc"; } | sort -V | tail -n 1)
    [[ $newest == *"_$oldest_glibc" ]] || die "$1 needs ${newest#Name: }, for: $(readelf --dyn-syms --wide "$1" | grep "@${newest#Name: }")"
}

# on_each_packaged_binary FUNCTION
on_each_packaged_binary() {
    local folder package file count=0
    folder=$(mktemp -d "$PWD/binaries.XXXX")
    for package in "$BLEND_PACKAGES"/*; do
        case $package in
            *.tar.gz) tar --extract --file "$package" --directory "$folder" ;;
            *.whl) python3 -m zipfile --extract "$package" "$folder/${package##*/}" ;;
        esac
    done
    while read -r file; do
        readelf --file-header "$file" &>/dev/null || continue
        "$1" "$file"
        count=$((count + 1))
    done < <(find "$folder" -type f)
    ((count > 0)) || die "the packages hold no executable"
}

# finds_functions_in_old_glibc FILE   Each must be in the very library that the file names: loaders before glibc 2.30 insist on that.
finds_functions_in_old_glibc() {
    local library
    readelf --version-info --dyn-syms --wide "$1" | awk '
        $7 == "UND" && $8 ~ /@/ { number[$8] = $9 }
        $4 == "File:" { library = $5 }
        $2 == "Name:" { library_of["(" $NF ")"] = library }
        END { for (name in number) print library_of[number[name]], name }' | sort >wanted.txt
    [[ -s wanted.txt ]] || die "$1 names no function"
    cut -d ' ' -f 1 wanted.txt | sort -u | while read -r library; do
        readelf --dyn-syms --wide "$BLEND_OLD_GLIBC/$library" |
            awk -v library="$library" '$7 != "UND" { sub(/@@/, "@", $8); print library, $8 }'
    done | sort | comm -23 wanted.txt - >lacking.txt
    [[ ! -s lacking.txt ]] || die "the old glibc lacks what $1 wants: $(cat lacking.txt)"
}

runs_on_old_glibc() {
    local loader=("$BLEND_OLD_GLIBC"/ld-linux-*.so.? --library-path "$BLEND_OLD_GLIBC")
    on_each_packaged_binary finds_functions_in_old_glibc
    does_the_main_job "${loader[@]}" "$blend"
    # This refusal comes from a constructor, which an old glibc runs only if the start-up code asks for it.
    (ulimit -v 80000 && ! "${loader[@]}" "$blend" --version) 2>too-little.log
    grep -q '^blend: out of memory: ulimit -v' too-little.log || die "the constructors did not run: $(cat too-little.log)"
}

# is_the_same_on_arm64 "QEMU OPTION..." ARGUMENT...
is_the_same_on_arm64() {
    "$blend" "${@:2}" >x64.out
    (($(wc -c <x64.out) > 1000)) || die "too little to compare from ${*:2}"
    # shellcheck disable=SC2086 # There are several options.
    qemu-aarch64 -L /usr/aarch64-linux-gnu $1 "$arm64" "${@:2}" >arm64.out
    cmp x64.out arm64.out || die "ARM64 differs on ${*:2}, with $1"
}

arm64_gives_the_same_bytes() {
    local arm64 data=$root/data machine
    arm64=$("$root/scripts/build-arm64")
    needs_no_later_glibc "$arm64"
    "$blend" -x map-ont -d from-x64.idx "$data/genome.fa"
    # The first processors, which lack the later atomic instructions; and a server's, with the 64 kB pages that RHEL 8 has there.
    for machine in "-cpu cortex-a53" "-cpu neoverse-n1 -p 65536"; do
        # The first two are the demo's.
        is_the_same_on_arm64 "$machine" -x ava-hifi "$data/hifi.fq.gz" "$data/hifi.fq.gz"
        is_the_same_on_arm64 "$machine" -ax map-ont "$data/genome.fa" "$data/ont.fq.gz"
        is_the_same_on_arm64 "$machine" -x map-ont --sort --sort-memory 1M -o /dev/stdout from-x64.idx "$data/ont.fq.gz"
    done
}

# Conda would unpack the archives so, and then run these two scripts.
recipes_install() {
    local recipes=$root/packaging/bioconda
    export PREFIX=$PWD/conda/prefix
    mkdir conda
    unpack x64 && mv "$prefix" conda/main
    unpack portable && mv "$prefix" conda/portable

    (cd conda && "$recipes/blend-mapper/build.sh")
    [[ ! -L $PREFIX/bin/minimap2 ]] || die "the link is there unasked"
    does_the_main_job "$PREFIX/bin/blend"
    grep -q 'AVX2 path' install.log || die "the fast build is not used: $(cat install.log)"
    does_the_main_job qemu-x86_64 -cpu Nehalem "$PREFIX/bin/blend"
    grep -q 'portable path' install.log || die "the portable build is not used: $(cat install.log)"

    "$recipes/blend-mapper-as-minimap2/build.sh"
    [[ $(qemu-x86_64 -cpu Nehalem "$PREFIX/bin/minimap2" --version) == 2.30-* ]] || die "the link's name was lost in the hand-over"
}

recipes_are_filled_in() {
    local version platform sum
    version=$("$blend" --version)
    mkdir release
    for platform in x64 x64-portable arm64; do
        echo "$platform" >"release/blend-$version-linux-$platform.tar.gz"
    done
    "$root/scripts/bioconda-recipes" https://example.org/blend release recipes
    if grep '@[A-Z]' recipes/*/meta.yaml; then die "a blank is left"; fi
    for platform in x64 x64-portable arm64; do
        sum=$(echo "$platform" | sha256sum | cut -d ' ' -f 1)
        grep -A 1 -F "https://example.org/blend/releases/download/v$version/blend-$version-linux-$platform.tar.gz" \
            recipes/blend-mapper/meta.yaml | grep "sha256: $sum"
    done
}

if [[ -n ${BLEND_PACKAGES:-} && $(uname -s) == Linux ]]; then
    check "no package needs a glibc after $oldest_glibc" "" on_each_packaged_binary needs_no_later_glibc
    if [[ -e ${BLEND_OLD_GLIBC:-}/libc.so.6 ]]; then
        check "it runs on Debian 11's glibc" "" runs_on_old_glibc
    else
        echo "skip  it runs on Debian 11's glibc (scripts/fetch-old-glibc FOLDER, and set BLEND_OLD_GLIBC)"
        skipped=$((skipped + 1))
    fi
    if [[ $(uname -m) == x86_64 ]]; then
        check "ARM64 gives the same bytes under QEMU" "" arm64_gives_the_same_bytes
        check "the Bioconda recipes' scripts install both builds, and the link on request" "" recipes_install
        check "the Bioconda recipes get a release's addresses and checksums" "" recipes_are_filled_in
    fi
fi
