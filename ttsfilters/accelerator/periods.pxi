# For signal/periods.py and stages/modify/recorded.py.

def render_stretch(
    const int16_t[::1] pcm,
    marks,
    picks,
    lengths,
    voiced,
    Py_ssize_t head,
    Py_ssize_t tail,
    rate,
    method,
):
    cdef Py_ssize_t count = len(picks), size = pcm.shape[0], written = head, previous = -1
    cdef Py_ssize_t place, pick, following, start, end, period, end_period, length
    if method != "td-psola":
        raise ValueError("only the default method is compiled")
    if len(lengths) != count or min(lengths) < 1 or head < 0 or tail < 0:
        raise ValueError("each pick needs a length")
    result = empty(head + sum(lengths) + tail, float32)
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
            copy(&output[written], length, &pcm[start])
        elif voiced[pick] or length > min(end, size - start):
            overlap(&output[written], length, &pcm[start], period, &pcm[end], end_period)
        else:
            blend_noise(&output[written], length, &pcm[start], &pcm[end - length])
        previous = start
        written += length

    start = marks[picks[0]]
    end = marks[picks[count - 1] + 1]
    check_span(start - head, start, size)
    check_span(end, end + tail, size)
    copy(&output[0], head, &pcm[start - head])
    copy(&output[written], tail, &pcm[end])
    return result


cdef void copy(float* output, Py_ssize_t length, const int16_t* start) noexcept:
    cdef Py_ssize_t at
    for at in range(length):
        output[at] = start[at]


cdef int overlap(
    float* output,
    Py_ssize_t length,
    const int16_t* start,
    Py_ssize_t period,
    const int16_t* end,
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
    float* output, Py_ssize_t length, const int16_t* leaving, const int16_t* entering
) except -1:
    cdef Fade fade = fade_of(length)
    cdef Py_ssize_t at
    for at in range(length):
        output[at] = leaving[at] * sqrtf(fade.falling[at]) + entering[at] * sqrtf(fade.rising[at])
    return 0


def _whole_lengths(lengths_ms, double per_ms, own, double precision):
    cdef double owed = 0, exact, length
    if len(lengths_ms) != len(own):
        raise ValueError("each period needs a length")
    lengths = []
    for length_ms, own_length in zip(lengths_ms, own):
        exact = <double>length_ms * per_ms
        length = own_length
        if not fabs(exact) < 2**31:
            raise OverflowError("no period is so long")
        if not -precision < exact - length < precision:
            length = max(2.0, rint(exact + owed))
            owed += exact - length
        lengths.append(int(length))
    return lengths
