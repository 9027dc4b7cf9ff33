// Linked into the native executables for Linux. Schedulers limit a job's address space (ulimit -v), which counts memory that is only
// reserved. Left alone, .NET reserves half of the limit, and the C library 72 MB for each thread. Both decide before any C# runs.
#define _GNU_SOURCE
#include <fnmatch.h>
#include <malloc.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#define MB ((rlim_t)1 << 20)

// The program, the smallest heap and the first threads. With less, .NET fails without a word.
static const rlim_t least_limit = 100 * MB;

static const rlim_t least_heap = 64 * MB, largest_heap = 256 * 1024 * MB;

// What .NET gives a thread where the C library's default is small.
static const size_t stack_size = 3 * MB / 2;

static rlim_t limit_on(int resource)
{
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 ? limit.rlim_cur : RLIM_INFINITY;
}

static void refuse_if_too_low(rlim_t limit, const char *flag)
{
    if (limit >= least_limit)
        return;
    fprintf(stderr, "blend: out of memory: ulimit %s allows %d MB, and starting takes %d\n",
            flag, (int)(limit / MB), (int)(least_limit / MB));
    _exit(1);
}

static void reserve_little_for_threads(void)
{
#ifdef M_ARENA_MAX
    mallopt(M_ARENA_MAX, 1);
#endif
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) == 0 && pthread_attr_setstacksize(&attributes, stack_size) == 0)
        pthread_setattr_default_np(&attributes);
}

static bool has_assembly_preset(void)
{
    FILE *arguments = fopen("/proc/self/cmdline", "r");
    if (!arguments)
        return false;
    char *word = NULL;
    size_t room = 0;
    bool found = false;
    while (!found && getdelim(&word, &room, '\0', arguments) > 0)
        found = (fnmatch("asm[0-9]*", word, 0) == 0 || fnmatch("-*xasm[0-9]*", word, 0) == 0) && !strchr(word, '.');
    free(word);
    fclose(arguments);
    return found;
}

// The index, the reads and the sorter's records lie outside .NET's heap. It holds the threads' scratch memory, which contigs make large.
static void reserve_heap(rlim_t limit)
{
    rlim_t heap = limit / (has_assembly_preset() ? 2 : 3) / MB * MB;
    char text[32];
    snprintf(text, sizeof text, "%llx", (unsigned long long)(heap < least_heap ? least_heap : heap > largest_heap ? largest_heap : heap));
    setenv("DOTNET_GCRegionRange", text, 0);
    // The smallest regions, since each kind of object reserves up to eight at a time.
    setenv("DOTNET_GCRegionSize", "100000", 0);
    // Without the tables of concurrent collection, .NET 10 leaves the last page of another table unusable, and crashes when the heap
    // is nearly full. Program.cs turns such collections off again.
    setenv("DOTNET_gcConcurrent", "1", 0);
}

__attribute__((constructor)) static void fit_memory_limit(void)
{
    rlim_t address_space = limit_on(RLIMIT_AS), data = limit_on(RLIMIT_DATA);
    refuse_if_too_low(address_space, "-v");
    refuse_if_too_low(data, "-d");
    if (address_space != RLIM_INFINITY || data != RLIM_INFINITY)
        reserve_little_for_threads();
    if (address_space != RLIM_INFINITY)
        reserve_heap(address_space);
}
