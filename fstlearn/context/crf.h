/* A pruned first-order conditional random field. plain_crf.py states it, and is its oracle. */
#ifndef FSTLEARN_CRF_H
#define FSTLEARN_CRF_H
#include <stddef.h>
#include <stdint.h>

/* Only the labels below LINKED count between neighbours. */
enum { BEAM = 8, OWN = 0, LINKED = 256 };

/* The outcomes' labels as a tree, so that those which begin alike share a sum. Node 0 is the root.
 */
typedef struct {
    int32_t parent, label;
} Node;

/* Row r has the entries from first[r] to first[r + 1], in order of their labels. The first
   `label_count` rows are those of the previous slot's labels, and the others are features'. */
typedef struct {
    int32_t *first_label, *outcome_labels, *first, *labels;
    float *weights;
    int32_t outcomes, label_count, rows;
    int32_t (*links)[LINKED]; /* the entries of those labels' rows, or -1 */
    Node *nodes;
    int32_t node_count, *leaves; /* each outcome's node */
    double *steps; /* by two outcomes: their factor, or 0 until it is needed; or NULL */
} Field;

/* Its rows are in `Slots.rows`: the context's from `context`, and then each option's. */
typedef struct {
    size_t context, options, end_of_options;
    int32_t contexts, is_open, gold;
} Slot;

typedef struct {
    size_t own;
    int32_t owned, outcome;
} Option;

typedef struct {
    Slot *slots;
    Option *options;
    int32_t *rows;
    size_t slot_count, option_count, row_count, slot_room, option_room, row_room;
} Slots;

/* A choice is an option's place, or the complement of an outcome that no option has. */
typedef struct {
    int32_t choice, outcome;
    double score, forward, backward, probability;
} Candidate;

typedef struct {
    Candidate kept[BEAM + 1];
    double step[BEAM + 1][BEAM + 1]; /* from each of the previous slot's */
    double scale;
    int size;
} Column;

typedef struct {
    double rate, l1, l2;
    int epochs;
} Schedule;

/* Each returns 0 if memory ran out. */
int crf_prepare(Field *f); /* It sets the fields from `links` on. */
int crf_marginals(const Field *f, const Slots *s, Column *columns);
/* Sequence n has the slots from starts[n] to starts[n + 1]. */
int crf_train(Field *f, const Slots *s, const size_t *starts, size_t sequences, Schedule schedule);

#endif
