# shellcheck shell=bash disable=SC2154
# Short pairs through samtools and bcftools. wgsim, which plants the variants and lists them, comes with samtools.

# simulate_pairs: 25-fold pairs of a haploid donor of the reference's first 60 kb.
simulate_pairs() {
    [[ ! -e pairs-truth.tsv ]] || return 0
    awk '/^>/ { if (seen++) exit; print; next } { bases = bases $0 } END { print substr(bases, 1, 60000) }' reference.fa >pairs-reference.fa
    wgsim -S 1 -h -N 5000 -1 150 -2 150 -d 450 -s 60 -e 0.005 -r 0.003 -R 0.25 \
        pairs-reference.fa pairs-1.fq pairs-2.fq >pairs-truth.tsv 2>/dev/null
}

# variant_counts MAPPER: prints how many planted variants are called, and how many calls match none.
variant_counts() {
    "$1" -ax sr pairs-reference.fa pairs-1.fq pairs-2.fq 2>/dev/null | samtools sort -o pairs.bam
    bcftools mpileup -Ou -f pairs-reference.fa pairs.bam 2>/dev/null | bcftools call --ploidy 1 -mv | awk -F '\t' '
        NR == FNR { isIndel[$2] = $3 == "-" || $4 == "-"; next }
        /^#/ || $6 < 20 { next }
        {
            # An indel is called at the left end of the repeat that it lies in.
            indel = $8 ~ /^INDEL/
            last = indel ? $2 + length($4) + 1 : $2
            for (at = $2; at <= last; at++)
                if ((at in isIndel) && isIndel[at] == indel) { found++; next }
            stray++
        }
        END { print found + 0, stray + 0 }' pairs-truth.tsv -
}

calls_small_variants() {
    local found stray peer_found peer_stray planted
    simulate_pairs
    planted=$(wc -l <pairs-truth.tsv)
    read -r found stray < <(variant_counts "$blend")
    read -r peer_found peer_stray < <(variant_counts minimap2)
    echo "of $planted planted: blend $found found, $stray stray; minimap2 $peer_found found, $peer_stray stray"
    ((100 * found >= 90 * planted && found >= peer_found - 1 && stray <= peer_stray + 1))
}

survives_fixmate() {
    simulate_pairs
    # Every seventh second mate becomes unmappable, and every eleventh is another pair's.
    awk 'NR % 4 == 2 { n++; own = $0; if (n % 7 == 0) gsub(/./, "N"); else if (n % 11 == 0) $0 = last; last = own } 1' \
        pairs-2.fq >pairs-odd.fq
    "$blend" -ax sr --MD pairs-reference.fa pairs-1.fq pairs-odd.fq >pairs.sam
    diff <(samtools view pairs.sam | cut -f 1-9) <(samtools fixmate -O sam pairs.sam - | samtools view | cut -f 1-9)
    samtools calmd pairs.sam pairs-reference.fa >/dev/null 2>calmd.log
    [[ ! -s calmd.log ]] || die "calmd disagrees: $(head -n 3 calmd.log)"
}

check "bcftools calls the planted SNPs and indels from sr as it does from minimap2" "samtools bcftools minimap2" calls_small_variants
check "samtools fixmate and calmd agree with the records of sr" samtools survives_fixmate
