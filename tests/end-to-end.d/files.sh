# shellcheck shell=bash disable=SC2154
# Sourced by tests/end-to-end: BAM in and out against samtools, and files as people have them.

# few_reads   The first HiFi reads, as FASTQ.
few_reads() {
    head -n 240 hifi.fq
}

# refuses PATTERN COMMAND...   The command fails, with one complaint that matches.
refuses() {
    if "${@:2}" >/dev/null 2>stderr.log; then
        die "exit code 0 from ${*:2}"
    fi
    [[ $(complaints stderr.log | wc -l) -eq 1 ]] || die "expected one complaint: $(cat stderr.log)"
    grep -q "$1" stderr.log || die "expected '$1': $(cat stderr.log)"
}

writes_bam() {
    { few_reads && printf '@short 1:N:0:ACGT\nACGTN\n+\nIIIII\n'; } >few.fq
    "$blend" -ax map-hifi -y -R '@RG\tID:x\tSM:y' reference.fa few.fq | samtools view -u - | samtools view >expected.sam
    "$blend" -x map-hifi -y -R '@RG\tID:x\tSM:y' -t3 -K100k -o direct.bam reference.fa few.fq
    samtools quickcheck direct.bam
    samtools view direct.bam | cmp - expected.sam
    grep -q 'CO:Z:1:N:0:ACGT$' expected.sam || die "the comment is lost"
    samtools sort -o direct.sorted.bam direct.bam
    samtools index direct.sorted.bam
}

# A substitution at every 20th base makes two operations each with --eqx.
writes_long_cigars() {
    awk 'BEGIN {
        srand(1); print ">long" >"long.fa"; print ">read" >"long-read.fa"
        for (i = 1; i <= 700000; i++) {
            base = int(4 * rand())
            printf "%s", substr("ACGT", base + 1, 1) >"long.fa"
            printf "%s", substr("ACGTA", base + 1 + (i % 20 == 0), 1) >"long-read.fa"
        }
    }'
    "$blend" -ax map-ont --eqx long.fa long-read.fa | grep -v '^@' | cut -f 1-10 >expected.sam
    (($(cut -f 6 expected.sam | head -n 1 | tr -d '0-9' | wc -c) > 65536)) || die "the CIGAR is too short to test"
    for moved in "" -L; do
        "$blend" -x map-ont --eqx $moved -o long.bam long.fa long-read.fa
        samtools view long.bam | cut -f 1-10 | cmp - expected.sam
    done
}

# Aligned BAM, with its reverse and supplementary records, gives what samtools fastq makes of it.
reads_bam() {
    few_reads | "$blend" -ax map-hifi -R '@RG\tID:x\tSM:y' reference.fa - | samtools sort -o aligned.bam
    # Its read group is declared as -R would do it, but each record's tag is carried over as -y does it, after the hit's own.
    samtools fastq aligned.bam | "$blend" -ax map-hifi -R '@RG\tID:x\tSM:y' reference.fa - | grep '^@' | grep -v '^@PG' >expected.sam
    samtools fastq -T RG aligned.bam | "$blend" -ax map-hifi -y reference.fa - | grep -v '^@' >>expected.sam
    "$blend" -ax map-hifi reference.fa aligned.bam | grep -v '^@PG' | cmp - expected.sam
    "$blend" -ax map-hifi reference.fa <(samtools view -u aligned.bam) | grep -v '^@PG' | cmp - expected.sam

    head -c "$(($(wc -c <aligned.bam) / 2))" aligned.bam >cut.bam
    refuses 'cut\.bam: .*truncated' "$blend" -x map-hifi reference.fa cut.bam
    refuses truncated "$blend" -x map-hifi reference.fa <(cat cut.bam)
}

# One read in two parts, the second reversed, has a call at every 100th C. samtools must place all where the parts lie.
keeps_modifications() {
    local genome first second read calls
    genome=$(grep -v '^>' reference.fa | tr -d '\n')
    first=${genome:1000:4000} second=$(rev <<<"${genome:12000:3000}" | tr ACGT TGCA)
    read=$first$second
    calls=$(($(tr -cd C <<<"$read" | wc -c) / 100))
    printf 'split\t4\t*\t0\t0\t*\t*\t0\t0\t%s\t*\tMM:Z:C+m%s;\tML:B:C,%s\n' \
        "$read" "$(printf ',99%.0s' $(seq "$calls"))" "$(seq -s, "$calls")" | samtools view -b -o split.bam

    for clip in "" -Y; do
        "$blend" -ax map-hifi $clip reference.fa split.bam | samtools sort | samtools mpileup -Q0 --output-mods - |
            cut -f 1,2,5 | grep '\[' >"calls$clip.txt"
    done
    [[ $(wc -l <calls.txt) -eq $calls ]] || die "samtools finds $(wc -l <calls.txt) of $calls calls"
    cmp calls.txt calls-Y.txt
}

reads_every_form() {
    few_reads >few.fq
    "$blend" -x map-hifi reference.fa few.fq >expected.paf
    [[ -s expected.paf ]] || die "no read mapped"
    "$blend" -x map-hifi <(zstd --long=31 <reference.fa) <(zstd <few.fq) | cmp - expected.paf
    "$blend" -x map-hifi <(iconv -t UTF-16 reference.fa) <(sed 's/$/\r/' few.fq | iconv -t UTF-16 | gzip -1) | cmp - expected.paf

    "$blend" -x map-hifi reference.fa <(gzip -1 <few.fq && head -c 10240 /dev/zero) | cmp - expected.paf

    tar -cf few.tar few.fq
    refuses 'few\.tar: .*tar -xOf' "$blend" reference.fa few.tar
    "$blend" -x map-hifi reference.fa <(tar -xOf few.tar) | cmp - expected.paf
}

# samtools writes both pipes in step, so neither reader may wait for more than the other takes in.
reads_compressed_mates_from_one_writer() {
    mkfifo mates{1,2}.fq.gz
    awk 'NR % 4 == 2 { for (i = 1; i + 100 < length($0); i += 100) for (flag = 77; flag <= 141; flag += 64)
        printf "p%d.%d\t%d\t*\t0\t0\t*\t*\t0\t0\t%s\t*\n", NR, i, flag, substr($0, i, 100) }' hifi.fq >mates.sam
    timeout 100 samtools fastq -1 mates1.fq.gz -2 mates2.fq.gz mates.sam &
    [[ $(timeout 100 "$blend" -ax sr -t1 reference.fa mates{1,2}.fq.gz | samtools view -c -F 0x900) -eq $(wc -l <mates.sam) ]] ||
        die "reads are lost"
}

takes_more_files_than_may_be_open() {
    local files=()
    printf 'r\t4\t*\t0\t0\t*\t*\t0\t0\tACGT\t*\n' | samtools view -b -o tiny.bam
    for _ in {1..300}; do files+=(tiny.bam); done
    ulimit -n 64
    [[ $("$blend" -a reference.fa "${files[@]}" | samtools view -c) -eq 300 ]] || die "reads are lost"
}

reports_a_full_disk() {
    ln -s /dev/full full.bam
    refuses 'cannot write full\.bam: no space left' "$blend" -x map-hifi -o full.bam reference.fa hifi.fq
}

# The limit is met by the output, and with little memory for sorting by the temporary file.
leaves_nothing_past_the_file_size_limit() {
    mkdir limited
    # Only under a runtime that compiles as it goes, which would meet the limit with a file of its own.
    export DOTNET_EnableWriteXorExecute=0
    ulimit -f 200
    refuses 'cannot write limited/out\.sam: file too large' "$blend" -ax map-hifi -o limited/out.sam reference.fa hifi.fq
    refuses 'cannot write limited/out\.bam: file too large' "$blend" -x map-hifi --sort -o limited/out.bam reference.fa hifi.fq
    refuses 'temporary file.*file too large' "$blend" -x map-hifi --sort --sort-memory 1M -o limited/out.bam reference.fa hifi.fq
    [[ -z $(ls -A limited) ]] || die "files are left: $(ls -A limited)"
}

# leaves_nothing_when_interrupted SIGNAL   The input is a pipe that stays open, so the run is still going when the signal comes.
leaves_nothing_when_interrupted() {
    local status=0
    rm -rf interrupted endless.fq
    mkdir interrupted
    mkfifo endless.fq
    ulimit -c 0
    # A background command ignores SIGINT, and so does all that it starts, which may include this whole script.
    env --default-signal="$1" "$blend" -x map-hifi -o interrupted/out.bam reference.fa endless.fq &
    exec 9>endless.fq
    few_reads >&9
    [[ -n $(ls -A interrupted) ]] || die "no output was begun"
    kill -s "$1" $!
    wait $! || status=$?
    ((status == 128 + $(kill -l "$1"))) || die "exit code $status"
    [[ -z $(ls -A interrupted) ]] || die "partial output is left: $(ls -A interrupted)"
}

reads_a_locked_file() {
    few_reads >few.fq
    flock few.fq "$blend" -x map-hifi reference.fa few.fq >locked.paf
    [[ -s locked.paf ]] || die "no records"
}

check "-o out.bam holds the records of the SAM output" samtools writes_bam
check "samtools restores a CIGAR of over 65535 operations from BAM" samtools writes_long_cigars
check "BAM queries give the result of their FASTQ" samtools reads_bam
check "samtools finds the same base modifications in hard- and soft-clipped records" samtools keeps_modifications
check "zstd, UTF-16 and process substitution give the plain file's result" "zstd gzip tar" reads_every_form
check "a file that a script has locked is read" flock reads_a_locked_file
check "compressed mates are read from two pipes with one writer" samtools reads_compressed_mates_from_one_writer
check "query files may outnumber the open-file limit" samtools takes_more_files_than_may_be_open
if [[ -e /dev/full ]]; then
    check "a full disk gives one error" "" reports_a_full_disk
fi
check "ulimit -f gives one error and leaves no file" "" leaves_nothing_past_the_file_size_limit
for signal in INT TERM XCPU USR1 USR2 ALRM; do
    check "SIG$signal leaves no partial file" "" leaves_nothing_when_interrupted "$signal"
done
