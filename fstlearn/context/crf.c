/* Scoring, the forward-backward algorithm, and training. */
#include "crf.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double MARGIN = 6, NEGLIGIBLE = 1e-4;
enum { MOST_REMEMBERED_OUTCOMES = 2048 };

typedef struct {
    const Field *f;
    const Slots *s;
    double *by_label, *by_node;
    uint8_t *marks; /* by label, then by outcome; all clear between slots */
    int training;
} Work;

static int32_t entry(const Field *f, int32_t row, int32_t label) {
    int32_t low = f->first[row], size = f->first[row + 1] - low;
    if (!size) return -1;
    while (size > 1) {
        int32_t half = size / 2;
        low += f->labels[low + half] <= label ? half : 0;
        size -= half;
    }
    return f->labels[low] == label ? low : -1;
}

static double weight(const Field *f, int32_t row, int32_t label) {
    int32_t at = entry(f, row, label);
    return at < 0 ? 0 : f->weights[at];
}

static uint32_t scrambled(uint32_t n) {
    n = (n ^ n >> 16) * 0x45D9F3Bu;
    n = (n ^ n >> 16) * 0x45D9F3Bu;
    return n ^ n >> 16;
}

#define EACH_LABEL(name, f, outcome)                                                 \
    for (const int32_t *name = (f)->outcome_labels + (f)->first_label[outcome],      \
                       *name##_end = (f)->outcome_labels + (f)->first_label[(outcome) + 1]; \
         name < name##_end; name++)

static int plant_tree(Field *f) {
    const size_t room = (size_t)f->first_label[f->outcomes] + 1;
    int32_t *child = calloc(2 * room, sizeof(int32_t)), *sibling = child + room;
    f->nodes = calloc(room, sizeof(Node));
    f->leaves = calloc((size_t)f->outcomes, sizeof(int32_t));
    f->node_count = 1;
    const int ok = child && f->nodes && f->leaves;
    for (int32_t outcome = 0; ok && outcome < f->outcomes; outcome++)
        EACH_LABEL(label, f, outcome) {
            int32_t parent = f->leaves[outcome], *place = child + parent;
            while (*place && f->nodes[*place].label != *label) place = sibling + *place;
            if (!*place) f->nodes[*place = f->node_count++] = (Node){parent, *label};
            f->leaves[outcome] = *place;
        }
    free(child);
    return ok;
}

int crf_prepare(Field *f) {
    const size_t outcomes = (size_t)f->outcomes;
    if (outcomes <= MOST_REMEMBERED_OUTCOMES) f->steps = calloc(outcomes * outcomes, sizeof(double));
    if (!(f->links = malloc(LINKED * sizeof *f->links))) return 0;
    memset(f->links, 0xFF, LINKED * sizeof *f->links);
    for (int32_t a = 0; a < LINKED && a < f->label_count; a++)
        for (int32_t at = f->first[a]; at < f->first[a + 1]; at++)
            if (f->labels[at] < LINKED) f->links[a][f->labels[at]] = at;
    return plant_tree(f);
}

static void score_labels(Work *w, const Slot *slot) {
    const Field *f = w->f;
    const size_t end = slot->context + (size_t)slot->contexts;
    if (slot->is_open) {
        memset(w->by_label, 0, (size_t)f->label_count * sizeof(double));
        for (size_t at = slot->context; at < end; at++) {
            int32_t row = w->s->rows[at], last = f->first[row + 1];
            for (int32_t e = f->first[row]; e < last; e++) w->by_label[f->labels[e]] += f->weights[e];
        }
        return;
    }
    for (int clearing = 0; clearing < 2; clearing++)
        for (size_t o = slot->options; o < slot->end_of_options; o++)
            EACH_LABEL(label, f, w->s->options[o].outcome) {
                if (!clearing && !w->marks[*label]) {
                    w->by_label[*label] = 0;
                    for (size_t at = slot->context; at < end; at++)
                        w->by_label[*label] += weight(f, w->s->rows[at], *label);
                }
                w->marks[*label] = !clearing;
            }
}

static Candidate scored(const Work *w, const Slot *slot, int32_t choice) {
    const Option *option = choice < 0 ? NULL : w->s->options + slot->options + choice;
    Candidate c = {.choice = choice, .outcome = option ? option->outcome : ~choice};
    EACH_LABEL(label, w->f, c.outcome) c.score += w->by_label[*label];
    for (int32_t n = 0; option && n < option->owned; n++)
        c.score += weight(w->f, w->s->rows[option->own + (size_t)n], OWN);
    return c;
}

static void offer(Column *column, Candidate c) {
    int at = column->size < BEAM ? column->size++ : BEAM;
    for (; at && c.score > column->kept[at - 1].score; at--) column->kept[at] = column->kept[at - 1];
    column->kept[at] = c;
}

static void prune(Work *w, const Slot *slot, Column *column) {
    const int32_t options = (int32_t)(slot->end_of_options - slot->options);
    uint8_t *named = w->marks + w->f->label_count;
    column->size = 0;
    if (options == 1 && !slot->is_open) {
        offer(column, (Candidate){.outcome = w->s->options[slot->options].outcome});
        return;
    }
    score_labels(w, slot);
    for (int32_t n = 0; n < options; n++) offer(column, scored(w, slot, n));
    if (slot->is_open) {
        for (int32_t n = 0; n < options; n++) named[w->s->options[slot->options + n].outcome] = 1;
        const Field f = *w->f;
        double *sums = w->by_node, least = column->size ? column->kept[0].score - MARGIN : -INFINITY;
        for (int32_t n = 1; n < f.node_count; n++)
            sums[n] = sums[f.nodes[n].parent] + w->by_label[f.nodes[n].label];
        for (int32_t outcome = 0; outcome < f.outcomes; outcome++) {
            const double score = sums[f.leaves[outcome]];
            if (score < least || named[outcome]) continue;
            offer(column, (Candidate){.choice = ~outcome, .outcome = outcome, .score = score});
            least = column->kept[0].score - MARGIN;
        }
        for (int32_t n = 0; n < options; n++) named[w->s->options[slot->options + n].outcome] = 0;
    }
    while (column->kept[column->size - 1].score < column->kept[0].score - MARGIN) column->size--;
    int has_gold = !w->training;
    for (int n = 0; n < column->size; n++) has_gold |= column->kept[n].choice == slot->gold;
    if (!has_gold) column->kept[column->size++] = scored(w, slot, slot->gold);
}

static double step(const Field *f, int32_t from, int32_t to) {
    double score = 0, unkept = 0, *kept = f->steps ? f->steps + from * f->outcomes + to : &unkept;
    if (*kept) return *kept;
    EACH_LABEL(a, f, from)
        if (*a < LINKED)
            EACH_LABEL(b, f, to)
                if (*b < LINKED && f->links[*a][*b] >= 0) score += f->weights[f->links[*a][*b]];
    return *kept = exp(score < -100 ? -100 : score > 100 ? 100 : score);
}

static void marginals(Work *w, const Slot *slots, size_t count, Column *columns) {
    for (size_t i = 0; i < count; i++) {
        Column *column = columns + i, *before = i ? column - 1 : NULL;
        prune(w, slots + i, column);
        column->scale = 0;
        for (int b = 0; b < column->size; b++) {
            Candidate *c = column->kept + b;
            double own = exp(fmax(c->score - column->kept[0].score, -100));
            c->forward = before ? 0 : own;
            for (int a = 0; before && a < before->size; a++) {
                int is_certain = before->size == 1 && column->size == 1;
                column->step[a][b] = own * (is_certain ? 1 : step(w->f, before->kept[a].outcome, c->outcome));
                c->forward += before->kept[a].forward * column->step[a][b];
            }
            column->scale += c->forward;
        }
        for (int b = 0; b < column->size; b++) column->kept[b].forward /= column->scale;
    }
    for (size_t i = count; i--;) {
        Column *column = columns + i, *after = i + 1 < count ? column + 1 : NULL;
        for (int a = 0; a < column->size; a++) {
            Candidate *c = column->kept + a;
            c->backward = !after;
            for (int b = 0; after && b < after->size; b++)
                c->backward += after->step[a][b] * after->kept[b].backward / after->scale;
            c->probability = c->forward * c->backward;
        }
    }
}

static int start_work(Work *w) {
    w->by_label = calloc((size_t)w->f->label_count + (size_t)w->f->node_count, sizeof(double));
    w->by_node = w->by_label ? w->by_label + w->f->label_count : NULL;
    w->marks = calloc((size_t)w->f->label_count + (size_t)w->f->outcomes + 1, 1);
    return w->by_label && w->marks;
}

int crf_marginals(const Field *f, const Slots *s, Column *columns) {
    Work w = {.f = f, .s = s};
    int ok = start_work(&w);
    if (ok) marginals(&w, s->slots, s->slot_count, columns);
    free(w.by_label);
    free(w.marks);
    return ok;
}

typedef struct {
    float slope, sum, squares;
    int32_t is_touched;
} Tally;

typedef struct {
    Tally *tallies;
    int32_t *touched;
    size_t count;
} Gradient;

static void add_slope(Gradient *g, int32_t at, double slope) {
    if (at < 0) return;
    if (!g->tallies[at].is_touched) g->touched[g->count++] = at;
    g->tallies[at].is_touched = 1;
    g->tallies[at].slope += (float)slope;
}

static void slopes_within(Work *w, Gradient *g, const Slot *slot, const Column *column) {
    const Field *f = w->f;
    for (int n = 0; n < column->size; n++)
        EACH_LABEL(label, f, column->kept[n].outcome) w->by_label[*label] = 0;
    for (int n = 0; n < column->size; n++) {
        const Candidate *c = column->kept + n;
        const Option *option = c->choice < 0 ? NULL : w->s->options + slot->options + c->choice;
        double slope = c->probability - (c->choice == slot->gold);
        EACH_LABEL(label, f, c->outcome) w->by_label[*label] += slope;
        for (int32_t k = 0; option && fabs(slope) > NEGLIGIBLE && k < option->owned; k++)
            add_slope(g, entry(f, w->s->rows[option->own + (size_t)k], OWN), slope);
    }
    for (int n = 0; n < column->size; n++)
        EACH_LABEL(label, f, column->kept[n].outcome) {
            double slope = w->by_label[*label];
            size_t end = slot->context + (fabs(slope) > NEGLIGIBLE ? (size_t)slot->contexts : 0);
            for (size_t at = slot->context; at < end; at++)
                add_slope(g, entry(f, w->s->rows[at], *label), slope);
            w->by_label[*label] = 0;
        }
}

static void slopes_between(const Field *f, Gradient *g, const Slot *slot, const Column *column) {
    for (int a = 0; a < column[-1].size; a++)
        for (int b = 0; b < column->size; b++) {
            const Candidate *from = column[-1].kept + a, *to = column->kept + b;
            double slope = from->forward * column->step[a][b] * to->backward / column->scale;
            slope -= from->choice == slot[-1].gold && to->choice == slot->gold;
            if (fabs(slope) > NEGLIGIBLE)
                EACH_LABEL(x, f, from->outcome) EACH_LABEL(y, f, to->outcome)
                    if (*x < LINKED && *y < LINKED) add_slope(g, f->links[*x][*y], slope);
        }
}

static void descend(Field *f, Gradient *g, Schedule schedule) {
    while (g->count) {
        int32_t at = g->touched[--g->count];
        Tally *t = g->tallies + at;
        double before = sqrt(t->squares), after = sqrt(t->squares += t->slope * t->slope);
        t->sum += (float)(t->slope - (after - before) / schedule.rate * f->weights[at]);
        double pull = fmax(fabs(t->sum) - schedule.l1, 0);
        f->weights[at] = (float)(-copysign(pull, t->sum) / (after / schedule.rate + schedule.l2));
        t->slope = 0;
        t->is_touched = 0;
    }
}

int crf_train(Field *f, const Slots *s, const size_t *starts, size_t sequences, Schedule schedule) {
    const size_t entries = (size_t)f->first[f->rows];
    size_t longest = 0;
    free(f->steps); /* They change with the weights. */
    f->steps = NULL;
    for (size_t n = 0; n < sequences; n++)
        if (starts[n + 1] - starts[n] > longest) longest = starts[n + 1] - starts[n];
    Work w = {.f = f, .s = s, .training = 1};
    Gradient g = {calloc(entries + 1, sizeof(Tally)), calloc(entries + 1, sizeof(int32_t)), 0};
    Column *columns = calloc(longest + 1, sizeof(Column));
    size_t *order = calloc(sequences + 1, sizeof(size_t));
    int ok = start_work(&w) && g.tallies && g.touched && columns && order;
    for (uint32_t epoch = 0; ok && epoch < (uint32_t)schedule.epochs; epoch++) {
        for (size_t n = 0; n < sequences; n++) {
            size_t other = scrambled((uint32_t)n * 64 + epoch + 1) % (n + 1);
            order[n] = order[other];
            order[other] = n;
        }
        for (size_t n = 0; n < sequences; n++) {
            const Slot *slots = s->slots + starts[order[n]];
            size_t count = starts[order[n] + 1] - starts[order[n]];
            marginals(&w, slots, count, columns);
            for (size_t i = 0; i < count; i++) {
                slopes_within(&w, &g, slots + i, columns + i);
                if (i) slopes_between(f, &g, slots + i, columns + i);
            }
            descend(f, &g, schedule);
        }
    }
    free(w.by_label);
    free(w.marks);
    free(g.tallies);
    free(g.touched);
    free(columns);
    free(order);
    return ok;
}
