// The Hartree potential: a convolution on the padded grid, in five launches
// that never store or transform a line of padding alone.
//
// The work array is [x of the grid][y of the padded grid][pitch] complex
// numbers. The density is real, so it keeps only the frequencies 0 … n/2 of z.

// Column is a strided line of the work array that holds only its first count
// values: it reads as zero beyond them, and drops what is written there.
struct Column {
  Ptr<float2> first;
  unsigned stride, count;
  INLINE float2 get(unsigned i) const { return i < count ? first[size_t(i) * stride] : float2{0, 0}; }
  INLINE void set(unsigned i, float2 v) const {
    if (i < count) first[size_t(i) * stride] = v;
  }
};

// Rows are a thread block's z lines. They run along global memory, so they
// enter and leave shared memory transposed; its odd pitch spreads the banks.
struct Rows {
  unsigned first, count, ny, padded_ny, pitch;
  INLINE Tile tile(unsigned row) const { return {shared<float2>() + row, blockDim.x + 1}; }
  INLINE bool exists(unsigned row) const { return first + row < count; }
  INLINE size_t in_work(unsigned row) const { return (size_t((first + row) / ny) * padded_ny + (first + row) % ny) * pitch; }

  // each calls visit(row, i) for i < length, with consecutive i in consecutive threads.
  template <class Visit> INLINE void each(unsigned length, const Visit &visit) const {
    for (unsigned t = threadIdx.y * blockDim.x + threadIdx.x; t < length * blockDim.x; t += blockDim.x * blockDim.y)
      visit(t / length, t % length);
  }
};

// places[k] is where the forward transform leaves frequency k.
KERNEL(LINE_THREADS, 2) poisson_z_forward(Out<float2> work, In<float> density, unsigned lines, unsigned ny, unsigned nz,
                                          unsigned padded_ny, unsigned pitch, In<unsigned> places, PLAN_PARAMETERS) {
  Rows rows{blockIdx.x * blockDim.x, lines, ny, padded_ny, pitch};
  rows.each(n, [&](unsigned row, unsigned z) {
    rows.tile(row).set(z, {rows.exists(row) && z < nz ? density[size_t(rows.first + row) * nz + z] : 0, 0});
  });
  __syncthreads();
  Tile tile = rows.tile(threadIdx.x);
  forward(PLAN, tile, tile, tile);
  __syncthreads();
  rows.each(n / 2 + 1, [&](unsigned row, unsigned k) {
    if (rows.exists(row)) work[rows.in_work(row) + k] = rows.tile(row).get(places[k]);
  });
}

KERNEL(LINE_THREADS, 2) poisson_z_inverse(Out<float> potential, float scale, In<float2> work, unsigned lines, unsigned ny,
                                          unsigned nz, unsigned padded_ny, unsigned pitch, In<unsigned> places, PLAN_PARAMETERS) {
  Rows rows{blockIdx.x * blockDim.x, lines, ny, padded_ny, pitch};
  rows.each(n / 2 + 1, [&](unsigned row, unsigned k) {
    float2 v = rows.exists(row) ? work[rows.in_work(row) + k] : float2{0, 0};
    rows.tile(row).set(places[k], v);
    if (k > 0 && 2 * k < n) rows.tile(row).set(places[n - k], conjugate(v));
  });
  __syncthreads();
  Tile tile = rows.tile(threadIdx.x);
  inverse(PLAN, tile, tile, tile);
  __syncthreads();
  rows.each(nz, [&](unsigned row, unsigned z) {
    if (rows.exists(row)) potential[size_t(rows.first + row) * nz + z] = scale * rows.tile(row).get(z).x;
  });
}

// y_column returns this thread's y line, which is empty past the last one.
INLINE Column y_column(Ptr<float2> work, unsigned lines, unsigned padded_ny, unsigned pitch, unsigned count) {
  unsigned line = blockIdx.x * blockDim.x + threadIdx.x;
  return {work + (size_t(line / pitch) * padded_ny * pitch + line % pitch), pitch, line < lines ? count : 0};
}

KERNEL(LINE_THREADS, 2) poisson_y_forward(Out<float2> work, unsigned lines, unsigned ny, unsigned pitch, PLAN_PARAMETERS) {
  forward(PLAN, y_column(work, lines, n, pitch, ny), dense_tile(), y_column(work, lines, n, pitch, n));
}

KERNEL(LINE_THREADS, 2) poisson_y_inverse(Out<float2> work, unsigned lines, unsigned ny, unsigned pitch, PLAN_PARAMETERS) {
  inverse(PLAN, y_column(work, lines, n, pitch, n), dense_tile(), y_column(work, lines, n, pitch, ny));
}

// Coulomb is the kernel along one x line. The table is even, and holds one octant.
struct Coulomb {
  Ptr<const float> first;
  Ptr<const unsigned> planes;
  INLINE float operator[](unsigned i) const { return first[planes[i]]; }
};

// planes and rows give the table's offset for each transformed x and y.
KERNEL(LINE_THREADS, 2) poisson_x(Out<float2> work, unsigned lines, unsigned nx, unsigned pitch, In<float> table,
                                  In<unsigned> planes, In<unsigned> rows, PLAN_PARAMETERS) {
  unsigned line = blockIdx.x * blockDim.x + threadIdx.x;
  if (line >= lines) line = nx = 0;
  Column column{work + line, lines, nx};
  convolve(PLAN, column, Coulomb{table + (rows[line / pitch] + line % pitch), planes}, column);
}
