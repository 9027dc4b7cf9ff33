# shellcheck shell=bash disable=SC2154 # tests/end-to-end sets $blend.
# Sourced by tests/end-to-end: blend plot in a pipe.

plots_from_a_pipe() {
    cp reference.fa plot
    "$blend" -x asm5 ./plot donor.fa | tee plotted.paf | gzip | "$blend" plot - >from-pipe.svg
    "$blend" plot plotted.paf -o from-file.svg
    cmp from-pipe.svg from-file.svg
    grep -q '>donor</text>' from-pipe.svg || die "the picture does not name the query"
}

check "plot reads gzip from a pipe, and ./plot is still a file" gzip plots_from_a_pipe
