/* What tags.c and lemmas.c share: Python's tuples, and features written as its f-strings do.

   Once anything has set a Python error, these functions give harmless values. So the callers need
   only look for an error at their ends. */
#ifndef FSTLEARN_FEATURES_H
#define FSTLEARN_FEATURES_H

#include "field.h"

/* The fields of the named tuples Type, Seen and Reading. */
enum { FORM, KEY, SHAPE, PART, OWN_FEATURES, SIDES, OPTIONS, TAGS, IS_OPEN, SEEN, READINGS };
enum { SEEN_FORM = 1, SEEN_TAG, SEEN_LEMMA, SEEN_TOKENS = 5 };
enum { READ_LEMMA, READ_TAG, READ_CONFIDENCE };

static inline Py_ssize_t count_of(PyObject *items) {
    return items && (PyTuple_Check(items) || PyList_Check(items)) ? PySequence_Fast_GET_SIZE(items)
                                                                  : 0;
}

static inline PyObject *item(PyObject *items, Py_ssize_t place) {
    if (place >= 0 && place < count_of(items)) return PySequence_Fast_GET_ITEM(items, place);
    if (!PyErr_Occurred())
        PyErr_SetString(PyExc_ValueError, "the tagger's tables do not fit together");
    return Py_None;
}

static inline long number(PyObject *items, Py_ssize_t place) {
    return PyLong_AsLong(item(items, place));
}
static inline Py_ssize_t letters(PyObject *text) { return PyUnicode_GetLength(text); }
static inline int same(PyObject *a, PyObject *b) { return a == b || !PyUnicode_Compare(a, b); }
static inline int least(Py_ssize_t a, int b) { return a < b ? (int)a : b; }

/* As in chooser.py. */
static inline int bucket(double share) {
    static const double bounds[] = {0.01, 0.03, 0.08, 0.2, 0.4, 0.6, 0.8, 0.92, 0.98};
    int n = 0;
    while (n < 9 && bounds[n] <= share) n++;
    return n;
}

/* Whether any of a lemma's rows has this part of speech. */
static inline int has_part(PyObject *rows, PyObject *parts, PyObject *part) {
    for (Py_ssize_t n = 0; n < count_of(rows); n++)
        if (same(item(parts, number(item(rows, n), SEEN_TAG)), part)) return 1;
    return 0;
}

/* It is "a" if str.islower() holds, "A" if str.isupper() does, and otherwise "Aa". */
static inline const char *case_of(PyObject *text) {
    int lower = 0, upper = 0;
    for (Py_ssize_t n = 0, size = letters(text); n < size; n++) {
        const Py_UCS4 letter = PyUnicode_READ_CHAR(text, n);
        if (Py_UNICODE_ISLOWER(letter)) lower = 1;
        else if (Py_UNICODE_ISUPPER(letter)) upper = 1;
        else if (Py_UNICODE_ISTITLE(letter)) lower = upper = 1;
    }
    return lower == upper ? "Aa" : lower ? "a" : "A";
}

typedef struct {
    char *data;
    size_t size, room;
} Text;

static inline void put_bytes(Text *text, const char *bytes, size_t size) {
    if (text->size + size >= text->room) {
        char *grown = realloc(text->data, 2 * (text->size + size) + 512);
        if (!grown) {
            PyErr_NoMemory();
            return;
        }
        text->data = grown, text->room = 2 * (text->size + size) + 512;
    }
    memcpy(text->data + text->size, bytes, size);
    text->size += size;
}

static inline Span utf8_of(PyObject *string) {
    Py_ssize_t size = 0;
    const char *start = PyUnicode_AsUTF8AndSize(string, &size);
    return start ? (Span){start, start + size} : (Span){"", ""};
}

static inline const char *after_letters(const char *at, const char *end, int count) {
    for (; count > 0 && at < end; count--)
        while (++at < end && (*at & 0xC0) == 0x80) continue;
    return at;
}

/* %s is a C string, %d a number that is not negative, %b True or False, and %o a Python string.
   %r is one with a start and an end, and %l one with the number of its last letters. */
static inline void put(Text *text, const char *format, ...) {
    va_list values;
    va_start(values, format);
    for (const char *at = format; *at; at += 2) {
        const char *plain = at;
        char digits[12], *digit = digits + sizeof digits;
        Span span = {digit, digit};
        while (*at && *at != '%') at++;
        put_bytes(text, plain, (size_t)(at - plain));
        if (!*at) break;
        if (at[1] == 's' || at[1] == 'b') {
            span.start = at[1] == 's'          ? va_arg(values, const char *)
                         : va_arg(values, int) ? "True"
                                               : "False";
            span.end = span.start + strlen(span.start);
        } else if (at[1] == 'd') {
            unsigned value = (unsigned)va_arg(values, int);
            do *--digit = (char)('0' + value % 10);
            while (value /= 10);
            span.start = digit;
        } else {
            PyObject *string = va_arg(values, PyObject *);
            const int first = at[1] == 'o' ? 0 : va_arg(values, int);
            span = utf8_of(string);
            if (at[1] == 'r') span.end = after_letters(span.start, span.end, va_arg(values, int));
            span.start = after_letters(span.start, span.end,
                                       at[1] == 'l' ? (int)letters(string) - first : first);
        }
        put_bytes(text, span.start, (size_t)(span.end - span.start));
    }
    va_end(values);
}

/* What has been put so far. It lasts until the next `put`, which starts afresh. */
static inline Span taken(Text *text) {
    const char *start = text->data ? text->data : "";
    const Span span = {start, start + text->size};
    text->size = 0;
    return span;
}

static inline PyObject *taken_string(Text *text) {
    const Span span = taken(text);
    return PyErr_Occurred() ? NULL : PyUnicode_FromStringAndSize(span.start, span.end - span.start);
}

#endif
