# shellcheck shell=bash disable=SC2154
# Sourced by tests/end-to-end: raw signal through the published executable, and its overlaps through miniasm.

# make_signal   An invented 5-mer pore, a 30 kb genome, and 41 reads of 6 kb that tile it, as SLOW5.
make_signal() {
    awk 'BEGIN {
        srand(1)
        for (kmer = 0; kmer < 1024; kmer++) {
            letters = ""
            for (unit = 256; unit >= 1; unit /= 4) letters = letters substr("ACGT", int(kmer / unit) % 4 + 1, 1)
            print letters "\t" (level[kmer] = 65 + 50 * rand()) >"pore.tsv"
        }
        print ">genome" >"signal.fa"
        for (i = 0; i < 30000; i++) printf "%s", substr("ACGT", (base[i] = int(4 * rand())) + 1, 1) >"signal.fa"
        print "#slow5_version\t0.2.0\n#num_read_groups\t1\n@flow_cell_product_code\tFLO-MIN106"
        print "#char*\tuint32_t\tdouble\tdouble\tdouble\tdouble\tuint64_t\tint16_t*"
        print "#read_id\tread_group\tdigitisation\toffset\trange\tsampling_rate\tlen_raw_signal\traw_signal"
        for (start = 0; start <= 24000; start += 600) {
            printf "at%d\t0\t8192\t0\t1024\t4000\t54001\t720", start
            for (i = start; i < start + 6000; i++) {
                kmer = (4 * kmer + base[i]) % 1024
                for (n = 0; n < 9; n++) printf ",%d", 8 * (level[kmer] + 6 * rand())
            }
            print ""
        }
    }' >signal.slow5
}

maps_and_assembles_signal() {
    make_signal
    "$blend" signal map -p pore.tsv -d signal.idx signal.fa
    "$blend" signal map signal.idx - <signal.slow5 >signal.paf
    [[ $(awk '$5 == "+" && ($8 - substr($1, 3)) ^ 2 < 2500' signal.paf | wc -l) -eq 41 ]] || die "misplaced: $(cat signal.paf)"
    "$blend" signal overlap signal.slow5 >signal-overlaps.paf
    miniasm signal-overlaps.paf >signal.gfa
    [[ $(awk '$1 == "S" && substr($4, 6) + 0 > 20000' signal.gfa | wc -l) -eq 1 ]] || die "no long unitig: $(cat signal.gfa)"
}

check "signal maps from a pipe with a saved index, and miniasm assembles its overlaps" miniasm maps_and_assembles_signal
