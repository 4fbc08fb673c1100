/* Words as people type them. This picks out the few that typed.py must look at. */
#include "pieces.h"

enum { ADDRESS = 1, APOSTROPHE = 2, CAPITAL = 4 };

/* What some letters of a string have of those three. */
static inline int signs_of(PyObject *text, Py_ssize_t start, Py_ssize_t end) {
    const int kind = PyUnicode_KIND(text);
    const void *data = PyUnicode_DATA(text);
    int signs = 0;
    for (Py_ssize_t at = start; at < end; at++) {
        const Py_UCS4 c = PyUnicode_READ(kind, data, at);
        if (c - 'a' < 26) continue;
        if (c == '/' || c == '@' ||
            (c == '.' && at > start && PyUnicode_READ(kind, data, at - 1) == 'w'))
            signs |= ADDRESS;
        else if (c == '\'' || c == 0x2019) signs |= APOSTROPHE;
        else if (Py_UNICODE_TOLOWER(c) != c) signs |= CAPITAL;
    }
    return signs;
}

static int lists(MachineObject *self, Word word) {
    const char *text;
    size_t length;
    return word.text && listed_bytes(self, word.text, word.size, &text, &length) == FOUND;
}

Word typed_word(MachineObject *self, PyObject *object, char lowered[LONGEST]) {
    if (!PyUnicode_Check(object) || PyUnicode_MAX_CHAR_VALUE(object) > 127) return (Word){0};
    const size_t size = (size_t)PyUnicode_GET_LENGTH(object);
    const Py_UCS1 *text = PyUnicode_1BYTE_DATA(object);
    int has_sign = 0, is_odd = 0;
    if (!size || size > LONGEST) return (Word){0};
    for (size_t i = 0; i < size; i++) {
        has_sign |= text[i] < 'A';
        is_odd |= (text[i] <= ' ') | (text[i] == '+');
        lowered[i] = (char)(text[i] | ((unsigned)(text[i] - 'A') < 26) << 5);
    }
    const Word word = {lowered, size, 0};
    const int signs = has_sign ? signs_of(object, 0, (Py_ssize_t)size) : 0;
    return is_odd || signs & ADDRESS || (signs & APOSTROPHE && !lists(self, word)) ? (Word){0}
                                                                                   : word;
}

/* Appends a word with its number, unless it is listed just as it is, and can be no address. */
static int note_word(MachineObject *self, PyObject *list, Py_ssize_t number, PyObject *word,
                     int signs) {
    const int is_usual = word && !(signs & ADDRESS) && lists(self, spaced_word(word));
    PyObject *pair = word && !is_usual ? Py_BuildValue("(nO)", number, word) : NULL;
    const int ok = is_usual || (pair && !PyList_Append(list, pair));
    Py_XDECREF(pair);
    Py_XDECREF(word);
    return ok;
}

/* The arguments are a list of words or a string of lines, and whether capitals are unusual. */
PyObject *Machine_unusual(MachineObject *self, PyObject *args) {
    PyObject *given, *list;
    int minds_case, ok = 1;
    if (!PyArg_ParseTuple(args, "Op", &given, &minds_case) || !(list = PyList_New(0))) return NULL;
    const int minded = ADDRESS | APOSTROPHE | (minds_case ? CAPITAL : 0);
    for (Py_ssize_t n = 0; ok && PyList_Check(given) && n < PyList_GET_SIZE(given); n++) {
        PyObject *word = PyList_GET_ITEM(given, n);
        const Py_ssize_t size = PyUnicode_GetLength(word);
        const int signs = size > 0 ? signs_of(word, 0, size) & minded : 0;
        ok = size >= 0 && (!signs || note_word(self, list, n, Py_NewRef(word), signs));
    }
    const Py_ssize_t size = PyUnicode_Check(given) ? PyUnicode_GetLength(given) : 0;
    for (Py_ssize_t n = 0, start = 0, end; ok && start < size; n++, start = end + 1) {
        if ((end = PyUnicode_FindChar(given, '\n', start, size, 1)) < 0) end = size;
        const int signs = signs_of(given, start, end) & minded;
        ok = !signs || note_word(self, list, n, PyUnicode_Substring(given, start, end), signs);
    }
    if (!ok) Py_CLEAR(list);
    return list;
}
