# shellcheck shell=bash disable=SC2154
# Sourced by tests/end-to-end: --sort and its index, against samtools and pysam.

# same_in_regions BAM REGION...   Blend's index finds in each region what samtools' own does.
same_in_regions() {
    cp "$1" theirs.bam
    samtools index -c theirs.bam
    cmp <(samtools idxstats "$1") <(samtools idxstats theirs.bam)
    samtools view "$@" | cut -f 1-4 >found.txt
    [[ -s found.txt ]] || die "the regions hold no record"
    samtools view theirs.bam "${@:2}" | cut -f 1-4 | cmp - found.txt
}

# Pieces of the long reads as pairs, of which some have one mate or none that maps.
short_pairs() {
    head -n 1600 hifi.fq | awk 'NR % 4 == 2 {
        for (i = 1; i + 400 < length($0); i += 200) {
            name = ">p" NR "." i
            print name "\n" (i % 7 ? substr($0, i, 100) : "ACGT") "\n" name "\n" (i % 3 ? substr($0, i + 300, 100) : "ACGT")
        }
    }'
}

# sorts_as_samtools PRESET COMMAND...   The command prints the reads.
sorts_as_samtools() {
    local regions
    "${@:2}" | gzip -1 >reads.gz
    "$blend" -ax "$1" reference.fa reads.gz | samtools sort | samtools view >expected.sam
    "$blend" -x "$1" -t3 --sort --sort-memory 300k -o ours.bam reference.fa reads.gz 2>stderr.log
    grep -Eq 'through [0-9]{2,} runs' stderr.log || die "too little was spilled: $(cat stderr.log)"
    samtools view ours.bam | cmp - expected.sam
    "$blend" -x "$1" -t1 --sort --compress-level 0 reference.fa reads.gz | samtools view | cmp - expected.sam

    mapfile -t regions < <(samtools idxstats ours.bam |
        awk '{ for (start = 1; start < $2; start += 8191) print $1 ":" start "-" start + (start % 3 ? 10 : 20000) }')
    same_in_regions ours.bam "${regions[@]}" '*'
}

# Debian's own Python is the one that has the module, which Sniffles2 brings along.
satisfies_pysam() {
    "$blend" -x map-hifi --sort --sort-memory 300k -o fetched.bam reference.fa hifi.fq
    /usr/bin/python3 - <<'PYTHON'
import pysam

with pysam.AlignmentFile("fetched.bam") as bam:
    reads = [read for read in bam if not read.is_unmapped]
    assert bam.mapped == len(reads) > 0
    for target, length in zip(bam.references, bam.lengths):
        for at in range(0, length, 9973):
            expected = [read for read in reads if read.reference_name == target and read.reference_start <= at < read.reference_end]
            assert list(bam.fetch(target, at, at + 1)) == expected, (target, at)
PYTHON
}

# The genome straddles 512 Mb, after as many Ns.
indexes_a_long_target() {
    { echo '>long' && head -c $(((1 << 29) - 50000)) /dev/zero | tr '\0' N && grep -v '^>' reference.fa; } |
        "$blend" -x map-hifi --sort -o far.bam - hifi.fq
    [[ -f far.bam.csi && ! -e far.bam.bai ]] || die "expected a CSI index: $(ls far.bam*)"
    same_in_regions far.bam long:1-536830000 long:536870912-536870913 long:536900000-536900100
}

leaves_no_bam_without_its_index() {
    ln -s /dev/full unindexed.bam.bai
    refuses 'cannot write unindexed\.bam\.bai: no space left' "$blend" -x map-hifi --sort -o unindexed.bam reference.fa hifi.fq
    [[ ! -e unindexed.bam ]] || die "the BAM is left"
}

writes_bam_to_a_pipe() {
    head -n 240 hifi.fq >few.fq
    "$blend" -ax map-hifi reference.fa few.fq | samtools view -u | samtools view >expected.sam
    for level in 0 1 9; do
        "$blend" -x map-hifi --bam --compress-level $level reference.fa few.fq | tee "level$level.bam" | samtools view | cmp - expected.sam
    done
    samtools quickcheck level?.bam
    [[ $(ls -S level?.bam) == level0.bam*level1.bam*level9.bam ]] || die "a higher level is no smaller: $(ls -l level?.bam)"
}

check "--sort orders and indexes long reads as samtools does" "samtools gzip" sorts_as_samtools map-hifi cat hifi.fq
check "--sort orders and indexes pairs as samtools does" "samtools gzip" sorts_as_samtools sr short_pairs
check "pysam finds through the index what it finds without" sniffles satisfies_pysam
check "a target past 512 Mb gets a CSI index" samtools indexes_a_long_target
if [[ -e /dev/full ]]; then
    check "a full disk under the index leaves no BAM" "" leaves_no_bam_without_its_index
fi
check "--bam writes to a pipe at any level" samtools writes_bam_to_a_pipe
