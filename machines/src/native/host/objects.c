// The host calls that deal in objects, whose layout irs/src/runtime/objects.rs gives.
// irs/src/runtime/host.rs is the twin of this file.

#include "host.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define TRUE UINT32_MAX
#define FALSE 0
#define NONE UINT32_MAX

// The address of `count` words of the program's memory. It ends the run if they are not all there.
uint32_t *splc_words_at(struct console *console, uint32_t address, size_t count) {
    if (address < console->memory_start || address + count > console->memory_end) {
        splc_stop((struct ending){.reason = BAD_OBJECT});
    }
    return (uint32_t *)console->memory + address;
}

struct string splc_string_at(struct console *console, uint32_t block) {
    size_t length = splc_words_at(console, block, 2)[1] / 2;
    return (struct string){(char *)(splc_words_at(console, block, 2 + (length + 3) / 4) + 2), length};
}

// A copy for libc, to be freed. There is none if the string has a zero byte.
static char *terminated(struct string string) {
    return memchr(string.bytes, 0, string.length) ? NULL : strndup(string.bytes, string.length);
}

double splc_double_at(struct console *console, uint32_t record) {
    double value;
    memcpy(&value, splc_words_at(console, record, 3) + 1, sizeof value);
    return value;
}

// Keeps `text` for `take_text`, and gives its length.
static uint64_t offer(struct console *console, const char *text) {
    console->text = text;
    console->text_length = text ? strlen(text) : 0;
    return text ? (uint32_t)console->text_length : NONE;
}

uint64_t splc_argument(uint32_t index) {
    struct console *console = splc_enter_host();
    return offer(console, index < console->world.argument_count ? console->world.arguments[index] : NULL);
}

uint64_t splc_variable(uint32_t name) {
    struct console *console = splc_enter_host();
    char *copy = terminated(splc_string_at(console, name));
    const char *value = copy ? getenv(copy) : NULL;
    free(copy);
    return offer(console, value);
}

uint64_t splc_integer_text(int32_t number) {
    struct console *console = splc_enter_host();
    snprintf(console->digits, sizeof console->digits, "%d", number);
    return offer(console, console->digits);
}

uint64_t splc_double_text(uint32_t record) {
    struct console *console = splc_enter_host();
    double value = splc_double_at(console, record);
    snprintf(console->digits, sizeof console->digits, "%g", isnan(value) ? fabs(value) : value);
    return offer(console, console->digits);
}

void splc_take_text(uint32_t block) {
    struct console *console = splc_enter_host();
    struct string string = splc_string_at(console, block);
    size_t length = console->text_length < string.length ? console->text_length : string.length;
    memcpy(string.bytes, length ? console->text : "", length);
}

uint64_t splc_open(uint32_t path, uint32_t mode) {
    struct console *console = splc_enter_host();
    char *copy = terminated(splc_string_at(console, path));
    uint32_t handle = copy ? splc_open_file(console, copy, mode) : NONE;
    free(copy);
    return handle;
}

uint64_t splc_write(uint32_t handle, uint32_t block) {
    struct console *console = splc_enter_host();
    struct string string = splc_string_at(console, block);
    FILE *file = splc_file(console, handle, WRITING);
    console->has_unseen_output = 1;
    if (handle < FIRST_FILE && string.length > 0) {
        console->is_mid_line = string.bytes[string.length - 1] != '\n';
    }
    if (file == stderr) {
        fflush(console->output);
    }
    if (file && fwrite(string.bytes, 1, string.length, file) == string.length) {
        return TRUE;
    }
    // A program that nobody listens to has no reason to go on.
    if (file == console->output) {
        splc_stop((struct ending){.reason = OUTPUT_FAILED, .detail = (uint32_t)errno});
    }
    return handle == STANDARD_ERROR && !file ? TRUE : FALSE;
}

uint64_t splc_fail(uint32_t block) {
    struct console *console = splc_enter_host();
    struct string string = splc_string_at(console, block);
    console->message = malloc(string.length + 1);
    console->message_length = console->message ? string.length : 0;
    if (console->message) {
        memcpy(console->message, string.bytes, string.length);
    }
    return BAD_INPUT;
}

// Gives the whole pages between two addresses back to the system.
void splc_release(uint32_t start, uint32_t end) {
    struct console *console = splc_enter_host();
    uintptr_t first = ((uintptr_t)splc_words_at(console, start, 0) + PAGE - 1) / PAGE * PAGE;
    uintptr_t last = (uintptr_t)splc_words_at(console, end, 0) / PAGE * PAGE;
    if (first < last) {
        splc_give_back(console->space, (char *)first, last - first);
    }
}

static double parse(struct string string) {
    char *copy = terminated(string), *end = copy;
    double value = copy ? strtod(copy, &end) : NAN;
    int is_whole = copy && end != copy && !*end;
    free(copy);
    return is_whole ? value : NAN;
}

// Positions in `Real`, of the operations that the code does not do itself.
enum { ATAN2 = 4, POWER, PARSE = 11, FLOOR = 14 };
static double (*const FROM_FLOOR[])(double) = {floor, ceil, exp, log, sin, cos, tan, asin, acos, atan};

uint64_t splc_compute(uint32_t real, uint32_t left, uint32_t right, uint32_t result) {
    struct console *console = splc_enter_host();
    double value = NAN;
    if (real == PARSE) {
        value = parse(splc_string_at(console, left));
    } else if (real == ATAN2 || real == POWER) {
        value = (real == POWER ? pow : atan2)(splc_double_at(console, left), splc_double_at(console, right));
    } else if (real - FLOOR < sizeof FROM_FLOOR / sizeof *FROM_FLOOR) {
        value = FROM_FLOOR[real - FLOOR](splc_double_at(console, left));
    }
    memcpy(splc_words_at(console, result, 3) + 1, &value, sizeof value);
    return result;
}
