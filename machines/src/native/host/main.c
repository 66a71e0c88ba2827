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
// For each site, the position in `splc_texts` of what follows a report's first line. The first,
// which stands for no site, is empty.
extern const uint32_t splc_places[];
#define ELSEWHERE UINT32_MAX
// The offset of the report before that, which is for a bad address given to a host call.
#define IN_THE_HOST (ELSEWHERE - 1)

// In a text, this stands for the message that the program made itself.
#define OWN_MESSAGE '\1'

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
    fprintf(stderr, "%s%s", splc_texts + splc_places[ending.site], text);
    return FAULTED;
}

static int fail(const char *action, uint32_t error) {
    fprintf(stderr, "error: cannot %s: %s\n", action, strerror((int)error));
    return IO_ERROR;
}

int main(int count, char **arguments) {
    signal(SIGPIPE, SIG_IGN);
    struct world world = {.arguments = (const char *const *)arguments, .argument_count = (uint32_t)count};
    struct ending ending = splc_run(splc_code, &splc_image, stdin, stdout, &world, UINT64_MAX);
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
    default:
        return SUCCESS;
    }
}
