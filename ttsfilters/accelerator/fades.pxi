# The windows of signal/fades.py.

cdef class Fade:
    """Both fades of one length, kept open: opening an array takes longer than using it."""

    cdef const float[::1] falling
    cdef const float[::1] rising

    def __init__(self, length):
        from ttsfilters.signal.fades import fade_in, fade_out

        self.falling = fade_out(length)
        self.rising = fade_in(length)


cdef object fade_of = lru_cache(1024)(Fade)
