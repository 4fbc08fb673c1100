/* Exact searches. Costs are added in single precision from left to right, as OpenFst adds
   them, so both make the same choices. */
#include "kernel.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* No weight is negative, so a path within this cost beats all that the bound cut off. Listed
   words cost less than this and the grammar more, so they never pay for searching it. */
#define CHEAP 1.0f

/* A search that outgrows this many tokens is reported as out of memory. */
#define MOST_TOKENS (1u << 26)

static int grow(void *array, size_t *room, size_t needed, size_t item) {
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

int buffer_add(Buffer *b, const void *data, size_t size) {
    if (!RESERVE(b->data, b->room, b->size + size + 1)) return 0;
    memcpy(b->data + b->size, data, size);
    b->size += size;
    return 1;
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
    return m->steps[step] == m->arcs[arc].to ? NONE : m->states[m->steps[step]].first;
}

static int write_output(const Machine *m, Search *s, uint32_t token, Buffer *out) {
    size_t depth = 0;
    for (; s->tokens[token].back != NONE; token = s->tokens[token].back) {
        if (!RESERVE(s->queue, s->queue_room, depth + 1)) return OUT_OF_MEMORY;
        s->queue[depth++] = s->tokens[token].arc;
    }
    while (depth--)
        for (uint32_t arc = s->queue[depth], a = arc; a != NONE; a = run_on(m, arc, a)) {
            if (!RESERVE(out->data, out->room, out->size + 1)) return OUT_OF_MEMORY;
            out->data[out->size] = (char)m->arcs[a].output;
            out->size += m->arcs[a].output != 0;
        }
    return FOUND;
}

/* ---- The best path: Viterbi, one input position at a time ---- */

static inline Slot *find_slot(const Search *s, uint32_t state) {
    size_t mask = s->slot_room - 1, i = (state * 2654435761u >> 8) & mask;
    while (s->slots[i].stamp == s->stamp && s->tokens[s->slots[i].token].state != state)
        i = (i + 1) & mask;
    return &s->slots[i];
}

/* Makes room to offer `more` tokens at this position. */
static inline int make_room(Search *s, size_t more) {
    if (s->used + more > MOST_TOKENS || s->queued + more > MOST_TOKENS) return 0;
    if (!RESERVE(s->tokens, s->token_room, s->used + more)) return 0;
    if (!RESERVE(s->queue, s->queue_room, s->queued + more)) return 0;
    size_t needed = 2 * (s->used - s->frontier + more), room = 1024;
    if (needed <= s->slot_room) return 1;
    while (room < needed) room *= 2;
    free(s->slots);
    s->slot_room = (s->slots = calloc(room, sizeof(Slot))) ? room : 0;
    if (!s->slots) return 0;
    for (uint32_t t = s->frontier; t < s->used; t++)
        *find_slot(s, s->tokens[t].state) = (Slot){s->stamp, t};
    return 1;
}

static inline void new_position(Search *s) {
    s->frontier = s->used;
    s->queued = 0;
    if (++s->stamp) return;
    memset(s->slots, 0, s->slot_room * sizeof(Slot));
    s->stamp = 1;
}

static inline void offer(const Machine *m, Search *s, Token token) {
    Slot *slot = find_slot(s, token.state);
    if (slot->stamp != s->stamp) *slot = (Slot){s->stamp, s->used++};
    else if (!(token.cost < s->tokens[slot->token].cost)) return;
    s->tokens[slot->token] = token;
    s->queue[s->queued] = slot->token;
    s->queued += m->states[token.state].reading > m->states[token.state].first;
}

static inline int follow(const Machine *m, Search *s, uint32_t from, uint32_t a, uint32_t end,
                         uint32_t next, float bound) {
    if (!make_room(s, end - a)) return 0;
    for (float so_far = s->tokens[from].cost; a < end; a++) {
        float cost = so_far + m->arcs[a].weight;
        if ((m->arcs[a].next & next) && cost < bound)
            offer(m, s, (Token){m->arcs[a].to, from, a, cost});
    }
    return 1;
}

static int viterbi(const Machine *m, Search *s, const uint8_t *word, size_t size, float bound,
                   Buffer *out) {
    s->used = 0;
    new_position(s);
    if (!make_room(s, 1)) return OUT_OF_MEMORY;
    offer(m, s, (Token){m->start, NONE, NONE, 0});
    for (size_t at = 0;; at++) {
        uint32_t next = next_bit(word, size, at);
        for (uint32_t q = 0; q < s->queued; q++) {
            State state = m->states[s->tokens[s->queue[q]].state];
            if (!follow(m, s, s->queue[q], state.first, state.reading, next, bound))
                return OUT_OF_MEMORY;
        }
        if (at == size) break;
        uint32_t first = s->frontier, last = s->used;
        new_position(s);
        next = next_bit(word, size, at + 1);
        for (uint32_t t = first; t < last; t++) {
            uint32_t state = s->tokens[t].state, a = seek(m, state, word[at]), end = a;
            while (end < m->states[state + 1].first && m->inputs[end] == word[at]) end++;
            if (end > a && !follow(m, s, t, a, end, next, bound)) return OUT_OF_MEMORY;
        }
        if (s->used == last) return NO_PATH;
    }
    uint32_t best = NONE;
    for (uint32_t t = s->frontier; t < s->used; t++) {
        float cost = s->tokens[t].cost + m->finals[s->tokens[t].state];
        if (cost < bound) bound = cost, best = t;
    }
    return best == NONE ? NO_PATH : write_output(m, s, best, out);
}

int best_path(const Machine *m, Search *s, const uint8_t *word, size_t size, Buffer *out) {
    if (m->start == NONE) return NO_PATH;
    int result = viterbi(m, s, word, size, CHEAP, out);
    return result == NO_PATH ? viterbi(m, s, word, size, INFINITY, out) : result;
}

void search_free(Search *s) {
    free(s->tokens);
    free(s->queue);
    free(s->slots);
}

/* ---- The n best outputs: Dijkstra, settling each node for up to n distinct outputs ---- */

typedef struct {
    Token token; /* state NONE once the final weight is paid */
    uint32_t at;
    uint64_t output; /* a hash of what the path has written */
} Path;

typedef struct {
    uint64_t key;
    size_t count;
} Tally;

typedef struct {
    Path *heap;
    Tally *tallies;
    size_t size, heap_room, tallied, tally_room;
} Agenda;

static inline uint64_t mix(uint64_t hash, uint64_t value) {
    hash = (hash ^ value) * 0x9E3779B97F4A7C15u;
    hash = (hash ^ (hash >> 32)) * 0xD6E8FEB86659FD93u;
    return hash ^ (hash >> 32);
}

static Tally *find_tally(Tally *tallies, size_t room, uint64_t key) {
    size_t i = key & (room - 1);
    while (tallies[i].count && tallies[i].key != key) i = (i + 1) & (room - 1);
    return &tallies[i];
}

/* Counts `key` once more and returns the total, or 0 if memory ran out. */
static size_t tally(Agenda *g, uint64_t key) {
    if (2 * g->tallied >= g->tally_room) {
        size_t room = g->tally_room ? 2 * g->tally_room : 1024;
        Tally *grown = calloc(room, sizeof(Tally));
        if (!grown) return 0;
        for (size_t i = 0; i < g->tally_room; i++)
            if (g->tallies[i].count) *find_tally(grown, room, g->tallies[i].key) = g->tallies[i];
        free(g->tallies);
        g->tallies = grown;
        g->tally_room = room;
    }
    Tally *found = find_tally(g->tallies, g->tally_room, key);
    g->tallied += !found->count;
    found->key = key;
    return ++found->count;
}

static int push(Agenda *g, Path path) {
    if (isinf(path.token.cost)) return 1;
    if (g->size >= MOST_TOKENS || !RESERVE(g->heap, g->heap_room, g->size + 1)) return 0;
    size_t i = g->size++;
    for (; i && path.token.cost < g->heap[(i - 1) / 2].token.cost; i = (i - 1) / 2)
        g->heap[i] = g->heap[(i - 1) / 2];
    g->heap[i] = path;
    return 1;
}

static Path pop(Agenda *g) {
    Path top = g->heap[0], last = g->heap[--g->size];
    size_t i = 0;
    for (size_t child; (child = 2 * i + 1) < g->size; i = child) {
        child += child + 1 < g->size && g->heap[child + 1].token.cost < g->heap[child].token.cost;
        if (!(g->heap[child].token.cost < last.token.cost)) break;
        g->heap[i] = g->heap[child];
    }
    g->heap[i] = last;
    return top;
}

static int extend(const Machine *m, Agenda *g, Path from, uint32_t token, uint32_t arc,
                  const uint8_t *word, size_t size) {
    Path path = {{m->arcs[arc].to, token, arc, from.token.cost + m->arcs[arc].weight},
                 from.at + (m->inputs[arc] != 0), from.output};
    if (!(m->arcs[arc].next & next_bit(word, size, path.at))) return 1;
    for (uint32_t a = arc; a != NONE; a = run_on(m, arc, a))
        if (m->arcs[a].output) path.output = mix(path.output, m->arcs[a].output);
    return push(g, path);
}

static int expand(const Machine *m, Search *s, Agenda *g, Path path, const uint8_t *word,
                  size_t size) {
    if (s->used >= MOST_TOKENS || !RESERVE(s->tokens, s->token_room, s->used + 1u)) return 0;
    uint32_t token = s->used++, state = path.token.state, end = m->states[state + 1].first;
    s->tokens[token] = path.token;
    for (uint32_t a = m->states[state].first; a < m->states[state].reading; a++)
        if (!extend(m, g, path, token, a, word, size)) return 0;
    if (path.at == size) {
        path.token = (Token){NONE, token, NONE, path.token.cost + m->finals[state]};
        return push(g, path);
    }
    for (uint32_t a = seek(m, state, word[path.at]); a < end && m->inputs[a] == word[path.at]; a++)
        if (!extend(m, g, path, token, a, word, size)) return 0;
    return 1;
}

int best_paths(const Machine *m, const uint8_t *word, size_t size, size_t n, Buffer *out) {
    Search s = {0};
    Agenda g = {0};
    size_t found = 0;
    int ok = m->start == NONE || push(&g, (Path){{m->start, NONE, NONE, 0}, 0, 1});
    while (ok && g.size && found < n) {
        Path path = pop(&g);
        uint64_t node = mix(2, (uint64_t)path.at << 32 | path.token.state);
        size_t count = tally(&g, mix(node, path.output));
        if (count > 1) continue;
        if (!count || !(count = tally(&g, node))) {
            ok = 0;
        } else if (path.token.state == NONE) {
            found++;
            ok = buffer_add(out, &path.token.cost, sizeof(float)) &&
                 write_output(m, &s, path.token.back, out) == FOUND && buffer_add(out, "", 1);
        } else if (count <= n) {
            ok = expand(m, &s, &g, path, word, size);
        }
    }
    search_free(&s);
    free(g.heap);
    free(g.tallies);
    return ok ? found > 0 : OUT_OF_MEMORY;
}
