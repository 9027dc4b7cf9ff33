// Linked into the native executables for glibc, in place of the function that calls main. Since glibc 2.34, a program's start-up
// code asks for a new version of that function, and leaves the constructors to it. This calls the old version, which every glibc
// has, and which runs the constructors only if it is handed a function that does so.
#if defined(__x86_64__)
__asm__(".symver old_start_main, __libc_start_main@GLIBC_2.2.5");
#else
__asm__(".symver old_start_main, __libc_start_main@GLIBC_2.17");
#endif

typedef void constructor(int count, char **arguments, char **environment);

int old_start_main(void *entry, int count, char **arguments, constructor *construct, void *finish, void *finish_loader, void *stack_end);

// The linker puts these around the list of constructors.
extern constructor *__init_array_start[] __attribute__((visibility("hidden")));
extern constructor *__init_array_end[] __attribute__((visibility("hidden")));

static void run_constructors(int count, char **arguments, char **environment)
{
    for (constructor **next = __init_array_start; next != __init_array_end; next++)
        (*next)(count, arguments, environment);
}

int __wrap___libc_start_main(void *entry, int count, char **arguments, constructor *construct, void *finish, void *finish_loader,
                             void *stack_end)
{
    return old_start_main(entry, count, arguments, construct ? construct : run_constructors, finish, finish_loader, stack_end);
}
