# shellcheck shell=bash disable=SC2154 # tests/end-to-end sets $blend and $root.
# Sourced by tests/end-to-end, after install.sh: programs in C# and in C compile against the built libraries, and run.

# maps_one_read COMMAND...   The examples take a reference and a read's bases, and print its hits.
maps_one_read() {
    local bases
    bases=$(sed -n 2p hifi.fq)
    "$@" reference.fa "$bases" >example-found.txt
    "$blend" -cx map-hifi reference.fa <(printf '>query\n%s\n' "$bases") |
        awk '{ print $6 ":" $8 "-" $9, "MAPQ", $12, substr($NF, 6) }' >example-expected.txt
    [[ -s example-expected.txt ]] || die "the read does not map"
    cmp example-found.txt example-expected.txt
}

# first_block LANGUAGE PAGE
first_block() {
    awk -v opening='```'"$1" 'inside && /^```/ { exit } inside; $0 == opening { inside = 1 }' "$root/$2"
}

readme_example_runs() {
    # An empty cache, as on a new machine. A cached package of the same version would also be taken in place of this one.
    export NUGET_PACKAGES=$PWD/empty-nuget-cache
    quietly dotnet new console --output example --no-restore
    (cd example && FOLDER=$BLEND_PACKAGES quietly bash -euc "$(first_block sh docs/reference/library.md)")
    first_block csharp README.md >example/Program.cs
    quietly dotnet build example --output example/out
    maps_one_read dotnet example/out/example.dll
}

# compile_c SOURCE   Writes c-program, against the archive's library or else that in BLEND_BINDINGS. Sets $prefix.
compile_c() {
    if [[ -n ${BLEND_PACKAGES:-} ]]; then unpack 64; else prefix=$BLEND_BINDINGS; fi
    clang -std=c99 -Wall -Wextra -pedantic -Werror -pthread "$root/$1" -I"$prefix/include" -L"$prefix/lib" -Wl,-rpath,"$prefix/lib" \
        -lblend -o c-program
}

c_example_runs() {
    compile_c src/Blend.Native/example.c
    maps_one_read ./c-program
    readelf --dynamic c-program | grep -F '[libblend.so.1]'
    clang -x c++ -Wall -Werror -fsyntax-only "$prefix/include/blend.h"

    # The library shows the header's functions, and nothing else but what is private to the Python module.
    nm --dynamic --defined-only "$prefix/lib/libblend.so" | awk '$2 != "A" && $3 !~ /@BLEND_PRIVATE$/ { print $3 }' | sort >exported.txt
    grep -o 'blend_[a-z]*(' "$prefix/include/blend.h" | sed -E 's/(vary|save)\(/\1@@BLEND_1.1/; s/\(/@@BLEND_1/' |
        sort -u | diff - exported.txt

    if [[ -n ${BLEND_PACKAGES:-} && $(uname -m) == x86_64 ]]; then
        if qemu-x86_64 -cpu Nehalem c-program reference.fa ACGT 2>old-processor.log; then die "it ran without AVX2"; fi
        grep -q '^example: this build needs AVX2' old-processor.log || die "without AVX2: $(cat old-processor.log)"
    fi
}

c_calls_are_checked() {
    local version
    compile_c tests/c/library-test.c
    version=$(./c-program)
    [[ $version == "$("$blend" --version)" ]] || die "the library's version is $version"
}

if [[ -n ${BLEND_PACKAGES:-} ]]; then
    check "the README's C# example runs from the package, with an empty NuGet cache" "" readme_example_runs
fi
if [[ -n ${BLEND_PACKAGES:-${BLEND_BINDINGS:-}} ]]; then
    check "the C example runs" clang c_example_runs
    check "the C library gives the right hits, and refuses wrong calls" clang c_calls_are_checked
fi
