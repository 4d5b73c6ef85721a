# For audio/records.py and signal/arrays.py.

cdef inline float rounded(float value) noexcept:
    """To the nearest whole number, for values up to 2**22. Unlike `rintf`, it is vectorized."""
    return (value + <float>0xC00000) - <float>0xC00000  # the sum has no bits for a fraction


cdef float peak_of(const float[::1] samples) noexcept:
    # Without its sign, a float's bits sort as its size does, and integers are compared in fours.
    cdef const int32_t* bits = <const int32_t*>&samples[0]
    cdef int32_t highest = 0
    cdef float peak
    cdef Py_ssize_t at
    for at in range(samples.shape[0]):
        highest = max(highest, <int32_t>(bits[at] & 0x7FFFFFFF))
    memcpy(&peak, &highest, sizeof(peak))
    return peak


def _peak(const float[::1] samples):
    return peak_of(samples)


def to_int16(const float[::1] samples, float scale):
    if not peak_of(samples) * scale <= 0x7FFF:
        raise ValueError("some samples must be clipped")
    result = empty(samples.shape[0], int16)
    cdef int16_t[::1] output = result
    cdef Py_ssize_t at
    for at in range(samples.shape[0]):
        output[at] = <int16_t><int32_t>rounded(samples[at] * scale)
    return result


def _rounded_and_scaled(const float[::1] samples, float scale):
    result = empty(samples.shape[0], float32)
    cdef float[::1] output = result
    cdef Py_ssize_t at
    for at in range(samples.shape[0]):
        output[at] = rounded(samples[at]) * scale
    return result
