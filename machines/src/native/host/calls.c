// Finds the calls that are running when a program stops, by following the frame pointers.
//
// It runs in a signal handler, so it uses nothing of libc.

#include "host.h"

// The number of the site at `offset` in the code, or zero.
static uint32_t site_at(const struct image *image, uintptr_t offset) {
    const uint32_t *sites = (const uint32_t *)((const char *)image + image->sites);
    for (uint32_t low = 0, high = image->site_count; low < high;) {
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

// Recursion comes back to a site soon, so the search starts with the latest.
static void add_site(struct ending *ending, uint32_t site) {
    if (!ending->site) {
        ending->site = site;
    } else if (site) {
        uint32_t index = ending->caller_count;
        while (index > 0 && ending->callers[index - 1].site != site) {
            index--;
        }
        if (index == 0) {
            index = ++ending->caller_count;
            ending->callers[index - 1] = (struct caller){site, 0};
        }
        ending->callers[index - 1].times++;
    }
}

// `ending->callers` has room for every site. Each frame must lie in the stack and above the last,
// so a register that is no frame pointer only ends the search.
void splc_find_calls(const char *code, const struct image *image, struct region stack,
                     struct position position, struct ending *ending) {
    uintptr_t lowest = (uintptr_t)stack.start, highest = lowest + stack.bytes - sizeof(struct frame);
    add_site(ending, site_at(image, (uintptr_t)position.instruction - (uintptr_t)code));
    for (const struct frame *frame = position.frame;; frame = frame->caller) {
        if ((uintptr_t)frame < lowest || (uintptr_t)frame > highest || (uintptr_t)frame % sizeof frame) {
            return;
        }
        add_site(ending, site_at(image, (uintptr_t)frame->return_address - 1 - (uintptr_t)code));
        lowest = (uintptr_t)(frame + 1);
    }
}
