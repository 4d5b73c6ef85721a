# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""The accelerator's forms of functions in arrays.py, periods.py and splice.py.

Each does numpy's operations in numpy's order and precision, so that it rounds alike.
"""

from libc.math cimport fabs, sqrt, sqrtf
from libc.stdint cimport int32_t
from libc.string cimport memcpy, memset

from functools import lru_cache

import numpy as np

from ttsfilters.signal.fades import fade_in, fade_out

cdef extern from *:
    const unsigned long source_checksum "SOURCE_CHECKSUM"

SOURCE_CHECKSUM = source_checksum

cdef object empty = np.empty
cdef object float32 = np.dtype(np.float32)
cdef float ONE = 1  # a literal would make a sum double


cdef class Fade:
    """Both fades of one length, kept open: opening an array takes longer than using it."""

    cdef const float[::1] falling
    cdef const float[::1] rising

    def __init__(self, length):
        self.falling = fade_out(length)
        self.rising = fade_in(length)


cdef object fade_of = lru_cache(1024)(Fade)


cdef int check_span(Py_ssize_t start, Py_ssize_t stop, Py_ssize_t size) except -1:
    if not 0 <= start <= stop <= size:
        raise IndexError("beyond the samples")
    return 0


def _peak(const float[::1] samples):
    # Without its sign, a float's bits sort as its size does, and integers are compared in fours.
    cdef const int32_t* bits = <const int32_t*>&samples[0]
    cdef int32_t highest = 0
    cdef float peak
    cdef Py_ssize_t at
    for at in range(samples.shape[0]):
        highest = max(highest, <int32_t>(bits[at] & 0x7FFFFFFF))
    memcpy(&peak, &highest, sizeof(peak))
    return peak


def overlap_periods(const float[::1] source, marks, picks, lengths, voiced):
    cdef Py_ssize_t count = len(picks), size = source.shape[0], written = 0
    cdef Py_ssize_t place, pick, following, start, end, period, end_period, length
    cdef Py_ssize_t previous = -1
    if len(lengths) != count or min(lengths) < 1:
        raise ValueError("each pick needs a length")
    result = empty(sum(lengths), float32)
    cdef float[::1] output = result
    for place in range(count):
        pick = picks[place]
        following = picks[place + 1] if place + 1 < count else pick + 1
        check_span(1, pick, len(marks) - 2)
        check_span(1, following, len(marks) - 1)
        check_span(pick, pick + 1, len(voiced))
        start = marks[pick]
        end = marks[following]
        period = marks[pick + 1] - start
        end_period = end - marks[following - 1]
        length = lengths[place]
        check_span(start, start + period, size)
        check_span(end - end_period, end, size)
        if not end_period or (start == previous and not voiced[pick]):
            raise ValueError("repeated noise needs a Fourier transform")
        if end - start == length:
            memcpy(&output[written], &source[start], length * sizeof(float))
        elif voiced[pick] or length > min(end, size - start):
            overlap(&output[written], length, &source[start], period, &source[end], end_period)
        else:
            blend_noise(&output[written], length, &source[start], &source[end - length])
        previous = start
        written += length
    return result


cdef int overlap(
    float* output,
    Py_ssize_t length,
    const float* start,
    Py_ssize_t period,
    const float* end,
    Py_ssize_t end_period,
) except -1:
    cdef Py_ssize_t falling = min(length, period), rising = min(length, end_period), at
    cdef Fade fade = fade_of(falling)
    for at in range(falling):
        output[at] = start[at] * fade.falling[at]
    memset(output + falling, 0, (length - falling) * sizeof(float))
    fade = fade_of(rising)
    for at in range(rising):
        output[length - rising + at] += end[at - rising] * fade.rising[at]
    return 0


cdef int blend_noise(
    float* output, Py_ssize_t length, const float* leaving, const float* entering
) except -1:
    cdef Fade fade = fade_of(length)
    cdef Py_ssize_t at
    for at in range(length):
        output[at] = leaving[at] * sqrtf(fade.falling[at]) + entering[at] * sqrtf(fade.rising[at])
    return 0


def _likeliest(
    const float[::1] products, const float[::1] field, double pattern_power, double bias
):
    cdef Py_ssize_t count = products.shape[0], width = field.shape[0] - count + 1
    cdef Py_ssize_t most = count // 2, best = 0, at
    cdef double to_start = 0, to_stop = 0  # the field's energy up to each end of the window
    cdef double likeness, best_likeness = 0
    if count % 2 == 0 or width < 1:
        raise ValueError("the shifts must reach equally far each way")
    for at in range(width - 1):
        to_stop += <double>field[at] * field[at]
    for at in range(count):
        to_stop += <double>field[at + width - 1] * field[at + width - 1]
        likeness = products[at] / sqrt((to_stop - to_start) * pattern_power + 1)
        likeness -= bias * fabs(at - most) / width
        if at == 0 or likeness > best_likeness:
            best = at
            best_likeness = likeness
        to_start += <double>field[at] * field[at]
    return best - most


def _level(left, right, double gain, Py_ssize_t ramp):
    cdef float[::1] outgoing = left.samples, incoming = right.samples
    cdef Py_ssize_t stop = left.stop, start = right.start, at
    cdef Py_ssize_t before = min(ramp, stop - left.start), after = min(ramp, right.stop - start)
    check_span(stop - before, stop, outgoing.shape[0])
    check_span(start, start + after, incoming.shape[0])
    cdef Fade fade_before = fade_of(before), fade_after = fade_of(after)
    cdef float factor = gain, step_before = gain - 1, step_after = 1 / gain - 1
    for at in range(before):
        outgoing[stop - before + at] *= ONE + step_before * fade_before.rising[at]
    for at in range(stop, outgoing.shape[0]):
        outgoing[at] *= factor
    for at in range(start):
        incoming[at] /= factor
    for at in range(after):
        incoming[start + at] *= ONE + step_after * fade_after.falling[at]


def _cross_fade(float[::1] outgoing, float[::1] incoming, bint in_phase):
    cdef Py_ssize_t length = outgoing.shape[0], at
    if incoming.shape[0] != length:
        raise ValueError("the two sides differ in length")
    cdef Fade fade = fade_of(length)
    for at in range(length // 2):
        outgoing[at] = blend(outgoing[at], incoming[at], fade, at, in_phase)
    for at in range(length // 2, length):
        incoming[at] = blend(outgoing[at], incoming[at], fade, at, in_phase)


cdef inline float blend(
    float outgoing, float incoming, Fade fade, Py_ssize_t at, bint in_phase
) noexcept:
    if in_phase:
        return outgoing * fade.falling[at] + incoming * fade.rising[at]
    return outgoing * sqrtf(fade.falling[at]) + incoming * sqrtf(fade.rising[at])
