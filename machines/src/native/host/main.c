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

// link.rs defines these. The last report, whose offset is `ELSEWHERE`, is for stack overflow.
extern const char splc_code[], splc_texts[];
extern const struct image splc_image;
extern const struct report splc_reports[];
#define ELSEWHERE UINT32_MAX

static int fault(uint32_t offset) {
    const struct report *report = splc_reports;
    while (report->offset != offset && report->offset != ELSEWHERE) {
        report++;
    }
    fputs(splc_texts + report->text, stderr);
    return FAULTED;
}

static int fail(const char *action, uint32_t error) {
    fprintf(stderr, "error: cannot %s: %s\n", action, strerror((int)error));
    return IO_ERROR;
}

int main(void) {
    signal(SIGPIPE, SIG_IGN);
    struct ending ending = splc_run(splc_code, &splc_image, stdin, stdout, UINT64_MAX);
    switch (ending.reason) {
    case TRAPPED:
        return fault(ending.detail);
    case STACK_OVERFLOW:
        return fault(ELSEWHERE);
    case OUTPUT_FAILED:
        // A reader that has seen enough, such as `head`, is no error.
        return ending.detail == EPIPE ? SUCCESS : fail("write the output", ending.detail);
    case CANNOT_START:
        return fail("start the program", ending.detail);
    default:
        return SUCCESS;
    }
}
