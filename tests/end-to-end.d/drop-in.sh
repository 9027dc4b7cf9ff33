# shellcheck shell=bash disable=SC2154 # tests/end-to-end sets $blend.
# Sourced by tests/end-to-end: tools that call minimap2 get what they expect.

# as_minimap2 FUNCTION   Runs it with a link of that name first on the PATH.
as_minimap2() {
    mkdir -p linked
    ln -sf "$blend" linked/minimap2
    PATH=$PWD/linked:$PATH "$@"
}

passes_for_minimap2() {
    [[ $(minimap2 --version) == "2.30-r1287-blend$("$blend" --version)" ]] || die "the link's version is $(minimap2 --version)"
    [[ $("$blend" --version) != 2.30* ]] || die "under its own name, the version is minimap2's too"
    minimap2 -ax asm5 reference.fa donor.fa >linked.sam
    grep -q $'^@PG\tID:minimap2\tPN:blend\tVN:'"$("$blend" --version)"$'\t' linked.sam || die "$(grep '^@PG' linked.sam)"
}

# bases_of FILE   Of its last sequence.
bases_of() {
    awk '/^>/ { bases = ""; next } { bases = bases $0 } END { print bases }' "$1"
}

# wrong_words FILE   How many of the 21-mers in FILE the donor lacks. No aligner has a say in this measure.
wrong_words() {
    awk 'NR == 1 { for (i = length($0) - 20; i > 0; i--) known[substr($0, i, 21)]; next }
         { for (i = length($0) - 20; i > 0; i--) wrong += !(substr($0, i, 21) in known) }
         END { print wrong + 0 }' <(bases_of donor.fa) <(bases_of "$1")
}

polishes_with_racon() {
    local before after length
    # A short piece, since racon is slow, with a substitution, a deletion and an insertion in every 150 bases.
    bases_of donor.fa | cut -c 50001-60000 | fold -w 50 | awk '
        BEGIN { print ">draft" }
        { print (NR % 3 == 0 ? (/^A/ ? "C" : "A") substr($0, 2) : NR % 3 == 1 ? substr($0, 2) : "G" $0) }' >draft.fa
    minimap2 -x map-ont draft.fa ont.fq >draft.paf
    racon ont.fq draft.paf draft.fa >polished.fa 2>racon.log || die "racon failed: $(tail -n 3 racon.log)"

    before=$(wrong_words draft.fa) after=$(wrong_words polished.fa) length=$(bases_of polished.fa | wc -c)
    echo "wrong 21-mers: $before in the draft, $after in the polished $length bases"
    ((length > 9900 && length < 10100 && before > 3000 && 10 * after < before))
}

# Debian lacks paftools.js. Its "call" reads variants from the cs tags of an assembly's alignment, as this does.
spells_out_variants_in_cs() {
    minimap2 -cx asm5 --cs reference.fa donor.fa >assembly.paf
    awk -F '\t' '
        NR == FNR { if ($3 != "INV") planted[$1, $3, $4] = $2; next }
        /\ttp:A:[PI]/ && match($0, /\tcs:Z:[^\t]*/) {
            cs = substr($0, RSTART + 6, RLENGTH - 6); position = $8; consumed = 0
            for (; match(cs, /^(:[0-9]+|\*[a-z][a-z]|[-+][a-z]+)/); cs = substr(cs, RLENGTH + 1)) {
                kind = substr(cs, 1, 1)
                size = kind == ":" ? substr(cs, 2, RLENGTH - 1) + 0 : kind == "*" ? 1 : RLENGTH - 1
                variant = $6 SUBSEP (kind == "+" ? "INS" : "DEL") SUBSEP size
                if (kind ~ /[-+]/ && variant in planted && (position - planted[variant]) ^ 2 <= 400) called[variant]
                if (kind != "+") position += size
                if (kind != "-") consumed += size
            }
            if (cs != "" || position != $9 || consumed != $4 - $3) { print "cs and the coordinates disagree on line", FNR; wrong++ }
        }
        END {
            for (variant in planted) {
                count++
                if (!(variant in called)) { print "not called: the variant at", planted[variant]; wrong++ }
            }
            exit count == 0 || wrong > 0
        }' variants.tsv assembly.paf
}

# Latin-1 names, in a folder that has one too.
keeps_names_that_are_not_utf8() {
    local name=$'caf\xe9'
    "$blend" -cx asm5 reference.fa donor.fa >expected.paf
    mkdir "$name"
    cd "$name" || return
    cp ../donor.fa "$name.fa"
    "$blend" -x asm5 -d "$name.idx" ../reference.fa
    "$blend" -cx asm5 -o "$name.paf" --stats "$name.json" "$name.idx" "$name.fa"
    cmp "$name.paf" ../expected.paf
    "$blend" -x asm5 --sort --sort-memory 100k -o "$name.bam" "$name.idx" "$name.fa"
    [[ $(LC_ALL=C ls -A) == "$(printf '%s\n' "$name".{bam,bam.bai,fa,idx,json,paf})" ]] || die "the folder holds $(ls -Ab)"
    ! "$blend" "$name.idx" "$name.none" 2>../stderr.log || die "a missing file is no error"
    LC_ALL=C grep -qF "cannot read $name.none" ../stderr.log || die "$(cat ../stderr.log)"
}

# maps_within MEGABYTES THREADS   Fails if memory ran out, and dies if the run did not end in one of the two proper ways.
maps_within() {
    local status=0
    rm -rf tight && mkdir tight
    (ulimit -v "$(($1 * 1024))" && exec "$blend" -cx map-hifi -t "$2" -o tight/out.paf reference.fa few.fq.gz) 2>stderr.log || status=$?
    if ((status == 0)); then
        cmp tight/out.paf ample.paf || die "under $1 MB the result differs"
        return
    fi
    [[ $status == 1 && $(complaints stderr.log | wc -l) == 1 && -z $(ls -A tight) ]] || die "under $1 MB: exit $status, $(cat stderr.log)"
    grep -q "ulimit -v allows $1 MB" stderr.log || die "under $1 MB: $(cat stderr.log)"
    return 1
}

lives_within_any_memory_limit() {
    local megabytes
    head -n 400 hifi.fq | gzip -1 >few.fq.gz
    "$blend" -cx map-hifi reference.fa few.fq.gz >ample.paf
    for megabytes in 30 {100..250..10}; do
        maps_within "$megabytes" 16 || true
    done
    maps_within 200 3 || die "three threads do not fit in 200 MB"
    maps_within 500 32 || die "32 threads do not fit in 500 MB"
}

# fits_in_twice_its_peak ARGUMENT...
fits_in_twice_its_peak() {
    local peak
    "$blend" "$@" >ample.paf 2>stderr.log
    peak=$(sed -nE 's/.* ([0-9]+) MB at peak.*/\1/p' stderr.log)
    (ulimit -v "$((2 * peak * 1024))" && exec "$blend" "$@") | cmp - ample.paf
}

many_targets_fit_in_twice_their_peak() {
    head -c 100000000 /dev/urandom | tr '\0-\377' '[A*64][C*64][G*64][T*64]' | fold -w 100 | awk '{ print ">t" NR; print }' >many.fa
    head -n 200 many.fa >some.fa
    fits_in_twice_its_peak many.fa some.fa
    (($(wc -l <ample.paf) >= 90)) || die "the queries do not map"
}

if [[ $(uname -s) == Linux ]]; then
    check "file names that are not UTF-8 are read and written as they are" "" keeps_names_that_are_not_utf8
    check "any ulimit -v gives the result, or one line that names it" gzip lives_within_any_memory_limit
    check "many short targets fit a ulimit -v of twice their peak" "" many_targets_fit_in_twice_their_peak
fi
check "linked as minimap2, it gives that version, and @PG names Blend" "" as_minimap2 passes_for_minimap2
check "racon polishes a draft from map-ont" racon as_minimap2 polishes_with_racon
check "the cs tags of asm5 hold the planted insertions and deletions" "" as_minimap2 spells_out_variants_in_cs
