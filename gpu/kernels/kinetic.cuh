// The kinetic energy is a sum over the axes, so both exp(−iτT) and T are one
// launch an axis. blockIdx.x is a line of points that lie gap apart, and a
// thread block transforms blockDim.x of its orbitals.

// Orbital is one orbital along one line of a block.
template <class Float> struct Orbital {
  Ptr<Float> first;
  unsigned pitch;
  INLINE float2 get(unsigned i) const { return {first[size_t(i) * pitch], first[size_t(i) * pitch + LANES]}; }
  INLINE void set(unsigned i, float2 v) const {
    first[size_t(i) * pitch] = v.x;
    first[size_t(i) * pitch + LANES] = v.y;
  }
};

INLINE size_t line_start(unsigned n, unsigned gap) { return size_t(blockIdx.x / gap) * n * gap + blockIdx.x % gap; }

template <class Float> INLINE Orbital<Float> orbital(Ptr<Float> block, unsigned n, unsigned gap) {
  return {block + (line_start(n, gap) * WIDTH + blockIdx.y * blockDim.x + threadIdx.x), gap * WIDTH};
}

// kinetic_step multiplies each plane wave along one axis by its phase.
KERNEL(LINE_THREADS, 2) kinetic_step(Out<float> block, unsigned gap, In<float2> phases, PLAN_PARAMETERS) {
  Orbital<float> line = orbital<float>(block, n, gap);
  convolve(PLAN, line, phases, line);
}

// Accumulator takes T·src and stores keep·dst + scale·(T + V − shift)·src.
// A null potential leaves out V and the shift.
struct Accumulator {
  Orbital<float> dst;
  Orbital<const float> src;
  Ptr<const float> potential;
  size_t start;
  unsigned gap;
  float keep, scale, shift;
  INLINE void set(unsigned i, float2 v) const {
    if (potential) v = v + (potential[start + i * gap] - shift) * src.get(i);
    dst.set(i, keep * dst.get(i) + scale * v);
  }
};

// kinetic_apply adds one axis's part of h·src to dst.
KERNEL(LINE_THREADS, 1) kinetic_apply(Out<float> dst, float keep, In<float> src, float scale, In<float> potential,
                                      float shift, unsigned gap, In<float> energies, PLAN_PARAMETERS) {
  Orbital<const float> line = orbital<const float>(src, n, gap);
  Accumulator sum{orbital<float>(dst, n, gap), line, potential, line_start(n, gap), gap, keep, scale, shift};
  convolve(PLAN, line, energies, sum);
}
