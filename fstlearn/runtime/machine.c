/* Reading and validating a machine. The searches trust whatever passes here. */
#include "kernel.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#ifdef __linux__
#include <sys/mman.h>
#endif

enum { STATE_BYTES = 12, ARC_BYTES = 16, HUGE_PAGE = 1 << 21 };

typedef struct {
    int32_t input, output;
    float weight;
    int32_t to;
} StoredArc;

static const char *read_states(Machine *m, const uint8_t *data, size_t arcs) {
    uint32_t used = 0;
    for (uint32_t s = 0; s < m->size; s++) {
        int64_t count;
        memcpy(&m->finals[s], data, 4);
        memcpy(&count, data + 4, 8);
        data += STATE_BYTES;
        if (count < 0 || (uint64_t)count > arcs - used) return "a state has too many arcs";
        if (!(m->finals[s] >= 0)) return "a weight is negative or not a number";
        m->states[s].first = m->states[s].reading = used;
        for (int32_t previous = 0; count--; used++, data += ARC_BYTES) {
            StoredArc a;
            memcpy(&a, data, ARC_BYTES);
            if ((uint32_t)a.input > 255 || (uint32_t)a.output > 255) return "a label is not a byte";
            if ((uint32_t)a.to >= m->size) return "an arc leads to no state";
            if (!(a.weight >= 0)) return "a weight is negative or not a number";
            if (a.input < previous) return "its arcs are not sorted by input";
            previous = a.input;
            m->arcs[used] =
                (Arc){(uint32_t)a.to, 0, a.weight, 0, (uint8_t)a.input, (uint8_t)a.output, 0};
            m->inputs[used] = (uint8_t)a.input;
            m->steps[used] = (uint32_t)a.to;
            if (!a.input) m->states[s].reading = used + 1;
        }
    }
    m->states[m->size].first = m->states[m->size].reading = used;
    return used == arcs ? NULL : "its length does not match its header";
}

typedef struct {
    uint32_t next, landing, cursor;
    enum { NEW, OPEN, DONE } visit;
} Summary;

/* Called once every state that `s` reaches without reading has its summary. */
static void summarize(const Machine *m, Summary *all, uint32_t s) {
    uint32_t first = m->states[s].first, end = m->states[s + 1].first;
    uint32_t next = isinf(m->finals[s]) ? 0 : END_BIT;
    int passing = !next && end - first == 1 && !m->inputs[first] && m->arcs[first].weight == 0;
    for (uint32_t a = first; a < end; a++)
        next |= m->inputs[a] ? NEXT_BIT(m->inputs[a]) : all[m->steps[a]].next;
    all[s].next = next;
    all[s].landing = passing ? all[m->steps[first]].landing : s;
    all[s].visit = DONE;
}

/* A depth-first walk of the epsilon arcs: finds cycles, and each arc's lookahead and landing. */
static const char *close_epsilons(Machine *m, Summary *all, uint32_t *stack) {
    for (uint32_t root = 0; root < m->size; root++) {
        size_t depth = 0;
        if (all[root].visit == NEW) stack[depth++] = root;
        while (depth) {
            uint32_t s = stack[depth - 1], a = m->states[s].first + all[s].cursor++;
            all[s].visit = OPEN;
            if (a >= m->states[s].reading) {
                summarize(m, all, s);
                depth--;
            } else if (all[m->steps[a]].visit == OPEN) {
                return "it has an epsilon cycle";
            } else if (all[m->steps[a]].visit == NEW) {
                stack[depth++] = m->steps[a];
            }
        }
    }
    for (uint32_t a = 0; a < m->states[m->size].first; a++) {
        m->arcs[a].to = all[m->steps[a]].landing;
        m->arcs[a].onward = m->states[m->arcs[a].to].first;
        m->arcs[a].runs_on = m->arcs[a].to != m->steps[a];
        m->arcs[a].next = all[m->steps[a]].next;
    }
    return NULL;
}

/* A search jumps about in these arrays, so large pages save it many page-table walks. */
static void *allocate(size_t size) {
#ifdef MADV_HUGEPAGE
    void *memory;
    size_t pages = (size + HUGE_PAGE - 1) / HUGE_PAGE;
    if (size > HUGE_PAGE / 4 && !posix_memalign(&memory, HUGE_PAGE, pages * HUGE_PAGE)) {
        madvise(memory, pages * HUGE_PAGE, MADV_HUGEPAGE);
        return memory;
    }
#endif
    return malloc(size);
}

const char *machine_load(Machine *m, const uint8_t *data, size_t size, int64_t states,
                         int64_t start) {
    if (states < 0 || states >= INT32_MAX || (uint64_t)states > size / STATE_BYTES)
        return "it is shorter than its header says";
    if (start < -1 || start >= states) return "its start is not a state";
    size_t count = (size_t)states, rest = size - count * STATE_BYTES, arcs = rest / ARC_BYTES;
    if (rest % ARC_BYTES || arcs >= INT32_MAX) return "its length does not match its header";
    m->size = (uint32_t)count;
    m->start = start < 0 ? NONE : (uint32_t)start;
    m->states = allocate((count + 1) * sizeof(State));
    m->finals = allocate((count + 1) * sizeof(float));
    m->arcs = allocate((arcs + 1) * sizeof(Arc));
    m->inputs = allocate(arcs + 1);
    m->steps = allocate((arcs + 1) * sizeof(uint32_t));
    Summary *all = calloc(count + 1, sizeof(Summary));
    uint32_t *stack = malloc((count + 1) * sizeof(uint32_t));
    const char *fault = "there is not enough memory for it";
    if (m->states && m->finals && m->arcs && m->inputs && m->steps && all && stack) {
        fault = read_states(m, data, arcs);
        if (!fault) fault = close_epsilons(m, all, stack);
    }
    free(all);
    free(stack);
    return fault;
}

void machine_free(Machine *m) {
    free(m->states);
    free(m->finals);
    free(m->arcs);
    free(m->inputs);
    free(m->steps);
}
