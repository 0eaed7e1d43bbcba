// One RASH step for a whole batch: product, tanh, gate and update in one pass.
//
// States are row-major, with a row per node and a column per trial, so the threads of a warp
// walk the same edges and read neighbouring addresses. `limit` is the input at which the hard
// gate opens, or theta where steepness is above 0. A trial is marked `doubtful` if an input comes
// so close to its limit that float32 rounding may have decided the gate.
template <typename Real>
__global__ void step(const int* __restrict__ starts, const int* __restrict__ sources,
                     const Real* __restrict__ weights, const Real* __restrict__ limit,
                     const Real* __restrict__ adaptation, const Real* __restrict__ now,
                     Real* __restrict__ then, bool* __restrict__ doubtful, long long nodes,
                     long long trials, Real steepness) {
    const long long cell = (long long)blockIdx.x * blockDim.x + threadIdx.x;
    if (cell >= nodes * trials) return;
    const long long node = cell / trials, trial = cell % trials;

    Real total = 0;
    for (int edge = starts[node]; edge < starts[node + 1]; ++edge)
        total += weights[edge] * now[sources[edge] * trials + trial];

    Real push = 0;
    if (steepness > 0) {
        const Real pressure = tanh(total);
        push = pressure * (1 + tanh(steepness * (fabs(pressure) - limit[node]) / 2)) / 2;
    } else {
        if (fabs(total) >= limit[node]) push = tanh(total);
        const Real too_close = (1 + 2 * limit[node]) / (1 << 23);
        if (limit[node] > 0 && fabs(fabs(total) - limit[node]) < too_close) doubtful[trial] = true;
    }
    then[cell] = (1 - adaptation[node]) * now[cell] + adaptation[node] * push;
}
