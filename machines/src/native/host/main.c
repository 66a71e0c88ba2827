// The start of a stand-alone executable, which ends just as `splc run` does.

#include "host.h"

#include <errno.h>
#include <signal.h>
#include <string.h>

enum { SUCCESS = 0, IO_ERROR = 2, FAULTED = 3 };

// What to say about the trap at `offset` in the code. `text` is a position in `splc_texts`.
struct report {
    uint32_t offset, text;
};

// The positions in `splc_texts` of the line that names a place as the fault's, and as a caller's.
struct place {
    uint32_t as_fault, as_caller;
};

// reports.rs makes these. The last report, whose offset is `ELSEWHERE`, is for stack overflow.
// The code starts a little after its symbol, which a profiler would take for the first function's.
extern const char splc_before_code[], splc_texts[];
#define CODE_ALIGNMENT 64
extern const struct image splc_image;
extern const struct report splc_reports[];
extern const struct place splc_places[];
// For each site, where in this same array its places are listed. An inlined site has several, and
// a zero ends them. The first site stands for none.
extern const uint32_t splc_chains[];
// link.rs makes this.
extern const struct externals splc_linked;
#define ELSEWHERE UINT32_MAX
// The offset of the report before that, which is for a bad address given to a host call.
#define IN_THE_HOST (ELSEWHERE - 1)

// In a text, this stands for the message that the program made itself.
#define OWN_MESSAGE '\1'

#define MOST_CALLERS 40

// The places of the running calls, each once.
static struct {
    uint32_t place;
    unsigned long times;
} callers[MOST_CALLERS];
static unsigned long other_calls;

static void count_calls(const uint32_t *places, uint32_t times) {
    for (; *places; places++) {
        size_t index = 0;
        while (index < MOST_CALLERS && callers[index].place && callers[index].place != *places) {
            index++;
        }
        if (index == MOST_CALLERS) {
            other_calls += times;
        } else {
            callers[index].place = *places;
            callers[index].times += times;
        }
    }
}

static void print_places(struct ending ending) {
    const uint32_t *innermost = splc_chains + splc_chains[ending.site];
    if (*innermost) {
        fputs(splc_texts + splc_places[*innermost].as_fault, stderr);
        count_calls(innermost + 1, 1);
    }
    for (const struct caller *each = ending.callers; each < ending.callers + ending.caller_count; each++) {
        count_calls(splc_chains + splc_chains[each->site], each->times);
    }
    for (size_t index = 0; index < MOST_CALLERS && callers[index].place; index++) {
        const char *line = splc_texts + splc_places[callers[index].place].as_caller;
        fprintf(stderr, *line && callers[index].times > 1 ? "%s (%lu times)" : "%s", line, callers[index].times);
    }
    if (other_calls) {
        fprintf(stderr, "\n  = note: and from %lu more", other_calls);
    }
}

static int fault(uint32_t offset, struct ending ending) {
    const struct report *report = splc_reports;
    while (report->offset != offset && report->offset != ELSEWHERE) {
        report++;
    }
    const char *text = splc_texts + report->text;
    for (; *text && *text != '\n'; text++) {
        if (*text == OWN_MESSAGE && ending.message) {
            fwrite(ending.message, 1, ending.message_length, stderr);
        } else {
            fputc(*text, stderr);
        }
    }
    print_places(ending);
    fputs(text, stderr);
    return FAULTED;
}

static int fail(const char *action, uint32_t error) {
    fprintf(stderr, "error: cannot %s: %s\n", action, strerror((int)error));
    return IO_ERROR;
}

int main(int count, char **arguments) {
    signal(SIGPIPE, SIG_IGN);
    splc_externals = splc_linked;
    struct world world = {.arguments = (const char *const *)arguments, .argument_count = (uint32_t)count};
    struct ending ending = splc_run(splc_before_code + CODE_ALIGNMENT, &splc_image, stdin, stdout, &world, UINT64_MAX);
    switch (ending.reason) {
    case TRAPPED:
        return fault(ending.detail, ending);
    case STACK_OVERFLOW:
        return fault(ELSEWHERE, ending);
    case BAD_OBJECT:
        return fault(IN_THE_HOST, ending);
    case OUTPUT_FAILED:
        // A reader that has seen enough, such as `head`, is no error.
        return ending.detail == EPIPE ? SUCCESS : fail("write the output", ending.detail);
    case CANNOT_START:
        return fail("start the program", ending.detail);
    case REFUSED:
        fputs("error: the system refused the program more memory; `ulimit` may allow more\n", stderr);
        return IO_ERROR;
    default:
        return SUCCESS;
    }
}
