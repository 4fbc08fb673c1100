/* What the two searches share. */
#ifndef FSTLEARN_SEARCH_H
#define FSTLEARN_SEARCH_H

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "kernel.h"

/* A search that outgrows this many tokens is reported as out of memory. */
#define MOST_TOKENS (1u << 26)

static inline int grow(void *array, size_t *room, size_t needed, size_t item) {
    void *old, *grown;
    size_t size = needed < 512 ? 1024 : 2 * needed;
    memcpy(&old, array, sizeof old);
    if (!(grown = realloc(old, size * item))) return 0;
    memcpy(array, &grown, sizeof grown);
    *room = size;
    return 1;
}
#define RESERVE(array, room, needed) \
    ((needed) <= (room) || grow(&(array), &(room), (needed), sizeof *(array)))

static inline int buffer_add(Buffer *b, const void *data, size_t size) {
    if (!RESERVE(b->data, b->room, b->size + size + 1)) return 0;
    memcpy(b->data + b->size, data, size);
    b->size += size;
    return 1;
}

static inline uint64_t mix(uint64_t hash, uint64_t value) {
    hash = (hash ^ value) * 0x9E3779B97F4A7C15u;
    hash = (hash ^ (hash >> 32)) * 0xD6E8FEB86659FD93u;
    return hash ^ (hash >> 32);
}

static inline uint32_t next_bit(const uint8_t *word, size_t size, size_t at) {
    return at < size ? NEXT_BIT(word[at]) : END_BIT;
}

/* The first arc of `state` that reads `byte` or a later one. */
static inline uint32_t seek(const Machine *m, uint32_t state, uint8_t byte) {
    uint32_t a = m->states[state].reading, end = m->states[state + 1].first;
    while (end - a > 8) {
        uint32_t middle = a + (end - a) / 2;
        if (m->inputs[middle] < byte) a = middle + 1; else end = middle;
    }
    while (a < end && m->inputs[a] < byte) a++;
    return a;
}

/* The arc that follows `step` in the run that `arc` stands for, or NONE. */
static inline uint32_t run_on(const Machine *m, uint32_t arc, uint32_t step) {
    if (!m->arcs[arc].runs_on) return NONE;
    return m->steps[step] == m->arcs[arc].to ? NONE : m->states[m->steps[step]].first;
}

static inline void reverse_from(Buffer *b, size_t start) {
    for (size_t end = b->size; start + 1 < end; start++, end--) {
        char byte = b->data[start];
        b->data[start] = b->data[end - 1];
        b->data[end - 1] = byte;
    }
}

static inline int write_forwards(const Machine *m, uint32_t arc, Buffer *out) {
    for (uint32_t a = arc; a != NONE; a = run_on(m, arc, a)) {
        if (!RESERVE(out->data, out->room, out->size + 2)) return 0;
        /* Read first: the compiler must assume that writing a char can change anything. */
        Arc step = m->arcs[a];
        char *data = out->data;
        size_t size = out->size, ticked = size + (out->ticks && step.input);
        data[size] = TICK;
        data[ticked] = (char)step.output;
        out->size = ticked + (step.output != 0);
    }
    return 1;
}

/* A path is known from its end, so its output is written backwards and then turned round. */
static inline int write_backwards(const Machine *m, uint32_t arc, Buffer *out) {
    size_t start = out->size;
    if (!write_forwards(m, arc, out)) return 0;
    reverse_from(out, start);
    return 1;
}

#endif
