# shellcheck shell=bash disable=SC2154 # tests/end-to-end sets $blend.
# Sourced by tests/end-to-end: blend diff on what other programs write.

diffs_what_samtools_wrote() {
    local sample=("$root/data/genome.fa" "$root/data/ont.fq.gz") reads
    minimap2 -ax map-ont "${sample[@]}" | samtools sort -o theirs.bam
    reads=$(samtools view -c -F 0x904 theirs.bam)
    minimap2 -cx map-ont "${sample[@]}" | "$blend" diff --json --list changed.tsv theirs.bam - >same.json
    grep -q "\"same\": $reads," same.json || die "minimap2's PAF and BAM differ"
    [[ $(wc -l <changed.tsv) == 1 ]] || die "the list is not empty"
    "$blend" diff theirs.bam <("$blend" -ax map-ont "${sample[@]}") | grep -E "^Mapped reads +$reads "
}

check "diff reads minimap2's BAM, and PAF and SAM from pipes" "minimap2 samtools" diffs_what_samtools_wrote
