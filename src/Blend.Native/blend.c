// The functions of blend.h. Each hands its work to Exports.cs, which returns 0 or a value for errno.
#include "blend.h"
#include "runtime.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

int managed_open(const char *path, const char *const *options, const blend_index **index);
int managed_build(const char *const *names, const char *const *bases, int32_t count, const char *const *options, const blend_index **index);
int managed_vary(const blend_index *index, const char *const *options, const blend_index **varied);
int managed_save(const blend_index *index, const char *path);
int managed_map(const blend_index *index, const blend_query *queries, int32_t count, int32_t flags, int32_t threads, blend_hit **hits,
                int64_t *hit_count);
int managed_bases(const blend_index *index, int32_t target, int32_t start, int32_t end, char *letters);
int managed_close(const blend_index *index);

// Room for the longest path, and its reason.
static _Thread_local char last_error[4096 + 512];

// Exports.cs calls this too.
void set_last_error(const char *reason)
{
    snprintf(last_error, sizeof last_error, "%s", reason);
}

static int enter(void)
{
    const char *refusal = enter_runtime();
    if (refusal) {
        set_last_error(refusal);
        errno = EIO;
    }
    return !refusal;
}

static int leave(int error)
{
    leave_runtime();
    if (error)
        errno = error;
    return !error;
}

const char *blend_version(void)
{
    return BLEND_VERSION;
}

const char *blend_error(void)
{
    return last_error;
}

const blend_index *blend_open(const char *path, const char *const *options)
{
    const blend_index *index;
    return enter() && leave(managed_open(path, options, &index)) ? index : NULL;
}

const blend_index *blend_build(const char *const *names, const char *const *bases, int32_t count, const char *const *options)
{
    const blend_index *index;
    return enter() && leave(managed_build(names, bases, count, options, &index)) ? index : NULL;
}

const blend_index *blend_vary(const blend_index *index, const char *const *options)
{
    const blend_index *varied;
    return enter() && leave(managed_vary(index, options, &varied)) ? varied : NULL;
}

int blend_save(const blend_index *index, const char *path)
{
    return enter() && leave(managed_save(index, path)) ? 0 : -1;
}

int64_t blend_map(const blend_index *index, const blend_query *queries, int32_t count, int32_t flags, int32_t threads, blend_hit **hits)
{
    int64_t hit_count;
    if (hits)
        *hits = NULL;
    return enter() && leave(managed_map(index, queries, count, flags, threads, hits, &hit_count)) ? hit_count : -1;
}

void blend_free(blend_hit *hits)
{
    free(hits);
}

int blend_bases(const blend_index *index, int32_t target, int32_t start, int32_t end, char *letters)
{
    return enter() && leave(managed_bases(index, target, start, end, letters)) ? 0 : -1;
}

void blend_close(const blend_index *index)
{
    if (index && enter())
        leave(managed_close(index));
}
