// SipHash-2-4, as Aumasson and Bernstein define it, for Spiral's `std.hash`.

#include "host.h"

struct sip {
    uint64_t a, b, c, d;
};

static inline uint64_t rotated(uint64_t word, int bits) {
    return word << bits | word >> (64 - bits);
}

static inline void mix(struct sip *state, int rounds) {
#pragma GCC unroll 4
    for (; rounds > 0; rounds--) {
        state->a += state->b;
        state->c += state->d;
        state->b = rotated(state->b, 13) ^ state->a;
        state->d = rotated(state->d, 16) ^ state->c;
        state->a = rotated(state->a, 32) + state->d;
        state->c += state->b;
        state->b = rotated(state->b, 17) ^ state->c;
        state->d = rotated(state->d, 21) ^ state->a;
        state->c = rotated(state->c, 32);
    }
}

static inline void absorb(struct sip *state, uint64_t word) {
    state->d ^= word;
    mix(state, 2);
    state->a ^= word;
}

// A half of the key is an integer, or else stands for the default.
static uint64_t key_of(uint32_t value) {
    return value % 2 ? UINT64_C(0xdeadbeefdeadbeef) : (uint64_t)(int64_t)((int32_t)value / 2);
}

uint64_t splc_sip_hash(uint32_t first, uint32_t second, uint32_t block, uint32_t count) {
    size_t length = count / 2;
    const uint32_t *words = splc_words_at(splc_enter_host(), block, 2 + (length + 3) / 4) + 2;
    struct sip state = {
        key_of(first) ^ UINT64_C(0x736f6d6570736575),
        key_of(second) ^ UINT64_C(0x646f72616e646f6d),
        key_of(first) ^ UINT64_C(0x6c7967656e657261),
        key_of(second) ^ UINT64_C(0x7465646279746573),
    };
    size_t left = length;
    for (; left >= 8; left -= 8, words += 2) {
        absorb(&state, words[0] | (uint64_t)words[1] << 32);
    }
    uint64_t rest = (left > 0 ? words[0] : 0) | (left > 4 ? (uint64_t)words[1] << 32 : 0);
    absorb(&state, (rest & ((UINT64_C(1) << 8 * left) - 1)) | (uint64_t)length << 56);
    state.c ^= 0xff;
    mix(&state, 4);
    return (state.a ^ state.b ^ state.c ^ state.d) % (1 << 28);
}
