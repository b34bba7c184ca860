// The nonlocal operator ψ += Σ |β_j⟩ M_jk ⟨β_k|ψ⟩, in three launches for any
// number of atoms. A row of coefficients is laid out like a point of a block.

// Patch is a rectangle of a table of real functions, stored point by point:
// some of an atom's projectors, or of a brick's orbitals. It mirrors the Go type.
struct Patch {
  unsigned long long values; // index of its first value
  unsigned stride;           // values from one point to the next
  unsigned first_point, points;
  unsigned first_function, functions;
  unsigned unused;
};

constexpr unsigned PROJECT_FUNCTIONS = 4, PROJECT_SLICES = THREADS / QUADS;

// project sums β_j·ψ over one patch a thread block. Shared memory:
// PROJECT_FUNCTIONS·THREADS float4 values.
KERNEL(THREADS, 4) project(Out<float> overlaps, In<float4> block, In<Patch> patches, In<unsigned> points, In<float> values) {
  Patch patch = patches[blockIdx.x];
  unsigned quad = threadIdx.x % QUADS, slice = threadIdx.x / QUADS;
  float4 sum[PROJECT_FUNCTIONS] = {};
  for (unsigned p = slice; p < patch.points; p += PROJECT_SLICES) {
    float4 psi = block[size_t(points[patch.first_point + p]) * QUADS + quad];
    UNROLL for (unsigned j = 0; j < PROJECT_FUNCTIONS; j++)
      if (j < patch.functions) sum[j] = sum[j] + values[patch.values + p * patch.stride + j] * psi;
  }
  UNROLL for (unsigned j = 0; j < PROJECT_FUNCTIONS; j++)
    shared<float4>()[(slice * PROJECT_FUNCTIONS + j) * QUADS + quad] = sum[j];
  __syncthreads();
  if (threadIdx.x >= patch.functions * WIDTH) return;
  double total = 0;
  for (unsigned s = 0; s < PROJECT_SLICES; s++) total += shared<float>()[s * PROJECT_FUNCTIONS * WIDTH + threadIdx.x];
  overlaps[patch.first_function * WIDTH + threadIdx.x] = float(total);
}

// mix sets dst = scale·M·src, for a complex M in compressed rows.
KERNEL(THREADS, 4) mix(Out<float> dst, In<float> src, float scale, In<unsigned> starts, In<unsigned> columns,
                       In<float2> entries, unsigned rows) {
  size_t row = thread_index() / LANES, lane = threadIdx.x % LANES;
  if (row >= rows) return;
  float2 sum = {0, 0};
  for (unsigned e = starts[row]; e < starts[row + 1]; e++) {
    size_t at = size_t(columns[e]) * WIDTH + lane;
    sum = sum + entries[e] * float2{src[at], src[at + LANES]};
  }
  dst[row * WIDTH + lane] = scale * sum.x;
  dst[row * WIDTH + lane + LANES] = scale * sum.y;
}

// Cover is one atom's projectors at one point. It mirrors the Go type.
struct Cover {
  unsigned values, first_function, functions;
};

// expand adds Σ_j β_j·coefficient_j. Atoms overlap, so each point gathers from
// the atoms that cover it, in their order, and has a single writer.
KERNEL(THREADS, 4) expand(Out<float4> block, In<float4> coefficients, In<unsigned> points, In<unsigned> starts,
                          In<Cover> covers, In<float> values, unsigned count) {
  size_t p = thread_index() / QUADS, quad = threadIdx.x % QUADS;
  if (p >= count) return;
  float4 sum = {0, 0, 0, 0};
  for (unsigned c = starts[p]; c < starts[p + 1]; c++) {
    Cover cover = covers[c];
    for (unsigned j = 0; j < cover.functions; j++)
      sum = sum + values[cover.values + j] * coefficients[(cover.first_function + j) * QUADS + quad];
  }
  size_t at = size_t(points[p]) * QUADS + quad;
  block[at] = block[at] + sum;
}
