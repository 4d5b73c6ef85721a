# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""Each function does numpy's operations in numpy's order and precision, so it rounds alike."""

from cpython.mem cimport PyMem_Free, PyMem_Malloc
from libc.math cimport fabs, rint, sqrt, sqrtf
from libc.stdint cimport int16_t, int32_t
from libc.string cimport memcpy, memset

from functools import lru_cache

import numpy as np

cdef extern from *:
    """
    #include <float.h>
    #if FLT_EVAL_METHOD == 1 || FLT_EVAL_METHOD == 2
    #error "this processor would not round as numpy does"
    #endif
    """
    const unsigned long source_checksum "SOURCE_CHECKSUM"

SOURCE_CHECKSUM = source_checksum

cdef object empty = np.empty
cdef object float32 = np.dtype(np.float32)
cdef object int16 = np.dtype(np.int16)
cdef object int32 = np.dtype(np.int32)


cdef int check_span(Py_ssize_t start, Py_ssize_t stop, Py_ssize_t size) except -1:
    if not 0 <= start <= stop <= size:
        raise IndexError("beyond the array")
    return 0


include "samples.pxi"
include "fades.pxi"
include "periods.pxi"
include "splice.pxi"
include "selection.pxi"
