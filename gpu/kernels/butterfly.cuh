// Discrete Fourier transforms of up to nine points, in registers:
// v[q] ← Σ_r v[r] exp(Sign·2πi qr/R). Every loop unrolls and every root of
// unity becomes a constant.

// Roots holds the R-th roots of unity, from Taylor series summed by the compiler.
template <int R> struct Roots {
  float re[R], im[R];
  __device__ constexpr Roots() : re(), im() {
    for (int k = 0; k < R; k++) {
      double x = 2 * PI * k / R, term = 1, part[4] = {};
      for (int n = 0; n < 60; n++) {
        part[n % 4] += term;
        term *= x / (n + 1);
      }
      re[k] = float(part[0] - part[2]);
      im[k] = float(part[1] - part[3]);
    }
  }
};

// quarter_turn multiplies by Sign·i.
template <int Sign> INLINE float2 quarter_turn(float2 a) { return Sign > 0 ? float2{-a.y, a.x} : float2{a.y, -a.x}; }

// An odd length pairs r with R − r, which halves the products.
template <int Sign, int R> INLINE void odd_butterfly(float2 (&v)[R]) {
  constexpr Roots<R> w;
  float2 first = v[0], sum[R / 2 + 1], difference[R / 2 + 1];
  UNROLL for (int r = 1; r <= R / 2; r++) {
    sum[r] = v[r] + v[R - r];
    difference[r] = v[r] - v[R - r];
    v[0] = v[0] + sum[r];
  }
  UNROLL for (int q = 1; q <= R / 2; q++) {
    float2 even = first + w.re[q] * sum[1], odd = w.im[q] * difference[1];
    UNROLL for (int r = 2; r <= R / 2; r++) {
      even = even + w.re[q * r % R] * sum[r];
      odd = odd + w.im[q * r % R] * difference[r];
    }
    v[q] = even + quarter_turn<Sign>(odd);
    v[R - q] = even - quarter_turn<Sign>(odd);
  }
}

// An even length is two transforms of half the length.
template <int Sign, int R> INLINE void butterfly(float2 (&v)[R]) {
  if constexpr (R % 2 == 0) {
    constexpr Roots<R> w;
    float2 even[R / 2], odd[R / 2];
    UNROLL for (int r = 0; r < R / 2; r++) {
      even[r] = v[2 * r];
      odd[r] = v[2 * r + 1];
    }
    butterfly<Sign>(even);
    butterfly<Sign>(odd);
    UNROLL for (int q = 0; q < R / 2; q++) {
      float2 turned = q == 0       ? odd[q]
                      : 4 * q == R ? quarter_turn<Sign>(odd[q])
                                   : odd[q] * float2{w.re[q], Sign * w.im[q]};
      v[q] = even[q] + turned;
      v[q + R / 2] = even[q] - turned;
    }
  } else if constexpr (R > 1) {
    odd_butterfly<Sign>(v);
  }
}
