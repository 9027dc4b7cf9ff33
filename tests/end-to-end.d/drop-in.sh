# shellcheck shell=bash disable=SC2154 # tests/end-to-end sets $blend.
# Sourced by tests/end-to-end: tools that call minimap2 get what they expect.

# as_minimap2 FUNCTION   Runs it with a link of that name first on the PATH.
as_minimap2() {
    mkdir -p linked
    ln -sf "$blend" linked/minimap2
    PATH=$PWD/linked:$PATH "$@"
}

passes_for_minimap2() {
    [[ $(minimap2 --version) == 2.30* ]] || die "the link's version is $(minimap2 --version)"
    [[ $("$blend" --version) != 2.30* ]] || die "under its own name, the version is minimap2's too"
    minimap2 -ax asm5 reference.fa donor.fa >linked.sam
    grep -q $'^@PG\tID:blend\tPN:blend\tVN:'"$("$blend" --version)"$'\t' linked.sam || die "$(grep '^@PG' linked.sam)"
}

# bases_of FILE   Of its last sequence.
bases_of() {
    awk '/^>/ { bases = ""; next } { bases = bases $0 } END { print bases }' "$1"
}

# wrong_words FILE   How many of the 21-mers in FILE the donor lacks. No aligner has a say in this measure.
wrong_words() {
    awk 'NR == 1 { for (i = length($0) - 20; i > 0; i--) known[substr($0, i, 21)]; next }
         { for (i = length($0) - 20; i > 0; i--) wrong += !(substr($0, i, 21) in known) }
         END { print wrong + 0 }' <(bases_of donor.fa) <(bases_of "$1")
}

polishes_with_racon() {
    local before after length
    # A short piece, since racon is slow, with a substitution, a deletion and an insertion in every 150 bases.
    bases_of donor.fa | cut -c 50001-60000 | fold -w 50 | awk '
        BEGIN { print ">draft" }
        { print (NR % 3 == 0 ? (/^A/ ? "C" : "A") substr($0, 2) : NR % 3 == 1 ? substr($0, 2) : "G" $0) }' >draft.fa
    minimap2 -x map-ont draft.fa ont.fq >draft.paf
    racon ont.fq draft.paf draft.fa >polished.fa 2>racon.log || die "racon failed: $(tail -n 3 racon.log)"

    before=$(wrong_words draft.fa) after=$(wrong_words polished.fa) length=$(bases_of polished.fa | wc -c)
    echo "wrong 21-mers: $before in the draft, $after in the polished $length bases"
    ((length > 9900 && length < 10100 && before > 3000 && 10 * after < before))
}

# Debian lacks paftools.js. Its "call" reads variants from the cs tags of an assembly's alignment, as this does.
spells_out_variants_in_cs() {
    minimap2 -cx asm5 --cs reference.fa donor.fa >assembly.paf
    awk -F '\t' '
        NR == FNR { if ($3 != "INV") planted[$1, $3, $4] = $2; next }
        /\ttp:A:[PI]/ && match($0, /\tcs:Z:[^\t]*/) {
            cs = substr($0, RSTART + 6, RLENGTH - 6); position = $8; consumed = 0
            for (; match(cs, /^(:[0-9]+|\*[a-z][a-z]|[-+][a-z]+)/); cs = substr(cs, RLENGTH + 1)) {
                kind = substr(cs, 1, 1)
                size = kind == ":" ? substr(cs, 2, RLENGTH - 1) + 0 : kind == "*" ? 1 : RLENGTH - 1
                variant = $6 SUBSEP (kind == "+" ? "INS" : "DEL") SUBSEP size
                if (kind ~ /[-+]/ && variant in planted && (position - planted[variant]) ^ 2 <= 400) called[variant]
                if (kind != "+") position += size
                if (kind != "-") consumed += size
            }
            if (cs != "" || position != $9 || consumed != $4 - $3) { print "cs and the coordinates disagree on line", FNR; wrong++ }
        }
        END {
            for (variant in planted) {
                count++
                if (!(variant in called)) { print "not called: the variant at", planted[variant]; wrong++ }
            }
            exit count == 0 || wrong > 0
        }' variants.tsv assembly.paf
}

check "linked as minimap2, it gives that version, and @PG names Blend" "" as_minimap2 passes_for_minimap2
check "racon polishes a draft from map-ont" racon as_minimap2 polishes_with_racon
check "the cs tags of asm5 hold the planted insertions and deletions" "" as_minimap2 spells_out_variants_in_cs
