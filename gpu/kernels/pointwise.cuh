// Kernels that treat each grid point by itself.

// combine sets dst = keep·dst + scale·src on blocks.
KERNEL(THREADS, 4) combine(Out<float4> dst, float keep, In<float4> src, float scale, unsigned points) {
  size_t i = thread_index();
  if (i < size_t(points) * QUADS) dst[i] = keep * dst[i] + scale * src[i];
}

KERNEL(THREADS, 4) combine_fields(Out<float> dst, float keep, In<float> src, float scale, unsigned points) {
  size_t p = thread_index();
  if (p < points) dst[p] = keep * dst[p] + scale * src[p];
}

// fold sets dst(r) = (src(r) + sign·src(m r))/2, for a grid.Map m.
KERNEL(THREADS, 4) fold(Out<float> dst, In<float> src, float sign, unsigned points,
                        unsigned ny, unsigned nz, unsigned offset, unsigned sx, unsigned sy, unsigned sz) {
  if (thread_index() >= points) return;
  unsigned p = thread_index(), image = offset + p / nz / ny * sx + p / nz % ny * sy + p % nz * sz;
  dst[p] = 0.5f * (src[p] + sign * src[image]);
}

// set_phase sets dst = exp(−iτv − τ·absorb). It works in double precision, as
// one phase may be applied thousands of times.
KERNEL(THREADS, 2) set_phase(Out<float2> dst, In<float> v, In<float> absorb, double tau, unsigned points) {
  size_t p = thread_index();
  if (p >= points) return;
  double sine, cosine, size = absorb ? exp(-tau * absorb[p]) : 1;
  sincospi(-tau / PI * v[p], &sine, &cosine);
  dst[p] = {float(size * cosine), float(size * sine)};
}

// Four is four complex orbitals at one point. QUADS/2 threads cover a point.
struct Four {
  float4 re, im;
};

INLINE size_t four_point() { return thread_index() / (QUADS / 2); }
INLINE size_t four_offset() { return four_point() * QUADS + threadIdx.x % (QUADS / 2); }
INLINE Four load(Ptr<const float4> block) { return {block[four_offset()], block[four_offset() + QUADS / 2]}; }
INLINE void store(Ptr<float4> block, Four v) {
  block[four_offset()] = v.re;
  block[four_offset() + QUADS / 2] = v.im;
}
INLINE Four operator*(float2 p, Four v) { return {p.x * v.re - p.y * v.im, p.x * v.im + p.y * v.re}; }

// drive sets delta ← q·delta − iτ·dv·xi, unless delta is null.
INLINE void drive(Ptr<float4> delta, float2 q, Ptr<const float> dv, Four xi, float tau) {
  if (!delta) return;
  Four d = q * load(delta);
  float strength = tau * dv[four_point()];
  store(delta, {d.re + strength * xi.im, d.im - strength * xi.re});
}

// local_step sets xi ← p·xi, unless p is null, and then drives up to three derivatives.
KERNEL(THREADS, 4) local_step(Out<float4> xi, In<float2> p, In<float2> q, float tau, unsigned points,
                              Out<float4> delta0, In<float> dv0, Out<float4> delta1, In<float> dv1,
                              Out<float4> delta2, In<float> dv2) {
  if (four_point() >= points) return;
  Four x = load(xi);
  if (p) {
    x = p[four_point()] * x;
    store(xi, x);
  }
  if (!q) return;
  float2 phase = q[four_point()];
  drive(delta0, phase, dv0, x, tau);
  drive(delta1, phase, dv1, x, tau);
  drive(delta2, phase, dv2, x, tau);
}
