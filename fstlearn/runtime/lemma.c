/* One word's lemma: from the table, or else from its analysis. model/lemmas.py states the rules,
   and takes over wherever this answers None. */
#include "pieces.h"

enum { ROOM = 8 * LONGEST };

typedef struct {
    MachineObject *table, *analyzer; /* the second is NULL if its paths do not show segments */
    PyObject *inflections;
} Lemmatizer;

typedef struct {
    char text[ROOM];
    size_t size;
} Spelling;

static int spell(Spelling *s, const char *text, size_t size) {
    if (size > ROOM - s->size) return GIVE_UP;
    memcpy(s->text + s->size, text, size);
    s->size += size;
    return FOUND;
}

static int spell_listed(Lemmatizer *l, const char *word, size_t size, Spelling *out) {
    const char *text;
    size_t length;
    int status = listed_bytes(l->table, word, size, &text, &length);
    return status != FOUND ? status : length ? spell(out, text, length) : NO_PATH;
}

/* FOUND if it is one, and NO_PATH if not. */
static int inflection(Lemmatizer *l, Piece piece) {
    if (kind_of(piece) == ROOT) return NO_PATH;
    PyObject *label = decoded(piece.label, piece.size);
    int found = label ? PySet_Contains(l->inflections, label) : -1;
    Py_XDECREF(label);
    return found < 0 ? OUT_OF_MEMORY : found ? FOUND : NO_PATH;
}

/* Turns the last morpheme's surface into its form, if that is a spelling. */
static int undo_change(Piece *last) {
    int kind = kind_of(*last);
    const char *form = last->label + (kind == SUFFIX);
    size_t size = last->size - (kind != ROOT), length = last->length;
    int bytes = 0, capitals = 0;
    if (size == length && !memcmp(form, last->surface, size)) return FOUND;
    for (size_t i = 0; i < size; i++) {
        bytes |= form[i];
        capitals |= (unsigned)(form[i] - 'A') < 26;
    }
    if (!size || !length || (bytes | last->surface[length - 1]) & 0x80) return GIVE_UP;
    int alike = (size == length || size == length + 1) && !memcmp(form, last->surface, size - 1);
    if ((kind == ROOT || alike) && !capitals) last->surface = form, last->length = size;
    return FOUND;
}

static int spell_uninflected(Lemmatizer *l, Word word, Spelling *out) {
    Piece pieces[LONGEST], *first = pieces, *last = pieces;
    char *at, *end;
    int status = l->analyzer ? path_bytes(l->analyzer, word.text, word.size, 1, &at, &end) : GIVE_UP;
    if (status != FOUND) return status == NO_PATH ? GIVE_UP : status;
    for (; at < end; last++)
        if (last == pieces + LONGEST || !next_piece(&at, end, &word, last)) return GIVE_UP;
    Piece *outermost = --last;
    while (first < last && (status = inflection(l, *first)) == FOUND) first++;
    while (status != OUT_OF_MEMORY && first < last && (status = inflection(l, *last)) == FOUND)
        last--;
    if (status == OUT_OF_MEMORY) return status;
    status = first == pieces && last == outermost ? FOUND : undo_change(last);
    for (; status == FOUND && first <= last; first++)
        status = spell(out, first->surface, first->length);
    return status;
}

static int spell_unlisted(Lemmatizer *l, Word word, Spelling *out) {
    Spelling key;
    key.text[0] = '+', key.size = 1;
    int status = spell_uninflected(l, word, &key);
    if (status == FOUND) status = spell_listed(l, key.text, key.size, out);
    return status == NO_PATH ? spell(out, key.text + 1, key.size - 1) : status;
}

static int spell_part(Lemmatizer *l, const char *start, const char *end, Spelling *out) {
    Word word = {start, (size_t)(end - start), 0};
    int status = spell_listed(l, word.text, word.size, out);
    return status == NO_PATH ? spell_unlisted(l, word, out) : status;
}

/* The last part inflects. A part that is said twice counts once. */
static int spell_hyphenated(Lemmatizer *l, Word word, Spelling *out) {
    const char *end = word.text + word.size, *last = NULL;
    int hyphens = 0;
    for (const char *at = word.text; at < end; at++) {
        if (*at != '-') continue;
        if (at == word.text || at == last || at + 1 == end) return GIVE_UP;
        last = at + 1, hyphens++;
    }
    if (!hyphens) return spell_unlisted(l, word, out);
    Spelling front;
    size_t kept = (size_t)(last - word.text);
    int status = spell(out, word.text, kept);
    front.size = 0;
    if (status == FOUND) status = spell_part(l, last, end, out);
    if (status == FOUND && hyphens == 1) status = spell_part(l, word.text, last - 1, &front);
    if (status == FOUND && front.size == out->size - kept &&
        !memcmp(front.text, out->text + kept, front.size))
        memcpy(out->text, front.text, out->size = front.size);
    return status;
}

PyObject *Machine_lemma(MachineObject *self, PyObject *const *args, Py_ssize_t count) {
    if (count != 4 || (args[2] != Py_None && Py_TYPE(args[2]) != Py_TYPE(self)) ||
        (args[3] != Py_None && !PyFrozenSet_Check(args[3])))
        return PyErr_Format(PyExc_TypeError, "lemma takes a word, a flag, a machine and a set");
    char lowered[LONGEST];
    Word word = args[1] == Py_True ? typed_word(args[0], lowered) : plain_word(args[0]);
    Lemmatizer l = {self, args[2] == Py_None ? NULL : (MachineObject *)args[2], args[3]};
    Spelling lemma;
    lemma.size = 0;
    int status = word.text ? spell_listed(&l, word.text, word.size, &lemma) : GIVE_UP;
    if (status == NO_PATH && l.inflections != Py_None) status = spell_hyphenated(&l, word, &lemma);
    if (status == OUT_OF_MEMORY) return PyErr_NoMemory();
    return status == FOUND ? decoded(lemma.text, lemma.size) : Py_NewRef(Py_None);
}
