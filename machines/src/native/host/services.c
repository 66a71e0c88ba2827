// The host calls, with the prompts and encodings of the Simple Stack Machine.
//
// To add one, write a function that takes its operands, and give it a row in `SERVICES`.

#include "host.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define BYTE_ORDER_MARK 0xFEFF
#define REPLACEMENT_CHARACTER 0xFFFD
#define HIGH_SURROGATES 0xD800
#define LOW_SURROGATES 0xDC00
#define AFTER_SURROGATES 0xE000
#define AFTER_UNICODE 0x110000

static void check_output(int result) {
    if (result == EOF) {
        splc_stop((struct ending){.reason = OUTPUT_FAILED, .detail = (uint32_t)errno});
    }
}

static void put_byte(struct console *console, uint32_t byte) {
    if (console->high_surrogate) {
        console->high_surrogate = 0;
        put_byte(console, '?');
    }
    console->is_mid_line = byte != '\n';
    check_output(putc_unlocked((unsigned char)byte, console->output));
}

static void put_text(struct console *console, const char *text) {
    while (*text) {
        put_byte(console, (unsigned char)*text++);
    }
}

static void put_utf8(struct console *console, uint32_t code) {
    static const uint32_t LEADS[] = {0, 0xC0, 0xE0, 0xF0};
    int following = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    put_byte(console, LEADS[following] | code >> 6 * following);
    while (following-- > 0) {
        put_byte(console, 0x80 | (code >> 6 * following & 0x3F));
    }
}

// The first character of text that ends in a zero byte.
static uint32_t first_utf8(const unsigned char *text) {
    static const uint32_t LEAST[] = {0, 0x80, 0x800, 0x10000};
    if (*text < 0x80) {
        return *text;
    }
    int following = (*text >= 0xC0) + (*text >= 0xE0) + (*text >= 0xF0);
    uint32_t code = *text & 0x7Fu >> following;
    for (int index = 1; index <= following; index++) {
        if ((text[index] & 0xC0) != 0x80) {
            return REPLACEMENT_CHARACTER;
        }
        code = code << 6 | (text[index] & 0x3F);
    }
    int is_surrogate = code >= HIGH_SURROGATES && code < AFTER_SURROGATES;
    int is_valid = following > 0 && code >= LEAST[following] && code < AFTER_UNICODE && !is_surrogate;
    return is_valid ? code : REPLACEMENT_CHARACTER;
}

// Reads `console->line`, and gives its length without the ending. At the end there is no text.
static size_t ask(struct console *console, const char *prompt) {
    put_text(console, prompt);
    check_output(fflush(console->output));
    ssize_t length = getline(&console->line, &console->line_capacity, console->input);
    length -= length > 0 && console->line[length - 1] == '\n';
    length -= length > 0 && console->line[length - 1] == '\r';
    return length < 0 ? 0 : (size_t)length;
}

static void print_int(int32_t number) {
    char text[sizeof "-2147483648"], *first = text + sizeof text;
    uint32_t rest = number < 0 ? -(uint32_t)number : (uint32_t)number;
    *--first = '\0';
    do {
        *--first = (char)('0' + rest % 10);
    } while (rest /= 10);
    if (number < 0) {
        *--first = '-';
    }
    put_text(splc_enter_host(), first);
}

static void print_char(uint32_t code) {
    struct console *console = splc_enter_host();
    uint32_t high = console->high_surrogate;
    if (code >= HIGH_SURROGATES && code < LOW_SURROGATES) {
        if (high) {
            console->high_surrogate = 0;
            put_byte(console, '?');
        }
        console->high_surrogate = code;
    } else if (code >= LOW_SURROGATES && code < AFTER_SURROGATES) {
        console->high_surrogate = 0;
        uint32_t pair = 0x10000 + ((high - HIGH_SURROGATES) << 10) + (code - LOW_SURROGATES);
        put_utf8(console, high ? pair : '?');
    } else if (code != BYTE_ORDER_MARK) {
        put_utf8(console, code < AFTER_UNICODE ? code : REPLACEMENT_CHARACTER);
    }
}

static uint64_t read_int(void) {
    struct console *console = splc_enter_host();
    size_t length = ask(console, "Please enter an integer: ");
    size_t sign = length > 0 && (*console->line == '+' || *console->line == '-');
    if (length == sign || strspn(console->line + sign, "0123456789") != length - sign) {
        return BAD_INPUT;
    }
    long long number = strtoll(console->line, NULL, 10);
    return number < INT32_MIN || number > INT32_MAX ? BAD_INPUT : (uint32_t)number;
}

static uint64_t read_char(void) {
    struct console *console = splc_enter_host();
    if (ask(console, "Please enter a character: ") == 0) {
        return BAD_INPUT;
    }
    uint32_t code = first_utf8((const unsigned char *)console->line);
    return code < 0x10000 ? code : HIGH_SURROGATES + ((code - 0x10000) >> 10);
}

// Each `HostCall`, by its keyword.
static const struct {
    const char *keyword;
    service function;
} SERVICES[] = {
    {"print-int", (service)print_int},
    {"print-char", (service)print_char},
    {"read-int", (service)read_int},
    {"read-char", (service)read_char},
    {"open", (service)splc_open},
    {"close", (service)splc_close},
    {"flush", (service)splc_flush},
    {"write", (service)splc_write},
    {"read-byte", (service)splc_read_byte},
    {"argument", (service)splc_argument},
    {"variable", (service)splc_variable},
    {"integer-text", (service)splc_integer_text},
    {"double-text", (service)splc_double_text},
    {"take-text", (service)splc_take_text},
    {"compute", (service)splc_compute},
    {"fail", (service)splc_fail},
    {"release", (service)splc_release},
    {"extern", (service)splc_call_extern},
    {"sip-hash", (service)splc_sip_hash},
};

service splc_find_service(const char *keyword) {
    for (size_t index = 0; index < sizeof SERVICES / sizeof *SERVICES; index++) {
        if (strcmp(SERVICES[index].keyword, keyword) == 0) {
            return SERVICES[index].function;
        }
    }
    return NULL;
}

// Flushes the output and frees what the calls have taken. Gives zero, or a value of `errno`.
int splc_close_console(struct console *console) {
    free(console->line);
    free(console->extern_text);
    splc_close_files(console);
    if (console->high_surrogate) {
        putc('?', console->output);
    }
    return fflush(console->output) == EOF ? errno : 0;
}
