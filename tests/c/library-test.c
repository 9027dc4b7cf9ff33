// What a C program sees of the library and a Python program does not: wrong calls, errno, and the layout of the results.
#include <blend.h>
#include <errno.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define EXPECT(condition) \
    ((condition) ? (void)0 : (fprintf(stderr, "line %d: not %s (last error: %s)\n", __LINE__, #condition, blend_error()), exit(1)))
#define FAILED(code, words) (errno == (code) && strstr(blend_error(), words))
#define WORDS(...) ((const char *[]){__VA_ARGS__, NULL})

static char first[5001], second[3001];

static void fill_at_random(char *bases, size_t length)
{
    for (size_t i = 0; i < length; i++)
        bases[i] = "ACGT"[rand() >> 8 & 3];
}

static void *has_no_error(void *unused)
{
    EXPECT(!*blend_error());
    return unused;
}

static void refuses_to_open(void)
{
    EXPECT(!blend_open("no such file", NULL) && FAILED(EIO, "no such file"));
    EXPECT(!blend_open(NULL, NULL) && FAILED(EINVAL, "path is NULL"));
    EXPECT(!blend_open("x", WORDS("--sort")) && FAILED(EINVAL, "--sort is an option of the command line only"));
    EXPECT(!blend_open("x", WORDS("-x", "sr", "reads.fq")) && FAILED(EINVAL, "'reads.fq' is no option"));
    EXPECT(!blend_open("x", WORDS("-k")) && FAILED(EINVAL, "-k"));
    EXPECT(!blend_build(WORDS("two words"), WORDS(first), 1, NULL) && FAILED(EIO, "one word"));
    EXPECT(!blend_build(WORDS("a", "b"), WORDS(first), 2, NULL) && FAILED(EINVAL, "sequence is NULL"));
    EXPECT(!blend_build(WORDS("a"), WORDS(first), 1, WORDS("-d", "no such folder/x")) && FAILED(EIO, "no such folder"));

    pthread_t other;
    EXPECT(!pthread_create(&other, NULL, has_no_error, NULL) && !pthread_join(other, NULL));
}

static void refuses_wrong_calls(const blend_index *index)
{
    blend_query queries[] = {{.bases = first}, {.bases = NULL}};
    blend_hit *hits;
    char letters[8];
    EXPECT(blend_map(index, queries, 2, 0, 2, &hits) == -1 && !hits && FAILED(EINVAL, "query 1"));
    EXPECT(blend_map(NULL, queries, 1, 0, 1, &hits) == -1 && FAILED(EINVAL, "NULL"));
    EXPECT(blend_map(index, queries, 1, 0, 1, NULL) == -1 && FAILED(EINVAL, "NULL"));
    EXPECT(blend_map(index, queries, -1, 0, 1, &hits) == -1 && FAILED(EINVAL, "negative"));
    EXPECT(blend_map(index, queries, 1, 8, 1, &hits) == -1 && FAILED(EINVAL, "flag"));
    EXPECT(blend_bases(index, 2, 0, 1, letters) == -1 && FAILED(EINVAL, "no target"));
    EXPECT(blend_bases(index, 1, 2999, 3001, letters) == -1 && FAILED(EINVAL, "within"));
}

static void varies_and_saves(void)
{
    const blend_index *index = blend_build(WORDS("first"), WORDS(first), 1, NULL), *reverse = blend_vary(index, WORDS("--rev-only"));
    EXPECT(!blend_vary(index, WORDS("-k21")) && FAILED(EINVAL, "-k cannot change"));
    EXPECT(!blend_vary(NULL, NULL) && FAILED(EINVAL, "NULL"));
    EXPECT(blend_save(index, "no such folder/x") == -1 && FAILED(EIO, "no such folder"));

    blend_query query = {.bases = first + 4000};
    blend_hit *hits;
    EXPECT(blend_map(index, &query, 1, BLEND_DS, 1, &hits) == 1 && !strcmp(hits->cs, ":1000"));
    blend_free(hits);
    blend_close(index);
    EXPECT(reverse && blend_map(reverse, &query, 1, 0, 1, &hits) == 0 && blend_save(reverse, "varied.idx") == 0);
    blend_close(reverse);

    EXPECT((index = blend_open("varied.idx", NULL)) && index->target_lengths[0] == 5000);
    blend_close(index);
}

int main(void)
{
    fill_at_random(first, sizeof first - 1);
    fill_at_random(second, sizeof second - 1);
    refuses_to_open();
    varies_and_saves();

    const blend_index *index = blend_build(WORDS("first", "second"), WORDS(first, second), 2, WORDS("-k19", "-w7", "-G1k"));
    EXPECT(index && index->target_count == 2 && index->seed_length == 19 && index->window == 7);
    EXPECT(!strcmp(index->target_names[1], "second") && index->target_lengths[1] == 3000);
    EXPECT(strstr(index->warnings, "-G has no effect"));
    refuses_wrong_calls(index);

    char letters[] = "......";
    EXPECT(blend_bases(index, 1, 2995, 3000, letters) == 0 && !strncmp(letters, second + 2995, 5) && letters[5] == '.');

    blend_query queries[] = {{.bases = ""}, {.bases = second + 2000}, {.name = "pair", .bases = first + 4001, .mate_bases = second}};
    blend_hit *hits;
    EXPECT(blend_map(index, queries, 1, 0, 1, &hits) == 0 && !hits);
    EXPECT(blend_map(index, queries, 3, BLEND_MD, 3, &hits) == 3);
    blend_close(index);
    EXPECT(hits[0].query == 1 && hits[0].target == 1 && hits[0].target_start == 2000 && hits[0].score == 2000 && hits[0].is_primary);
    EXPECT(hits[1].query == 2 && hits[1].read_number == 1 && hits[1].cigar_count == 1 && hits[1].cigar[0] == 999 << 4);
    EXPECT(hits[2].read_number == 2 && !hits[2].cs && !strcmp(hits[2].md, "3000") && (uintptr_t)hits[2].cigar % sizeof(uint32_t) == 0);
    blend_free(hits);
    blend_free(NULL);
    blend_close(NULL);
    puts(blend_version());
    return 0;
}
