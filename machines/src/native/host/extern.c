// Calls the user's C, and is what splc.h offers to that.

#include "host.h"
#include "splc.h"

#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

// As in irs/src/runtime/objects.rs.
#define SIZE_SHIFT 17
#define DOUBLE_HEADER (3 << SIZE_SHIFT | 6)
#define STRING_HEADER 8
#define INTEGER_LIMIT (1 << 30)

// The results that are no values. `callExtern` in stdlib/dynamic/blocks.spl makes one of each.
enum { DOUBLE_IN_BOX = 1, TEXT_WITH_LENGTH_IN_BOX = 3 };

struct externals splc_externals;

struct splc_call {
    struct console *console;
    const struct external *callee;
    // The words of the tuple of arguments, from its header on, and those of a double for the result.
    uint32_t *arguments, *box;
    uint64_t result;
    // The strings that have been copied out.
    struct copy {
        struct copy *next;
        char bytes[];
    } *copies;
    jmp_buf escape;
};

static uint32_t boolean(const splc_call *call, int truth) {
    return call->console->memory_start + (truth ? 3 : 1);
}

static int compare_names(const void *wanted, const void *entry) {
    const struct string *name = wanted;
    const char *other = ((const struct external *)entry)->name;
    int order = strncmp(name->bytes, other, name->length);
    return order ? order : -(other[name->length] != '\0');
}

// The jump lands here, so that the caller's variables keep their values.
static void run(splc_call *call) {
    if (setjmp(call->escape) == 0) {
        if (!call->callee) {
            splc_panic(call, "`extern` can call C only with `--link`");
        }
        call->callee->function(call);
    }
}

uint64_t splc_call_extern(uint32_t name, uint32_t tuple, uint32_t box) {
    struct console *console = splc_enter_host();
    struct string wanted = splc_string_at(console, name);
    splc_call call = {.console = console, .box = splc_words_at(console, box, 3)};
    if (splc_externals.count > 0) {
        call.callee = bsearch(&wanted, splc_externals.all, splc_externals.count, sizeof *call.callee, compare_names);
    }
    call.arguments = splc_words_at(console, tuple, *splc_words_at(console, tuple, 1) >> SIZE_SHIFT);
    call.result = boolean(&call, 0);
    run(&call);
    for (struct copy *copy; (copy = call.copies); free(copy)) {
        call.copies = copy->next;
    }
    console->has_unseen_output = 1;
    return call.result;
}

void splc_panic(splc_call *call, const char *message) {
    call->console->message = strdup(message);
    call->console->message_length = call->console->message ? strlen(message) : 0;
    call->result = BAD_INPUT;
    longjmp(call->escape, 1);
}

static _Noreturn void refuse(splc_call *call, size_t index, const char *kind) {
    char message[256];
    snprintf(message, sizeof message, "`%.100s` expected %s as argument %zu", call->callee->name, kind, index + 1);
    splc_panic(call, message);
}

size_t splc_argument_count(const splc_call *call) {
    return (*call->arguments >> SIZE_SHIFT) - 1;
}

static uint32_t argument(splc_call *call, size_t index, const char *kind) {
    if (index >= splc_argument_count(call)) {
        refuse(call, index, kind);
    }
    return call->arguments[1 + index];
}

static int has_header(splc_call *call, uint32_t value, uint32_t header) {
    return value % 2 == 1 && *splc_words_at(call->console, value, 1) == header;
}

int32_t splc_integer(splc_call *call, size_t index) {
    uint32_t value = argument(call, index, "an integer");
    if (value % 2 == 1) {
        refuse(call, index, "an integer");
    }
    return (int32_t)value / 2;
}

double splc_double(splc_call *call, size_t index) {
    uint32_t value = argument(call, index, "a number");
    if (value % 2 == 1 && !has_header(call, value, DOUBLE_HEADER)) {
        refuse(call, index, "a number");
    }
    return value % 2 == 1 ? splc_double_at(call->console, value) : (int32_t)value / 2;
}

int splc_boolean(splc_call *call, size_t index) {
    return argument(call, index, "a value") != boolean(call, 0);
}

const char *splc_string(splc_call *call, size_t index, size_t *length) {
    uint32_t value = argument(call, index, "a string");
    if (!has_header(call, value, STRING_HEADER)) {
        refuse(call, index, "a string");
    }
    struct string string = splc_string_at(call->console, value);
    struct copy *copy = calloc(1, sizeof *copy + string.length + 1);
    if (!copy) {
        splc_panic(call, "out of memory");
    }
    copy->next = call->copies;
    call->copies = copy;
    if (length) {
        *length = string.length;
    }
    return memcpy(copy->bytes, string.bytes, string.length);
}

void splc_return_integer(splc_call *call, int32_t integer) {
    call->result = (uint32_t)integer * 2;
}

void splc_return_double(splc_call *call, double number) {
    if (number >= -INTEGER_LIMIT && number < INTEGER_LIMIT && number == (int32_t)number) {
        splc_return_integer(call, (int32_t)number);
    } else {
        memcpy(call->box + 1, &number, sizeof number);
        call->result = DOUBLE_IN_BOX;
    }
}

void splc_return_boolean(splc_call *call, int truth) {
    call->result = boolean(call, truth);
}

void splc_return_string(splc_call *call, const char *bytes, size_t length) {
    struct console *console = call->console;
    char *copy = length < INTEGER_LIMIT ? realloc(console->extern_text, length + 1) : NULL;
    if (!copy) {
        splc_panic(call, "out of memory");
    }
    console->text = console->extern_text = length ? memcpy(copy, bytes, length) : copy;
    console->text_length = length;
    call->box[1] = 2 * (uint32_t)length;
    call->result = TEXT_WITH_LENGTH_IN_BOX;
}
