/* What the kernel's Python files share. */
#ifndef FSTLEARN_OBJECTS_H
#define FSTLEARN_OBJECTS_H
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "search.h"

enum { MOST_IDLE = 16, LONGEST = 200 };

/* These costs are those of costs.py. A confidence is rounded to one part in DECIMALS. */
static const double TIER = 16, DERIVED = 16, GUESSED = 32, COPY = 1000, DECIMALS = 1e4;

typedef struct {
    PyObject_HEAD
    Machine machine;
    Search *idle[MOST_IDLE]; /* taken and put back under the GIL */
    int idlers;
    struct Memo *memos; /* of running text; made when first needed, and used under the GIL */
} MachineObject;

/* NULL, with the error set, if memory has run out. */
Search *take_search(MachineObject *self);
/* One that has failed may be in any state, and is not `reusable`. */
void return_search(MachineObject *self, Search *search, int reusable);

static inline int too_long(const char *word, size_t size, size_t longest) {
    size_t letters = 0;
    if (size <= longest) return 0;
    for (size_t i = 0; i < size; i++) letters += (word[i] & 0xC0) != 0x80;
    return letters > longest;
}

/* As tuple.__new__(type, items), which takes over `items`. They are only strings and constants, so
   the garbage collector need never look at it. */
static inline PyObject *tuple_of(PyTypeObject *type, PyObject *items) {
#if PY_VERSION_HEX < 0x030E0000 /* Later tuples have a hash, which only their constructor can set. */
    PyObject *tuple = items ? type->tp_alloc(type, PyTuple_GET_SIZE(items)) : NULL;
    for (Py_ssize_t n = 0; tuple && n < PyTuple_GET_SIZE(items); n++)
        PyTuple_SET_ITEM(tuple, n, Py_NewRef(PyTuple_GET_ITEM(items, n)));
#else
    PyObject *arguments = items ? PyTuple_Pack(1, items) : NULL;
    PyObject *tuple = arguments ? PyTuple_Type.tp_new(type, arguments, NULL) : NULL;
    Py_XDECREF(arguments);
#endif
    Py_XDECREF(items);
    if (tuple && PyObject_GC_IsTracked(tuple)) PyObject_GC_UnTrack(tuple);
    return tuple;
}

/* The roots of a word's best output, or its output that costs nothing. It lasts until the next
   lookup. */
int stem_bytes(MachineObject *self, const char *word, size_t size, const char **text,
               size_t *length);
int listed_bytes(MachineObject *self, const char *word, size_t size, const char **text,
                 size_t *length);

PyObject *Machine_text(MachineObject *self, PyObject *args);
PyObject *Machine_stem(MachineObject *self, PyObject *const *args, Py_ssize_t count);
PyObject *Machine_lemma(MachineObject *self, PyObject *const *args, Py_ssize_t count);
PyObject *Machine_stems(MachineObject *self, PyObject *words);
PyObject *Machine_analyses(MachineObject *self, PyObject *args);
PyObject *Machine_forms(MachineObject *self, PyObject *args);
PyObject *Machine_readings(MachineObject *self, PyObject *args);
PyObject *Machine_unusual(MachineObject *self, PyObject *args);
PyObject *Machine_listed(MachineObject *self, PyObject *word);

#endif
