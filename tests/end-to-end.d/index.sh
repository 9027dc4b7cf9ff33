# shellcheck shell=bash
# shellcheck disable=SC2154 # tests/end-to-end sets $blend and sources this file

# same_records EXPECTED ARGUMENT...
same_records() {
    local expected=$1
    shift
    "$blend" -ax map-hifi "$@" index-reads.fq | grep -v '^@PG' | cmp - "$expected"
}

index_inputs() {
    head -n 200 hifi.fq >index-reads.fq
    "$blend" -ax map-hifi "$1" index-reads.fq | grep -v '^@PG' >index-expected.sam
    grep -qv '^@' index-expected.sam || die "there are no records to compare"
}

index_passes_through_pipes() {
    index_inputs reference.fa
    "$blend" -x map-hifi -d - reference.fa | tee piped.idx | same_records index-expected.sam -
    same_records index-expected.sam piped.idx
    same_records index-expected.sam <(cat piped.idx)
    if "$blend" <(head -c 20000 piped.idx) index-reads.fq >/dev/null 2>stderr.log; then
        die "a truncated index was accepted"
    fi
    grep -q truncated stderr.log || die "the cause is not named: $(cat stderr.log)"
}

reads_an_index_of_minimap2() {
    # Pieces of an odd length, so that sequences and parts end in the middle of a byte.
    grep -v '^>' reference.fa | tr -d '\n' | fold -w 30001 | awk '{ print ">piece" NR; print }' >pieces.fa
    index_inputs pieces.fa
    minimap2 -d whole.mmi pieces.fa 2>/dev/null
    minimap2 -I 50k -H -d parts.mmi pieces.fa 2>/dev/null
    (($(grep -aoP 'MMI\x02' parts.mmi | wc -l) > 1)) || die "minimap2 made one part only"
    same_records index-expected.sam whole.mmi
    same_records index-expected.sam <(cat parts.mmi)
}

killed_run_leaves_no_temporary_file() {
    local pid
    mkdir index-scratch
    mkfifo index-queries
    "$blend" -I 10k --split-prefix index-scratch/run reference.fa index-queries >/dev/null 2>&1 &
    pid=$!
    # Opening the pipe returns once the run has built its index and asks for queries.
    exec 3>index-queries
    kill -KILL "$pid"
    wait "$pid" || true
    [[ -z $(ls -A index-scratch) ]] || die "left behind: $(ls -A index-scratch)"
}

check "a saved index passes through pipes" "" index_passes_through_pipes
check "an index of minimap2 serves as the target" minimap2 reads_an_index_of_minimap2
check "a killed run leaves no temporary file" "" killed_run_leaves_no_temporary_file
