# shellcheck shell=bash disable=SC2154 # tests/end-to-end sets $blend and $root.
# Sourced by tests/end-to-end, after install.sh: the manual says what the program does.

# The tags of the reference's table, the man page's, and those that the program writes are the same.
lists_every_tag() {
    local sample=("$root/data/genome.fa" "$root/data/cdna.fq.gz")
    sed -nE '/^## PAF/,/^## [^P]/ s/^\| .([A-Za-z][A-Za-z0-9]:[AifZ]). \|.*/\1/p' "$root/docs/reference/output.md" | sort >tags-in-page.txt
    "$blend" --man | sed -nE 's/^\\fB(..:[AifZ])\\fR$/\1/p' | sort | diff tags-in-page.txt -
    {
        "$blend" -x splice "${sample[@]}"
        "$blend" -cx splice --cs --MD "${sample[@]}"
        "$blend" -cx splice --ds "${sample[@]}"
    } | cut -f 13- | tr '\t' '\n' | cut -c 1-4 | sort -u >tags-written.txt
    # The sample cuts no chain, so it gives no zd.
    grep -vx zd:i tags-in-page.txt | diff - tags-written.txt
}

ships_the_sample_data() {
    unpack 64
    diff --recursive "$root/data" "$prefix/share/doc/blend/data"
}

check "the guide's commands print what it shows" "bcftools miniasm minimap2 racon samtools sniffles stringtie" \
    "$root/scripts/check-guide" "$blend"
check "the manual's links resolve" git "$root/scripts/check-links"
check "the manual and the man page list every tag of PAF" "" lists_every_tag
if [[ -n ${BLEND_PACKAGES:-} ]]; then
    check "the archive holds the guide's sample data" "" ships_the_sample_data
fi
