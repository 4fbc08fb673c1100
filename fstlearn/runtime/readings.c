/* An unlisted word's paths as Reading tuples. readings.py states the rules, and is the oracle. */
#include "pieces.h"

static const double GUESSED_SHARE = 0.1;
enum { MOST_READINGS = 32 };

typedef struct {
    const char *text;
    double cost, odds;
} Path;

/* Sets the odds of some paths, the cheapest first, and returns their sum. */
static double weigh(Path *first, const Path *end) {
    double total = 0;
    for (Path *path = first; path < end; path++)
        total += path->odds = exp(first->cost - path->cost);
    return total;
}

static PyObject *make_reading(PyTypeObject *type, const char *text, double share) {
    const size_t size = strcspn(text, "\t");
    const char *tag = text + size + (text[size] != 0);
    PyObject *items = Py_BuildValue("(NNd)", decoded(text, size), decoded(tag, strlen(tag)),
                                    nearbyint(share * DECIMALS) / DECIMALS);
    return tuple_of(type, items);
}

PyObject *Machine_readings(MachineObject *self, PyObject *args) {
    PyObject *given;
    PyTypeObject *type;
    int most;
    if (!PyArg_ParseTuple(args, "OiO!", &given, &most, &PyType_Type, &type)) return NULL;
    const Word word = spaced_word(given);
    if (!word.text || most < 0 || most > MOST_READINGS || !PyType_IsSubtype(type, &PyTuple_Type))
        Py_RETURN_NONE;
    Buffer out = {0};
    Path paths[MOST_READINGS], *guessed = paths, *end = paths;
    const int status = best_paths(&self->machine, (const uint8_t *)word.text, word.size,
                                  (size_t)most, (float)COPY, &out);
    for (size_t at = 0; status == FOUND && at < out.size;
         at += sizeof(float) + strlen(end++->text) + 1) {
        float cost;
        memcpy(&cost, out.data + at, sizeof cost);
        *end = (Path){out.data + at + sizeof cost, cost, 0};
        guessed += cost < GUESSED;
    }
    const double of_derived = weigh(paths, guessed), of_guessed = weigh(guessed, end);
    const double rest =
        guessed > paths ? fmin(GUESSED_SHARE, guessed[-1].odds / of_derived / 2) : 1;
    PyObject *list = status == OUT_OF_MEMORY                ? PyErr_NoMemory()
                     : end > paths && paths->cost < DERIVED ? Py_NewRef(Py_None)
                                                            : PyList_New(end - paths);
    for (Path *path = paths; list && list != Py_None && path < end; path++) {
        const double share =
            path < guessed ? path->odds / of_derived * (1 - rest) : path->odds / of_guessed * rest;
        PyObject *reading = make_reading(type, path->text, share);
        if (reading) PyList_SET_ITEM(list, path - paths, reading);
        else Py_CLEAR(list);
    }
    if (list && list != Py_None) PyObject_GC_UnTrack(list); /* The tagger keeps thousands. */
    free(out.data);
    return list;
}
