/* The Python face of crf.c. Only training gives up the GIL, so threads may share a trained Field. */
#include "field.h"

/* Table n is for a byte that has n more after it. */
static uint32_t crc_tables[4][256];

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
    *f = (Field){.first_label = copied(b), .outcome_labels = copied(b + 1), .first = copied(b + 3),
                 .labels = copied(b + 4), .weights = copied(b + 5),
                 .outcomes = (int32_t)(b[0].len / 4 - 1), .rows = (int32_t)(b[3].len / 4 - 1),
                 .label_count = (int32_t)(b[3].len / 4 - 1 - keys)};
    for (self->mask = 1; self->mask < 2 * (size_t)keys;) self->mask = 2 * self->mask + 1;
    self->table = calloc((size_t)self->mask + 1, sizeof(Feature));
    if (!(f->first_label && f->outcome_labels && f->first && f->labels && f->weights && self->table))
        return PyErr_NoMemory(), 0;
    int ok = f->label_count > 0 && f->outcomes > 0 && b[5].len == b[4].len &&
             is_table(f->first_label, f->outcomes, f->outcome_labels, b[1].len / 4, f->label_count) &&
             is_table(f->first, f->rows, f->labels, entries, f->label_count);
    for (Py_ssize_t n = 0; ok && n < entries; n++) ok = isfinite(f->weights[n]);
    if (!ok) return PyErr_SetString(PyExc_ValueError, "its weights do not fit together"), 0;
    for (int32_t n = 0; n < keys; n++) {
        Feature feature = {0, f->label_count + n};
        memcpy(&feature.key, (const char *)b[2].buf + 4 * (size_t)n, 4);
        uint32_t at = feature.key & self->mask;
        while (self->table[at].row) at = (at + 1) & self->mask;
        self->table[at] = feature;
    }
    return crf_prepare(f) || PyErr_NoMemory();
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
    void *owned[] = {f->first_label, f->outcome_labels, f->first, f->labels, f->weights, f->links,
                     f->nodes, f->leaves, f->steps, self->table};
    for (size_t n = 0; n < sizeof owned / sizeof *owned; n++) free(owned[n]);
    Py_TYPE(self)->tp_free(self);
}

/* The array, with room for one item more than it has; or NULL, and then it is freed. */
static void *with_room(void *array, size_t count, size_t *room, size_t item) {
    void *grown = count < *room ? array : realloc(array, (*room = 2 * count + 256) * item);
    if (!grown) free(array), PyErr_NoMemory();
    return grown;
}

static inline uint32_t with_byte(uint32_t crc, uint8_t byte) {
    return crc_tables[0][(crc ^ byte) & 0xFF] ^ crc >> 8;
}

/* The CRC-32 of the feature at `*from`, which is moved past it. It takes four bytes at a time, while
   none of them is as low as a tab or a newline. */
static inline uint32_t key_of(const char **from, const char *end) {
    const uint8_t *at = (const uint8_t *)*from, *last = (const uint8_t *)end;
    uint32_t crc = UINT32_MAX;
    for (; last - at >= 4; at += 4) {
        const uint32_t four =
            at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16 | (uint32_t)at[3] << 24;
        if ((four - 0x0B0B0B0Bu) & ~four & 0x80808080u) break;
        crc ^= four;
        crc = crc_tables[3][crc & 0xFF] ^ crc_tables[2][crc >> 8 & 0xFF] ^
              crc_tables[1][crc >> 16 & 0xFF] ^ crc_tables[0][crc >> 24];
    }
    while (at < last && *at != '\t' && *at != '\n') crc = with_byte(crc, *at++);
    *from = (const char *)at;
    return ~crc;
}

/* The row of the feature at `*from`, or 0 if it has none. */
static inline int32_t row_of(const FieldObject *self, const char **from, const char *end) {
    const uint32_t key = key_of(from, end);
    uint32_t place = key & self->mask;
    while (self->table[place].row && self->table[place].key != key) place = (place + 1) & self->mask;
    return self->table[place].row;
}

double own_score(const FieldObject *self, Span features) {
    const Field *f = &self->field;
    double score = 0;
    for (const char *at = features.start; at < features.end; at += at < features.end) {
        const int32_t row = *at == '\t' ? 0 : row_of(self, &at, features.end), entry = f->first[row];
        if (row && entry < f->first[row + 1] && f->labels[entry] == OWN) score += f->weights[entry];
    }
    return score;
}

/* Appends the rows of the features up to a newline, and returns where it stopped, or NULL. */
static const char *read_features(const FieldObject *self, Slots *s, const char *at, const char *end) {
    while (at < end && *at != '\n') {
        if (*at == '\t' && at++) continue;
        if (!(s->rows = with_room(s->rows, s->row_count, &s->row_room, sizeof *s->rows))) return NULL;
        const int32_t row = s->rows[s->row_count] = row_of(self, &at, end);
        s->row_count += row != 0;
    }
    return at;
}

int add_slot(const FieldObject *self, Slots *s, Span context, Span lines, Slot slot, int training) {
    slot.context = s->row_count, slot.options = s->option_count;
    if (!read_features(self, s, context.start, context.end)) return 0;
    slot.contexts = (int32_t)(s->row_count - slot.context);
    for (const char *at = lines.start, *end = lines.end; at < end; at++) {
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

static int read_slot(const FieldObject *self, Slots *s, PyObject *given, int training) {
    const char *context, *lines;
    Py_ssize_t context_size, size;
    Slot slot = {0};
    if (!PyTuple_Check(given)) return PyErr_SetString(PyExc_TypeError, "a slot is a tuple"), 0;
    return PyArg_ParseTuple(given, "s#s#p|i", &context, &context_size, &lines, &size, &slot.is_open,
                            &slot.gold) &&
           add_slot(self, s, (Span){context, context + context_size}, (Span){lines, lines + size},
                    slot, training);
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

static PyObject *answers(FieldObject *self, Slots *s, int are_read,
                         PyObject *(*answer)(const Column *)) {
    Column *columns = NULL;
    PyObject *list = NULL;
    if (are_read) {
        columns = malloc((s->slot_count + 1) * sizeof(Column));
        const int ok = columns && crf_marginals(&self->field, s, columns);
        list = ok ? PyList_New((Py_ssize_t)s->slot_count) : PyErr_NoMemory();
    }
    for (size_t n = 0; list && n < s->slot_count; n++) {
        PyObject *item = answer(columns + n);
        if (!item || PyList_SetItem(list, (Py_ssize_t)n, item) < 0) Py_CLEAR(list);
    }
    free(columns);
    free_slots(s);
    return list;
}

PyObject *best_choices(FieldObject *self, Slots *s, int are_read) {
    return answers(self, s, are_read, best_of);
}

static PyObject *Field_best(FieldObject *self, PyObject *slots) {
    Slots s = {0};
    return best_choices(self, &s, read_slots(self, &s, slots, 0));
}

static PyObject *Field_marginals(FieldObject *self, PyObject *slots) {
    Slots s = {0};
    return answers(self, &s, read_slots(self, &s, slots, 0), all_of);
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
    {"best_tags", (PyCFunction)Field_best_tags, METH_O, "The same for a sentence's words."},
    {"best_lemma", (PyCFunction)Field_best_lemma, METH_VARARGS, "A tagged word's lemma."},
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

static PyMethodDef functions[] = {
    {"word_type", word_type, METH_VARARGS, "A word's features and options."},
    {NULL, NULL, 0, NULL},
};

static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_crf", .m_size = -1,
                                        .m_methods = functions};

PyMODINIT_FUNC PyInit__crf(void) {
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t crc = byte;
        for (int bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xEDB88320u ^ crc >> 1 : crc >> 1;
        crc_tables[0][byte] = crc;
    }
    for (int n = 1; n < 4; n++)
        for (uint32_t byte = 0; byte < 256; byte++)
            crc_tables[n][byte] = with_byte(crc_tables[n - 1][byte], 0);
    PyObject *module = PyModule_Create(&definition);
    if (module && PyModule_AddType(module, &FieldType) < 0) Py_CLEAR(module);
    return module;
}
