/* The features of lemmas.py, which explains them and is this file's oracle. */
#include "features.h"

enum { MOST_READ_LEMMAS = 6, MOST_STARTING_LEMMAS = 2, SHORTEST_PART = 2, LONGEST_PART = 30 };

typedef struct {
    PyObject *lemma;
    double in_all, in_part, in_tag;
} Evidence;

typedef struct {
    const FieldObject *field;
    PyObject *parts, *lemmas, *firsts, *lasts; /* the tables */
    PyObject *form, *key, *shape, *name, *part;
    int is_first, is_seen, count;
    Evidence found[MOST_READ_LEMMAS + MOST_STARTING_LEMMAS + 1];
    Text text;
    PyObject *best;
    double best_score;
} Choice;

/* NULL if the lemma is new, and there are `most` already. */
static Evidence *evidence_of(Choice *c, PyObject *lemma, int most) {
    for (int n = 0; n < c->count; n++)
        if (same(c->found[n].lemma, lemma)) return c->found + n;
    if (c->count >= most) return NULL;
    c->found[c->count] = (Evidence){Py_NewRef(lemma), 0, 0, 0};
    return c->found + c->count++;
}

static void gather(Choice *c, PyObject *readings) {
    for (Py_ssize_t n = 0; n < count_of(readings); n++) {
        PyObject *reading = item(readings, n), *tag = item(reading, READ_TAG);
        Evidence *own = evidence_of(c, item(reading, READ_LEMMA), MOST_READ_LEMMAS);
        const double confidence = PyFloat_AsDouble(item(reading, READ_CONFIDENCE));
        if (!own) continue;
        own->in_all += confidence;
        own->in_part += confidence * (PyUnicode_Tailmatch(tag, c->part, 0, PY_SSIZE_T_MAX, -1) > 0);
        own->in_tag += confidence * same(tag, c->name);
    }
    int left = MOST_STARTING_LEMMAS;
    for (int size = least(letters(c->key) - 1, LONGEST_PART); left && size >= SHORTEST_PART;
         size--) {
        PyObject *start = PyUnicode_Substring(c->key, 0, size);
        if (start && PyDict_GetItem(c->lemmas, start)) evidence_of(c, start, INT_MAX), left--;
        Py_XDECREF(start);
    }
    evidence_of(c, c->key, INT_MAX);
}

static double score_of_lemma(Choice *c, Evidence e, int kept, PyObject *known) {
    PyObject *key = c->key, *lemma = e.lemma, *part = c->part;
    const char *source = c->is_seen ? "g" : "r",
               *fits = has_part(known, c->parts, part) ? "y" : "n";
    const char *is_same = same(lemma, key) ? "y" : "n";
    const int size = (int)letters(key), all = INT_MAX;
    Text *text = &c->text;
    put(text, "a%s%d", source, bucket(e.in_all));
    put(text, e.in_part ? "\tp%s%d" : "\tp%s", source, bucket(e.in_part));
    put(text, e.in_tag ? "\tt%s%d" : "\tt%s", source, bucket(e.in_tag));
    put(text, "\tk%d%s\tk%s%o", least(count_of(known), 3), fits, fits, part);
    for (int n = 0; n < 4; n++) {
        put(text, n < 3 ? "\tc" : "\td");
        put(text, kept || size < 2 ? "%r %r" : "^", key, kept, all, lemma, kept, all);
        if (n == 3) put(text, " %r", key, kept - 1, kept);
        else if (n) put(text, " %o", n == 1 ? part : c->name);
    }
    put(text, "\te%l %o\te%l %o\te%l %o", lemma, 1, part, lemma, 2, part, lemma, 3, part);
    put(text, "\ti%s%o\ti%s%o%o\tn%d", is_same, c->name, is_same, part, c->shape,
        least(letters(lemma), 6));
    put(text, "\tx%r %s\ty%d%o", key, kept, kept + 2, fits, least(size - kept, 8), part);
    put(text, "\tz%r%r%o", key, kept, kept + 1, lemma, kept, all, part);
    put(text, "\tj%s%s%s", fits, e.in_all ? "r" : "", kept > 2 ? "l" : "");
    return own_score(c->field, taken(text));
}

/* The text has the spelling's mark, if it `is_marked`. The first of the best spellings is kept. */
static void offer(Choice *c, PyObject *spelling, double score, PyObject *known, int is_marked) {
    const char *written = known ? "?" : "", *capitals = case_of(spelling);
    for (Py_ssize_t n = count_of(known); n--;)
        if (same(item(item(known, n), SEEN_LEMMA), spelling))
            written = same(item(c->parts, number(item(known, n), SEEN_TAG)), c->part) ? "y" : "n";
    put(&c->text, is_marked ? "\ts%s\thm%o" : "\ts%s\th\th%o", written, c->part);
    put(&c->text, "\to%s%o%s\to%s%o%o", capitals, c->shape, c->is_first ? "^" : "", capitals,
        c->shape, c->part);
    put(&c->text, "\to%s%o\tf%s%o", capitals, c->part, same(spelling, c->form) ? "=" : "",
        c->shape);
    score += own_score(c->field, taken(&c->text));
    if (c->best && score <= c->best_score) return;
    Py_XSETREF(c->best, Py_NewRef(spelling));
    c->best_score = score;
}

/* Offers the `plain` spellings with a mark after so many letters, if a part there is known to take
 * one. */
static void offer_joint(Choice *c, PyObject *lemma, PyObject *const plain[2], int at,
                        double score) {
    PyObject *first = PyUnicode_Substring(lemma, 0, at),
             *last = PyUnicode_Substring(lemma, at, PY_SSIZE_T_MAX);
    PyObject *as_first = first ? PyDict_GetItem(c->firsts, first) : NULL;
    PyObject *as_last = last ? PyDict_GetItem(c->lasts, last) : NULL;
    for (int n = 0; n < 2 && (as_first || as_last) && !PyErr_Occurred(); n++) {
        put(&c->text, "%r%o%r", plain[n], 0, at, as_first ? as_first : as_last, plain[n], at,
            INT_MAX);
        PyObject *spelling = taken_string(&c->text);
        put(&c->text, "hm%b%b[%b, %b]%d%d\tm%o", as_first != NULL, as_last != NULL,
            PyDict_GetItem(c->lemmas, first) != NULL, PyDict_GetItem(c->lemmas, last) != NULL,
            least(at, 4), least(letters(last), 4), as_first ? first : last);
        if (spelling) offer(c, spelling, score, NULL, 1);
        Py_XDECREF(spelling);
    }
    Py_XDECREF(first);
    Py_XDECREF(last);
}

static void offer_spellings(Choice *c, Evidence e) {
    PyObject *known = PyDict_GetItem(c->lemmas, e.lemma);
    const int size = (int)letters(e.lemma), shorter = least(letters(c->key), size);
    int kept = 0;
    while (kept < shorter &&
           PyUnicode_READ_CHAR(c->key, kept) == PyUnicode_READ_CHAR(e.lemma, kept))
        kept++;
    const double score = score_of_lemma(c, e, kept, known);
    const int cased = letters(c->form) == letters(c->key) ? kept : 0;
    put(&c->text, "%r%r", c->form, 0, cased, e.lemma, cased, INT_MAX);
    PyObject *plain[2] = {taken_string(&c->text), e.lemma};
    if (!plain[0]) return;
    if (same(e.lemma, c->key)) Py_SETREF(plain[0], Py_NewRef(c->form));
    offer(c, plain[0], score, known, 0);
    if (!same(plain[0], e.lemma)) offer(c, e.lemma, score, known, 0);
    for (Py_ssize_t n = count_of(known); n--;) {
        PyObject *spelling = item(item(known, n), SEEN_LEMMA);
        if (!same(spelling, e.lemma)) offer(c, spelling, score, known, 0);
    }
    const int end =
        known || !PyDict_Size(c->firsts) ? 0 : least(size - SHORTEST_PART, LONGEST_PART);
    for (int at = SHORTEST_PART; at < end; at++) offer_joint(c, e.lemma, plain, at, score);
    Py_DECREF(plain[0]);
}

/* The best of the spellings that LemmaSlots.__call__ gives. */
PyObject *Field_best_lemma(FieldObject *self, PyObject *args) {
    Choice c = {.field = self};
    PyObject *tags, *word, *readings;
    Py_ssize_t tag;
    if (!PyArg_ParseTuple(args, "(OOO!O!O!)OnpO", &tags, &c.parts, &PyDict_Type, &c.lemmas,
                          &PyDict_Type, &c.firsts, &PyDict_Type, &c.lasts, &word, &tag, &c.is_first,
                          &readings))
        return NULL;
    c.form = item(word, FORM), c.key = item(word, KEY), c.shape = item(word, SHAPE);
    c.name = item(tags, tag), c.part = item(c.parts, tag),
    c.is_seen = count_of(item(word, SEEN)) > 0;
    gather(&c, readings);
    for (int n = 0; n < c.count; n++) {
        if (!PyErr_Occurred()) offer_spellings(&c, c.found[n]);
        Py_DECREF(c.found[n].lemma);
    }
    free(c.text.data);
    if (PyErr_Occurred()) Py_CLEAR(c.best);
    return c.best;
}
