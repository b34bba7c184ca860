// Exchange-correlation energies of an unpolarised density. libxc cannot run on
// the device, so the formulas are here, with its constants; the tests hold them
// to it. Only energies are written down: Dual carries their derivatives.

// Dual is a value with its derivatives by n and by σ = |∇n|².
struct Dual {
  double value, by_n, by_sigma;
  INLINE Dual(double value, double by_n = 0, double by_sigma = 0) : value(value), by_n(by_n), by_sigma(by_sigma) {}
  // chain applies a function with the value f and the slope given.
  INLINE Dual chain(double f, double slope) const { return {f, slope * by_n, slope * by_sigma}; }
};

INLINE Dual operator+(Dual a, Dual b) { return {a.value + b.value, a.by_n + b.by_n, a.by_sigma + b.by_sigma}; }
INLINE Dual operator*(Dual a, Dual b) {
  return {a.value * b.value, a.by_n * b.value + a.value * b.by_n, a.by_sigma * b.value + a.value * b.by_sigma};
}
INLINE Dual operator/(Dual a, Dual b) {
  double reciprocal = 1 / b.value;
  return a * b.chain(reciprocal, -reciprocal * reciprocal);
}
INLINE Dual square_root(Dual a) { return a.chain(sqrt(a.value), 0.5 / sqrt(a.value)); }
INLINE Dual cube_root(Dual a) { return a.chain(cbrt(a.value), cbrt(a.value) / (3 * a.value)); }
INLINE Dual logarithm(Dual a) { return a.chain(log(a.value), 1 / a.value); }
INLINE Dual log_one_plus(Dual a) { return a.chain(log1p(a.value), 1 / (1 + a.value)); }
INLINE Dual exp_minus_one(Dual a) { return a.chain(expm1(a.value), expm1(a.value) + 1); }

// The functions below give the energy of one electron.

constexpr double FERMI_RS = 1.9191582926775128; // k_F·r_s = (9π/4)^(1/3)

INLINE Dual seitz_radius(Dual n) { return cube_root(3 / (4 * PI) / n); }

// libxc drops exchange where the density of one spin is no more than least.
INLINE Dual slater(Dual n, Dual rs, double least) { return n.value / 2 > least ? -3 * FERMI_RS / (4 * PI) / rs : 0; }

// PBE takes the Perdew–Wang correlation with more digits in a.
INLINE Dual perdew_wang(Dual rs, double a) {
  Dual x = square_root(rs);
  Dual series = x * (7.5957 + x * (3.5876 + x * (1.6382 + x * 0.49294)));
  return -2 * a * (1 + 0.21370 * rs) * log_one_plus(1 / (2 * a * series));
}

INLINE Dual perdew_zunger(Dual rs) {
  if (rs.value >= 1) return -0.1423 / (1 + 1.0529 * square_root(rs) + 0.3334 * rs);
  return (0.0311 + 0.0020 * rs) * logarithm(rs) + -0.048 + -0.0116 * rs;
}

INLINE Dual pbe(Dual n, Dual sigma, double least) {
  constexpr double kappa = 0.804, beta = 0.06672455060314922, mu = beta * PI * PI / 3, gamma = 0.031090690869654895;
  Dual rs = seitz_radius(n), fermi = FERMI_RS / rs;
  Dual s2 = sigma / (4 * fermi * fermi * n * n), t2 = PI / 4 * fermi * s2;
  Dual exchange = slater(n, rs, least) * (1 + kappa + -kappa / (1 + mu / kappa * s2));
  Dual uniform = perdew_wang(rs, 0.0310907);
  Dual at2 = beta / gamma / exp_minus_one(-1 / gamma * uniform) * t2;
  return exchange + uniform + gamma * log_one_plus(beta / gamma * t2 * (1 + at2) / (1 + at2 * (1 + at2)));
}
