/* Running text. Most of what stands between two spaces is one word of ASCII letters, perhaps with
   punctuation round it. Those are answered here, and the rest is left to the full tokenizer. */
#include "objects.h"

enum { MEMOS = 1 << 17, ROOM = 16 };

/* The last word with its hash. Both strings are padded with NULs. */
struct Memo {
    char word[ROOM], answer[ROOM];
};

static inline int is_space(char c) { return c == ' ' || c == '\n' || c == '\r' || c == '\t'; }
static inline int is_letter(char c) { return (unsigned)((c | 32) - 'a') < 26; }
static inline int is_stop(char c) { return c && strchr(",.;:!?()[]\"", c); }

/* Copies the word in lower case. Returns 0 unless it is letters, with lone hyphens between
   them, and short enough. */
static inline int lowered(const char *start, const char *end, char *word) {
    if (start == end || end - start > LONGEST) return 0;
    if (!is_letter(*start) || !is_letter(end[-1])) return 0;
    for (; start < end; start++) {
        if (is_letter(*start)) *word++ = *start | 32;
        else if (*start == '-' && is_letter(start[1])) *word++ = *start;
        else return 0;
    }
    return 1;
}

/* Appends the word's answer. `word` is padded with NULs to at least ROOM bytes. */
static int answer(MachineObject *self, const char *word, size_t size, int stems, Buffer *out) {
    uint64_t halves[2];
    memcpy(halves, word, ROOM);
    struct Memo *memo = &self->memos[stems * MEMOS + mix(halves[0], mix(halves[1], 1)) % MEMOS];
    if (size < ROOM && !memcmp(memo->word, word, ROOM))
        return buffer_add(out, memo->answer, strlen(memo->answer)) ? FOUND : OUT_OF_MEMORY;
    const char *text;
    size_t length;
    int status = (stems ? stem_bytes : listed_bytes)(self, word, size, &text, &length);
    if (status != FOUND) return status;
    if (size < ROOM && length < ROOM) {
        memcpy(memo->word, word, ROOM);
        memcpy(memset(memo->answer, 0, ROOM), text, length);
    }
    return buffer_add(out, text, length) ? FOUND : OUT_OF_MEMORY;
}

static int append(PyObject *list, const char *text, size_t size) {
    PyObject *piece = PyUnicode_DecodeUTF8(size ? text : "", (Py_ssize_t)size, "surrogateescape");
    int ok = piece && PyList_Append(list, piece) == 0;
    Py_XDECREF(piece);
    return ok;
}

PyObject *Machine_text(MachineObject *self, PyObject *args) {
    const char *at, *end;
    Py_ssize_t size;
    int stems;
    if (!PyArg_ParseTuple(args, "y#p", &at, &size, &stems)) return NULL;
    if (!self->memos && !(self->memos = calloc(2 * MEMOS, sizeof(struct Memo))))
        return PyErr_NoMemory();
    PyObject *list = PyList_New(0);
    Buffer done = {0};
    int ok = list != NULL;
    for (end = at + size; ok && at < end;) {
        const char *gap = at, *token, *start, *stop;
        while (at < end && is_space(*at)) at++;
        for (token = at; at < end && !is_space(*at);) at++;
        for (start = token; start < at && !is_letter(*start) && is_stop(*start);) start++;
        for (stop = at; stop > start && !is_letter(stop[-1]) && is_stop(stop[-1]);) stop--;
        char word[LONGEST + ROOM];
        memset(word, 0, ROOM);
        ok = buffer_add(&done, gap, (size_t)(start - gap));
        int status = ok && lowered(start, stop, word)
                         ? answer(self, word, (size_t)(stop - start), stems, &done)
                         : NO_PATH;
        if (!ok || status == OUT_OF_MEMORY) {
            ok = 0;
        } else if (status == FOUND || start == at) {
            ok = buffer_add(&done, stop, (size_t)(at - stop));
        } else {
            ok = append(list, done.data, done.size - (size_t)(start - token)) &&
                 append(list, token, (size_t)(at - token));
            done.size = 0;
        }
    }
    ok = ok && append(list, done.data, done.size);
    free(done.data);
    if (ok) return list;
    Py_XDECREF(list);
    return PyErr_Occurred() ? NULL : PyErr_NoMemory();
}
