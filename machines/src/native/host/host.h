// The host of a native program. It is built into splc, and into every executable that splc links.

#define _GNU_SOURCE

#include <stdint.h>
#include <stdio.h>

// A multiple of every machine's page size.
#define PAGE ((size_t)1 << 16)

// What the host has to know about a program. image.rs writes it.
struct image {
    // The word address and the size of the statics with the heap, and of the shadow stack.
    uint32_t memory_start, memory_words, roots_start, roots_words;
    // The size of the code, and where in it the program starts.
    uint32_t code_bytes, entry;
    // Where in the image the sites are, and how many. Each is an offset in the code, in rising order.
    uint32_t sites, site_count;
    // Where in the image the keywords of the host calls are. An empty one ends them.
    uint32_t keywords;
    // The most arguments of one call that are passed in memory, below the state.
    uint32_t spilled_arguments;
    // Where in the code the functions are that have an address, in the order of their addresses.
    uint32_t callee_count, callees[];
};

// A site at which so many calls were still running.
struct caller {
    uint32_t site, times;
};

// How a run ended. `RawEnding` in mod.rs is its twin.
struct ending {
    enum { FINISHED, TRAPPED, STACK_OVERFLOW, OUTPUT_FAILED, CANNOT_START, BAD_OBJECT, REFUSED } reason;
    // Where in the code the trap is, or else the value of `errno`.
    uint32_t detail;
    // The innermost site that the program had reached, counted from one, or else zero.
    uint32_t site;
    // The sites further out, each once, the innermost first. They are from `malloc`.
    uint32_t caller_count;
    struct caller *callers;
    // The message that the program failed with, if it made its own. It is from `malloc`.
    char *message;
    size_t message_length;
};

// What a program finds around it. `World` in mod.rs is its twin.
struct world {
    const char *const *arguments;
    uint32_t argument_count;
    // Whether the files that it writes, and its error stream, must leave no trace.
    uint32_t is_rehearsal;
};

// A host call takes words, and gives a word in the lower half of its result, or else `BAD_INPUT`.
typedef void (*service)(void);
#define BAD_INPUT (UINT64_C(1) << 32)

// What the host calls of one run share.
struct console {
    FILE *input, *output;
    const struct space *space;
    // The word at address 0. A call must check any address that a program gives it.
    int32_t *memory;
    uint32_t memory_start, memory_end;
    // The last line of input.
    char *line;
    size_t line_capacity;
    // A high surrogate that waits to see whether a low one follows, or zero.
    uint32_t high_surrogate;
    struct world world;
    int has_unseen_output;
    // Whether the output so far ends in the middle of a line.
    int is_mid_line;
    // What `take-text` will store, and room for it if it is a number or comes from the user's C.
    const char *text;
    size_t text_length;
    char digits[32], *extern_text;
    // What the program has given to `fail`.
    char *message;
    size_t message_length;
    // The files, by their handle from `FIRST_FILE` on.
    struct open_file *files;
    uint32_t file_count;
    struct draft *drafts;
};

// A program's addresses. From the lowest up they hold:
//
//     | signal stack | guard | stack | guard | arguments, callees, state | 2^32 words | guard |
struct space {
    char *start, *base;
    size_t bytes;
    // The parts that the program may touch.
    struct region {
        char *start;
        size_t bytes;
    } signal_stack, stack, state, heap, roots;
    // Whether each page is mapped only when it is first touched.
    int is_lazy;
};

// More than any frame, or the offset of any field, can jump over.
#define GUARD ((size_t)1 << 20)
// What a host call may use of the stack.
#define HOST_STACK PAGE

// Where a thread is.
struct position {
    const char *instruction;
    // What a frame pointer points at.
    const struct frame {
        const struct frame *caller;
        const char *return_address;
    } *frame;
};

// space.c
int splc_open_space(struct space *, const struct image *);
enum taking { NOT_OURS, TAKEN, NOT_GRANTED } splc_take_page(const struct space *, const char *address);
void splc_give_back(const struct space *, char *start, size_t bytes);
void splc_close_space(const struct space *);

// calls.c
void splc_find_calls(const char *code, const struct image *, struct region stack, struct position,
                     struct ending *);

// run.c
struct ending splc_run(const char *code, const struct image *, FILE *input, FILE *output,
                       const struct world *, uint64_t steps);
struct console *splc_enter_host(void);
_Noreturn void splc_stop(struct ending);

// services.c
service splc_find_service(const char *keyword);
int splc_close_console(struct console *);

// files.c
enum { STANDARD_ERROR = 2, FIRST_FILE };
enum direction { READING, WRITING };
uint32_t splc_open_file(struct console *, const char *path, uint32_t mode);
FILE *splc_file(struct console *, uint32_t handle, enum direction);
void splc_close_files(struct console *);
uint64_t splc_close(uint32_t handle), splc_flush(uint32_t handle), splc_read_byte(uint32_t handle);

// extern.c
struct splc_call;
// The user's C functions, in the order of their names. Only an executable has any.
extern struct externals {
    const struct external {
        const char *name;
        void (*function)(struct splc_call *);
    } *all;
    size_t count;
} splc_externals;
uint64_t splc_call_extern(uint32_t name, uint32_t tuple, uint32_t box);

// objects.c
struct string {
    char *bytes;
    size_t length;
};
uint32_t *splc_words_at(struct console *, uint32_t address, size_t count);
struct string splc_string_at(struct console *, uint32_t block);
double splc_double_at(struct console *, uint32_t record);
uint64_t splc_open(uint32_t path, uint32_t mode), splc_write(uint32_t handle, uint32_t block);
uint64_t splc_argument(uint32_t index), splc_variable(uint32_t name);
uint64_t splc_integer_text(int32_t number), splc_double_text(uint32_t record);
uint64_t splc_compute(uint32_t real, uint32_t left, uint32_t right, uint32_t result);
uint64_t splc_fail(uint32_t block);
uint64_t splc_sip_hash(uint32_t first, uint32_t second, uint32_t block, uint32_t count);
void splc_take_text(uint32_t block), splc_release(uint32_t start, uint32_t end);
