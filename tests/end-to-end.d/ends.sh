# shellcheck shell=bash disable=SC2154 # tests/end-to-end sets $blend.
# Sourced by tests/end-to-end: scaffolds, as other programs read them.

# The donor is cut into ten contigs of 18 kb, with 2 kb lost after each, and they are given in another order.
scaffolds_follow_the_genome() {
    grep -v '^>' donor.fa | tr -d '\n' | fold -w 20000 | awk 'NR <= 10 { print ">" NR, substr($0, 1, 18000) }' |
        sort -k 2 | tr ' ' '\n' | gzip >draft.fa.gz
    gzip -1 <ont.fq | "$blend" ends -x map-ont --scaffolds scaffolds draft.fa.gz - >ends.paf
    samtools faidx scaffolds.fa
    awk '$1 == "scaffold_1" && $2 > 197500 && $2 < 198500 { good++ } END { exit !(good == 1 && NR == 1) }' scaffolds.fa.fai ||
        die "expected one scaffold of 198 kb: $(cat scaffolds.fa.fai)"
    local order
    order=$(awk '$5 == "W" { printf "%s%s", $6, $9 }' scaffolds.agp)
    [[ $order == 1+2+3+4+5+6+7+8+9+10+ || $order == 10-9-8-7-6-5-4-3-2-1- ]] || die "the contigs stand as $order"

    if "$blend" ends --scaffolds piped <(gzip -d <draft.fa.gz) ont.fq >ends.paf 2>piped.log; then
        die "contigs in a pipe were accepted"
    fi
    complaints piped.log | grep -q 'reads the contigs twice' || die "the refusal does not say why: $(cat piped.log)"
}

check "ends --scaffolds puts a draft in the genome's order" "samtools gzip" scaffolds_follow_the_genome
