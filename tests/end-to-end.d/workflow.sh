# shellcheck shell=bash disable=SC2154 # tests/end-to-end sets $blend and $root.
# Sourced by tests/end-to-end: the Snakemake workflow gives the records of an unsharded run.

# run_workflow SETTING...
run_workflow() {
    snakemake --snakefile "$root/workflow/Snakefile" --cores 2 --scheduler greedy --config threads=1 "$@"
}

retries_a_failed_overlap_shard() {
    # Its second shard dies once, in the middle of a record.
    cat >"flaky blend" <<EOF
#!/bin/sh
echo "\$*" >>attempts.log
case \$* in *"--step overlap"*"--shard 2/3"*) mkdir failed-once 2>/dev/null && printf 'half a rec' && exit 1 ;; esac
exec "$blend" "\$@"
EOF
    chmod +x "flaky blend"
    run_workflow "blend=./flaky blend" preset=ava-hifi target=hifi.fq "output=sharded overlaps.paf" shards=3
    (($(grep -c 'step overlap.*shard 2/3' attempts.log) == 2 && $(wc -l <attempts.log) == 10)) ||
        die "the attempts were: $(cat attempts.log)"

    "$blend" -x ava-hifi hifi.fq hifi.fq >unsharded.paf
    [[ -s unsharded.paf ]] || die "there is no overlap to compare"
    cmp unsharded.paf "sharded overlaps.paf"
}

overlaps_gzip_in_steps() {
    gzip -1 <hifi.fq >to-overlap.fq.gz
    run_workflow "blend=$blend" preset=ava-ont target=to-overlap.fq.gz output=steps.paf shards=2 "flags=-m 200 --paf-no-hit"
    "$blend" -x ava-ont -m 200 --paf-no-hit hifi.fq hifi.fq | cmp - steps.paf
    grep -q 'sketched [1-9]' steps.paf.logs/sketch-2-of-2.log || die "the reads were not divided"
    [[ -z $(find . -path './steps.paf.shards/*') ]] || die "the steps' files are left"
}

overlaps_in_plain_shards_where_steps_cannot() {
    run_workflow "blend=$blend" preset=ava-hifi target=hifi.fq output=dual.paf shards=2 flags=--dual=yes
    "$blend" -x ava-hifi --dual=yes hifi.fq hifi.fq | cmp - dual.paf
}

merges_mapping_shards() {
    local group='@RG\tID:x\tSM:a b'
    run_workflow "blend=$blend" preset=map-hifi target=reference.fa queries=hifi.fq output=sharded.sam shards=3 "flags=--MD -R '$group'"
    "$blend" -ax map-hifi --MD -R "$group" reference.fa hifi.fq >unsharded.sam

    # samtools takes a header line among the records for a broken record.
    samtools view sharded.sam | sort >sharded.records
    samtools view unsharded.sam | sort | cmp - sharded.records
    [[ -s sharded.records ]] || die "there is no record to compare"
    diff <(grep '^@' unsharded.sam | cut -f 1-4) <(grep '^@' sharded.sam | cut -f 1-4)
    ! grep '^@PG.*--shard' sharded.sam || die "@PG names a single shard"
}

# BGZF is divided among the shards, so even reads at one position keep their order.
merges_sorted_shards() {
    local group='@RG\tID:x\tSM:y'
    "$blend" -x map-hifi -o reads.bam reference.fa hifi.fq
    run_workflow "blend=$blend" preset=map-hifi target=reference.fa queries=reads.bam output=sharded.bam shards=3 "flags=-R '$group'"
    "$blend" -x map-hifi -R "$group" --sort -o unsharded.bam reference.fa reads.bam

    # samtools merge moves the RG tag to the end.
    cmp <(samtools view -r x -x RG sharded.bam) <(samtools view -x RG unsharded.bam)
    [[ -f sharded.bam.bai ]] || die "there is no index"
    cmp <(samtools idxstats sharded.bam) <(samtools idxstats unsharded.bam)
    diff <(samtools view --no-PG -H sharded.bam | cut -f 1-4) <(samtools view --no-PG -H unsharded.bam | cut -f 1-4)
    ! samtools view -H sharded.bam | grep '^@PG.*--shard' || die "@PG names a single shard"
}

# Had the shards taken every third read, the merged records would be in another order.
cuts_plain_gzip() {
    gzip -1 <hifi.fq >to-cut.fq.gz
    run_workflow "blend=$blend" preset=map-hifi target=reference.fa queries=to-cut.fq.gz "output=cut reads.sam" shards=3
    "$blend" -ax map-hifi reference.fa to-cut.fq.gz >uncut.sam

    grep -q 'cut into 3 parts' "cut reads.sam.logs/cuts-for-3.log" || die "the reads were not cut"
    cmp <(grep -v '^@PG' uncut.sam) <(grep -v '^@PG' "cut reads.sam")
    ! grep -E '^@PG.*(--shard|cuts)' "cut reads.sam" || die "@PG names a single shard"
}

gives_up_on_a_shard_that_always_fails() {
    ! run_workflow blend=false preset=ava-hifi target=hifi.fq output=never.paf shards=1 retries=1 || die "exit code 0"
    [[ -f never.paf.logs/1-of-1.log && ! -e never.paf ]] || die "expected a log and no output: $(ls -R never.paf*)"
}

refuses_a_bundled_output_flag() {
    ! run_workflow "blend=$blend" preset=ava-hifi target=hifi.fq output=lost.paf "flags=-co other.paf" 2>refusal.log || die "exit code 0"
    grep -q "cannot hold -co" refusal.log || die "the flag is not named: $(cat refusal.log)"
}

check "the workflow refuses -o in a bundle of flags" snakemake refuses_a_bundled_output_flag
check "the workflow retries a failed overlap shard, and loses nothing" snakemake retries_a_failed_overlap_shard
check "the workflow overlaps plain gzip in steps" snakemake overlaps_gzip_in_steps
check "the workflow falls back on plain shards of an overlap" snakemake overlaps_in_plain_shards_where_steps_cannot
check "the workflow merges mapping shards into one valid SAM" "snakemake samtools" merges_mapping_shards
check "the workflow merges sorted shards into one indexed BAM" "snakemake samtools" merges_sorted_shards
check "the workflow cuts plain gzip, and its shards read a part each" snakemake cuts_plain_gzip
check "the workflow leaves no output when a shard keeps failing" snakemake gives_up_on_a_shard_that_always_fails
