/* The features of tags.py, which explains them and is this file's oracle. */
#include "features.h"

enum { RARE = 8, LONGEST_ENDING = 6, LONGEST_BEGINNING = 4, LEMMAS = 3, MOST_OPTIONS = 64 };
static const double LIKELY_PART = 0.15;

typedef struct {
    long tag;
    PyObject *part;
    double share, part_share;
    int fit; /* of a seen word, whether it had these capitals; or else how well its lemma is known
              */
} Share;

typedef struct {
    Share list[MOST_OPTIONS];
    int count;
} Shares;

static void add_share(Shares *shares, PyObject *parts, long tag, double share, int fit) {
    Share *own = shares->list;
    while (own < shares->list + shares->count && own->tag != tag) own++;
    if (own == shares->list + shares->count)
        shares->list[shares->count++] = (Share){tag, item(parts, tag), 0, 0, 0};
    own->share += share;
    if (fit > own->fit) own->fit = fit;
}

/* Sets each option's `part_share`, and returns the likely parts of speech. */
static PyObject *likely_parts(Shares *shares, Text *text) {
    PyObject *likely[MOST_OPTIONS];
    int count = 0;
    for (Share *own = shares->list, *end = own + shares->count; own < end; own++) {
        int is_first = 1;
        for (const Share *other = shares->list; other < end; other++)
            if (same(other->part, own->part))
                own->part_share += other->share, is_first &= other >= own;
        if (!is_first || own->part_share <= LIKELY_PART) continue;
        int at = count++;
        for (; at && PyUnicode_Compare(own->part, likely[at - 1]) < 0; at--)
            likely[at] = likely[at - 1];
        likely[at] = own->part;
    }
    for (int n = 0; n < count; n++) put(text, n ? " %o" : "%o", likely[n]);
    return taken_string(text);
}

/* Puts what is known of the first of the readings' lemmas that the vocabulary has. */
static void put_lemma(Text *text, PyObject *readings, PyObject *lemmas, PyObject *features_of) {
    PyObject *tried[LEMMAS];
    for (Py_ssize_t n = 0, count = 0; n < count_of(readings) && count < LEMMAS; n++) {
        PyObject *lemma = item(item(readings, n), READ_LEMMA);
        Py_ssize_t at = 0;
        while (at < count && !same(tried[at], lemma)) at++;
        if (at == count && PyDict_GetItem(lemmas, tried[count++] = lemma)) {
            if (letters(lemma) < 1 || PyErr_Occurred()) break;
            PyObject *features = PyObject_CallOneArg(features_of, lemma);
            if (features) put(text, "%o", features);
            Py_XDECREF(features);
            return;
        }
    }
    put(text, "\tl");
}

static int has_sign(PyObject *shape, Py_UCS4 sign) {
    return PyUnicode_FindChar(shape, sign, 0, PY_SSIZE_T_MAX, 1) >= 0;
}

/* TagSlots._described; or None, if the word has very many readings. */
PyObject *word_type(PyObject *module, PyObject *args) {
    PyObject *type, *tags, *parts, *numbers, *lemmas, *features_of, *form, *key, *shape, *seen,
        *readings;
    (void)module;
    if (!PyArg_ParseTuple(args, "(OOOO!O!O)UUUOO", &type, &tags, &parts, &PyDict_Type, &numbers,
                          &PyDict_Type, &lemmas, &features_of, &form, &key, &shape, &seen,
                          &readings))
        return NULL;
    if (count_of(seen) + count_of(readings) > MOST_OPTIONS) Py_RETURN_NONE;
    const int is_seen = count_of(seen) > 0, size = (int)letters(key);
    Shares shares;
    Text text = {0};
    long tokens = shares.count = 0;
    int has_alike = 0, is_sign = 1, bits = 0;
    for (Py_ssize_t n = 0; n < count_of(seen); n++) tokens += number(item(seen, n), SEEN_TOKENS);
    for (Py_ssize_t n = 0; n < count_of(seen); n++) {
        PyObject *row = item(seen, n);
        const int is_alike = same(item(row, SEEN_FORM), form);
        add_share(&shares, parts, number(row, SEEN_TAG),
                  (double)number(row, SEEN_TOKENS) / (double)tokens, is_alike);
        has_alike |= is_alike;
    }
    for (Py_ssize_t n = 0; n < count_of(readings); n++) {
        PyObject *reading = item(readings, n),
                 *tag = PyDict_GetItem(numbers, item(reading, READ_TAG));
        PyObject *known = PyDict_GetItem(lemmas, item(reading, READ_LEMMA));
        if (!tag) continue;
        const int fit = known ? 1 + has_part(known, parts, item(parts, PyLong_AsLong(tag))) : 0;
        add_share(&shares, parts, PyLong_AsLong(tag),
                  PyFloat_AsDouble(item(reading, READ_CONFIDENCE)), fit);
    }
    for (int n = 0; is_sign && n < size; n++)
        is_sign = !Py_UNICODE_ISALNUM(PyUnicode_READ_CHAR(key, n));
    while (bits < 5 && tokens >> bits) bits++;

    PyObject *part = likely_parts(&shares, &text), *nothing = PyUnicode_New(0, 0), *found = NULL;
    PyObject *best = shares.count ? item(tags, shares.list->tag) : nothing,
             *known = is_seen ? key : nothing;
    PyObject *numbered = PyList_New(shares.count), *made[6] = {NULL};
    if (part && nothing && numbered) {
        put(&text, "\tb\ts %o\tc %o\tt %o\te%l\te%l\te%l", shape, part, best, key, 1, key, 2, key,
            3);
        if (is_seen) {
            put(&text, "\tw %o", key);
        } else {
            put(&text, "\tu %o\tv%b%b", shape, has_sign(shape, '0'),
                has_sign(shape, 'a') || has_sign(shape, 'A'));
            put_lemma(&text, readings, lemmas, features_of);
        }
        for (int n = 4; tokens < RARE && n < size && n <= LONGEST_ENDING; n++)
            put(&text, "\te%l", key, n);
        for (int n = 1; tokens < RARE && n < size && n <= LONGEST_BEGINNING; n++)
            put(&text, "\ta%r", key, 0, n);
        made[0] = taken_string(&text);
        put(&text, "n2c %o\tn2w %o", part, known);
        made[1] = taken_string(&text);
        put(&text, "nw %o\tnc %o\tnt %o\tne %l\tns %o", known, part, best, key, 2, shape);
        made[2] = taken_string(&text);
        put(&text, "pw %o\tpc %o\tpt %o\tpe %l", known, part, best, key, 2);
        made[3] = taken_string(&text);
        put(&text, "p2c %o\tp2w %o", part, known);
        made[4] = taken_string(&text);
        for (int n = 0, is_small = !strcmp(case_of(form), "a"); n < shares.count; n++) {
            const Share own = shares.list[n];
            const int p = bucket(own.share), q = bucket(own.part_share);
            put(&text, n ? "\n%d" : "%d", (int)own.tag);
            if (is_seen)
                put(&text, "\tg%d %d %d\tg%d %d\tg\tk%b %b %b", bits, p, q, bits, p, own.fit,
                    has_alike, is_small);
            else put(&text, "\tr%d %d\tr%d\tr\tl%d", p, q, p, own.fit);
            PyList_SET_ITEM(numbered, n, PyLong_FromLong(own.tag));
        }
        made[5] = taken_string(&text);
    }
    PyObject *is_open =
        tokens < RARE && !(is_sign && shares.count && !is_seen) ? Py_True : Py_False;
    if (!PyErr_Occurred())
        found = PyObject_CallFunction(type, "((OOOOO(OOOO)OOOOO))", form, key, shape, part, made[0],
                                      made[1], made[2], made[3], made[4], made[5], numbered,
                                      is_open, seen, readings);
    if (found && PyObject_GC_IsTracked(found)) { /* It is in no cycle, and thousands are kept. */
        PyObject_GC_UnTrack(found);
        PyObject_GC_UnTrack(numbered);
    }
    for (int n = 0; n < 6; n++) Py_XDECREF(made[n]);
    Py_XDECREF(part);
    Py_XDECREF(nothing);
    Py_XDECREF(numbered);
    free(text.data);
    return found;
}

/* The best choices in the slots of TagSlots.__call__. The words come with two edges on each side.
 */
PyObject *Field_best_tags(FieldObject *self, PyObject *words) {
    Slots slots = {0};
    Text text = {0};
    int ok = 1;
    for (Py_ssize_t n = 2; ok && n < count_of(words) - 2; n++) {
        PyObject *a = item(words, n - 2), *b = item(words, n - 1), *w = item(words, n),
                 *c = item(words, n + 1);
        PyObject *key = item(w, KEY), *before = item(b, PART), *after = item(c, PART);
        const int is_open = item(w, IS_OPEN) == Py_True;
        if (is_open || count_of(item(w, TAGS)) > 1) {
            put(&text, "%o\t%o\t%o\t%o\t%o", item(w, OWN_FEATURES), item(item(a, SIDES), 3),
                item(item(b, SIDES), 2), item(item(c, SIDES), 1),
                item(item(item(words, n + 2), SIDES), 0));
            put(&text, "\tpw %o %o\twn %o %o\tss %o %o", item(b, KEY), key, key, item(c, KEY),
                item(b, SHAPE), item(w, SHAPE));
            put(&text, "\twc %o %o\tcw %o %o\tcc %o %o %o", key, after, before, key, before,
                item(w, PART), after);
        }
        const Span options = utf8_of(item(w, OPTIONS));
        ok = !PyErr_Occurred() &&
             add_slot(self, &slots, taken(&text), options, (Slot){.is_open = is_open}, 0);
    }
    free(text.data);
    return best_choices(self, &slots, ok);
}
