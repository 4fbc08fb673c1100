/* Answers for Python's strings, made without any Python in between. Each leaves what is unusual to
   its caller, by answering None. */
#include "pieces.h"

#include <float.h>

enum { SHARED = 512 };

/* Moves the roots and hyphens to the start of an output with ticks. Returns their end, or NULL. */
static char *roots_and_hyphens(Word word, char *start, char *end) {
    char *kept = start;
    for (char *at = start; at < end;) {
        Piece piece;
        if (!next_piece(&at, end, &word, &piece)) return NULL;
        if (kind_of(piece) == ROOT)
            for (size_t i = 0; i < piece.size; i++) *kept++ = piece.label[i];
        if (piece.hyphen) *kept++ = '-';
    }
    return kept;
}

/* The same without ticks, which will do for a word without hyphens. */
static char *roots(char *start, char *end) {
    char *kept = start;
    for (char *label = start, *stop; label < end; label = stop + 1) {
        for (stop = label; stop < end && *stop != ' ';) stop++;
        if (stop > label && *label != '+' && stop[-1] != '+')
            while (label < stop) *kept++ = *label++;
    }
    return kept;
}

/* One lookup is too short to be worth giving up the GIL for, so all can share this. */
static Buffer scratch;

static int path_bytes(MachineObject *self, const char *word, size_t size, int ticks, char **start,
               char **end) {
    Search *search = take_search(self);
    if (!search) return OUT_OF_MEMORY;
    scratch.size = 0, scratch.ticks = ticks;
    int status = best_path(&self->machine, search, (const uint8_t *)word, size, &scratch);
    return_search(self, search, status != OUT_OF_MEMORY);
    if (status != FOUND || !scratch.size) return status == FOUND ? NO_PATH : status;
    *start = scratch.data, *end = scratch.data + scratch.size;
    return FOUND;
}

int stem_bytes(MachineObject *self, const char *word, size_t size, const char **text,
               size_t *length) {
    char *start, *end;
    int status = path_bytes(self, word, size, memchr(word, '-', size) != NULL, &start, &end);
    if (status != FOUND) return status;
    end = scratch.ticks ? roots_and_hyphens((Word){word, size, 0}, start, end) : roots(start, end);
    *text = start, *length = end ? (size_t)(end - start) : 0;
    return *length ? FOUND : GIVE_UP;
}

int listed_bytes(MachineObject *self, const char *word, size_t size, const char **text,
                 size_t *length) {
    scratch.size = 0, scratch.ticks = 0;
    if (self->machine.start == NONE) return NO_PATH;
    int status = cheap_path(&self->machine, (const uint8_t *)word, size, FLT_MIN, &scratch);
    *text = scratch.size ? scratch.data : "", *length = scratch.size;
    return status;
}

static int best_bytes(MachineObject *self, const char *word, size_t size, const char **text,
                      size_t *length) {
    char *start, *end;
    int status = path_bytes(self, word, size, 0, &start, &end);
    if (status == FOUND) *text = start, *length = (size_t)(end - start);
    return status;
}

typedef int (*Finder)(MachineObject *, const char *, size_t, const char **, size_t *);

static inline PyObject *answer_one(MachineObject *self, Word word, Finder find) {
    const char *text = "";
    size_t length = 0;
    if (!word.text) Py_RETURN_NONE;
    int status = find(self, word.text, word.size, &text, &length);
    if (status == OUT_OF_MEMORY) return PyErr_NoMemory();
    if (status == GIVE_UP) Py_RETURN_NONE;
    return decoded(text, length);
}

PyObject *Machine_listed(MachineObject *self, PyObject *word) {
    return answer_one(self, spaced_word(word), listed_bytes);
}

/* The arguments are a word, and whether it is as it was typed. */
static inline PyObject *answer_typed(MachineObject *self, PyObject *const *args, Py_ssize_t count,
                                     Finder find) {
    char lowered[LONGEST];
    if (count != 2) return PyErr_Format(PyExc_TypeError, "expected a word and a flag");
    Word word = args[1] == Py_True ? typed_word(self, args[0], lowered) : plain_word(args[0]);
    return answer_one(self, word, find);
}

PyObject *Machine_stem(MachineObject *self, PyObject *const *args, Py_ssize_t count) {
    return answer_typed(self, args, count, stem_bytes);
}

PyObject *Machine_lemma(MachineObject *self, PyObject *const *args, Py_ssize_t count) {
    return answer_typed(self, args, count, best_bytes);
}

/* Turns a word and the bytes of its best path into an object. */
typedef PyObject *(*Maker)(void *context, Word word, char *start, char *end);

/* A list with an item for each word. The searching is done without the GIL. */
static PyObject *answer_all(MachineObject *self, PyObject *given, Maker make, void *context) {
    PyObject *objects = PySequence_Tuple(given), *list = NULL;
    if (!objects) return NULL;
    size_t count = (size_t)PyTuple_GET_SIZE(objects);
    Buffer out = {.ticks = 1};
    Word *words = calloc(count + 1, sizeof(Word));
    Search *search = words ? take_search(self) : NULL;
    int ok = search != NULL;
    for (size_t i = 0; ok && i < count; i++) words[i] = plain_word(PyTuple_GET_ITEM(objects, i));
    Py_BEGIN_ALLOW_THREADS
    for (Word *w = words; ok && w < words + count; w++) {
        const uint8_t *bytes = (const uint8_t *)w->text;
        ok = !bytes || best_path(&self->machine, search, bytes, w->size, &out) != OUT_OF_MEMORY;
        w->end = out.size;
    }
    Py_END_ALLOW_THREADS
    if (search) return_search(self, search, ok);
    list = ok ? PyList_New((Py_ssize_t)count) : PyErr_NoMemory();
    for (size_t i = 0, start = 0; list && i < count; start = words[i++].end) {
        PyObject *item = start < words[i].end
                             ? make(context, words[i], out.data + start, out.data + words[i].end)
                             : Py_NewRef(Py_None);
        if (item) PyList_SET_ITEM(list, (Py_ssize_t)i, item); else Py_CLEAR(list);
    }
    free(out.data);
    free(words);
    Py_DECREF(objects);
    return list;
}

static PyObject *make_stem(void *context, Word word, char *start, char *end) {
    if (!(end = roots_and_hyphens(word, start, end))) Py_RETURN_NONE;
    return decoded(start, (size_t)(end - start));
}

PyObject *Machine_stems(MachineObject *self, PyObject *words) {
    return answer_all(self, words, make_stem, NULL);
}

typedef struct {
    PyTypeObject *analysis, *morpheme;
    PyObject *kinds[3], *hyphen;
    struct {
        uint64_t hash;
        PyObject *morpheme;
    } affixes[SHARED]; /* the last of each hash, so that words share theirs */
} Notation;

static PyObject *make_morpheme(Notation *n, Piece piece) {
    const char *label = piece.label, *surface = piece.surface;
    size_t size = piece.size, length = piece.length;
    int kind = kind_of(piece);
    uint64_t hash = size;
    if (kind != ROOT) {
        for (size_t i = 0; i < size + length; i++)
            hash = mix(hash, (uint8_t)(i < size ? label[i] : surface[i - size]));
        if (n->affixes[hash % SHARED].morpheme && n->affixes[hash % SHARED].hash == hash)
            return Py_NewRef(n->affixes[hash % SHARED].morpheme);
        label += kind == SUFFIX;
        size--;
    }
    int same = size == length && !memcmp(label, surface, size);
    PyObject *form = decoded(label, size);
    PyObject *spelled = same ? Py_XNewRef(form) : decoded(surface, length);
    PyObject *items = form && spelled ? PyTuple_Pack(3, form, n->kinds[kind], spelled) : NULL;
    PyObject *morpheme = tuple_of(n->morpheme, items);
    Py_XDECREF(form);
    Py_XDECREF(spelled);
    if (!morpheme) return NULL;
    if (kind != ROOT) {
        Py_XSETREF(n->affixes[hash % SHARED].morpheme, Py_NewRef(morpheme));
        n->affixes[hash % SHARED].hash = hash;
    }
    return morpheme;
}

static PyObject *make_analysis(void *context, Word word, char *start, char *end) {
    Notation *n = context;
    Piece pieces[LONGEST];
    Py_ssize_t count = 0, size = 0, done = 0;
    for (char *at = start; at < end; count++) {
        if (count == LONGEST || !next_piece(&at, end, &word, &pieces[count])) Py_RETURN_NONE;
        size += 1 + pieces[count].hyphen;
    }
    PyObject *analysis = PyTuple_New(size);
    for (Piece *piece = pieces; analysis && piece < pieces + count; piece++) {
        PyObject *morpheme = make_morpheme(n, *piece);
        PyTuple_SET_ITEM(analysis, done++, morpheme);
        if (piece->hyphen) PyTuple_SET_ITEM(analysis, done++, Py_NewRef(n->hyphen));
        if (!morpheme) Py_CLEAR(analysis);
    }
    return tuple_of(n->analysis, analysis);
}

PyObject *Machine_analyses(MachineObject *self, PyObject *args) {
    Notation n = {0};
    PyObject *words, *list = NULL;
    if (!PyArg_ParseTuple(args, "O(O!O!OOOO)", &words, &PyType_Type, &n.analysis, &PyType_Type,
                          &n.morpheme, &n.kinds[PREFIX], &n.kinds[ROOT], &n.kinds[SUFFIX],
                          &n.hyphen))
        return NULL;
    if (PyType_IsSubtype(n.analysis, &PyTuple_Type) && PyType_IsSubtype(n.morpheme, &PyTuple_Type))
        list = answer_all(self, words, make_analysis, &n);
    else
        PyErr_SetString(PyExc_TypeError, "analyses and morphemes are tuples");
    for (int i = 0; i < SHARED; i++) Py_XDECREF(n.affixes[i].morpheme);
    return list;
}
