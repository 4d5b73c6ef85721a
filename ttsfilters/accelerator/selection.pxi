# For stages/select/preselection.py and search.py.

def _keep_cheapest(
    const int32_t[::1] halves,
    const float[::1] costs,
    const int16_t[::1] neighbours,
    const float[::1] neighbour_costs,
    Py_ssize_t count,
):
    cdef Py_ssize_t size = halves.shape[0], kept = 0, at
    if costs.shape[0] != size or neighbours.shape[0] != size or not 0 < count <= size:
        raise ValueError("each half needs a cost and a neighbour")
    for at in range(size):
        if not 0 <= neighbours[at] < neighbour_costs.shape[0]:
            raise IndexError("a neighbour has no cost")
    result = empty(count, int32), empty(count, float32)
    cdef int32_t[::1] kept_halves = result[0]
    cdef float[::1] kept_costs = result[1]

    # The keys are those of `places_of_least`: a cost's bits, with its place in the last ones.
    cdef int32_t place_bits = (1 << int(size).bit_length()) - 1, last_key
    cdef int32_t* keys = <int32_t*>PyMem_Malloc(size * sizeof(int32_t))
    cdef float cost
    if not keys:
        raise MemoryError
    for at in range(size):
        cost = costs[at] + neighbour_costs[neighbours[at]]
        memcpy(&keys[at], &cost, sizeof(cost))
        keys[at] = (keys[at] & ~place_bits) | <int32_t>at
    last_key = last_of_least(keys, size, count)
    for at in range(size):
        if keys[at] <= last_key:
            kept_halves[kept] = halves[at]
            kept_costs[kept] = costs[at] + neighbour_costs[neighbours[at]]
            kept += 1
    PyMem_Free(keys)
    return result


cdef int32_t last_of_least(const int32_t* keys, Py_ssize_t size, Py_ssize_t count) noexcept:
    """A limit that just `count` of these keys, which all differ, do not exceed.

    It is found by halving: counting has no branch to mispredict, so it beats a quickselect.
    """
    cdef long long low = -(2**31), high = 2**31 - 1
    cdef int32_t limit, within
    cdef Py_ssize_t at
    while True:
        limit = <int32_t>((low + high) >> 1)
        within = 0
        for at in range(size):
            within += keys[at] <= limit
        if within == count:
            return limit
        if within < count:
            low = <long long>limit + 1
        else:
            high = <long long>limit - 1


def _predecessors(const int32_t[:, ::1] halves):
    cdef Py_ssize_t steps = halves.shape[0], count = halves.shape[1], step, place
    cdef int32_t cell
    if np.min(halves) < 0:
        raise IndexError("no half has such a number")
    result = empty((steps, count), int32)
    cdef int32_t[:, ::1] found = result
    cdef int32_t[::1] latest_cell = np.full(int(np.max(halves)) + 2, -1, int32)
    for step in range(steps):
        for place in range(count):
            cell = latest_cell[halves[step, place]]
            found[step, place] = cell if cell >= (step - 1) * count else -1
        for place in range(count):
            latest_cell[<Py_ssize_t>halves[step, place] + 1] = step * count + place
    return result
