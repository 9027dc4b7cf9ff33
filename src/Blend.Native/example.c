// Maps the read in the second argument to the reference in the first.  cc example.c -lblend
#include <blend.h>
#include <stdio.h>

static int fail(void)
{
    fprintf(stderr, "example: %s\n", blend_error());
    return 1;
}

int main(int argc, char **argv)
{
    if (argc != 3)
        return fputs("usage: example REFERENCE BASES\n", stderr), 1;

    const blend_index *index = blend_open(argv[1], (const char *[]){"-x", "map-hifi", NULL});
    if (!index)
        return fail();

    blend_query query = {.name = "query", .bases = argv[2]};
    blend_hit *hits;
    int64_t count = blend_map(index, &query, 1, 0, 1, &hits);
    if (count < 0)
        return fail();

    for (int64_t i = 0; i < count; i++) {
        const blend_hit *hit = &hits[i];
        printf("%s:%d-%d MAPQ %d ", index->target_names[hit->target], hit->target_start, hit->target_end, hit->mapping_quality);
        for (int op = 0; op < hit->cigar_count; op++)
            printf("%u%c", hit->cigar[op] >> 4, "MIDNSHP=X"[hit->cigar[op] & 15]);
        putchar('\n');
    }
    blend_free(hits);
    blend_close(index);
    return 0;
}
