# For signal/splice.py.

cdef float ONE = 1  # a literal would make a sum double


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
