// The host of a native program. It is built into splc, and into every executable that splc links.

#define _GNU_SOURCE

#include <stdint.h>
#include <stdio.h>

// What the host has to know about a program. image.rs writes it.
struct image {
    // The word address and the size of the statics with the heap, and of the shadow stack.
    uint32_t memory_start, memory_words, roots_start, roots_words;
    // The size of the code, and where in it the program starts.
    uint32_t code_bytes, entry;
    // Where in the image the keywords of the host calls are. An empty one ends them.
    uint32_t keywords;
    // The functions, by their position in the program.
    struct callee {
        uint32_t offset, parameters;
    } callees[];
};

// How a run ended. `RawEnding` in mod.rs is its twin.
struct ending {
    enum { FINISHED, TRAPPED, STACK_OVERFLOW, OUTPUT_FAILED, CANNOT_START } reason;
    // Where in the code the trap is, or else the value of `errno`.
    uint32_t detail;
};

// A host call takes words, and gives a word in the lower half of its result, or else `BAD_INPUT`.
typedef void (*service)(void);
#define BAD_INPUT (UINT64_C(1) << 32)

// What the host calls of one run share.
struct console {
    FILE *input, *output;
    // The word at address 0. A call must check any address that a program gives it.
    int32_t *memory;
    // The last line of input.
    char *line;
    size_t line_capacity;
    // A high surrogate that waits to see whether a low one follows, or zero.
    uint32_t high_surrogate;
};

// run.c
struct ending splc_run(const char *code, const struct image *, FILE *input, FILE *output,
                       uint64_t steps);
struct console *splc_enter_host(void);
_Noreturn void splc_stop(struct ending);

// services.c
service splc_find_service(const char *keyword);
int splc_close_console(struct console *);
