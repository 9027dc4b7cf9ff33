# shellcheck shell=bash disable=SC2154
# Sourced by tests/end-to-end: the commands that map without alignment.

# Alignment's gap-compressed identity, weighted by length, is what the summary measures.
summary_agrees_with_alignment() {
    local aligned estimated
    aligned=$("$blend" -cx map-hifi --secondary=no donor.fa hifi.fq |
        awk '{ match($0, /de:f:[0-9.]+/); bases += $4 - $3; wrong += ($4 - $3) * substr($0, RSTART + 5, RLENGTH - 5) }
             END { print 1 - wrong / bases }')
    estimated=$(gzip -1 <hifi.fq | "$blend" ani --summary donor.fa - | awk 'NR == 2 && $4 > 0.97 { print $3 }')
    awk -v a="$aligned" -v e="$estimated" 'BEGIN { exit !(e != "" && a - e < 0.001 && e - a < 0.001) }' ||
        die "alignment gives an identity of $aligned, and the summary '$estimated'"
}

# An index may be saved to a pipe and read from one, and sequences may come from one too.
ani_index_passes_through_pipes() {
    "$blend" ani --summary donor.fa reference.fa | cut -f 3- >direct.tsv
    gzip -1 <donor.fa | "$blend" ani --summary --saveIndex - - | "$blend" ani --summary - reference.fa | cut -f 3- | cmp - direct.tsv
    # Of the reference's 220 kb, the donor lacks the decoy's 20 and what its deletions took.
    awk 'NR == 2 { exit !($1 > 0.999 && $2 > 0.88 && $2 < 0.885) }' direct.tsv ||
        die "the donor is not like its reference: $(cat direct.tsv)"
}

# The donor is cut into ten contigs of 18 kb, with 2 kb lost after each.
links_join_neighbouring_contigs() {
    grep -v '^>' donor.fa | tr -d '\n' | fold -w 20000 | awk 'NR <= 10 { print ">" NR; print substr($0, 1, 18000) }' >contigs.fa
    "$blend" ends --links links.gfa --min-support 3 contigs.fa hifi.fq >ends.paf
    awk '$1 == "L" { gap = substr($8, 6) + 0; all++; good += $4 == $2 + 1 && $3 $5 == "++" && gap > 1950 && gap < 2050 }
         END { exit !(all == 9 && good == 9) }' links.gfa || die "the links are not those of the neighbours: $(grep '^L' links.gfa)"
}

check "ani --summary agrees with base alignment" "" summary_agrees_with_alignment
check "ani saves and reads its index through pipes" "" ani_index_passes_through_pipes
check "ends --links joins neighbouring contigs" "" links_join_neighbouring_contigs
