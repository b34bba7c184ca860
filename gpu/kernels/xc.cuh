// Exchange-correlation potentials. Each is a local part minus the divergence of
// a flux, which a second launch subtracts. The flux is three fields in a row.

// Neighbours takes central differences about this thread's point, wrapping
// around the box. weights holds the stencil over the spacing.
struct Neighbours {
  static constexpr unsigned REACH = 4;
  unsigned n[3];
  Ptr<const double> weights;

  INLINE unsigned points() const { return n[0] * n[1] * n[2]; }

  template <class Real, class Field> INLINE Real derivative(int axis, const Field &f) const {
    unsigned p = thread_index(), length = n[axis], gap = axis == 0 ? n[1] * n[2] : axis == 1 ? n[2] : 1;
    unsigned up = p / gap % length, down = up, start = p - up * gap;
    Real sum = 0;
    UNROLL for (unsigned m = 0; m < REACH; m++) {
      up = up + 1 == length ? 0 : up + 1;
      down = (down == 0 ? length : down) - 1;
      sum += Real(weights[m]) * (f(start + up * gap) - f(start + down * gap));
    }
    return sum;
  }
};

#define GRID_PARAMETERS unsigned nx, unsigned ny, unsigned nz, In<double> weights
#define NEIGHBOURS Neighbours{{nx, ny, nz}, weights}

KERNEL(THREADS, 4) subtract_divergence(Out<float> dst, In<float> flux, GRID_PARAMETERS) {
  Neighbours grid = NEIGHBOURS;
  size_t p = thread_index(), points = grid.points();
  if (p >= points) return;
  float sum = 0;
  UNROLL for (int axis = 0; axis < 3; axis++)
    sum += grid.derivative<float>(axis, [&](unsigned q) { return flux[axis * points + q]; });
  dst[p] -= sum;
}

// kernel_local adds A·δn.
KERNEL(THREADS, 4) kernel_local(Out<float> dst, In<float> dn, In<float> a, unsigned points) {
  size_t p = thread_index();
  if (p < points) dst[p] += a[p] * dn[p];
}

// kernel_gradient adds A δn + B G·∇δn, and sets flux = B G δn + C ∇δn + D G (G·∇δn).
KERNEL(THREADS, 4) kernel_gradient(Out<float> dst, Out<float> flux, In<float> dn, In<float> a, In<float> b, In<float> c,
                                   In<float> d, In<float> gx, In<float> gy, In<float> gz, GRID_PARAMETERS) {
  Neighbours grid = NEIGHBOURS;
  size_t p = thread_index(), points = grid.points();
  if (p >= points) return;
  float g[3] = {gx[p], gy[p], gz[p]}, slope[3], along = 0;
  UNROLL for (int axis = 0; axis < 3; axis++) {
    slope[axis] = grid.derivative<float>(axis, [&](unsigned q) { return dn[q]; });
    along += g[axis] * slope[axis];
  }
  dst[p] += a[p] * dn[p] + b[p] * along;
  UNROLL for (int axis = 0; axis < 3; axis++)
    flux[axis * points + p] = (b[p] * dn[p] + d[p] * along) * g[axis] + c[p] * slope[axis];
}

// Total is the valence density plus the core density, if any, clipped at zero.
struct Total {
  Ptr<const float> valence, core;
  INLINE double operator()(unsigned p) const { return fmaxf(valence[p] + (core ? core[p] : 0), 0); }
};

// xc_local adds the potential of the local density approximation.
KERNEL(THREADS, 2) xc_local(Out<float> dst, In<float> valence, In<float> core, double least, unsigned use_perdew_zunger,
                            unsigned points) {
  size_t p = thread_index();
  if (p >= points) return;
  Dual n{Total{valence, core}(p), 1};
  if (n.value < least) return;
  Dual rs = seitz_radius(n);
  Dual correlation = use_perdew_zunger ? perdew_zunger(rs) : perdew_wang(rs, 0.031091);
  dst[p] += float((n * (slater(n, rs, least) + correlation)).by_n);
}

// xc_gradient adds ∂e/∂n of PBE, and sets flux = 2 (∂e/∂σ) ∇n.
KERNEL(THREADS, 2) xc_gradient(Out<float> dst, Out<float> flux, In<float> valence, In<float> core, double least,
                               GRID_PARAMETERS) {
  Neighbours grid = NEIGHBOURS;
  size_t p = thread_index(), points = grid.points();
  if (p >= points) return;
  Total total{valence, core};
  double slope[3], sigma = 0;
  UNROLL for (int axis = 0; axis < 3; axis++) {
    slope[axis] = grid.derivative<double>(axis, total);
    sigma += slope[axis] * slope[axis];
  }
  Dual n{total(p), 1};
  Dual energy = n.value < least ? 0 : n * pbe(n, {sigma, 0, 1}, least);
  dst[p] += float(energy.by_n);
  UNROLL for (int axis = 0; axis < 3; axis++) flux[axis * points + p] = float(2 * energy.by_sigma * slope[axis]);
}
