// Linked into the native executables for x86-64. On a processor that lacks their instructions, .NET aborts before any
// C# runs, and names neither what is missing nor what to do. A constructor runs earlier still.
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static void refuse(const char *reason)
{
    fprintf(stderr, "blend: %s\n", reason);
    _exit(1);
}

#ifdef NEEDS_AVX2
// A package that may land on any processor holds both builds side by side. Returns only if the portable one is not there.
static void hand_over_to_portable_build(char **arguments)
{
// Only glibc gives a constructor the program's arguments.
#ifdef __GLIBC__
    static const char suffix[] = "-portable";
    char path[PATH_MAX + sizeof suffix];
    ssize_t length = readlink("/proc/self/exe", path, PATH_MAX);
    if (length <= 0)
        return;
    memcpy(path + length, suffix, sizeof suffix);
    execv(path, arguments);
#endif
}
#endif

__attribute__((constructor)) static void check_processor(int count, char **arguments)
{
    __builtin_cpu_init();
    if (!__builtin_cpu_supports("sse4.2") || !__builtin_cpu_supports("popcnt"))
        refuse("this processor lacks SSE4.2 or POPCNT, which every native build needs; "
               "in a virtual machine, pass the host's processor through");
#ifdef NEEDS_AVX2
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma"))
        return;
    hand_over_to_portable_build(arguments);
    refuse("this build needs AVX2, BMI and FMA, and this processor lacks some; use the portable build: "
           "the linux-x64-portable archive, or scripts/install --portable");
#endif
}
