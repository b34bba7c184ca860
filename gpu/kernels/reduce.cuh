// Sums over orbitals and over the grid.

// density sets dst = keep·dst + scale·Σ_lanes Re(a*b) on THREADS points a
// thread block. Shared memory: THREADS·(QUADS + 1) floats.
KERNEL(THREADS, 2) density(Out<float> dst, float keep, In<float4> a, In<float4> b, float scale, unsigned points) {
  Ptr<float> parts = shared<float>();
  size_t first = size_t(blockIdx.x) * THREADS * QUADS;
  UNROLL for (unsigned round = 0; round < QUADS; round++) {
    unsigned i = round * THREADS + threadIdx.x;
    if (first + i < size_t(points) * QUADS) parts[i + i / QUADS] = inner(a[first + i], b[first + i]);
  }
  __syncthreads();
  size_t p = thread_index();
  if (p >= points) return;
  float sum = 0;
  UNROLL for (unsigned q = 0; q < QUADS; q++) sum += parts[threadIdx.x * (QUADS + 1) + q];
  dst[p] = keep * dst[p] + scale * sum;
}

// store_sum stores the sum of a value from each thread at dst[index]. Shared
// memory: THREADS doubles.
INLINE void store_sum(Ptr<double> dst, unsigned index, double value) {
  constexpr unsigned ADDERS = 16;
  Ptr<double> parts = shared<double>();
  parts[threadIdx.x] = value;
  __syncthreads();
  if (threadIdx.x < ADDERS) {
    for (unsigned i = threadIdx.x + ADDERS; i < THREADS; i += ADDERS) value += parts[i];
    parts[threadIdx.x] = value;
  }
  __syncthreads();
  if (threadIdx.x == 0) {
    for (unsigned i = 1; i < ADDERS; i++) value += parts[i];
    dst[index] = value;
  }
}

// dot leaves one partial sum of Σ a·b for each thread block.
KERNEL(THREADS, 4) dot(Out<double> partial, In<float4> a, In<float4> b, unsigned points) {
  double sum = 0;
  for (size_t i = thread_index(); i < size_t(points) * QUADS; i += gridDim.x * THREADS) sum += inner(a[i], b[i]);
  store_sum(partial, blockIdx.x, sum);
}

// integrate leaves partial sums of Σ f·g, for the g that blockIdx.y picks.
KERNEL(THREADS, 4) integrate(Out<double> partial, In<float> f, In<float> g0, In<float> g1, In<float> g2, unsigned points) {
  Ptr<const float> g = blockIdx.y == 0 ? g0 : blockIdx.y == 1 ? g1 : g2;
  double sum = 0;
  for (size_t p = thread_index(); p < points; p += gridDim.x * THREADS) sum += double(f[p]) * g[p];
  store_sum(partial, blockIdx.y * gridDim.x + blockIdx.x, sum);
}

// finish_sums adds up each run of count partial sums.
KERNEL(THREADS, 4) finish_sums(Out<double> sums, In<double> partial, unsigned count, double scale) {
  double sum = 0;
  for (unsigned i = threadIdx.x; i < count; i += THREADS) sum += partial[blockIdx.x * count + i];
  store_sum(sums, blockIdx.x, scale * sum);
}
