/* The Python face of the kernel. A Machine never changes once loaded, so threads may share it. */
#include "pieces.h"

/* Asking for this many outputs is asking for all. */
enum { ALL = 1 << 20 };

Search *take_search(MachineObject *self) {
    Search *search = self->idlers ? self->idle[--self->idlers] : search_new(&self->machine);
    if (!search) PyErr_NoMemory();
    return search;
}

void return_search(MachineObject *self, Search *search, int reusable) {
    if (reusable && self->idlers < MOST_IDLE) self->idle[self->idlers++] = search;
    else search_free(search);
}

static PyObject *Machine_new(PyTypeObject *type, PyObject *args, PyObject *keywords) {
    Py_buffer body;
    long long states, start;
    const char *fault;
    if (!PyArg_ParseTuple(args, "y*LL", &body, &states, &start)) return NULL;
    MachineObject *self = (MachineObject *)type->tp_alloc(type, 0);
    if (self) {
        Py_BEGIN_ALLOW_THREADS
        fault = machine_load(&self->machine, body.buf, (size_t)body.len, states, start);
        Py_END_ALLOW_THREADS
        if (fault) {
            PyErr_SetString(PyExc_ValueError, fault);
            Py_CLEAR(self);
        }
    }
    PyBuffer_Release(&body);
    return (PyObject *)self;
}

static void Machine_dealloc(MachineObject *self) {
    while (self->idlers) search_free(self->idle[--self->idlers]);
    free(self->memos);
    machine_free(&self->machine);
    Py_TYPE(self)->tp_free(self);
}

static size_t line_size(const char *at, const char *end) {
    const char *newline = memchr(at, '\n', (size_t)(end - at));
    return (size_t)((newline ? newline : end) - at);
}

/* Appends a word's segments, from the ticks in its best analysis. */
static int best_segments(const Machine *m, Search *search, Word word, Buffer *ticked, Buffer *out) {
    size_t start = out->size;
    ticked->size = 0;
    if (memchr(word.text, ' ', word.size)) return GIVE_UP;
    int status = best_path(m, search, (const uint8_t *)word.text, word.size, ticked);
    for (char *at = ticked->data, *end = at + ticked->size; status == FOUND && at < end;) {
        Piece piece;
        if (!next_piece(&at, end, &word, &piece)) status = GIVE_UP;
        else if (!buffer_add(out, " ", piece.length && out->size > start) ||
                 !buffer_add(out, piece.surface, piece.length) ||
                 !buffer_add(out, " -", piece.hyphen ? 2 : 0))
            status = OUT_OF_MEMORY;
    }
    if (status != FOUND) out->size = start;
    return status;
}

/* If a `segmenter` is given, with its own search, `m` is an aligned analyzer, and the answers are
   segments. */
static int answer_lines(const Machine *m, Search *search, const char *at, const char *end,
                        size_t longest, const char *typed, const char *typed_end,
                        const Machine *segmenter, Search *cutting, Buffer *out) {
    Buffer ticked = {.ticks = 1};
    int ok = 1;
    while (ok && at < end) {
        size_t size = line_size(at, end), echo_size = size;
        const char *echo = at;
        if (typed && typed < typed_end) {
            echo_size = line_size(echo = typed, typed_end);
            ok = buffer_add(out, echo, echo_size) && buffer_add(out, "\t", 1);
            typed += echo_size + 1;
        }
        int result = too_long(at, size, longest) ? NO_PATH
                     : segmenter ? best_segments(m, search, (Word){at, size, 0}, &ticked, out)
                                 : best_path(m, search, (const uint8_t *)at, size, out);
        if (result == GIVE_UP) result = best_path(segmenter, cutting, (const uint8_t *)at, size, out);
        ok = ok && result != OUT_OF_MEMORY &&
             (result == FOUND || buffer_add(out, echo, echo_size)) && buffer_add(out, "\n", 1);
        at += size + 1;
    }
    free(ticked.data);
    return ok;
}

static PyObject *Machine_best(MachineObject *self, PyObject *args) {
    const char *lines, *typed = NULL;
    Py_ssize_t size, longest, typed_size = 0;
    Buffer out = {0};
    MachineObject *segmenter = NULL;
    int ok;
    if (!PyArg_ParseTuple(args, "y#n|z#O!", &lines, &size, &longest, &typed, &typed_size,
                          Py_TYPE(self), &segmenter))
        return NULL;
    Search *search = take_search(self);
    if (!search) return NULL;
    Search *cutting = segmenter ? take_search(segmenter) : NULL;
    if (segmenter && !cutting) {
        return_search(self, search, 1);
        return NULL;
    }
    Py_BEGIN_ALLOW_THREADS
    ok = answer_lines(&self->machine, search, lines, lines + size, (size_t)longest, typed,
                      typed ? typed + typed_size : NULL, segmenter ? &segmenter->machine : NULL,
                      cutting, &out);
    Py_END_ALLOW_THREADS
    return_search(self, search, ok);
    if (cutting) return_search(segmenter, cutting, ok);
    PyObject *result =
        ok ? PyBytes_FromStringAndSize(out.data, (Py_ssize_t)out.size) : PyErr_NoMemory();
    free(out.data);
    return result;
}

/* Frees the buffer. */
static PyObject *outputs_and_costs(Buffer out, int status) {
    PyObject *list = status == OUT_OF_MEMORY ? PyErr_NoMemory() : PyList_New(0);
    for (size_t at = 0; list && at < out.size;) {
        float cost;
        const char *text = out.data + at + sizeof cost;
        memcpy(&cost, out.data + at, sizeof cost);
        PyObject *item = Py_BuildValue("(yd)", text, (double)cost);
        if (!item || PyList_Append(list, item) < 0) Py_CLEAR(list);
        Py_XDECREF(item);
        at += sizeof cost + strlen(text) + 1;
    }
    free(out.data);
    return list;
}

static PyObject *Machine_nbest(MachineObject *self, PyObject *args) {
    const char *word;
    Py_ssize_t size, n;
    Buffer out = {0};
    float bound = INFINITY;
    int found;
    if (!PyArg_ParseTuple(args, "y#n|f", &word, &size, &n, &bound)) return NULL;
    Py_BEGIN_ALLOW_THREADS
    const uint8_t *bytes = (const uint8_t *)word;
    found = n >= ALL ? all_paths(&self->machine, bytes, (size_t)size, bound, NULL, &out) : GIVE_UP;
    if (found == GIVE_UP)
        found = best_paths(&self->machine, bytes, (size_t)size, n < 0 ? 0 : (size_t)n, bound, &out);
    Py_END_ALLOW_THREADS
    return outputs_and_costs(out, found);
}

static PyObject *Machine_within(MachineObject *self, PyObject *args) {
    const char *word;
    Py_ssize_t size;
    MachineObject *acceptor;
    Buffer out = {0};
    if (!PyArg_ParseTuple(args, "y#O!", &word, &size, Py_TYPE(self), &acceptor)) return NULL;
    int found = all_paths(&self->machine, (const uint8_t *)word, (size_t)size, INFINITY,
                          &acceptor->machine, &out);
    return outputs_and_costs(out, found);
}

static PyMethodDef methods[] = {
    {"best", (PyCFunction)Machine_best, METH_VARARGS, "The best output for each line."},
    {"nbest", (PyCFunction)Machine_nbest, METH_VARARGS, "The n best outputs, with their costs."},
    {"within", (PyCFunction)Machine_within, METH_VARARGS, "The outputs that another accepts."},
    {"listed", (PyCFunction)Machine_listed, METH_O, "The output that costs nothing."},
    {"stem", (PyCFunction)Machine_stem, METH_FASTCALL, "The roots of a word's analysis."},
    {"lemma", (PyCFunction)Machine_lemma, METH_FASTCALL, "A word's lemma, listed or not."},
    {"stems", (PyCFunction)Machine_stems, METH_O, "The same for many words."},
    {"analyses", (PyCFunction)Machine_analyses, METH_VARARGS, "An Analysis for each word."},
    {"forms", (PyCFunction)Machine_forms, METH_VARARGS, "The forms of a base."},
    {"readings", (PyCFunction)Machine_readings, METH_VARARGS, "An unlisted word's readings."},
    {"unusual", (PyCFunction)Machine_unusual, METH_VARARGS, "The words with odd signs."},
    {"text", (PyCFunction)Machine_text, METH_VARARGS, "Text done, and tokens left, by turns."},
    {NULL, NULL, 0, NULL},
};

static PyTypeObject MachineType = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "fstlearn.runtime._kernel.Machine",
    .tp_basicsize = sizeof(MachineObject),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_new = Machine_new,
    .tp_dealloc = (destructor)Machine_dealloc,
    .tp_methods = methods,
};

static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_kernel", .m_size = -1};

PyMODINIT_FUNC PyInit__kernel(void) {
    PyObject *module = PyModule_Create(&definition);
    if (module && PyModule_AddType(module, &MachineType) < 0) Py_CLEAR(module);
    return module;
}
