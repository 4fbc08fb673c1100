/* The morph models' two inner loops, without the GIL. paths.py and morphs.py state what they
   compute, and do the same in NumPy where this is not built. Arrays are contiguous, laid out as
   lattice.py says, and trusted: only those two modules call this. */
#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <math.h>
#include <stdint.h>

/* So many words of one length are worked on together, which lets the compiler use vectors. */
enum { TILE = 32, MOST_STATES = 8, RUN = 256 };

typedef double Lanes[TILE];

typedef struct {
    Py_ssize_t states, spans, longest;
    const int64_t *alive, *blocks, *rows;
    const double *transitions, *potential;
    float *emission; /* the backward pass leaves each span's expected uses here */
    double *steps, *gaps, *totals;
    Lanes (*entering)[MOST_STATES], (*ending)[MOST_STATES], (*leaving)[MOST_STATES];
} Sums;

#define EACH_WORD for (Py_ssize_t w = 0; w < count; w++)
#define EACH_STATE(k) for (Py_ssize_t k = 0; k < s->states; k++)
#define STEP(from, to) ((from) * (s->states + 1) + (to))

static inline Py_ssize_t span(const Sums *s, Py_ssize_t state, Py_ssize_t start, Py_ssize_t end) {
    return state * s->spans + s->blocks[end] + start * s->alive[end];
}

static void forward(const Sums *s, Py_ssize_t first, Py_ssize_t count, Py_ssize_t size) {
    const Py_ssize_t edge = s->states;
    EACH_STATE(k) EACH_WORD s->entering[0][k][w] = s->transitions[STEP(edge, k)];
    for (Py_ssize_t j = 1; j <= size; j++) {
        EACH_STATE(k) {
            Lanes ended = {0};
            for (Py_ssize_t i = 0; i < j; i++) {
                const float *emission = s->emission + span(s, k, i, j) + first;
                EACH_WORD ended[w] += s->entering[i][k][w] * emission[w];
            }
            memcpy(s->ending[j][k], ended, sizeof ended);
        }
        for (Py_ssize_t l = j < size ? 0 : edge; l < edge + (j == size); l++) {
            Lanes sum = {0};
            EACH_STATE(k) EACH_WORD sum[w] += s->ending[j][k][w] * s->transitions[STEP(k, l)];
            if (l == edge) EACH_WORD s->totals[first + w] = sum[w];
            else EACH_WORD s->entering[j][l][w] = sum[w] * s->potential[s->rows[j] + first + w];
        }
    }
}

/* Adds to `after` all that follows a morph of state k by way of state l, and counts that step. */
static inline void follow(const Sums *s, Py_ssize_t count, Py_ssize_t j, Py_ssize_t k, Py_ssize_t l,
                          const Lanes onward, Lanes after) {
    double weight = s->transitions[STEP(k, l)], taken = 0;
    if (weight == 0) return;
    EACH_WORD after[w] += weight * onward[w];
    EACH_WORD taken += s->ending[j][k][w] * onward[w];
    s->steps[STEP(k, l)] += weight * taken;
}

static void backward(const Sums *s, Py_ssize_t first, Py_ssize_t count, Py_ssize_t size) {
    const Py_ssize_t edge = s->states;
    Lanes closing;
    memset(s->leaving, 0, (size_t)size * sizeof *s->leaving);
    EACH_WORD closing[w] = 1 / s->totals[first + w];
    for (Py_ssize_t j = size; j > 0; j--) {
        const Py_ssize_t gap = s->rows[j] + first;
        if (j < size) EACH_STATE(l) EACH_WORD s->leaving[j][l][w] *= s->potential[gap + w];
        EACH_STATE(k) {
            Lanes after = {0};
            if (j == size) {
                follow(s, count, j, k, edge, closing, after);
            } else {
                EACH_STATE(l) follow(s, count, j, k, l, s->leaving[j][l], after);
                EACH_WORD s->gaps[gap + w] += s->ending[j][k][w] * after[w];
            }
            for (Py_ssize_t i = 0; i < j; i++) {
                const Py_ssize_t at = span(s, k, i, j) + first;
                double *__restrict leaving = s->leaving[i][k];
                const double *__restrict entering = s->entering[i][k];
                float *__restrict emission = s->emission + at;
                EACH_WORD {
                    double morph = emission[w] * after[w];
                    leaving[w] += morph;
                    emission[w] = (float)(morph * entering[w]);
                }
            }
        }
    }
    EACH_STATE(k) EACH_WORD s->steps[STEP(edge, k)] += s->leaving[0][k][w] * s->entering[0][k][w];
}

static PyObject *released(Py_buffer *buffers, int count) {
    while (count--) PyBuffer_Release(&buffers[count]);
    return PyErr_Occurred() ? NULL : Py_NewRef(Py_None);
}

static PyObject *expect(PyObject *module, PyObject *args) {
    Py_buffer b[9];
    Py_ssize_t states;
    if (!PyArg_ParseTuple(args, "ny*y*y*y*y*w*w*w*w*", &states, b, b + 1, b + 2, b + 3, b + 4,
                          b + 5, b + 6, b + 7, b + 8))
        return NULL;
    Sums s = {states, 0, b[0].len / (Py_ssize_t)sizeof(int64_t) - 2, b[0].buf, b[1].buf, b[2].buf,
              b[3].buf, b[4].buf, b[5].buf, b[6].buf, b[7].buf, b[8].buf};
    const size_t places = (size_t)s.longest + 1;
    s.spans = s.blocks[places];
    if (states > MOST_STATES) {
        PyErr_SetString(PyExc_ValueError, "too many states");
    } else if (!(s.entering = malloc(3 * places * sizeof *s.entering))) {
        PyErr_NoMemory();
    } else {
        s.ending = s.entering + places, s.leaving = s.ending + places;
        Py_BEGIN_ALLOW_THREADS
        for (Py_ssize_t size = s.longest; size > 0; size--)
            for (Py_ssize_t first = s.alive[size + 1]; first < s.alive[size]; first += TILE) {
                Py_ssize_t count = Py_MIN(TILE, s.alive[size] - first);
                forward(&s, first, count, size);
                backward(&s, first, count, size);
            }
        Py_END_ALLOW_THREADS
    }
    free(s.entering);
    return released(b, 9);
}

static PyObject *tally(PyObject *module, PyObject *args) {
    Py_buffer b[3];
    if (!PyArg_ParseTuple(args, "y*y*w*", b, b + 1, b + 2)) return NULL;
    const int32_t *spans = b[0].buf;
    const float *own = b[1].buf;
    double *counts = b[2].buf;
    const size_t size = (size_t)b[0].len / sizeof *spans;
    Py_BEGIN_ALLOW_THREADS
    for (size_t i = 0; i < size; i++)
        if (own[i] != 0) counts[spans[i]] += own[i];
    Py_END_ALLOW_THREADS
    return released(b, 3);
}

static PyObject *emit(PyObject *module, PyObject *args) {
    Py_buffer b[6];
    float most, total;
    if (!PyArg_ParseTuple(args, "y*y*y*y*y*ffw*", b, b + 1, b + 2, b + 3, b + 4, &most, &total,
                          b + 5))
        return NULL;
    const int32_t *spans = b[0].buf;
    const int16_t *sizes = b[1].buf;
    const float *lift = b[2].buf, *counts = b[3].buf, *fresh = b[4].buf;
    float *__restrict row = b[5].buf;
    const size_t size = (size_t)b[0].len / sizeof *spans;
    Py_BEGIN_ALLOW_THREADS
    /* Looking up and reckoning are loops of their own, so that the second has no branches. */
    for (size_t first = 0; first < size; first += RUN) {
        const size_t count = Py_MIN(RUN, size - first);
        float all[RUN], new[RUN];
        for (size_t i = 0; i < count; i++)
            all[i] = counts[spans[first + i]], new[i] = fresh[sizes[first + i]];
        for (size_t i = 0; i < count; i++) {
            float others = all[i] - row[first + i];
            others = (others + fabsf(others)) / 2;
            row[first + i] = ((others < most ? others : most) * lift[first + i] + new[i]) / total;
        }
    }
    Py_END_ALLOW_THREADS
    return released(b, 6);
}

static PyMethodDef functions[] = {
    {"expect", expect, METH_VARARGS, "The forward-backward algorithm."},
    {"tally", tally, METH_VARARGS, "Adds up each substring's uses."},
    {"emit", emit, METH_VARARGS, "Turns one state's uses of each span into its emission."},
    {NULL, NULL, 0, NULL},
};

static struct PyModuleDef definition = {
    PyModuleDef_HEAD_INIT, .m_name = "_loops", .m_size = -1, .m_methods = functions,
};

PyMODINIT_FUNC PyInit__loops(void) { return PyModule_Create(&definition); }
