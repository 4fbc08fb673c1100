/* The best path, by Viterbi's search: one token for each state at each input position.

   Most arcs of a grammar read nothing. Rather than follow them again for every word, a search
   remembers for each hub state all the ways to read one more byte from it. That changes the
   order in which weights are added, so a near tie is handed to the n-best search to settle. */
#include "search.h"

/* No weight is negative, so a path within this cost beats all that the bound cut off. Listed
   words cost less than this and the grammar more, so they never pay for searching it.
   costs.py explains the scheme. */
#define CHEAP 1.0f
/* Likewise, a word that a grammar file fits never pays for what the learner would say of it. */
#define BEHIND_GRAMMAR 256.0f
#define NEAR 2e-6f /* relative; a few units in the last place */

enum { END = 31, BUCKETS = 32, MOST_TRAILS = 1 << 14, MOST_REMEMBERED = 1 << 22 };

/* A run of epsilon arcs, from its last arc back. */
typedef struct {
    uint32_t arc, before, state;
    float cost;
} Trail;

/* A trail, then an arc that reads a byte; or, with no arc, the end of the word. */
typedef struct {
    uint32_t to, next, arc, trail;
    float cost;
    uint8_t input;
} Move;

/* A state's moves, sorted into buckets by their byte's NEXT_BIT. */
typedef struct {
    uint32_t start[BUCKETS + 1];
} Closure;

/* It came from token `back`, by the epsilon arc `lead`, a trail and an arc; any may be NONE. */
typedef struct {
    uint32_t state, back, lead, trail, arc;
    float cost;
    int disputed;
} Token;

typedef struct {
    uint32_t stamp, token, closure; /* closure is an index plus 1 */
} Slot;

struct Search {
    Slot *slots; /* one for each state, and one more for the end */
    Token *tokens;
    Trail *trails;
    Move *moves;
    Closure *closures;
    size_t token_room, trail_room, move_room, closure_room;
    uint32_t stamp, used, trailed, moved, closed;
};

Search *search_new(const Machine *m) {
    Search *s = calloc(1, sizeof(Search));
    if (s && (s->slots = calloc(m->size + 1u, sizeof(Slot)))) return s;
    free(s);
    return NULL;
}

void search_free(Search *s) {
    if (!s) return;
    free(s->slots);
    free(s->tokens);
    free(s->trails);
    free(s->moves);
    free(s->closures);
    free(s);
}

static int remember_closure(const Machine *m, Search *s, uint32_t state) {
    Closure closure = {{0}};
    uint32_t first = s->trailed, last = first + 1, total = 0;
    if (!RESERVE(s->trails, s->trail_room, last)) return OUT_OF_MEMORY;
    s->trails[first] = (Trail){NONE, NONE, state, 0};
    for (uint32_t t = first; t < last; t++) {
        Trail trail = s->trails[t];
        State from = m->states[trail.state];
        uint32_t end = m->states[trail.state + 1].first;
        total += end - from.reading + 1;
        if (last - first + (from.reading - from.first) > MOST_TRAILS || total > MOST_REMEMBERED)
            return GIVE_UP;
        if (!RESERVE(s->trails, s->trail_room, last + (from.reading - from.first)))
            return OUT_OF_MEMORY;
        for (uint32_t a = from.first; a < from.reading; a++)
            s->trails[last++] = (Trail){a, t, m->arcs[a].to, trail.cost + m->arcs[a].weight};
        for (uint32_t a = from.reading; a < end; a++) closure.start[m->inputs[a] % END]++;
        closure.start[END] += !isinf(m->finals[trail.state]);
    }
    /* Each bucket's count becomes its end, and filling it backwards leaves its start. */
    total = s->moved;
    for (int b = 0; b <= BUCKETS; b++) closure.start[b] = total += closure.start[b];
    if (!RESERVE(s->moves, s->move_room, total + 1u)) return OUT_OF_MEMORY;
    if (!RESERVE(s->closures, s->closure_room, s->closed + 1u)) return OUT_OF_MEMORY;
    for (uint32_t t = first; t < last; t++) {
        Trail trail = s->trails[t];
        for (uint32_t a = m->states[trail.state].reading; a < m->states[trail.state + 1].first; a++) {
            Arc arc = m->arcs[a];
            s->moves[--closure.start[arc.input % END]] =
                (Move){arc.to, arc.next, a, t, trail.cost + arc.weight, arc.input};
        }
        if (!isinf(m->finals[trail.state]))
            s->moves[--closure.start[END]] =
                (Move){m->size, END_BIT, NONE, t, trail.cost + m->finals[trail.state], 0};
    }
    s->trailed = last;
    s->moved = total;
    s->closures[s->closed++] = closure;
    s->slots[state].closure = s->closed;
    return FOUND;
}

/* What is being read now, and what a path must be able to read next. Byte 0 is the end. */
typedef struct {
    uint8_t byte;
    uint32_t bucket, next;
    float bound;
} Reading;

static inline void offer(Search *s, Token token) {
    Slot *slot = &s->slots[token.state];
    if (slot->stamp != s->stamp) {
        slot->stamp = s->stamp;
        s->tokens[slot->token = s->used++] = token;
        return;
    }
    Token *rival = &s->tokens[slot->token];
    int disputed = fabsf(token.cost - rival->cost) <= NEAR * token.cost;
    if (token.cost < rival->cost) *rival = token;
    rival->disputed |= disputed;
}

static inline int take_moves(const Machine *m, Search *s, Token from, uint32_t state, Reading r) {
    int status = s->slots[state].closure ? FOUND : remember_closure(m, s, state);
    if (status != FOUND) return status;
    const uint32_t *start = s->closures[s->slots[state].closure - 1].start + r.bucket;
    if (!RESERVE(s->tokens, s->token_room, s->used + (start[1] - start[0]))) return OUT_OF_MEMORY;
    for (const Move *move = s->moves + start[0], *end = s->moves + start[1]; move < end; move++) {
        float cost = from.cost + move->cost;
        if ((move->next & r.next) && move->input == r.byte && cost < r.bound)
            offer(s, (Token){move->to, from.back, from.lead, move->trail, move->arc, cost, 0});
    }
    return FOUND;
}

static inline int advance(const Machine *m, Search *s, uint32_t t, Reading r) {
    uint32_t state = s->tokens[t].state, end = m->states[state + 1].first;
    Token from = {state, t, NONE, NONE, NONE, s->tokens[t].cost, 0};
    State own = m->states[state];
    /* Thousands of states just lead on to one hub; they share its closure. */
    if (own.reading - own.first > 4 || !isinf(r.byte ? INFINITY : m->finals[state]))
        return take_moves(m, s, from, state, r);
    if (!RESERVE(s->tokens, s->token_room, s->used + (end - own.reading))) return OUT_OF_MEMORY;
    for (uint32_t a = seek(m, state, r.byte); a < end && m->inputs[a] == r.byte; a++) {
        float cost = from.cost + m->arcs[a].weight;
        if ((m->arcs[a].next & r.next) && cost < r.bound)
            offer(s, (Token){m->arcs[a].to, t, NONE, NONE, a, cost, 0});
    }
    for (uint32_t a = own.first; a < own.reading; a++) {
        Token led = {state, t, a, NONE, NONE, from.cost + m->arcs[a].weight, 0};
        if (!(m->arcs[a].next >> r.bucket & 1) || !(led.cost < r.bound)) continue;
        int status = take_moves(m, s, led, m->arcs[a].to, r);
        if (status != FOUND) return status;
    }
    return FOUND;
}

static int write_output(const Machine *m, const Search *s, Buffer *out) {
    size_t start = out->size;
    for (const Token *t = &s->tokens[s->used - 1]; t->back != NONE; t = &s->tokens[t->back]) {
        int ok = write_backwards(m, t->arc, out);
        for (uint32_t trail = t->trail; trail != NONE; trail = s->trails[trail].before)
            ok = ok && write_backwards(m, s->trails[trail].arc, out);
        if (!ok || !write_backwards(m, t->lead, out)) return OUT_OF_MEMORY;
        if (t->disputed) {
            out->size = start;
            return GIVE_UP;
        }
    }
    reverse_from(out, start);
    return FOUND;
}

static int viterbi(const Machine *m, Search *s, const uint8_t *word, size_t size, float bound,
                   Buffer *out) {
    if (s->moved + s->trailed > MOST_REMEMBERED || s->stamp > UINT32_MAX - MOST_TOKENS) {
        memset(s->slots, 0, (m->size + 1u) * sizeof(Slot));
        s->stamp = s->trailed = s->moved = s->closed = 0;
    }
    if (!RESERVE(s->tokens, s->token_room, 1u)) return OUT_OF_MEMORY;
    s->tokens[0] = (Token){m->start, NONE, NONE, NONE, NONE, 0, 0};
    s->used = 1;
    for (uint32_t at = 0, t = 0; at <= size; at++) {
        uint8_t byte = at < size ? word[at] : 0;
        Reading reading = {byte, at < size ? byte % END : END, next_bit(word, size, at + 1), bound};
        if (at < size && !byte) return NO_PATH;
        s->stamp++;
        for (uint32_t last = s->used; t < last; t++) {
            int status = advance(m, s, t, reading);
            if (status != FOUND) return status;
            if (s->used > MOST_TOKENS || s->moved + s->trailed > 4 * MOST_REMEMBERED) return GIVE_UP;
        }
        if (t == s->used) return NO_PATH;
    }
    return write_output(m, s, out);
}

/* By the n-best search, which is slower, but never gives up. */
static int best_of_all(const Machine *m, const uint8_t *word, size_t size, Buffer *out) {
    Buffer best = {.ticks = out->ticks};
    int status = best_paths(m, word, size, 1, INFINITY, &best);
    if (status == FOUND && !buffer_add(out, best.data + sizeof(float), best.size - sizeof(float) - 1))
        status = OUT_OF_MEMORY;
    free(best.data);
    return status;
}

int best_path(const Machine *m, Search *s, const uint8_t *word, size_t size, Buffer *out) {
    if (m->start == NONE) return NO_PATH;
    int status = cheap_path(m, word, size, CHEAP, out);
    if (status == GIVE_UP) status = viterbi(m, s, word, size, CHEAP, out);
    if (status == NO_PATH) status = viterbi(m, s, word, size, BEHIND_GRAMMAR, out);
    if (status == NO_PATH) status = viterbi(m, s, word, size, INFINITY, out);
    return status == GIVE_UP ? best_of_all(m, word, size, out) : status;
}
