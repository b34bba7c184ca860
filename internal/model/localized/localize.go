package localized

import (
	"slices"
	"sort"

	"tdsdft/internal/model/grid"
	"tdsdft/internal/numeric/blas"
	"tdsdft/internal/numeric/parallel"
	"tdsdft/internal/numeric/random"
)

// States are orthonormal functions that vanish except at some points of a grid.
type States struct {
	Grid   grid.Grid
	Points []int32 // ascending
	Count  int
	At     func(dst []float32, point int32) // gives each function's value; safe for concurrent use
	// KeepTails is whether the orbitals made of them are stored whole.
	KeepTails bool
}

// New turns the states into Wannier-like orbitals, and counts its steps on meter.
//
// It starts from selected columns of the density matrix (SCDM; Damle, Lin and Ying,
// arXiv:1604.06830). Each sweep then narrows every orbital with a Gaussian, projects
// it back on the states and orthonormalises by Löwdin's method, which shortens the tails.
func New(psi States, pool *parallel.Pool, meter func(done, total int)) (*Set, error) {
	const sweeps = 4
	s := newStates(psi, pool)
	meter(0, 2*sweeps)
	trial, centres, err := s.selectColumns()
	if err != nil {
		return nil, err
	}
	for sweep := 0; ; sweep++ {
		meter(sweep+1, 2*sweeps)
		root, err := blas.InverseRoot(blas.Product(trial, trial.T()), 1e-14)
		if err != nil {
			return nil, err
		}
		rotation := blas.Convert[float32](blas.Product(root, trial))
		if sweep == sweeps {
			defer meter(2*sweeps, 2*sweeps)
			return s.cut(rotation), nil
		}
		trial = s.narrow(rotation, centres)
	}
}

type states struct {
	States
	pool   *parallel.Pool
	layout grid.Grid
	bricks [][]int32 // the points in each
}

func newStates(psi States, pool *parallel.Pool) *states {
	s := &states{States: psi, pool: pool, layout: brickLayout(psi.Grid)}
	s.bricks = make([][]int32, s.layout.Points())
	for _, p := range s.Points {
		b := brickOf(s.Grid, s.layout, int(p))
		s.bricks[b] = append(s.bricks[b], p)
	}
	return s
}

// rows returns the states' values, with a row for each of the points.
func (s *states) rows(points []int32) blas.Matrix[float32] {
	m := blas.New[float32](len(points), s.Count)
	for i, p := range points {
		s.At(m.Row(i), p)
	}
	return m
}

// selectColumns picks the points whose P|r⟩ are the most independent, out of a
// sample drawn from the density. It returns those functions in the basis of
// the states, as rows, and the points.
func (s *states) selectColumns() (blas.Matrix[float64], [][3]float64, error) {
	cumulative, total, row := make([]float64, len(s.Points)), 0.0, make([]float32, s.Count)
	ones := slices.Repeat([]float32{1}, s.Count)
	for i, p := range s.Points {
		s.At(row, p)
		total += blas.WeightedSquares(ones, row)
		cumulative[i] = total
	}
	rng, sample := random.Stream(0, random.Guess, 2, 0), make([]int32, 2000+10*s.Count)
	for i := range sample {
		sample[i] = s.Points[sort.SearchFloat64s(cumulative, total*rng.Float64())]
	}
	chosen, err := blas.PivotRows(s.rows(sample))
	points, centres := make([]int32, len(chosen)), make([][3]float64, len(chosen))
	for i, row := range chosen {
		points[i], centres[i] = sample[row], s.Grid.Position(int(sample[row]))
	}
	return blas.Convert[float64](s.rows(points)), centres, err
}
