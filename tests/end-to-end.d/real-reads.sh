# shellcheck shell=bash disable=SC2154
# Real Illumina and RNA reads through bcftools and StringTie, beside minimap2. They lie under BLEND_TEST_DATA.

# check_on_data FOLDER TITLE "TOOL..." FUNCTION ARGUMENT...   The function gets the folder's path as its last argument.
check_on_data() {
    if [[ -n ${BLEND_TEST_DATA:-} && -d $BLEND_TEST_DATA/$1 ]]; then
        check "${@:2}" "$BLEND_TEST_DATA/$1"
    else
        echo "skip  $2 (set BLEND_TEST_DATA to a folder that holds $1)"
        skipped=$((skipped + 1))
    fi
}

# shares_most NAME PERCENT: of the lines in NAME.minimap2, NAME.blend has that share.
shares_most() {
    local ours theirs shared
    ours=$(wc -l <"$1.blend")
    theirs=$(wc -l <"$1.minimap2")
    shared=$(comm -12 "$1.blend" "$1.minimap2" | wc -l)
    echo "$1: blend $ours, minimap2 $theirs, both $shared"
    ((theirs > 0 && 100 * shared >= $2 * theirs))
}

# real_variants MAPPER FOLDER: prints the confident calls, from the reads that a caller trusts.
real_variants() {
    "$1" -ax sr "$2/ref.fa" "$2/1.fq.gz" "$2/2.fq.gz" 2>/dev/null | samtools sort -o real.bam
    bcftools mpileup -Ou --min-MQ 20 -f "$2/ref.fa" real.bam 2>/dev/null | bcftools call -mv 2>/dev/null |
        awk -F '\t' '!/^#/ && $6 >= 30 { print $2, $4, $5 }' | sort
}

# calls_real_variants FOLDER
calls_real_variants() {
    real_variants "$blend" "$1" >variants.blend
    real_variants minimap2 "$1" >variants.minimap2
    shares_most variants 97
    ((100 * $(wc -l <variants.blend) <= 115 * $(wc -l <variants.minimap2))) || die "too many calls that minimap2's records do not give"
}

# built_introns STRINGTIE_OPTION...: reads SAM, and prints the introns of the transcripts that StringTie builds, with their strands.
built_introns() {
    # StringTie takes the strand of a spliced short read from XS, which is the ts tag as seen from the reference.
    awk -F '\t' -v OFS='\t' '
        match($0, /\tts:A:./) { $(NF + 1) = "XS:A:" ((substr($0, RSTART + 6, 1) == "+") == (int($2 / 16) % 2 == 0) ? "+" : "-") }
        1' | samtools sort -o real.bam
    stringtie "$@" real.bam | awk -F '\t' '
        $3 == "transcript" { end = 0 }
        $3 == "exon" { if (end) print $1, end, $4 - 1, $7; end = $5 }' | sort -u
}

# annotated_introns BED12
annotated_introns() {
    awk -F '\t' '{
        split($11, size, ",")
        split($12, start, ",")
        for (i = 1; i < $10; i++) print $1, $2 + start[i] + size[i], $2 + start[i + 1], $6
    }' "$1" | sort -u
}

# builds_known_introns FOLDER: of the annotated introns in introns.minimap2, introns.blend has nearly all, and few more others.
builds_known_introns() {
    local mapper
    annotated_introns "$1/genes.bed" >annotated.txt
    for mapper in blend minimap2; do
        comm -12 "introns.$mapper" annotated.txt >"known.$mapper"
        comm -23 "introns.$mapper" annotated.txt >"novel.$mapper"
    done
    shares_most known 99
    (($(wc -l <novel.blend) <= $(wc -l <novel.minimap2) + 2)) || die "introns that are not annotated: $(cat novel.blend)"
}

# builds_from_long_reads FOLDER
builds_from_long_reads() {
    "$blend" -ax splice:hq "$1/ref.fa" "$1/reads.fq.gz" | built_introns -L >introns.blend
    minimap2 -ax splice:hq "$1/ref.fa" "$1/reads.fq.gz" | built_introns -L >introns.minimap2
    builds_known_introns "$1"
}

# builds_from_short_reads FOLDER
builds_from_short_reads() {
    "$blend" -ax splice:sr "$1/ref.fa" "$1/1.fq.gz" "$1/2.fq.gz" | built_introns >introns.blend
    # Before 2.29, minimap2 has no preset for these.
    minimap2 -ax splice:hq -m25 -s40 "$1/ref.fa" "$1/1.fq.gz" "$1/2.fq.gz" | built_introns >introns.minimap2
    builds_known_introns "$1"
}

for sample in hiv na12878; do
    check_on_data "illumina/$sample" "bcftools calls from real $sample reads what it does from minimap2's records" \
        "samtools bcftools minimap2" calls_real_variants
done
check_on_data rna/isoseq "StringTie builds the annotated introns from real Iso-Seq reads" \
    "samtools stringtie minimap2" builds_from_long_reads
check_on_data rna/chicken "StringTie builds the annotated introns from real RNA-seq pairs" \
    "samtools stringtie minimap2" builds_from_short_reads
