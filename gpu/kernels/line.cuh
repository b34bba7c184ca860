// Fourier transforms of lines, in place in shared memory.
//
// threadIdx.x picks one of a thread block's lines, which are neighbours in
// global memory, and the threads along y share that line's butterflies. The
// forward transform decimates in frequency and leaves the digits of the
// frequency reversed; the inverse retraces its passes. Nothing is reordered:
// the host stores each table in that order instead.
//
// A line is anything with get(i) and set(i, value). The outer passes work
// straight on global memory, so that a line is read once and written once.

constexpr unsigned LINE_THREADS = 512;

// Plan describes a transform of length n, in two passes or more.
struct Plan {
  unsigned n, passes;
  unsigned long long radices; // four bits a pass, the first pass lowest
  Ptr<const float2> roots; // exp(−2πik/n)
  INLINE unsigned radix(unsigned pass) const { return radices >> 4 * pass & 15; }
};

// gorgonia.org/cu copies eight bytes an argument, so a Plan travels in pieces.
#define PLAN_PARAMETERS unsigned n, unsigned passes, unsigned long long radices, In<float2> roots
#define PLAN Plan{n, passes, radices, roots}

// Tile is this thread's line in shared memory.
struct Tile {
  Ptr<float2> first;
  unsigned pitch;
  INLINE float2 get(unsigned i) const { return first[i * pitch]; }
  INLINE void set(unsigned i, float2 v) const { first[i * pitch] = v; }
};

INLINE Tile dense_tile() { return {shared<float2>() + threadIdx.x, blockDim.x}; }

// Pass is a forward (Sign −1) or inverse (+1) pass over stretches of a length.
template <int Sign, class From, class To> struct Pass {
  const Plan &plan;
  unsigned length;
  const From &from;
  const To &to;

  template <int R> INLINE void run() const {
    unsigned gap = length / R, stride = plan.n / length;
    for (unsigned b = threadIdx.y; b < plan.n / R; b += blockDim.y) {
      unsigned j = b % gap, base = (b - j) * R + j;
      float2 v[R];
      UNROLL for (int r = 0; r < R; r++) v[r] = from.get(base + r * gap);
      if (Sign < 0) butterfly<Sign>(v);
      UNROLL for (int r = 1; r < R; r++) {
        float2 root = plan.roots[j * stride * r];
        v[r] = v[r] * (Sign < 0 ? root : conjugate(root));
      }
      if (Sign > 0) butterfly<Sign>(v);
      UNROLL for (int r = 0; r < R; r++) to.set(base + r * gap, v[r]);
    }
  }
};

// Turn is the last forward pass, a product, and the first inverse pass.
template <class Factor> struct Turn {
  const Plan &plan;
  const Tile &tile;
  const Factor &factor;

  template <int R> INLINE void run() const {
    for (unsigned base = threadIdx.y * R; base < plan.n; base += blockDim.y * R) {
      float2 v[R];
      UNROLL for (int r = 0; r < R; r++) v[r] = tile.get(base + r);
      butterfly<-1>(v);
      UNROLL for (int r = 0; r < R; r++) v[r] = factor[base + r] * v[r];
      butterfly<+1>(v);
      UNROLL for (int r = 0; r < R; r++) tile.set(base + r, v[r]);
    }
  }
};

template <class Work> INLINE void with_radix(unsigned radix, const Work &work) {
  switch (radix) {
  case 1: return work.template run<1>();
  case 2: return work.template run<2>();
  case 3: return work.template run<3>();
  case 4: return work.template run<4>();
  case 5: return work.template run<5>();
  case 6: return work.template run<6>();
  case 7: return work.template run<7>();
  case 8: return work.template run<8>();
  case 9: return work.template run<9>();
  }
}

template <int Sign, class From, class To>
INLINE void pass(const Plan &plan, unsigned index, unsigned length, const From &from, const To &to) {
  with_radix(plan.radix(index), Pass<Sign, From, To>{plan, length, from, to});
}

// descend does every forward pass but the last, and leaves the tile readable.
template <class From> INLINE void descend(const Plan &plan, const From &from, const Tile &tile) {
  pass<-1>(plan, 0, plan.n, from, tile);
  __syncthreads();
  unsigned length = plan.n / plan.radix(0);
  for (unsigned p = 1; p + 1 < plan.passes; p++) {
    pass<-1>(plan, p, length, tile, tile);
    __syncthreads();
    length /= plan.radix(p);
  }
}

// ascend does every inverse pass but the first, which has just written the tile.
template <class To> INLINE void ascend(const Plan &plan, const Tile &tile, const To &to) {
  __syncthreads();
  unsigned length = plan.radix(plan.passes - 1);
  for (unsigned p = plan.passes - 2; p > 0; p--) {
    length *= plan.radix(p);
    pass<+1>(plan, p, length, tile, tile);
    __syncthreads();
  }
  pass<+1>(plan, 0, plan.n, tile, to);
}

template <class From, class To> INLINE void forward(const Plan &plan, const From &from, const Tile &tile, const To &to) {
  unsigned last = plan.passes - 1;
  descend(plan, from, tile);
  pass<-1>(plan, last, plan.radix(last), tile, to);
}

// inverse does not divide by n.
template <class From, class To> INLINE void inverse(const Plan &plan, const From &from, const Tile &tile, const To &to) {
  unsigned last = plan.passes - 1;
  pass<+1>(plan, last, plan.radix(last), from, tile);
  ascend(plan, tile, to);
}

// convolve transforms a line, multiplies it by factor[i] and transforms it back.
template <class From, class Factor, class To>
INLINE void convolve(const Plan &plan, const From &from, const Factor &factor, const To &to) {
  Tile tile = dense_tile();
  descend(plan, from, tile);
  with_radix(plan.radix(plan.passes - 1), Turn<Factor>{plan, tile, factor});
  ascend(plan, tile, to);
}
