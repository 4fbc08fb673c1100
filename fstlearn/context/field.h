/* What the chooser's Python files share. */
#ifndef FSTLEARN_FIELD_H
#define FSTLEARN_FIELD_H
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "crf.h"

typedef struct {
    uint32_t key;
    int32_t row; /* or 0 */
} Feature;

typedef struct {
    PyObject_HEAD Field field;
    Feature *table; /* by key */
    uint32_t mask;
} FieldObject;

typedef struct {
    const char *start, *end;
} Span;

/* A slot as plain_crf.py writes it. It returns 0 if it has set an error. */
int add_slot(const FieldObject *self, Slots *s, Span context, Span options, Slot slot,
             int training);
/* Each slot's likeliest choice, if all `are_read`. It frees the slots. */
PyObject *best_choices(FieldObject *self, Slots *s, int are_read);
/* What these features add to the score of an option that has them. */
double own_score(const FieldObject *self, Span features);

PyObject *word_type(PyObject *module, PyObject *args);
PyObject *Field_best_tags(FieldObject *self, PyObject *args);
PyObject *Field_best_lemma(FieldObject *self, PyObject *args);

#endif
