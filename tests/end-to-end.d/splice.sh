# shellcheck shell=bash disable=SC2154
# Sourced by tests/end-to-end: StringTie builds planted transcripts from spliced alignments.

# Writes genes.fa, cdna.fa with 4 % errors and poly-A tails, and planted.txt with each transcript's strand and introns.
# The genes alternate between the strands, and every third has a second transcript that skips an exon.
plant_transcripts() {
    awk '
        # The Park-Miller generator, whose products are exact in any awk.
        function below(bound) { state = (state * 16807) % 2147483647; return state % bound }
        function bases(count,    text) { while (count-- > 0) text = text letter[below(4) + 1]; return text }
        function reversed(text,    i, result) {
            for (i = length(text); i > 0; i--) result = result partner[substr(text, i, 1)]
            return result
        }
        function noisy(text,    i, roll, result) {
            for (i = 1; i <= length(text); i++) {
                roll = below(300)
                result = result (roll < 4 ? "" : roll < 9 ? bases(1) : roll < 13 ? bases(1) substr(text, i, 1) : substr(text, i, 1))
            }
            return result
        }
        function put(text) { print text > "genes.fa"; at += length(text) }
        function transcribe(skipped,    i, previous, text, introns, read) {
            for (i = 1; i <= exons; i++) {
                if (i == skipped) continue
                if (previous) introns = introns " " end[previous] "-" start[i]
                text = text exon[i]
                previous = i
            }
            print (minus ? "-" : "+") introns > "planted.txt"
            text = (minus ? reversed(text) : text) "AAAAAAAAAAAAAAAAAAAAAAAAA"
            for (i = 0; i < 20; i++) {
                read = noisy(text)
                print ">read" ++reads "\n" (i % 2 ? reversed(read) : read) > "cdna.fa"
            }
        }
        BEGIN {
            state = 20251
            split("A C G T", letter)
            for (i = 1; i <= 4; i++) partner[letter[i]] = letter[5 - i]
            print ">genes" > "genes.fa"
            for (gene = 0; gene < 12; gene++) {
                minus = gene % 2
                exons = 3 + below(4)
                put(bases(2000))
                for (i = 1; i <= exons; i++) {
                    if (i > 1) {
                        donor = gene == 4 && i == 2 ? "GCAAG" : "GTAAG"
                        put(minus ? "CTGAA" : donor)
                        for (lines = gene == 7 && i == 2 ? 1000 : 1 + below(30); lines > 0; lines--) put(bases(100))
                        put(minus ? reversed(donor) : "TTCAG")
                    }
                    start[i] = at
                    put(exon[i] = bases(60 + below(200)))
                    end[i] = at
                }
                transcribe(0)
                if (gene % 3 == 0) transcribe(2)
            }
            put(bases(2000))
        }'
}

builds_planted_transcripts() {
    plant_transcripts
    "$blend" -ax splice genes.fa cdna.fa | samtools sort -o cdna.bam
    stringtie -L -o built.gtf cdna.bam
    awk -F '\t' '
        $3 == "transcript" { printf "%s%s", built++ ? "\n" : "", $7; end = 0 }
        $3 == "exon" { if (end) printf " %d-%d", end, $4 - 1; end = $5 }
        END { print "" }' built.gtf | sort >built.txt
    sort planted.txt | diff - built.txt || die "the transcripts differ from the planted ones"
}

check "StringTie builds the planted transcripts from splice" "samtools stringtie" builds_planted_transcripts
