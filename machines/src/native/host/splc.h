// C functions for Spiral's `extern`. `splc header` prints this file.
//
//     #include <splc.h>
//
//     SPLC_EXTERN(twice) {
//         splc_return_double(call, 2 * splc_double(call, 0));
//     }
//
// With `--link twice.c`, the program can then say `(extern twice 1.25)`.
//
// The garbage collector moves objects, so C never gets the address of one. Arguments are copied out
// of the heap, and the result is copied into it after the function has returned.

#ifndef SPLC_H
#define SPLC_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
#define SPLC_LINKAGE extern "C"
#else
#define SPLC_LINKAGE
#endif

// One call from Spiral. It lasts until the function returns.
typedef struct splc_call splc_call;

// Starts the definition of a function, whose parameter is `call`.
#define SPLC_EXTERN(name) SPLC_LINKAGE void splc_extern_##name(splc_call *call)

SPLC_LINKAGE size_t splc_argument_count(const splc_call *);

// Each gives the argument at an index, from 0. If that is missing or of another kind, the program
// panics at the `extern`, as it does after `splc_panic`.
SPLC_LINKAGE int32_t splc_integer(splc_call *, size_t index);
// An integer will do.
SPLC_LINKAGE double splc_double(splc_call *, size_t index);
// Anything but `false` is true.
SPLC_LINKAGE int splc_boolean(splc_call *, size_t index);
// A copy with a zero byte after it, which lasts as long as the call. `length` may be null.
SPLC_LINKAGE const char *splc_string(splc_call *, size_t index, size_t *length);

// Each sets the result, which is `false` otherwise. As in Spiral's arithmetic, an integer wraps to
// 31 bits, and a whole double that fits becomes an integer.
SPLC_LINKAGE void splc_return_integer(splc_call *, int32_t);
SPLC_LINKAGE void splc_return_double(splc_call *, double);
SPLC_LINKAGE void splc_return_boolean(splc_call *, int);
// The bytes are copied at once.
SPLC_LINKAGE void splc_return_string(splc_call *, const char *bytes, size_t length);

// Ends the program with this message. It leaves the function by `longjmp`.
SPLC_LINKAGE void splc_panic(splc_call *, const char *message) __attribute__((noreturn));

#endif
