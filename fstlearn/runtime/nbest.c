/* The n best outputs: Dijkstra's search, settling each node for up to n distinct outputs.
   Costs are added in single precision from left to right, exactly as OpenFst adds them. */
#include "search.h"

/* A path so far: where it is, what it cost, and how it got there. */
typedef struct {
    uint32_t state, back, arc;
    float cost;
} Token;

typedef struct {
    Token token; /* state NONE once the final weight is paid */
    uint32_t at;
    uint64_t output; /* a hash of what the path had written; its last arc counts once it is popped */
} Path;

typedef struct {
    uint64_t key;
    size_t count;
} Tally;

typedef struct {
    Path *heap;
    Tally *tallies;
    Token *settled;
    size_t size, heap_room, tallied, tally_room, used, settled_room;
    float bound;
} Agenda;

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
    if (!(path.token.cost < g->bound)) return 1;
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
    return push(g, path);
}

static int expand(const Machine *m, Agenda *g, Path path, const uint8_t *word, size_t size) {
    if (g->used >= MOST_TOKENS || !RESERVE(g->settled, g->settled_room, g->used + 1)) return 0;
    uint32_t token = (uint32_t)g->used++, state = path.token.state, end = m->states[state + 1].first;
    g->settled[token] = path.token;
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

static int write_output(const Machine *m, const Agenda *g, uint32_t token, Buffer *out) {
    size_t start = out->size;
    for (; g->settled[token].back != NONE; token = g->settled[token].back)
        if (!write_backwards(m, g->settled[token].arc, out)) return 0;
    reverse_from(out, start);
    return 1;
}

int best_paths(const Machine *m, const uint8_t *word, size_t size, size_t n, float bound,
               Buffer *out) {
    Agenda g = {.bound = bound};
    size_t found = 0;
    int ok = m->start == NONE || push(&g, (Path){{m->start, NONE, NONE, 0}, 0, 1});
    while (ok && g.size && found < n) {
        Path path = pop(&g);
        for (uint32_t a = path.token.arc; a != NONE; a = run_on(m, path.token.arc, a))
            if (m->arcs[a].output) path.output = mix(path.output, m->arcs[a].output);
        /* The top bit keeps a node's hash from being 0, and so its keys from being other nodes'. */
        uint64_t node = mix((uint64_t)1 << 63, (uint64_t)path.at << 32 | path.token.state);
        size_t count = tally(&g, mix(node, path.output));
        if (count > 1) continue;
        if (!count || !(count = tally(&g, node))) {
            ok = 0;
        } else if (path.token.state == NONE) {
            found++;
            ok = buffer_add(out, &path.token.cost, sizeof(float)) &&
                 write_output(m, &g, path.token.back, out) && buffer_add(out, "", 1);
        } else if (count <= n) {
            ok = expand(m, &g, path, word, size);
        }
    }
    free(g.settled);
    free(g.heap);
    free(g.tallies);
    return ok ? found > 0 : OUT_OF_MEMORY;
}
