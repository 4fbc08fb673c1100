/* The paths of `generate` as Form tuples. forms.py states the rules, and takes over wherever this
   answers None. */
#include "pieces.h"

typedef struct {
    PyTypeObject *type;
    MachineObject *analyzer;
    PyObject *lists, *affixes, *shown, *forms, *marked, *firsts;
    double margin, kept;
} Reader;

/* The cost from which a cell's forms are shut out. */
static double limit_of(Reader *r, double cheapest) {
    if (isinf(r->margin)) return r->margin;
    return cheapest < TIER ? TIER : fmin(cheapest + r->margin, (floor(cheapest / TIER) + 1) * TIER);
}

/* In whole DECIMALS. */
static double confidence_of(double cost, double kept) {
    double sure = exp(floor(cost / TIER) * TIER - cost) * (cost >= GUESSED ? kept : 1);
    return nearbyint(sure * DECIMALS);
}

/* FOUND if the lexicon has the form, and NO_PATH if not. */
static int is_listed(Reader *r, PyObject *form) {
    const char *text;
    size_t length;
    Word word = spaced_word(form);
    int status = word.text ? listed_bytes(r->analyzer, word.text, word.size, &text, &length) : GIVE_UP;
    if (status == FOUND || status == NO_PATH) return status == FOUND && length ? FOUND : NO_PATH;
    PyObject *answer = PyObject_CallOneArg(r->lists, form);
    status = !answer ? OUT_OF_MEMORY : answer == Py_True ? FOUND : NO_PATH;
    Py_XDECREF(answer);
    return status;
}

static int append(Reader *r, PyObject *form, PyObject *cell, double sure, int seen) {
    PyObject *confidence = PyFloat_FromDouble(sure / DECIMALS);
    PyObject *status = seen ? Py_True : Py_False;
    PyObject *items = confidence ? PyTuple_Pack(5, r->shown, form, cell, confidence, status) : NULL;
    PyObject *made = tuple_of(r->type, items);
    int ok = made && !PyList_Append(r->forms, made);
    Py_XDECREF(made);
    Py_XDECREF(confidence);
    return ok;
}

/* Notes a form that is marked as seen. Returns whether a cheaper path had marked it, or -1. */
static int was_marked(Reader *r, PyObject *form, PyObject *cell, PyObject *cost, int marked) {
    if (!marked && !PyDict_GET_SIZE(r->marked)) return 0;
    PyObject *key = PyTuple_Pack(2, form, cell);
    int found = !key     ? -1
                : marked ? PyDict_SetItem(r->marked, key, cost)
                         : PyDict_Contains(r->marked, key);
    Py_XDECREF(key);
    return found;
}

/* Returns 0, with the error set, on failure. */
static int consider(Reader *r, PyObject *form, PyObject *cell, PyObject *cost, int marked) {
    PyObject *first = PyDict_SetDefault(r->firsts, cell, cost);
    if (!first) return 0;
    double own = PyFloat_AS_DOUBLE(cost), cheapest = PyFloat_AS_DOUBLE(first);
    int shut_out = own >= limit_of(r, cheapest) && !(marked && own < GUESSED);
    int again = shut_out && !marked ? 0 : was_marked(r, form, cell, cost, marked);
    if (again || shut_out) return again >= 0;
    int is_affix = r->kept != 1 ? PySet_Contains(r->affixes, cell) : 0;
    int status = marked ? FOUND : is_listed(r, form);
    if (is_affix < 0 || status == OUT_OF_MEMORY) return 0;
    double kept = is_affix ? r->kept : 1, sure = confidence_of(own, kept);
    if (first != cost && own >= TIER) sure = fmax(fmin(sure, confidence_of(cheapest, kept) - 1), 0);
    return append(r, form, cell, sure, status == FOUND);
}

/* One output, `form<TAB>cell<TAB>status`. */
static int read_path(Reader *r, const char *text, float weight) {
    const char *first = strchr(text, '\t'), *second = first ? strchr(first + 1, '\t') : NULL;
    if (!second || strchr(second + 1, '\t')) return GIVE_UP;
    PyObject *form = decoded(text, (size_t)(first - text));
    PyObject *cell = form ? decoded(first + 1, (size_t)(second - first - 1)) : NULL;
    PyObject *cost = cell ? PyFloat_FromDouble(weight) : NULL;
    int ok = cost && consider(r, form, cell, cost, !strcmp(second + 1, "seen"));
    Py_XDECREF(form);
    Py_XDECREF(cell);
    Py_XDECREF(cost);
    return ok ? FOUND : OUT_OF_MEMORY;
}

PyObject *Machine_forms(MachineObject *self, PyObject *args) {
    Reader r;
    Buffer out = {0};
    const char *query;
    Py_ssize_t size;
    float bound, weight;
    int status;
    if (!PyArg_ParseTuple(args, "y#Ufd(O!O!OdO!)", &query, &size, &r.shown, &bound, &r.kept,
                          &PyType_Type, &r.type, Py_TYPE(self), &r.analyzer, &r.lists, &r.margin,
                          &PyFrozenSet_Type, &r.affixes))
        return NULL;
    if (!PyType_IsSubtype(r.type, &PyTuple_Type))
        return PyErr_Format(PyExc_TypeError, "forms are tuples");
    Py_BEGIN_ALLOW_THREADS
    status = all_paths(&self->machine, (const uint8_t *)query, (size_t)size, bound, NULL, &out);
    Py_END_ALLOW_THREADS
    r.forms = PyList_New(0), r.marked = PyDict_New(), r.firsts = PyDict_New();
    if (!r.forms || !r.marked || !r.firsts) status = OUT_OF_MEMORY;
    for (size_t at = 0; status == FOUND && at < out.size;) {
        const char *text = out.data + at + sizeof weight;
        memcpy(&weight, out.data + at, sizeof weight);
        status = read_path(&r, text, weight);
        at += sizeof weight + strlen(text) + 1;
    }
    PyObject *answer = status == GIVE_UP         ? Py_NewRef(Py_None)
                       : status != OUT_OF_MEMORY ? PyTuple_Pack(2, r.forms, r.marked)
                       : PyErr_Occurred()        ? NULL
                                                 : PyErr_NoMemory();
    Py_XDECREF(r.forms);
    Py_XDECREF(r.marked);
    Py_XDECREF(r.firsts);
    free(out.data);
    return answer;
}
