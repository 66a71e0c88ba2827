// Runs a program on a thread of its own, and catches its traps.

#include "host.h"

#include <errno.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define MAX_SERVICES 256
// How long output may wait in its buffer while the program computes.
#define FLUSH_NANOSECONDS 40000000
// Tells a program's thread to flush. Nothing else sends it, and by default it is ignored.
#define FLUSH_SIGNAL SIGURG

// The words just below address 0. `State` in state.rs is its twin.
struct state {
    service services[MAX_SERVICES];
    uint64_t steps, request[4];
    uint32_t runs[64][2], free[2], heap_end, memory_end;
};

// state.rs and mod.rs assert the same of the twins.
_Static_assert(sizeof(struct state) == 2616 && sizeof(struct ending) == 40 && sizeof(struct world) == 16,
               "a struct that Rust shares has changed");

struct run {
    const char *code;
    const struct image *image;
    struct space space;
    struct console console;
    struct ending ending;
    sigjmp_buf escape;
    pthread_mutex_t lock;
    pthread_cond_t ended;
    int has_ended;
};

static _Thread_local struct run *current;

static const int TRAP_SIGNALS[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGTRAP};
static struct sigaction earlier_actions[NSIG];

static struct position interrupted_at(const ucontext_t *context) {
#if defined(__linux__) && defined(__x86_64__)
    uintptr_t counter = context->uc_mcontext.gregs[REG_RIP], frame = context->uc_mcontext.gregs[REG_RBP];
#elif defined(__linux__) && defined(__aarch64__)
    uintptr_t counter = context->uc_mcontext.pc, frame = context->uc_mcontext.regs[29];
#elif defined(__APPLE__) && defined(__x86_64__)
    uintptr_t counter = context->uc_mcontext->__ss.__rip, frame = context->uc_mcontext->__ss.__rbp;
#elif defined(__APPLE__) && defined(__aarch64__)
    uintptr_t counter = context->uc_mcontext->__ss.__pc, frame = context->uc_mcontext->__ss.__fp;
#else
#error "the native target does not know this system's signal contexts"
#endif
    return (struct position){(const char *)counter, (const struct frame *)frame};
}

static uintptr_t offset_in_code(struct position position) {
    return (uintptr_t)position.instruction - (uintptr_t)current->code;
}

static _Noreturn void stop_at(struct position position, struct ending ending) {
    ending.callers = current->ending.callers;
    splc_find_calls(current->code, current->image, current->space.stack, position, &ending);
    current->ending = ending;
    siglongjmp(current->escape, 1);
}

static void on_trap(int number, siginfo_t *info, void *context) {
    if (current) {
        enum taking taking = splc_take_page(&current->space, info->si_addr);
        if (taking == TAKEN) {
            return;
        }
        if (taking == NOT_GRANTED) {
            stop_at((struct position){0}, (struct ending){.reason = REFUSED});
        }
        struct position position = interrupted_at(context);
        if ((uintptr_t)info->si_addr - (uintptr_t)(current->space.stack.start - GUARD) < GUARD) {
            stop_at(position, (struct ending){.reason = STACK_OVERFLOW});
        }
        if (offset_in_code(position) < current->image->code_bytes) {
            stop_at(position, (struct ending){.reason = TRAPPED, .detail = (uint32_t)offset_in_code(position)});
        }
    }
    // This is no trap of a program's, so it goes where it would have gone without us.
    const struct sigaction *earlier = &earlier_actions[number];
    if (earlier->sa_flags & SA_SIGINFO) {
        earlier->sa_sigaction(number, info, context);
    } else {
        sigaction(number, earlier, NULL);
        raise(number);
    }
}

// libc is safe to use here as long as it is the program's own code that has been interrupted.
static void on_flush(int number, siginfo_t *info, void *context) {
    (void)number, (void)info;
    if (current && offset_in_code(interrupted_at(context)) < current->image->code_bytes &&
        fflush(current->console.output) == EOF) {
        stop_at((struct position){0}, (struct ending){.reason = OUTPUT_FAILED, .detail = (uint32_t)errno});
    }
}

static void catch_signals(void) {
    struct sigaction action = {.sa_sigaction = on_trap, .sa_flags = SA_SIGINFO | SA_ONSTACK | SA_RESTART};
    for (size_t index = 0; index < sizeof TRAP_SIGNALS / sizeof *TRAP_SIGNALS; index++) {
        sigaction(TRAP_SIGNALS[index], &action, &earlier_actions[TRAP_SIGNALS[index]]);
    }
    action.sa_sigaction = on_flush;
    sigaction(FLUSH_SIGNAL, &action, NULL);
}

// Leaves the program, wherever it is.
_Noreturn void splc_stop(struct ending ending) {
    stop_at((struct position){.frame = __builtin_frame_address(0)}, ending);
}

// Every host call starts here. The stack must run out now rather than in the middle of libc.
struct console *splc_enter_host(void) {
    uintptr_t lowest = (uintptr_t)__builtin_frame_address(0) - HOST_STACK;
    if (lowest < (uintptr_t)current->space.stack.start) {
        splc_stop((struct ending){.reason = STACK_OVERFLOW});
    }
    if (current->space.is_lazy) {
        (void)*(volatile char *)lowest;
    }
    return &current->console;
}

static void *run_thread(void *argument) {
    struct run *run = current = argument;
    struct region signal_stack = run->space.signal_stack;
    sigaltstack(&(stack_t){.ss_sp = signal_stack.start, .ss_size = signal_stack.bytes}, NULL);
    if (sigsetjmp(run->escape, 1) == 0) {
        void (*entry)(char *) = (void (*)(char *))(run->code + run->image->entry);
        entry(run->space.base);
    }
    pthread_mutex_lock(&run->lock);
    run->has_ended = 1;
    pthread_cond_signal(&run->ended);
    pthread_mutex_unlock(&run->lock);
    return NULL;
}

// Gives zero, or a value of `errno`.
static int prepare(struct run *run, uint64_t steps) {
    const struct image *image = run->image;
    run->console.space = &run->space;
    run->console.memory = (int32_t *)run->space.base;
    struct state *state = (struct state *)run->space.base - 1;
    *state = (struct state){.steps = steps};
    const char **callees = (const char **)state - image->callee_count;
    for (size_t index = 0; index < image->callee_count; index++) {
        callees[index] = run->code + image->callees[index];
    }
    const char *keyword = (const char *)image + image->keywords;
    for (size_t index = 0; *keyword; index++, keyword += strlen(keyword) + 1) {
        if (index == MAX_SERVICES || !(state->services[index] = splc_find_service(keyword))) {
            return ENOSYS;
        }
    }
    run->ending.callers = malloc((image->site_count + 1) * sizeof(struct caller));
    return run->ending.callers ? 0 : ENOMEM;
}

// Output must be seen even if the program then loops until it is killed.
static void flush_until_the_end(struct run *run, pthread_t thread) {
    pthread_mutex_lock(&run->lock);
    while (!run->has_ended) {
        struct timespec until;
        clock_gettime(CLOCK_REALTIME, &until);
        until.tv_nsec += FLUSH_NANOSECONDS;
        until.tv_sec += until.tv_nsec / 1000000000;
        until.tv_nsec %= 1000000000;
        if (pthread_cond_timedwait(&run->ended, &run->lock, &until) == ETIMEDOUT && !run->has_ended) {
            pthread_kill(thread, FLUSH_SIGNAL);
        }
    }
    pthread_mutex_unlock(&run->lock);
}

// Gives zero, or a value of `errno`.
static int run_to_the_end(struct run *run) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, catch_signals);
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    int error = pthread_attr_setstack(&attributes, run->space.stack.start, run->space.stack.bytes);
    if (!error) {
        error = pthread_create(&thread, &attributes, run_thread, run);
    }
    pthread_attr_destroy(&attributes);
    if (!error && run->console.output == stdout) {
        flush_until_the_end(run, thread);
    }
    return error ? error : pthread_join(thread, NULL);
}

// Whether a message would be seen straight after the program's output.
static int errors_follow_output(void) {
    struct stat output, errors;
    return isatty(STDERR_FILENO) ||
           (fstat(STDOUT_FILENO, &output) == 0 && fstat(STDERR_FILENO, &errors) == 0 &&
            output.st_dev == errors.st_dev && output.st_ino == errors.st_ino);
}

// Runs a program. Only code that counts its steps heeds `steps`.
struct ending splc_run(const char *code, const struct image *image, FILE *input, FILE *output,
                       const struct world *world, uint64_t steps) {
    struct run run = {
        .code = code,
        .image = image,
        .console = {
            .input = input,
            .output = output,
            .memory_start = image->memory_start,
            .memory_end = image->memory_start + image->memory_words,
            .world = *world,
        },
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .ended = PTHREAD_COND_INITIALIZER,
    };
    int error = splc_open_space(&run.space, image);
    if (!error) {
        error = prepare(&run, steps);
        error = error ? error : run_to_the_end(&run);
        splc_close_space(&run.space);
    }
    if (error) {
        run.ending.reason = CANNOT_START;
        run.ending.detail = (uint32_t)error;
    }
    if ((error = splc_close_console(&run.console)) && run.ending.reason == FINISHED) {
        run.ending.reason = OUTPUT_FAILED;
        run.ending.detail = (uint32_t)error;
    }
    int will_report = run.ending.reason != FINISHED && run.ending.reason != OUTPUT_FAILED;
    if (will_report && output == stdout && run.console.is_mid_line && errors_follow_output()) {
        fputc('\n', stderr);
    }
    run.ending.message = run.console.message;
    run.ending.message_length = run.console.message_length;
    return run.ending;
}

// Runs a program on this process's standard streams.
struct ending splc_run_here(const char *code, const struct image *image, const struct world *world,
                            uint64_t steps) {
    return splc_run(code, image, stdin, stdout, world, steps);
}

// Runs a program on input in memory. Its output is left in `*output`, for the caller to free.
struct ending splc_run_captured(const char *code, const struct image *image,
                                const struct world *world, uint64_t steps, char *input,
                                size_t input_bytes, char **output, size_t *output_bytes) {
    // Not every libc can open an empty buffer.
    FILE *from = input_bytes ? fmemopen(input, input_bytes, "r") : fopen("/dev/null", "r");
    FILE *to = open_memstream(output, output_bytes);
    struct ending ending = {.reason = CANNOT_START, .detail = (uint32_t)errno};
    if (from && to) {
        ending = splc_run(code, image, from, to, world, steps);
    }
    if (from) {
        fclose(from);
    }
    if (to) {
        fclose(to);
    }
    return ending;
}
