/* Python's strings as words, and outputs in the notation of analyses, `un+ happy +ness`. */
#ifndef FSTLEARN_PIECES_H
#define FSTLEARN_PIECES_H

#include "objects.h"

enum { PREFIX = 0, ROOT = 1, SUFFIX = 2 };

typedef struct {
    const char *text; /* NULL if the word is unusual */
    size_t size, end;  /* `end` is where its answer ends in a buffer */
} Word;

/* A word with a plus, a byte below the `least`, or a lone surrogate is unusual. */
static inline Word word_from(PyObject *object, uint8_t least) {
    Py_ssize_t size = 0;
    const char *text = PyUnicode_Check(object) ? PyUnicode_AsUTF8AndSize(object, &size) : NULL;
    if (!text) PyErr_Clear();
    if (!text || !size || too_long(text, (size_t)size, LONGEST)) return (Word){0};
    for (Py_ssize_t i = 0; i < size; i++)
        if ((uint8_t)text[i] < least || text[i] == '+') return (Word){0};
    return (Word){text, (size_t)size, 0};
}

/* It may have spaces, as a table's forms often do, so its answer is not read as an analysis. */
static inline Word spaced_word(PyObject *object) { return word_from(object, ' '); }

/* It has no sign of the notation. */
static inline Word plain_word(PyObject *object) { return word_from(object, ' ' + 1); }

/* The same for a word as it was typed, copied in lower case. Only ASCII is usual then, with no sign
   of an address, and no apostrophe unless the machine lists it. */
Word typed_word(MachineObject *self, PyObject *object, char lowered[LONGEST]);

static inline PyObject *decoded(const char *text, size_t size) {
    return PyUnicode_DecodeUTF8(text, (Py_ssize_t)size, "surrogateescape");
}

/* One morpheme of a path's output, whose ticks say how many bytes of the word spell it. */
typedef struct {
    char *label;
    const char *surface;
    size_t size, length;
    int hyphen; /* whether one follows it; a hyphen is read, but not written */
} Piece;

/* Takes the ticks out of the next label. Returns 0 if the output does not fit the word. */
static inline int next_piece(char **at, char *end, Word *word, Piece *piece) {
    *piece = (Piece){*at, word->text, 0, 0, 0};
    for (; *at < end && **at != ' '; ++*at)
        if (**at == TICK) piece->length++; else piece->label[piece->size++] = **at;
    if (!piece->size || piece->length > word->size) return 0;
    word->text += piece->length, word->size -= piece->length;
    piece->hyphen = piece->length && word->text[-1] == '-' && piece->label[piece->size - 1] != '-';
    piece->length -= piece->hyphen;
    return ++*at < end || (!word->size && !piece->hyphen);
}

static inline int kind_of(Piece piece) {
    return *piece.label == '+' ? SUFFIX : piece.label[piece.size - 1] == '+' ? PREFIX : ROOT;
}

#endif
