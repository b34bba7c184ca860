package localized

import (
	"math"
	"slices"
	"sort"

	"tdsdft/internal/blas"
	"tdsdft/internal/grid"
	"tdsdft/internal/parallel"
	"tdsdft/internal/random"
)

// New localises orthonormal states, which are the columns of psi, with a row
// for each of the ascending grid points.
//
// It starts from selected columns of the density matrix. Each sweep then
// narrows every orbital with a Gaussian, projects it back on the states and
// orthonormalises, which shortens the tails.
func New(g grid.Grid, points []int32, psi blas.Matrix[float32], pool *parallel.Pool) (*Set, error) {
	const sweeps = 6
	s := &states{g, points, psi, pool}
	trial, centres, err := s.selectColumns()
	if err != nil {
		return nil, err
	}
	for sweep := 0; ; sweep++ {
		root, err := blas.InverseRoot(blas.Product(trial, trial.T()), 1e-14)
		if err != nil {
			return nil, err
		}
		rotation := blas.Convert[float32](blas.Product(root, trial))
		if sweep == sweeps {
			return s.cut(rotation), nil
		}
		pool.For(psi.Cols, func(_, i int) { centres[i] = s.narrow(trial.Row(i), rotation.Slice(i, i+1, 0, psi.Cols), centres[i]) })
	}
}

type states struct {
	grid   grid.Grid
	points []int32
	psi    blas.Matrix[float32]
	pool   *parallel.Pool
}

// rows copies rows of psi.
func (s *states) rows(which []int) blas.Matrix[float32] {
	m := blas.New[float32](len(which), s.psi.Cols)
	for i, row := range which {
		copy(m.Row(i), s.psi.Row(row))
	}
	return m
}

// selectColumns picks the points whose P|r⟩ are the most independent, out of a
// sample drawn from the density. It returns those functions in the basis of
// the states, as rows, and the points.
func (s *states) selectColumns() (blas.Matrix[float64], [][3]float64, error) {
	cumulative, total := make([]float64, len(s.points)), 0.0
	for i := range cumulative {
		for _, x := range s.psi.Row(i) {
			total += float64(x * x)
		}
		cumulative[i] = total
	}
	rng, sample := random.Stream(0, random.Guess, 2, 0), make([]int, 2000+10*s.psi.Cols)
	for i := range sample {
		sample[i] = sort.SearchFloat64s(cumulative, total*rng.Float64())
	}
	chosen, err := blas.PivotRows(s.rows(sample))
	centres := make([][3]float64, len(chosen))
	for i := range chosen {
		chosen[i] = sample[chosen[i]]
		centres[i] = s.grid.Position(int(s.points[chosen[i]]))
	}
	return blas.Convert[float64](s.rows(chosen)), centres, err
}

// narrow sets dst to P·gaussian·w, where w has the coefficients in the row u,
// and returns the centre of what the Gaussian keeps of w.
func (s *states) narrow(dst []float64, u blas.Matrix[float32], centre [3]float64) [3]float64 {
	radius := 8 * s.grid.H // the grid is finer where bonds are shorter
	var near []int
	var offsets [][3]float64
	var windows []float64
	s.grid.Sphere(centre, radius, func(p int, d [3]float64, r float64) {
		if row, kept := slices.BinarySearch(s.points, int32(p)); kept {
			near, offsets = append(near, row), append(offsets, d)
			windows = append(windows, math.Exp(-3*r*r/(radius*radius))-math.Exp(-3))
		}
	})
	local := s.rows(near)
	w := blas.Product(u, local.T())
	var weight float64
	var shift [3]float64
	for p, x := range w.Data {
		w.Data[p] *= float32(windows[p])
		weight += float64(x * w.Data[p])
		for a := range shift {
			shift[a] += float64(x*w.Data[p]) * offsets[p][a]
		}
	}
	// An orbital that is wider than the window must not drop out of the span.
	const retained = 0.02
	for j, x := range blas.Product(w, local).Data {
		dst[j] = float64(x)*s.grid.DV() + retained*float64(u.Data[j])
	}
	for a := range centre {
		centre[a] += shift[a] / max(weight, math.SmallestNonzeroFloat32)
	}
	return centre
}
