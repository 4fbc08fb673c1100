/* The lookup kernel: an OpenFst vector FST as flat arrays, and searches over it.
   Nothing declared here touches Python, so all of it may run without the GIL. */
#ifndef FSTLEARN_KERNEL_H
#define FSTLEARN_KERNEL_H

#include <stddef.h>
#include <stdint.h>

#define NONE UINT32_MAX

/* One bit for what may come next in the input; the top bit is the end of the word. */
#define NEXT_BIT(byte) (1u << ((byte) % 31))
#define END_BIT (1u << 31)

typedef struct {
    uint32_t to;   /* where a search lands, past any run of free, output-only arcs */
    uint32_t onward; /* the first arc of `to` */
    float weight;
    uint32_t next; /* the NEXT_BITs with which a path can go on from `to` */
    uint8_t input, output;
    uint8_t runs_on; /* whether `to` is past such a run, which saves a look at `steps` */
} Arc;

typedef struct {
    uint32_t first;   /* this state's arcs end where the next state's begin */
    uint32_t reading; /* the first of them that reads a byte */
} State;

typedef struct {
    uint32_t size, start;
    State *states;
    float *finals;
    Arc *arcs;
    uint8_t *inputs; /* arcs[i].input again, packed for scanning */
    uint32_t *steps; /* the arcs' own targets, for reading off the output */
} Machine;

typedef struct {
    char *data;
    size_t size, room;
    int ticks; /* whether a path's output also gets a TICK for each byte that the path reads */
} Buffer;
#define TICK '\xFF' /* no UTF-8 has it */

/* One thread's working memory for one machine, with what it has worked out so far. */
typedef struct Search Search;

enum { OUT_OF_MEMORY = -1, NO_PATH = 0, FOUND = 1, GIVE_UP = 2 };

/* Returns NULL, or why the state records in `data` are not a machine that can be searched. */
const char *machine_load(Machine *m, const uint8_t *data, size_t size, int64_t states,
                         int64_t start);
void machine_free(Machine *m);

Search *search_new(const Machine *m);
/* Appends the output of the cheapest path. */
int best_path(const Machine *m, Search *s, const uint8_t *word, size_t size, Buffer *out);
/* Appends up to n distinct outputs that cost less than the bound, cheapest first, each as a float
   cost, bytes and a NUL. */
int best_paths(const Machine *m, const uint8_t *word, size_t size, size_t n, float bound,
               Buffer *out);
/* Appends the output of the cheapest path that costs less than the bound. It gives up on a tie. */
int cheap_path(const Machine *m, const uint8_t *word, size_t size, float bound, Buffer *out);
/* As best_paths with no limit on their number. It gives up where paths are very many or long.
   If `within` is given, it must accept what is written before the first tab; it is deterministic. */
int all_paths(const Machine *m, const uint8_t *word, size_t size, float bound,
              const Machine *within, Buffer *out);
void search_free(Search *s);

#endif
