package xc

import (
	"tdsdft/internal/grid"
	"tdsdft/internal/parallel"
)

// differences takes the derivatives of Stencil, and holds a vector field.
type differences struct {
	grid   grid.Grid
	pool   *parallel.Pool
	vector [3][]float32
}

func newDifferences(g grid.Grid, pool *parallel.Pool) *differences {
	d := &differences{grid: g, pool: pool}
	for a := range d.vector {
		d.vector[a] = make([]float32, g.Points())
	}
	return d
}

// gradient sets the vector to ∇f.
func (d *differences) gradient(f []float32) {
	for a, component := range d.vector {
		clear(component)
		d.addDerivative(component, f, a, 1)
	}
}

// subtractDivergence subtracts the vector's divergence from dst.
func (d *differences) subtractDivergence(dst []float32) {
	for a, component := range d.vector {
		d.addDerivative(dst, component, a, -1)
	}
}

func (d *differences) addDerivative(dst, f []float32, axis int, sign float64) {
	g, nz := d.grid, d.grid.N[2]
	var c [4]float32
	for m, w := range Stencil() {
		c[m] = float32(sign * w / g.H)
	}
	d.pool.For(g.N[0], func(_, i int) {
		wrapped := make([]float32, nz+2*len(c))
		for j := range g.N[1] {
			start := g.Index(i, j, 0)
			if axis == 2 {
				copy(wrapped, f[start+nz-len(c):start+nz])
				copy(wrapped[len(c):], f[start:start+nz])
				copy(wrapped[len(c)+nz:], f[start:])
			}
			shifted := func(m int) []float32 {
				if axis == 2 {
					return wrapped[len(c)+m:]
				}
				cell := [2]int{i, j}
				cell[axis] = (cell[axis] + m + g.N[axis]) % g.N[axis]
				return f[g.Index(cell[0], cell[1], 0):]
			}
			out := dst[start:][:nz]
			for m := 0; m < len(c); m += 2 {
				up, down, up2, down2 := shifted(m + 1)[:nz], shifted(-m - 1)[:nz], shifted(m + 2)[:nz], shifted(-m - 2)[:nz]
				near, far := c[m], c[m+1]
				for k := range out {
					out[k] += near*(up[k]-down[k]) + far*(up2[k]-down2[k])
				}
			}
		}
	})
}

// dot returns a·b at point p.
func dot(a, b *[3][]float32, p int) float32 {
	return a[0][p]*b[0][p] + a[1][p]*b[1][p] + a[2][p]*b[2][p]
}
