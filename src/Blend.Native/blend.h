/* Blend's C interface. Link with -lblend.
 *
 * Any thread may call any function, and any number of threads may use one index at once. Strings end with a zero byte, and the
 * library keeps no pointer that it is given. Positions count from 0, and ends are exclusive.
 *
 * A function that fails returns NULL or -1, and sets errno: to EINVAL for a wrong argument or option, to ENOMEM if memory ran
 * out, and otherwise to EIO. blend_error() then says why. */
#ifndef BLEND_H
#define BLEND_H

#include <stdint.h>

/* The 1 of libblend.so.1. While it stays, releases only add functions, flags, and members at the end of blend_index. */
#define BLEND_ABI_VERSION 1

#ifdef __cplusplus
extern "C" {
#endif

/* An indexed reference. Only the library makes one, and its members last until blend_close. */
typedef struct blend_index {
    void *internal;
    const char *const *target_names;
    const int32_t *target_lengths;
    const char *warnings; /* A line for each doubt about the options or the input; usually empty. */
    int32_t target_count;
    int32_t seed_length;
    int32_t window;
} blend_index;

/* A read, or a pair of reads that face each other. Either case will do, and a byte that is no letter counts as N. */
typedef struct blend_query {
    const char *name; /* Decides among equally good hits, and tells an overlap which target is this read. It may be NULL. */
    const char *bases;
    const char *mate_bases; /* NULL for a single read. */
} blend_query;

/* One alignment: a line of PAF. */
typedef struct blend_hit {
    int32_t query;       /* Its place among the queries given, from 0. */
    int32_t read_number; /* 1 for bases, and 2 for mate_bases. */
    int32_t target;      /* Its place in target_names. */
    int32_t query_start, query_end; /* On the read as it was given. */
    int32_t target_start, target_end;
    int32_t strand;            /* 1, or -1 if the read's reverse complement is what matches. */
    int32_t transcript_strand; /* The ts tag as 1 or -1, or 0 if there is none. */
    int32_t is_primary;        /* 1 for the best hit of a stretch of the read, and 0 for a secondary one. */
    int32_t mapping_quality;
    int32_t matches, columns;
    int32_t edit_distance, score; /* The NM and AS tags. */
    int32_t cigar_count;
    const uint32_t *cigar; /* Along the target, without clips. As in BAM: length << 4 | place in "MIDNSHP=X". */
    const char *cs, *md;   /* The tags' values, or NULL unless the flags ask for them. */
} blend_hit;

/* With BLEND_DS, a hit's cs holds the ds tag, which is cs with brackets around the bases over which a gap could slide. */
enum { BLEND_CS = 1, BLEND_MD = 2, BLEND_DS = 4 };

/* The release, such as "0.3.0". */
const char *blend_version(void);

/* Why this thread's last failed call failed, in one line. It lasts until the thread's next failure. */
const char *blend_error(void);

/* Indexes a sequence file, or opens a saved index. The options are words of the command line followed by NULL, such as
 * {"-x", "map-hifi", "-d", "saved.idx", NULL}; or NULL for none. */
const blend_index *blend_open(const char *path, const char *const *options);

/* Indexes sequences that are in memory. A name is one word, and bases are letters. */
const blend_index *blend_build(const char *const *names, const char *const *bases, int32_t count, const char *const *options);

/* The same reference with more options, such as {"--for-only", NULL}, which cannot be those of seeding or loading. The two share
 * their memory, and each is closed on its own, in any order. */
const blend_index *blend_vary(const blend_index *index, const char *const *options);

/* Saves an index as -d does, but a failure leaves it usable. Returns 0. */
int blend_save(const blend_index *index, const char *path);

/* Maps on up to that many threads, the caller's among them, and returns the number of hits. *hits gets them in the order of the
 * reads, each read's best first, or NULL if there are none. Give it to blend_free. */
int64_t blend_map(const blend_index *index, const blend_query *queries, int32_t count, int32_t flags, int32_t threads, blend_hit **hits);

/* Frees the hits of one call, with their CIGARs and tags. NULL is allowed. */
void blend_free(blend_hit *hits);

/* Writes end - start letters of a target, each one of ACGTN, and no zero byte. Returns 0. */
int blend_bases(const blend_index *index, int32_t target, int32_t start, int32_t end, char *letters);

/* Frees an index that no thread is using. Its hits stay valid. NULL is allowed. */
void blend_close(const blend_index *index);

#ifdef __cplusplus
}
#endif

#endif
