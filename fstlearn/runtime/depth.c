/* Depth-first searches. They keep no record of where they have been, which makes them the fastest
   where few paths share a state, as in a list of words. Past a budget of steps they give up. */
#include "search.h"

enum { DEEPEST = 1024, CHEAP_STEPS = 1 << 12, ALL_STEPS = 1 << 22, CACHE_LINE = 64 };

/* Most of a search is waiting for memory, so a state's arcs are fetched while its record is. */
static inline void prefetch(const Machine *m, uint32_t arc) {
#ifdef __GNUC__
    __builtin_prefetch(m->arcs + arc);
    __builtin_prefetch((const char *)(m->arcs + arc) + CACHE_LINE);
    __builtin_prefetch(m->inputs + arc);
#endif
}

/* An arc that is still to be tried, and how far the path had read and written before it. */
typedef struct {
    uint32_t arc, at, written;
    float cost;
} Choice;

/* Each state's arcs are stacked at once, so none is visited twice. An arc is always written to the
   stack, and kept or not by arithmetic, which leaves no branch to mispredict. */
int cheap_path(const Machine *m, const uint8_t *word, size_t size, float bound, Buffer *out) {
    Choice choices[DEEPEST], *top = choices;
    uint32_t wanted[DEEPEST + 1], written = 0, at = 0, state = m->start;
    char text[DEEPEST];
    const Machine own = *m; /* or each byte written would make the compiler read it again */
    const size_t start = out->size;
    const int ticks = out->ticks != 0;
    int status = NO_PATH;
    float cost = 0;
    if (size > DEEPEST) return GIVE_UP;
    for (size_t i = 0; i <= size; i++) wanted[i] = next_bit(word, size, i);
    for (int steps = 0; steps < CHEAP_STEPS && written < DEEPEST; steps++) {
        uint32_t a = own.states[state].first;
        const uint32_t reading = own.states[state].reading, end = own.states[state + 1].first;
        if (end - a >= (size_t)(choices + DEEPEST - top)) break;
        for (; a < reading; a++) {
            *top = (Choice){a, at, written, cost + own.arcs[a].weight};
            top += ((own.arcs[a].next & wanted[at]) != 0) & (top->cost <= bound);
        }
        if (at < size) {
            const uint8_t byte = word[at], *found = memchr(own.inputs + a, byte, end - a);
            a = found ? (uint32_t)(found - own.inputs) : end;
            for (; a < end && own.inputs[a] == byte; a++) {
                prefetch(m, own.arcs[a].onward);
                *top = (Choice){a, at + 1, written, cost + own.arcs[a].weight};
                top += ((own.arcs[a].next & wanted[at + 1]) != 0) & (top->cost <= bound);
            }
        } else if ((cost += own.finals[state]) < bound) {
            out->size = start;
            if (!buffer_add(out, text, written)) return OUT_OF_MEMORY;
            if (cost == 0) return FOUND;
            status = FOUND, bound = cost;
        } else if (cost == bound && status == FOUND) {
            break;
        }
        if (top == choices) return status;
        top--;
        a = top->arc, at = top->at, written = top->written, cost = top->cost;
        state = own.arcs[a].to;
        text[written] = TICK;
        written += ticks & (own.arcs[a].input != 0);
        for (uint32_t step = a; step != NONE && written < DEEPEST; step = run_on(&own, a, step)) {
            text[written] = (char)own.arcs[step].output;
            written += own.arcs[step].output != 0;
        }
    }
    out->size = start;
    return GIVE_UP;
}

/* A state on the path, and the arc of it that is being tried. */
typedef struct {
    uint32_t state, arc, at, written;
    float cost;
    uint32_t spelled; /* the state of `within`, or FREE once it has accepted */
} Frame;
#define FREE (NONE - 1)

/* The state of `within` after some more text, or NONE. */
static inline uint32_t spell(const Machine *within, uint32_t state, const char *at, const char *end) {
    for (; at < end && state < FREE; at++) {
        uint32_t a = seek(within, state, (uint8_t)*at);
        int fits = a < within->states[state + 1].first && within->inputs[a] == (uint8_t)*at;
        if (*at == '\t') state = isinf(within->finals[state]) ? NONE : FREE;
        else state = fits ? within->steps[a] : NONE;
    }
    return state;
}

/* From `arc` on, the next arc of the frame's state that the rest of the word can follow. */
static inline uint32_t next_arc(const Machine *m, const Frame *f, uint32_t arc,
                                const uint8_t *word, size_t size) {
    uint32_t reading = m->states[f->state].reading, end = m->states[f->state + 1].first;
    for (uint32_t wanted = next_bit(word, size, f->at); arc < reading; arc++)
        if (m->arcs[arc].next & wanted) return arc;
    if (f->at == size) return NONE;
    if (arc == reading && end - arc > 1) {
        /* Unlike a loop or a binary search, this has no branch to mispredict. */
        const uint8_t *found = memchr(m->inputs + arc, word[f->at], end - arc);
        if (!found) return NONE;
        arc = (uint32_t)(found - m->inputs);
    }
    uint32_t wanted = next_bit(word, size, f->at + 1);
    for (; arc < end && m->arcs[arc].input == word[f->at]; arc++)
        if (m->arcs[arc].next & wanted) return arc;
    return NONE;
}

static inline Frame entered(const Machine *m, uint32_t state, uint32_t at, float cost) {
    return (Frame){state, m->states[state].first - 1, at, 0, cost, FREE};
}

/* One path's output, which is in a buffer of them all. */
typedef struct {
    uint64_t hash;
    uint32_t start, size;
    float cost;
} Output;

typedef struct {
    Output *list;
    size_t size, room;
    Buffer texts;
} Outputs;

static int by_hash(const void *left, const void *right) {
    const Output *a = left, *b = right;
    if (a->hash != b->hash) return a->hash < b->hash ? -1 : 1;
    return (a->cost > b->cost) - (a->cost < b->cost);
}

static int by_cost(const void *left, const void *right) {
    const Output *a = left, *b = right;
    if (a->cost != b->cost) return a->cost < b->cost ? -1 : 1;
    return (a->start > b->start) - (a->start < b->start);
}

static int note(Outputs *found, const Buffer *text, float cost) {
    uint64_t hash = text->size;
    for (size_t at = 0; at < text->size; at += 8) {
        uint64_t bytes = 0;
        memcpy(&bytes, text->data + at, text->size - at < 8 ? text->size - at : 8);
        hash = mix(hash, bytes);
    }
    if (!RESERVE(found->list, found->room, found->size + 1)) return 0;
    found->list[found->size++] =
        (Output){hash, (uint32_t)found->texts.size, (uint32_t)text->size, cost};
    return buffer_add(&found->texts, text->size ? text->data : "", text->size);
}

static int write_cheapest(Outputs *found, Buffer *out) {
    size_t kept = 0;
    qsort(found->list, found->size, sizeof(Output), by_hash);
    for (size_t i = 0; i < found->size; i++)
        if (!kept || found->list[kept - 1].hash != found->list[i].hash)
            found->list[kept++] = found->list[i];
    qsort(found->list, kept, sizeof(Output), by_cost);
    for (Output *o = found->list; o < found->list + kept; o++)
        if (!buffer_add(out, &o->cost, sizeof(float)) ||
            !buffer_add(out, found->texts.data + o->start, o->size) || !buffer_add(out, "", 1))
            return OUT_OF_MEMORY;
    return FOUND;
}

int all_paths(const Machine *m, const uint8_t *word, size_t size, float bound,
              const Machine *within, Buffer *out) {
    Frame path[DEEPEST], *top = path;
    Buffer text = {0};
    Outputs found = {0};
    int status = NO_PATH, fresh = 1;
    if (m->start == NONE || (within && within->start == NONE)) return NO_PATH;
    *top = entered(m, m->start, 0, 0);
    if (within) top->spelled = within->start;
    for (int steps = 0; status == NO_PATH; steps++) {
        float total = top->cost + m->finals[top->state];
        text.size = top->written;
        if (fresh && top->at == size && total < bound && !note(&found, &text, total))
            status = OUT_OF_MEMORY;
        fresh = 0;
        if ((top->arc = next_arc(m, top, top->arc + 1, word, size)) == NONE) {
            if (top == path) break;
            top--;
        } else if (steps > ALL_STEPS || top == path + DEEPEST - 1 || found.texts.size > INT32_MAX) {
            status = GIVE_UP;
        } else if (top->cost + m->arcs[top->arc].weight < bound) {
            Arc arc = m->arcs[top->arc];
            if (!write_forwards(m, top->arc, &text)) status = OUT_OF_MEMORY;
            top[1] = entered(m, arc.to, top->at + (arc.input != 0), top->cost + arc.weight);
            if (top->spelled != FREE) {
                top[1].spelled = text.size == top->written ? top->spelled
                    : spell(within, top->spelled, text.data + top->written, text.data + text.size);
                if (top[1].spelled == NONE) continue;
            }
            (++top)->written = (uint32_t)text.size;
            fresh = 1;
        }
    }
    if (status == NO_PATH && found.size) status = write_cheapest(&found, out);
    free(text.data);
    free(found.list);
    free(found.texts.data);
    return status;
}
