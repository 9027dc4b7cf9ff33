// Makes the .NET runtime a good guest in another program: it starts on the first call, leaves the program's signals alone, and
// survives fork. The linker sends the calls of a function NAME to __wrap_NAME here, and those of __real_NAME to the function itself.
//
// .NET does not expect fork, which copies only the calling thread. Its garbage collector keeps a list of every thread that has run
// C#, waits for each to stop, and reads its stack and thread-local data. So two things must hold in the child:
// 1. No lost thread was running C#. A fork waits until none is, and holds back new calls.
// 2. The lost threads' memory stays as it was. glibc would give it to the child's new threads, and is told that it is still in use.
#define _GNU_SOURCE
#include "runtime.h"

#include <pthread.h>
#include <signal.h>
#include <stdbool.h>
#include <stddef.h>
#include <sys/prctl.h>

void managed_start(void);
void managed_call_finalizer_to_wait(void);
void __real__Z15PalAttachThreadPv(void *thread);
void __real__Z21RuntimeThreadShutdownPv(void *thread);

// A thread on the runtime's list.
struct thread {
    struct thread *next;
    bool is_callers;  // Made by the program, not by the runtime.
    int *alive_word;  // The word that the kernel clears when the thread ends, by which glibc knows that its memory is free.
    int alive_value;
};

static _Thread_local struct thread self;

// Held while the runtime starts, and during a fork.
static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;

// Guards all that follows.
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static struct thread *threads;
static bool is_forking, has_finalizer, is_finalizer_waiting;
static const char *refusal;

// The threads that may be running C#: the program's during a call and while they end, and the runtime's own all their lives.
static int running;

static void add_running(int change)
{
    pthread_mutex_lock(&lock);
    running += change;
    if (is_forking)
        pthread_cond_broadcast(&changed);
    pthread_mutex_unlock(&lock);
}

void __wrap__Z15PalAttachThreadPv(void *thread)
{
    __real__Z15PalAttachThreadPv(thread);
    pthread_mutex_lock(&lock);
    if (prctl(PR_GET_TID_ADDRESS, &self.alive_word, 0, 0, 0) != 0)
        self.alive_word = NULL;
    self.next = threads;
    threads = &self;
    running += !self.is_callers;
    pthread_mutex_unlock(&lock);
}

void __wrap__Z21RuntimeThreadShutdownPv(void *thread)
{
    add_running(self.is_callers);
    __real__Z21RuntimeThreadShutdownPv(thread);
    pthread_mutex_lock(&lock);
    struct thread **link = &threads;
    while (*link && *link != &self)
        link = &(*link)->next;
    if (*link)
        *link = self.next;
    pthread_mutex_unlock(&lock);
    add_running(-1);
}

// The runtime's one lasting thread runs finalizers, at times of its own. Exports.cs makes it come here before a fork.
void wait_out_fork(void)
{
    pthread_mutex_lock(&lock);
    is_finalizer_waiting = true;
    pthread_cond_broadcast(&changed);
    while (is_forking)
        pthread_cond_wait(&changed, &lock);
    is_finalizer_waiting = false;
    pthread_mutex_unlock(&lock);
}

static void before_fork(void)
{
    pthread_mutex_lock(&turn);
    pthread_mutex_lock(&lock);
    is_forking = true;
    pthread_mutex_unlock(&lock);
    self.is_callers = true;
    if (has_finalizer)
        managed_call_finalizer_to_wait();
    pthread_mutex_lock(&lock);
    while (has_finalizer ? running > 1 || !is_finalizer_waiting : running > 0)
        pthread_cond_wait(&changed, &lock);
    for (struct thread *thread = threads; thread; thread = thread->next)
        thread->alive_value = thread->alive_word ? *thread->alive_word : 0;
}

static void after_fork_in_parent(void)
{
    is_forking = false;
    pthread_cond_broadcast(&changed);
    pthread_mutex_unlock(&lock);
    pthread_mutex_unlock(&turn);
}

static void after_fork_in_child(void)
{
    bool is_listed = false;
    for (struct thread *thread = threads; thread; thread = thread->next) {
        is_listed |= thread == &self;
#ifdef __GLIBC__
        if (thread != &self && thread->alive_word)
            *thread->alive_word = thread->alive_value;
        else if (thread != &self)
            refusal = "this system lacks PR_GET_TID_ADDRESS, which mapping after fork needs; start a new process instead";
#endif
    }
    self.next = NULL;
    threads = is_listed ? &self : NULL;
    running = 0;
    has_finalizer = false;
    changed = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    after_fork_in_parent();
}

// On a processor that lacks the instructions, the runtime would abort the program.
static const char *check_processor(void)
{
#ifdef __x86_64__
    __builtin_cpu_init();
    if (!__builtin_cpu_supports("sse4.2") || !__builtin_cpu_supports("popcnt"))
        return "this processor lacks SSE4.2 or POPCNT, which every native build needs";
#endif
#ifdef NEEDS_AVX2
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi") || !__builtin_cpu_supports("bmi2")
        || !__builtin_cpu_supports("fma"))
        return "this build needs AVX2, BMI and FMA, and this processor lacks some; build Blend from source on this machine";
#endif
    return NULL;
}

__attribute__((constructor)) static void on_load(void)
{
    refusal = check_processor();
    pthread_atfork(before_fork, after_fork_in_parent, after_fork_in_child);
}

static void start(void)
{
    // The runtime would ignore SIGPIPE for the whole program.
    struct sigaction on_closed_pipe;
    pthread_mutex_lock(&turn);
    sigaction(SIGPIPE, NULL, &on_closed_pipe);
    managed_start();
    sigaction(SIGPIPE, &on_closed_pipe, NULL);
    has_finalizer = true;
    pthread_mutex_unlock(&turn);
}

const char *enter_runtime(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    if (refusal)
        return refusal;
    self.is_callers = true;
    pthread_once(&once, start);
    pthread_mutex_lock(&lock);
    while (is_forking)
        pthread_cond_wait(&changed, &lock);
    running++;
    pthread_mutex_unlock(&lock);
    return NULL;
}

void leave_runtime(void)
{
    add_running(-1);
}

// While a file is being saved, Blend asks to hear of signals, so as to remove it. .NET would then take over SIGINT, SIGCHLD and the
// terminal for good. In a library they are the program's, so these report success and do nothing.
int __wrap_SystemNative_InitializeTerminalAndSignalHandling(void) { return 1; }
int __wrap_SystemNative_EnablePosixSignalHandling(int number) { return (void)number, 1; }
void __wrap_SystemNative_DisablePosixSignalHandling(int number) { (void)number; }
