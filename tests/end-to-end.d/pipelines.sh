# shellcheck shell=bash disable=SC2154 # tests/end-to-end sets $blend.
# Sourced by tests/end-to-end: files pass between Blend, minimap2 and samtools, wherever a pipeline puts them.

# So that samtools looks for a reference on no server.
export REF_PATH=/dev/null/%s

saves_minimap2s_index() {
    local preset
    mkdir -p linked
    ln -sf "$blend" linked/minimap2
    few_reads >few.fq
    for preset in map-ont map-pb; do
        linked/minimap2 -x "$preset" -d ours.mmi reference.fa
        minimap2 -ax "$preset" reference.fa few.fq | grep -v '^@PG' >from-fasta.sam
        minimap2 -ax "$preset" ours.mmi few.fq | grep -v '^@PG' | cmp - from-fasta.sam
        grep -q 'NM:i' from-fasta.sam || die "minimap2 mapped nothing"
    done
}

# records FILE OPTION...   CRAM keeps the tags, but not their order.
records() {
    samtools view "${@:2}" "$1" | awk -F '\t' '{ for (i = 1; i <= NF; i++) if ($i !~ /^MD:Z:/) print NR, (i < 12 ? i : ""), $i }' | sort
}

passes_cram() {
    local name
    mkdir cram
    few_reads >cram/reads.fq
    # An IUPAC code is part of the checksum by which CRAM names its reference.
    sed '2s/^./R/' reference.fa >cram/ref.fa
    cd cram || return
    gzip -k ref.fa
    "$blend" -x map-hifi --sort -o out.bam ref.fa reads.fq
    "$blend" -x map-hifi --sort -o sorted.cram ref.fa reads.fq
    cmp <(records out.bam) <(records sorted.cram -T ref.fa)
    name=$(samtools view out.bam | awk 'NR == 1 { print $3 }')
    [[ $(samtools view -c sorted.cram "$name") == "$(samtools view -c out.bam "$name")" ]] || die "the index finds other records"
    "$blend" -x map-hifi --sort -o whole.cram ref.fa.gz reads.fq 2>stderr.log
    grep -q 'holds every base itself' stderr.log || die "no warning: $(cat stderr.log)"
    cmp <(records out.bam) <(records whole.cram)

    # The header's path to the reference now leads nowhere, and the index beside the new one is another file's.
    "$blend" -x map-hifi -o reads.cram ref.fa reads.fq
    mv ref.fa moved.fa
    printf '%s\t1\t1\t1\t2\n' "$name" >moved.fa.fai
    touch -d 2001-01-01 moved.fa.fai
    mkdir temporary
    "$blend" -cx map-hifi moved.fa reads.fq >expected.paf
    TMPDIR=$PWD/temporary "$blend" -cx map-hifi moved.fa reads.cram | cmp - expected.paf
    # The trial of ava-ont's seeds, and an overlap in parts, open the queries by themselves.
    { cat moved.fa && awk 'NR % 4 == 1 { print ">other" NR } NR % 4 == 2' ../hifi.fq; } >targets.fa
    "$blend" -x ava-ont -I 1M targets.fa reads.cram 2>stderr.log | cmp - <("$blend" -x ava-ont targets.fa reads.fq)
    grep -q 'of queries' stderr.log || die "the queries were not sampled: $(cat stderr.log)"
    [[ -z $(find temporary -name 'blend*') ]] || die "temporary files are left: $(ls -A temporary)"
    refuses 'cannot read reads\.cram.*another reference.*samtools failed' "$blend" -x map-hifi -o no.paf ../donor.fa reads.cram
    head -c -38 reads.cram >cut.cram
    refuses 'cut\.cram.*truncated' "$blend" -x map-hifi -o no.paf moved.fa cut.cram
    [[ ! -e no.paf ]] || die "a failed run left its output"
}

reports_trouble_with_samtools() {
    mkdir no-cram broken
    printf 'CRAM\3%40s' EOF >any.cram
    refuses 'out\.cram: CRAM needs samtools' env PATH=/nowhere "$blend" -v2 -o no-cram/out.cram reference.fa hifi.fq
    refuses 'any\.cram: CRAM needs samtools' env PATH=/nowhere "$blend" -v2 reference.fa any.cram
    printf '#!/bin/sh\necho "out of luck" >&2\nexit 3\n' >broken/samtools
    chmod +x broken/samtools
    export PATH=$PWD/broken:$PATH
    refuses 'out\.cram: samtools failed: out of luck' "$blend" -x map-hifi -o no-cram/out.cram reference.fa hifi.fq
    refuses 'out\.cram: samtools failed: out of luck' "$blend" -x map-hifi --sort -o no-cram/out.cram reference.fa hifi.fq
    [[ -z $(ls -A no-cram) ]] || die "files are left: $(ls -A no-cram)"
}

# duplicates FILE   Each record's name, flags, and the tags about its mate. samtools writes MC:Z:* for an unmapped mate.
duplicates() {
    samtools markdup "$1" - | samtools view | awk -F '\t' '
        { print $1, $2; for (i = 12; i <= NF; i++) if ($i ~ /^(MC:Z:[0-9]|MQ|ms)/) print $1, $2, $i }' | sort
}

feeds_markdup() {
    local mate
    head -c 3000 reference.fa >amplicon.fa
    wgsim -S 1 -N 3000 -1 100 -2 100 -d 300 -s 2 amplicon.fa same-1.fq same-2.fq >/dev/null 2>&1
    for mate in 1 2; do
        awk -v mate="$mate" '
            NR % 4 == 2 && mate == 2 && NR % 7 == 0 { gsub(/./, "N") }
            NR % 4 == 0 { gsub(/./, sprintf("%c", 40 + NR * mate % 31)) } 1' "same-$mate.fq" >"varied-$mate.fq"
    done
    "$blend" -x sr --fixmate --sort -o ours.bam reference.fa varied-1.fq varied-2.fq
    "$blend" -ax sr reference.fa varied-1.fq varied-2.fq | samtools fixmate -m - - | samtools sort -o theirs.bam
    cmp <(duplicates ours.bam) <(duplicates theirs.bam)
    (($(samtools markdup ours.bam - | samtools view -c -f DUP) > 100)) || die "few duplicates were planted"
}

# as_user COMMAND...   Permissions do not bind root, unless it gives up its capabilities.
as_user() {
    if ((EUID == 0)); then setpriv --bounding-set -all --inh-caps -all "$@"; else "$@"; fi
}

writes_in_place() {
    few_reads >few.fq
    "$blend" -x map-hifi reference.fa few.fq >few.paf
    mkdir closed sticky
    seq 100000 | tee closed/out.paf closed/out.bam >sticky/out.paf
    chmod a-w closed
    trap 'chmod u+w closed' EXIT
    as_user "$blend" -x map-hifi -o closed/out.paf reference.fa few.fq
    cmp closed/out.paf few.paf
    as_user "$blend" -x map-hifi --sort --sort-memory 100k -o closed/out.bam reference.fa few.fq 2>stderr.log
    grep -q 'gets no index' stderr.log || die "no warning: $(cat stderr.log)"
    samtools quickcheck closed/out.bam
    refuses 'record' as_user "$blend" -x map-hifi -K1 -o closed/out.paf reference.fa <(cat few.fq && echo @cut)
    [[ ! -s closed/out.paf ]] || die "a failed run left records"

    # Only root can give a file away.
    ((EUID == 0)) || return 0
    chmod 1777 sticky
    chmod 666 sticky/out.paf
    chown -R 1:1 sticky
    as_user "$blend" -x map-hifi -o sticky/out.paf reference.fa few.fq
    cmp sticky/out.paf few.paf
    [[ $(ls -A sticky) == out.paf ]] || die "files are left: $(ls -A sticky)"
}

check "minimap2 maps to the .mmi file of a linked Blend as to the FASTA" minimap2 saves_minimap2s_index
check "CRAM is written, indexed and read through samtools" "samtools gzip" passes_cram
check "a missing or failing samtools gives one error and no file" "" reports_trouble_with_samtools
check "samtools markdup takes --fixmate as it takes its own fixmate" samtools feeds_markdup
check "a file that cannot be replaced is written in place" samtools writes_in_place
