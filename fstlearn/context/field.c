/* The Python face of crf.c. Only training changes a Field, so threads may share a trained one. */
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "crf.h"

typedef struct {
    PyObject_HEAD
    Field field;
    uint32_t *keys, mask; /* the key of row label_count + n is keys[n] */
    int32_t *table;       /* by key: a row, or 0 */
} FieldObject;

static uint32_t crc_table[256];

static void *copied(const Py_buffer *buffer) {
    void *copy = malloc((size_t)buffer->len + 1);
    return copy ? memcpy(copy, buffer->buf, (size_t)buffer->len) : NULL;
}

/* Whether `first` cuts up `values`, and those are below the limit. */
static int is_table(const int32_t *first, Py_ssize_t rows, const int32_t *values, Py_ssize_t size,
                    int32_t limit) {
    int ok = rows >= 0 && !first[0] && first[rows] == size;
    for (Py_ssize_t n = 0; ok && n < rows; n++) ok = first[n] <= first[n + 1];
    for (Py_ssize_t n = 0; ok && n < size; n++) ok = values[n] >= 0 && values[n] < limit;
    return ok;
}

static int load(FieldObject *self, const Py_buffer *b) {
    Field *f = &self->field;
    const Py_ssize_t keys = b[2].len / 4, entries = b[4].len / 4;
    *f = (Field){copied(b), copied(b + 1), copied(b + 3), copied(b + 4), copied(b + 5),
                 (int32_t)(b[0].len / 4 - 1), (int32_t)(b[3].len / 4 - 1 - keys),
                 (int32_t)(b[3].len / 4 - 1), malloc(LINKED * sizeof *f->links)};
    for (self->mask = 1; self->mask < 2 * (size_t)keys;) self->mask = 2 * self->mask + 1;
    self->keys = copied(b + 2);
    self->table = calloc((size_t)self->mask + 1, sizeof(int32_t));
    if (!(f->first_label && f->outcome_labels && f->first && f->labels && f->weights &&
          f->links && self->keys && self->table))
        return PyErr_NoMemory(), 0;
    int ok = f->label_count > 0 && f->outcomes > 0 && b[5].len == b[4].len &&
             is_table(f->first_label, f->outcomes, f->outcome_labels, b[1].len / 4, f->label_count) &&
             is_table(f->first, f->rows, f->labels, entries, f->label_count);
    for (Py_ssize_t n = 0; ok && n < entries; n++) ok = isfinite(f->weights[n]);
    if (!ok) return PyErr_SetString(PyExc_ValueError, "its weights do not fit together"), 0;
    memset(f->links, 0xFF, LINKED * sizeof *f->links);
    for (int32_t a = 0; a < LINKED && a < f->label_count; a++)
        for (int32_t at = f->first[a]; at < f->first[a + 1]; at++)
            if (f->labels[at] < LINKED) f->links[a][f->labels[at]] = at;
    for (int32_t n = 0; n < keys; n++) {
        uint32_t at = self->keys[n] & self->mask;
        while (self->table[at]) at = (at + 1) & self->mask;
        self->table[at] = f->label_count + n;
    }
    return 1;
}

static PyObject *Field_new(PyTypeObject *type, PyObject *args, PyObject *keywords) {
    Py_buffer b[6];
    (void)keywords;
    if (!PyArg_ParseTuple(args, "y*y*y*y*y*y*", b, b + 1, b + 2, b + 3, b + 4, b + 5)) return NULL;
    FieldObject *self = (FieldObject *)type->tp_alloc(type, 0);
    if (self && !load(self, b)) Py_CLEAR(self);
    for (int n = 0; n < 6; n++) PyBuffer_Release(b + n);
    return (PyObject *)self;
}

static void Field_dealloc(FieldObject *self) {
    Field *f = &self->field;
    void *owned[] = {f->first_label, f->outcome_labels, f->first, f->labels, f->weights, self->keys,
                     f->links, self->table};
    for (size_t n = 0; n < sizeof owned / sizeof *owned; n++) free(owned[n]);
    Py_TYPE(self)->tp_free(self);
}

/* The array, with room for one item more than it has; or NULL, and then it is freed. */
static void *with_room(void *array, size_t count, size_t *room, size_t item) {
    void *grown = count < *room ? array : realloc(array, (*room = 2 * count + 256) * item);
    if (!grown) free(array), PyErr_NoMemory();
    return grown;
}

/* Appends the rows of the features up to a newline, and returns where it stopped, or NULL. */
static const char *read_features(const FieldObject *self, Slots *s, const char *at, const char *end) {
    while (at < end && *at != '\n') {
        uint32_t key = UINT32_MAX;
        if (*at == '\t' && at++) continue;
        for (; at < end && *at != '\t' && *at != '\n'; at++)
            key = crc_table[(key ^ (uint8_t)*at) & 0xFF] ^ key >> 8;
        key = ~key;
        uint32_t place = key & self->mask;
        while (self->table[place] && self->keys[self->table[place] - self->field.label_count] != key)
            place = (place + 1) & self->mask;
        if (!(s->rows = with_room(s->rows, s->row_count, &s->row_room, sizeof *s->rows))) return NULL;
        if (self->table[place]) s->rows[s->row_count++] = self->table[place];
    }
    return at;
}

static int read_slot(const FieldObject *self, Slots *s, PyObject *given, int training) {
    const char *context, *at;
    Py_ssize_t context_size, size;
    Slot slot = {.context = s->row_count, .options = s->option_count};
    if (!PyTuple_Check(given)) return PyErr_SetString(PyExc_TypeError, "a slot is a tuple"), 0;
    if (!PyArg_ParseTuple(given, "s#s#p|i", &context, &context_size, &at, &size, &slot.is_open,
                          &slot.gold) ||
        !read_features(self, s, context, context + context_size))
        return 0;
    slot.contexts = (int32_t)(s->row_count - slot.context);
    for (const char *end = at + size; at < end; at++) {
        char *rest;
        long outcome = strtol(at, &rest, 10);
        Option option = {.own = s->row_count, .outcome = (int32_t)outcome};
        if (rest == at || outcome < 0 || outcome >= self->field.outcomes)
            return PyErr_SetString(PyExc_ValueError, "an option has no outcome"), 0;
        if (!(at = read_features(self, s, rest, end))) return 0;
        option.owned = (int32_t)(s->row_count - option.own);
        if (!(s->options = with_room(s->options, s->option_count, &s->option_room, sizeof option)))
            return 0;
        s->options[s->option_count++] = option;
    }
    slot.end_of_options = s->option_count;
    const int32_t options = (int32_t)(slot.end_of_options - slot.options);
    const int has_gold = slot.gold < 0 ? slot.is_open && ~slot.gold < self->field.outcomes
                                       : slot.gold < options;
    if (!(options || slot.is_open) || (training && !has_gold))
        return PyErr_SetString(PyExc_ValueError, "a slot has no such option"), 0;
    if (!(s->slots = with_room(s->slots, s->slot_count, &s->slot_room, sizeof slot))) return 0;
    s->slots[s->slot_count++] = slot;
    return 1;
}

static int read_slots(const FieldObject *self, Slots *s, PyObject *list, int training) {
    if (!PyList_Check(list)) return PyErr_SetString(PyExc_TypeError, "slots come in a list"), 0;
    for (Py_ssize_t n = 0; n < PyList_Size(list); n++)
        if (!read_slot(self, s, PyList_GetItem(list, n), training)) return 0;
    return 1;
}

static void free_slots(Slots *s) {
    free(s->slots);
    free(s->options);
    free(s->rows);
}

static PyObject *best_of(const Column *column) {
    const Candidate *best = column->kept;
    for (int n = 1; n < column->size; n++)
        if (column->kept[n].probability > best->probability) best = column->kept + n;
    return PyLong_FromLong(best->choice);
}

static PyObject *all_of(const Column *column) {
    PyObject *list = PyList_New(column->size);
    for (int n = 0; list && n < column->size; n++) {
        PyObject *pair = Py_BuildValue("(id)", column->kept[n].choice, column->kept[n].probability);
        if (!pair || PyList_SetItem(list, n, pair) < 0) Py_CLEAR(list);
    }
    return list;
}

static PyObject *answers(FieldObject *self, PyObject *given, PyObject *(*answer)(const Column *)) {
    Slots s = {0};
    Column *columns = NULL;
    PyObject *list = NULL;
    int ok;
    if (read_slots(self, &s, given, 0)) {
        Py_BEGIN_ALLOW_THREADS
        columns = malloc((s.slot_count + 1) * sizeof(Column));
        ok = columns && crf_marginals(&self->field, &s, columns);
        Py_END_ALLOW_THREADS
        list = ok ? PyList_New((Py_ssize_t)s.slot_count) : PyErr_NoMemory();
    }
    for (size_t n = 0; list && n < s.slot_count; n++) {
        PyObject *item = answer(columns + n);
        if (!item || PyList_SetItem(list, (Py_ssize_t)n, item) < 0) Py_CLEAR(list);
    }
    free(columns);
    free_slots(&s);
    return list;
}

static PyObject *Field_best(FieldObject *self, PyObject *slots) {
    return answers(self, slots, best_of);
}

static PyObject *Field_marginals(FieldObject *self, PyObject *slots) {
    return answers(self, slots, all_of);
}

static PyObject *Field_train(FieldObject *self, PyObject *args) {
    PyObject *sequences;
    Schedule schedule;
    Slots s = {0};
    if (!PyArg_ParseTuple(args, "O!(iddd)", &PyList_Type, &sequences, &schedule.epochs,
                          &schedule.rate, &schedule.l1, &schedule.l2))
        return NULL;
    const size_t count = (size_t)PyList_Size(sequences);
    size_t *starts = calloc(count + 1, sizeof(size_t));
    int ok = starts || PyErr_NoMemory();
    for (size_t n = 0; ok && n < count; n++) {
        ok = read_slots(self, &s, PyList_GetItem(sequences, (Py_ssize_t)n), 1);
        starts[n + 1] = s.slot_count;
    }
    if (ok) {
        Py_BEGIN_ALLOW_THREADS
        ok = crf_train(&self->field, &s, starts, count, schedule);
        Py_END_ALLOW_THREADS
        if (!ok) PyErr_NoMemory();
    }
    free(starts);
    free_slots(&s);
    const Py_ssize_t size = (Py_ssize_t)sizeof(float) * self->field.first[self->field.rows];
    return ok ? PyBytes_FromStringAndSize((const char *)self->field.weights, size) : NULL;
}

static PyMethodDef methods[] = {
    {"best", (PyCFunction)Field_best, METH_O, "Each slot's likeliest choice."},
    {"marginals", (PyCFunction)Field_marginals, METH_O, "Each slot's choices, with probabilities."},
    {"train", (PyCFunction)Field_train, METH_VARARGS, "Fits the weights, and returns them."},
    {NULL, NULL, 0, NULL},
};

static PyTypeObject FieldType = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "fstlearn.context._crf.Field",
    .tp_basicsize = sizeof(FieldObject),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_new = Field_new,
    .tp_dealloc = (destructor)Field_dealloc,
    .tp_methods = methods,
};

static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_crf", .m_size = -1};

PyMODINIT_FUNC PyInit__crf(void) {
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t crc = byte;
        for (int bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xEDB88320u ^ crc >> 1 : crc >> 1;
        crc_table[byte] = crc;
    }
    PyObject *module = PyModule_Create(&definition);
    if (module && PyModule_AddType(module, &FieldType) < 0) Py_CLEAR(module);
    return module;
}
