// A program's addresses.
//
// All 2^32 word addresses are set aside, and only the program's own can be touched. So no address
// leads to the host's data, and the hardware checks every access, and every call's stack, for free.
//
// `ulimit -v` and `ulimit -d` count what is set aside as if it were used. Under those, the addresses
// are chosen where the system puts nothing else, and each page is mapped when touching it faults.

#include "host.h"

#include <errno.h>
#include <sys/mman.h>

#define MIB ((size_t)1 << 20)
#define SIGNAL_STACK (4 * PAGE)
// Endless recursion should end before it has taken all of the machine's memory.
#define MAX_STACK (1024 * MIB)
// The system keeps a thread's own data at the top of its stack, and writes that before it starts.
#define THREAD_DATA (2 * PAGE)
// More than a whole space. Lazy spaces start at multiples of it, so two cannot overlap.
#define SLOT ((size_t)32 << 30)
#define SLOTS_TO_TRY 256

#define ANONYMOUS (MAP_PRIVATE | MAP_ANON | MAP_NORESERVE)

static size_t whole_pages(size_t bytes) {
    return (bytes + PAGE - 1) / PAGE * PAGE;
}

static struct space lay_out(char *start, const struct image *image) {
    size_t wanted = 8 * (size_t)image->memory_words;
    size_t stack_bytes = whole_pages(wanted < MAX_STACK ? wanted : MAX_STACK) + 5 * HOST_STACK;
    size_t state_bytes = PAGE + whole_pages(4 * (size_t)image->spilled_arguments + 8 * (size_t)image->callee_count);
    size_t stack_at = SIGNAL_STACK + GUARD, base_at = stack_at + stack_bytes + GUARD + state_bytes;
    uintptr_t base = (uintptr_t)start + base_at;
    return (struct space){
        .start = start,
        .base = (char *)base,
        .bytes = base_at + ((size_t)4 << 32) + GUARD,
        .signal_stack = {start, SIGNAL_STACK},
        .stack = {(char *)((uintptr_t)start + stack_at), stack_bytes},
        .state = {(char *)(base - state_bytes), state_bytes},
        .heap = {(char *)(base + 4 * (size_t)image->memory_start), 4 * (size_t)image->memory_words},
        .roots = {(char *)(base + 4 * (size_t)image->roots_start), 4 * (size_t)image->roots_words},
    };
}

// Makes memory usable. The system supplies it as it is touched, in huge pages once much is.
static int unlock(struct region region) {
#ifdef MADV_HUGEPAGE
    if (region.bytes > 8 * MIB) {
        madvise(region.start + 2 * MIB, region.bytes - 4 * MIB, MADV_HUGEPAGE);
    }
#endif
    return mprotect(region.start, region.bytes, PROT_READ | PROT_WRITE) == 0;
}

static int open_eagerly(struct space *space, const struct image *image) {
    char *start = mmap(NULL, lay_out(NULL, image).bytes, PROT_NONE, ANONYMOUS, -1, 0);
    if (start == MAP_FAILED) {
        return 0;
    }
    *space = lay_out(start, image);
    if (unlock(space->signal_stack) && unlock(space->stack) && unlock(space->state) &&
        unlock(space->heap) && unlock(space->roots)) {
        return 1;
    }
    splc_close_space(space);
    return 0;
}

static int map(struct region region) {
    return mmap(region.start, region.bytes, PROT_READ | PROT_WRITE, ANONYMOUS | MAP_FIXED, -1, 0) != MAP_FAILED;
}

// The system hands out addresses near those of our own stack, so half-way down nothing is in use.
// Whoever gets the first pages of a slot has all of it.
static int open_lazily(struct space *space, const struct image *image) {
    uintptr_t slot = (uintptr_t)__builtin_frame_address(0) / 2 / SLOT * SLOT;
    for (int tries = 0; tries < SLOTS_TO_TRY && slot > 0; tries++, slot -= SLOT) {
        char *start = mmap((char *)slot, SIGNAL_STACK, PROT_READ | PROT_WRITE, ANONYMOUS, -1, 0);
        if (start == MAP_FAILED) {
            return 0;
        }
        if (start != (char *)slot) {
            munmap(start, SIGNAL_STACK);
            continue;
        }
        *space = lay_out(start, image);
        space->is_lazy = 1;
        char *stack_end = space->stack.start + space->stack.bytes;
        if (map(space->state) && map((struct region){stack_end - THREAD_DATA, THREAD_DATA})) {
            return 1;
        }
        splc_close_space(space);
        return 0;
    }
    return 0;
}

// Gives zero, or a value of `errno`.
int splc_open_space(struct space *space, const struct image *image) {
    return open_eagerly(space, image) || open_lazily(space, image) ? 0 : ENOMEM;
}

static int holds(struct region region, const char *address) {
    return (uintptr_t)address - (uintptr_t)region.start < region.bytes;
}

// Deals with a fault at `address`, if that is only a page which has not been mapped yet.
enum taking splc_take_page(const struct space *space, const char *address) {
    if (!space->is_lazy ||
        !(holds(space->stack, address) || holds(space->heap, address) || holds(space->roots, address))) {
        return NOT_OURS;
    }
    return map((struct region){(char *)((uintptr_t)address / PAGE * PAGE), PAGE}) ? TAKEN : NOT_GRANTED;
}

// Frees whole pages of the heap. They stay usable.
void splc_give_back(const struct space *space, char *start, size_t bytes) {
    if (space->is_lazy) {
        munmap(start, bytes);
    } else {
        madvise(start, bytes, MADV_DONTNEED);
    }
}

void splc_close_space(const struct space *space) {
    munmap(space->start, space->bytes);
}
