package ions

import "math"

// bessel returns the spherical Bessel function j_l(x), x ≥ 0.
func bessel(l int, x float64) float64 {
	if x <= float64(l) { // upward recurrence is unstable here; the series is not
		term := 1.0
		for k := 1; k <= l; k++ {
			term *= x / float64(2*k+1)
		}
		sum := term
		for k := 1; math.Abs(term) > 1e-17*math.Abs(sum); k++ {
			term *= -x * x / float64(2*k*(2*(k+l)+1))
			sum += term
		}
		return sum
	}
	sin, cos := math.Sincos(x)
	below, j := cos/x, sin/x
	for k := range l {
		below, j = j, float64(2*k+1)/x*j-below
	}
	return j
}

// harmonics appends the 2l+1 real spherical harmonics in the direction of d,
// whose length is r. At r = 0, where only l = 0 has weight, any direction serves.
func harmonics(dst []float64, l int, d [3]float64, r float64) []float64 {
	z, azimuth := 1.0, complex(0, 0)
	if r > 0 {
		z, azimuth = d[2]/r, complex(d[0]/r, d[1]/r)
	}
	// Normalised Legendre functions, less their factor sin^m θ, which is in turn.
	diagonal, turn := math.Sqrt(1/(4*math.Pi)), complex(math.Sqrt2, 0)
	for m := range l + 1 {
		below, p, previous := 0.0, diagonal, 1.0
		for k := m + 1; k <= l; k++ {
			a := math.Sqrt(float64(4*k*k-1) / float64(k*k-m*m))
			below, p, previous = p, a*(z*p-below/previous), a
		}
		if m == 0 {
			dst = append(dst, p)
		} else {
			dst = append(dst, p*real(turn), p*imag(turn))
		}
		diagonal, turn = diagonal*math.Sqrt(float64(2*m+3)/float64(2*m+2)), turn*azimuth
	}
	return dst
}
