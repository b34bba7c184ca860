// Cleaning, ψ ← ψ − Σ_i |w_i⟩⟨w_i|ψ⟩: two tiled matrix products on each brick
// of the localised orbitals, with a sum over bricks between them.

// A thread block forms TILE_ROWS rows of WIDTH numbers, TILE_DEPTH terms at a
// time, and each thread four rows of one float4. Shared memory: TILE_DEPTH
// times WIDTH + TILE_ROWS + 1 floats.
constexpr unsigned TILE_ROWS = 64, TILE_DEPTH = 32, TILE_THREADS = TILE_ROWS / 4 * QUADS;

// product calls put(row, quad, Σ_k left(row, k)·right(k, quad)). RowsAdjacent
// says which index of left runs along global memory.
template <bool RowsAdjacent, class Left, class Right, class Put>
INLINE void product(unsigned rows, unsigned depth, const Left &left, const Right &right, const Put &put) {
  Ptr<float4> rights = shared<float4>();
  Ptr<float> lefts = shared<float>(TILE_DEPTH * WIDTH * sizeof(float));
  unsigned quad = threadIdx.x % QUADS, top = threadIdx.x / QUADS * 4;
  float4 sum[4] = {};
  for (unsigned done = 0; done < depth; done += TILE_DEPTH) {
    UNROLL for (unsigned round = 0; round < TILE_DEPTH * TILE_ROWS / TILE_THREADS; round++) {
      unsigned i = round * TILE_THREADS + threadIdx.x;
      unsigned row = RowsAdjacent ? i % TILE_ROWS : i / TILE_DEPTH, k = RowsAdjacent ? i / TILE_ROWS : i % TILE_DEPTH;
      lefts[k * (TILE_ROWS + 1) + row] = row < rows && done + k < depth ? left(row, done + k) : 0;
    }
    for (unsigned k = threadIdx.x / QUADS; k < TILE_DEPTH; k += TILE_THREADS / QUADS)
      rights[k * QUADS + quad] = done + k < depth ? right(done + k, quad) : float4{0, 0, 0, 0};
    __syncthreads();
    if (top < rows) {
      for (unsigned k = 0; k < TILE_DEPTH; k++) {
        float4 b = rights[k * QUADS + quad];
        UNROLL for (unsigned r = 0; r < 4; r++) sum[r] = sum[r] + lefts[k * (TILE_ROWS + 1) + top + r] * b;
      }
    }
    __syncthreads();
  }
  UNROLL for (unsigned r = 0; r < 4; r++)
    if (top + r < rows) put(top + r, quad, sum[r]);
}

// clean_overlap sums w_i·ψ over a brick, for a patch of its orbitals.
KERNEL(TILE_THREADS, 4) clean_overlap(Out<float4> partial, In<float4> block, In<Patch> patches, In<unsigned> points,
                                      In<float> values) {
  Patch patch = patches[blockIdx.x];
  product<true>(
      patch.functions, patch.points,
      [&](unsigned i, unsigned p) { return values[patch.values + size_t(p) * patch.stride + i]; },
      [&](unsigned p, unsigned quad) { return block[size_t(points[patch.first_point + p]) * QUADS + quad]; },
      [&](unsigned i, unsigned quad, float4 sum) { partial[size_t(patch.first_function + i) * QUADS + quad] = sum; });
}

// clean_gather adds up the partial sums that belong to each orbital.
KERNEL(THREADS, 4) clean_gather(Out<float> overlaps, In<float> partial, double scale, In<unsigned> starts,
                                In<unsigned> sources, unsigned orbitals) {
  size_t i = thread_index() / WIDTH;
  if (i >= orbitals) return;
  double sum = 0;
  for (unsigned s = starts[i]; s < starts[i + 1]; s++) sum += partial[size_t(sources[s]) * WIDTH + threadIdx.x % WIDTH];
  overlaps[thread_index()] = float(scale * sum);
}

// clean_subtract removes Σ_i w_i·overlap_i from a patch of a brick's points.
KERNEL(TILE_THREADS, 4) clean_subtract(Out<float4> block, In<float4> overlaps, In<Patch> patches, In<unsigned> points,
                                       In<float> values, In<unsigned> orbitals) {
  Patch patch = patches[blockIdx.x];
  product<false>(
      patch.points, patch.functions,
      [&](unsigned p, unsigned i) { return values[patch.values + size_t(p) * patch.stride + i]; },
      [&](unsigned i, unsigned quad) { return overlaps[orbitals[patch.first_function + i] * QUADS + quad]; },
      [&](unsigned p, unsigned quad, float4 sum) {
        size_t at = size_t(points[patch.first_point + p]) * QUADS + quad;
        block[at] = block[at] - sum;
      });
}
