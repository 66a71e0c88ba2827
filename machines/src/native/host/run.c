// Gives a program its memory and a thread with a deep stack, and catches its traps.
//
// All 2^32 word addresses are reserved, and only the program's own can be touched. So no address
// leads to the host's data, and the hardware checks every access, and every call's stack, for free.

#include "host.h"

#include <errno.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#define KIB ((size_t)1 << 10)
#define MIB ((size_t)1 << 20)
// More than any frame, or the offset of any field, can jump over.
#define GUARD MIB
#define SIGNAL_STACK (256 * KIB)
// What a host call may use of the stack.
#define HOST_STACK (64 * KIB)
#define MAX_SERVICES 256
// Endless recursion should end before it has taken all of the machine's memory.
#define MAX_STACK (1024 * MIB)

// The words just below address 0. `State` in state.rs is its twin.
struct state {
    service services[MAX_SERVICES];
    const char *code;
    const struct callee *callees;
    uint64_t steps;
    uint32_t next_free, free_end, heap_end, memory_end;
};

struct run {
    const char *code;
    const struct image *image;
    char *base, *stack_guard;
    size_t stack_bytes;
    struct console console;
    struct ending ending;
    sigjmp_buf escape;
};

static _Thread_local struct run *current;

static const int SIGNALS[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGTRAP};
static struct sigaction earlier_actions[NSIG];

// What a frame pointer points at.
struct frame {
    const struct frame *caller;
    const char *return_address;
};

// Where a thread is.
struct position {
    const char *instruction;
    const struct frame *frame;
};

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

// The number of the site at `instruction`, or zero. `bsearch` is not safe in a signal handler.
static uint32_t site_at(const char *instruction) {
    const uint32_t *sites = (const uint32_t *)((const char *)current->image + current->image->sites);
    uintptr_t offset = (uintptr_t)instruction - (uintptr_t)current->code;
    for (uint32_t low = 0, high = current->image->site_count; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        if (sites[middle] == offset) {
            return middle + 1;
        }
        if (sites[middle] < offset) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return 0;
}

// Follows the callers from `position` until one is the user's code. Each frame must lie in the
// stack and above the last, so a register that is no frame pointer only ends the search.
static uint32_t innermost_site(struct position position) {
    uintptr_t lowest = (uintptr_t)current->stack_guard + GUARD;
    uintptr_t highest = lowest + current->stack_bytes - sizeof(struct frame);
    uint32_t site = site_at(position.instruction);
    for (const struct frame *frame = position.frame; !site; frame = frame->caller) {
        if ((uintptr_t)frame < lowest || (uintptr_t)frame > highest || (uintptr_t)frame % sizeof frame) {
            break;
        }
        site = site_at(frame->return_address - 1);
        lowest = (uintptr_t)(frame + 1);
    }
    return site;
}

static _Noreturn void stop_at(struct position position, struct ending ending) {
    current->ending = ending;
    current->ending.site = innermost_site(position);
    siglongjmp(current->escape, 1);
}

static void on_signal(int number, siginfo_t *info, void *context) {
    if (current) {
        struct position position = interrupted_at(context);
        uintptr_t offset = (uintptr_t)position.instruction - (uintptr_t)current->code;
        if ((uintptr_t)info->si_addr - (uintptr_t)current->stack_guard < GUARD) {
            stop_at(position, (struct ending){.reason = STACK_OVERFLOW});
        }
        if (offset < current->image->code_bytes) {
            stop_at(position, (struct ending){.reason = TRAPPED, .detail = (uint32_t)offset});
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

static void catch_signals(void) {
    struct sigaction action = {.sa_sigaction = on_signal, .sa_flags = SA_SIGINFO | SA_ONSTACK};
    for (size_t index = 0; index < sizeof SIGNALS / sizeof *SIGNALS; index++) {
        sigaction(SIGNALS[index], &action, &earlier_actions[SIGNALS[index]]);
    }
}

// Leaves the program, wherever it is.
_Noreturn void splc_stop(struct ending ending) {
    stop_at((struct position){.frame = __builtin_frame_address(0)}, ending);
}

// Every host call starts here. The stack must run out now rather than in the middle of libc.
struct console *splc_enter_host(void) {
    if ((uintptr_t)__builtin_frame_address(0) < (uintptr_t)current->stack_guard + GUARD + HOST_STACK) {
        splc_stop((struct ending){.reason = STACK_OVERFLOW});
    }
    return &current->console;
}

static void *run_thread(void *run) {
    current = run;
    sigaltstack(&(stack_t){.ss_sp = current->stack_guard - SIGNAL_STACK, .ss_size = SIGNAL_STACK}, NULL);
    if (sigsetjmp(current->escape, 1) == 0) {
        void (*entry)(char *) = (void (*)(char *))(current->code + current->image->entry);
        entry(current->base);
    }
    return NULL;
}

// Makes memory usable. The system supplies it as it is touched, in huge pages once much is.
static int unlock(char *start, size_t bytes) {
#ifdef MADV_HUGEPAGE
    if (bytes > 8 * MIB) {
        madvise(start + 2 * MIB, bytes - 4 * MIB, MADV_HUGEPAGE);
    }
#endif
    return mprotect(start, bytes, PROT_READ | PROT_WRITE);
}

// Gives zero, or a value of `errno`.
static int prepare(struct run *run, uint64_t steps) {
    const struct image *image = run->image;
    if (unlock(run->stack_guard - SIGNAL_STACK, SIGNAL_STACK) ||
        unlock(run->stack_guard + GUARD, run->stack_bytes) || unlock(run->base - PAGE, PAGE) ||
        unlock(run->base + 4 * (size_t)image->memory_start, 4 * (size_t)image->memory_words) ||
        unlock(run->base + 4 * (size_t)image->roots_start, 4 * (size_t)image->roots_words)) {
        return errno;
    }
    struct state *state = (struct state *)run->base - 1;
    *state = (struct state){.code = run->code, .callees = image->callees, .steps = steps};
    const char *keyword = (const char *)image + image->keywords;
    for (size_t index = 0; *keyword; index++, keyword += strlen(keyword) + 1) {
        if (index == MAX_SERVICES || !(state->services[index] = splc_find_service(keyword))) {
            return ENOSYS;
        }
    }
    return 0;
}

// Gives zero, or a value of `errno`.
static int run_to_the_end(struct run *run) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, catch_signals);
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    int error = pthread_attr_setstack(&attributes, run->stack_guard + GUARD, run->stack_bytes);
    if (!error) {
        error = pthread_create(&thread, &attributes, run_thread, run);
    }
    pthread_attr_destroy(&attributes);
    return error ? error : pthread_join(thread, NULL);
}

// Runs a program. Only code that counts its steps heeds `steps`.
struct ending splc_run(const char *code, const struct image *image, FILE *input, FILE *output,
                       const struct world *world, uint64_t steps) {
    // | signal stack | guard | stack | guard | state | 2^32 words | guard |
    size_t wanted = 8 * (size_t)image->memory_words;
    size_t stack_bytes = ((wanted < MAX_STACK ? wanted : MAX_STACK) / PAGE + 1) * PAGE + 4 * HOST_STACK;
    size_t below_base = SIGNAL_STACK + GUARD + stack_bytes + GUARD + PAGE;
    size_t bytes = below_base + ((size_t)4 << 32) + GUARD;
    char *mapping = mmap(NULL, bytes, PROT_NONE, MAP_PRIVATE | MAP_ANON | MAP_NORESERVE, -1, 0);
    if (mapping == MAP_FAILED) {
        return (struct ending){.reason = CANNOT_START, .detail = (uint32_t)errno};
    }
    struct run run = {
        .code = code,
        .image = image,
        .base = mapping + below_base,
        .stack_guard = mapping + SIGNAL_STACK,
        .stack_bytes = stack_bytes,
        .console = {
            .input = input,
            .output = output,
            .memory = (int32_t *)(mapping + below_base),
            .memory_start = image->memory_start,
            .memory_end = image->memory_start + image->memory_words,
            .world = *world,
        },
    };
    int error = prepare(&run, steps);
    if (error || (error = run_to_the_end(&run))) {
        run.ending = (struct ending){.reason = CANNOT_START, .detail = (uint32_t)error};
    }
    if ((error = splc_close_console(&run.console)) && run.ending.reason == FINISHED) {
        run.ending = (struct ending){.reason = OUTPUT_FAILED, .detail = (uint32_t)error};
    }
    munmap(mapping, bytes);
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
