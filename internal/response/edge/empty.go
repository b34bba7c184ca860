package edge

import (
	"context"
	"fmt"
	"math"
	"slices"

	"tdsdft/internal/device/chebyshev"
	"tdsdft/internal/model/hamiltonian"
	"tdsdft/internal/numeric/blas"
	"tdsdft/internal/numeric/random"
)

// The empty states come from Chebyshev-filtered subspace iteration. The subspace
// grows by a block at a time, until it holds the states that the transitions need.
const (
	// filterGain is how far one pass favours the lowest state. Much more would leave new
	// vectors dependent in single precision.
	filterGain = 200
	// A level has converged once a pass moves it by less than this, in hartree: the
	// first for the states of the lines, the second for those that only mix into them.
	tightLevel, looseLevel = 1e-5, 3e-4
	mostPasses             = 60
	// leastSpread keeps the filter's degree finite where the whole subspace is degenerate.
	leastSpread = 0.01
)

// spare returns how many vectors beyond the wanted ones keep those converging.
func spare(wanted int) int { return max(8, wanted/6) }

// emptySpace is the number of empty states that the grid has.
func (s *Solver) emptySpace() int { return s.gs.Grid.Points() - s.gs.States.Count() }

// addEmpty appends vectors of noise that lies mostly where the atoms are.
func (s *Solver) addEmpty(count int) {
	old, points := s.electrons.Rows, s.gs.Grid.Points()
	count = min(count, s.emptySpace()-old)
	grown := blas.New[float32](old+count, points)
	copy(grown.Data, s.electrons.Data)
	s.electrons = grown
	s.Pool.For(count, func(_, j int) {
		rng, row := random.Stream(0, random.Guess, 3, old+j), grown.Row(old+j)
		for p := range row {
			row[p] = float32(math.Sqrt(max(0, float64(s.gs.Density[p]))+1e-4)) * (rng.Float32() - 0.5)
		}
	})
	for lo := old; lo < grown.Rows; lo += width {
		s.upload(rows(grown, lo, lo+width))
		s.dev.Clean(s.block)
		s.download(rows(grown, lo, lo+width), s.block)
	}
	guess := s.gs.Lumo + 0.2
	if old > 0 {
		guess = s.empty[old-1] + (s.empty[old-1]-s.empty[0])*float64(count)/float64(2*old)
	}
	s.empty = append(s.empty, slices.Repeat([]float64{guess}, count)...)
	s.moves = append(s.moves, slices.Repeat([]float64{1}, count)...)
}

// refineEmpty takes one pass, and reports whether the states are now good enough.
func (s *Solver) refineEmpty(ctx context.Context) (bool, error) {
	if s.electrons.Rows == 0 {
		s.addEmpty(width)
	}
	if err := s.filterEmpty(ctx); err != nil {
		return false, err
	}
	levels, err := s.diagonalise(s.electrons)
	if err != nil {
		return false, err
	}
	for a, level := range levels {
		s.moves[a] = math.Abs(level - s.empty[a])
	}
	s.empty = levels
	_, wanted := s.choose().extent()
	if missing := min(wanted+spare(wanted), s.emptySpace()) - len(levels); missing > 0 {
		// While every vector is wanted there is no telling how many more are.
		s.addEmpty(width * max(1, len(levels)/(2*width)*min(1, wanted/len(levels))))
		return false, nil
	}
	if s.settled(0, wanted) {
		return true, nil
	}
	if s.steps > mostPasses {
		return false, fmt.Errorf("the lowest %d empty states did not converge in %d passes", wanted, mostPasses)
	}
	return false, nil
}

// settled reports whether the empty levels [lo, hi) have converged.
func (s *Solver) settled(lo, hi int) bool {
	for a := lo; a < min(hi, len(s.empty)); a++ {
		if s.moves[a] > looseLevel || s.moves[a] > tightLevel && s.empty[a]-s.occupied[0] < s.reach() {
			return false
		}
	}
	return true
}

func (s *Solver) filterEmpty(ctx context.Context) error {
	n := s.electrons.Rows
	lowest, upper := min(s.empty[0], s.gs.Lumo), s.gs.Bounds.Upper
	damped := hamiltonian.Bounds{Lower: min(max(s.empty[n-1], lowest+leastSpread), (lowest+9*upper)/10), Upper: upper}
	degree := chebyshev.Degree(damped, lowest, filterGain)
	if n == s.emptySpace() {
		degree = 1 // there is nothing to filter out, but rounding to clean
		damped.Lower, damped.Upper = 2*upper-lowest, 3*upper-2*lowest
	}
	for lo := 0; lo < n; lo += width {
		if slices.Max(s.moves[:min(n, lo+width)]) < tightLevel {
			continue
		}
		some := rows(s.electrons, lo, lo+width)
		s.upload(some)
		if err := s.recurrence.AmplifyEmpty(ctx, damped, s.gs.Bounds.Lower, degree, s.block); err != nil {
			return err
		}
		s.download(some, s.block)
	}
	return nil
}

// purifyEmpty takes the occupied states out of the empty ones.
//
// Where the orbitals' tails were cut, a state orthogonal to them still holds a little
// of the occupied states, which lowers it and spoils its dipoles. That part makes up the
// share of (h − ε)ψ within the orbitals' span, which Richardson's iteration brings to zero.
func (s *Solver) purifyEmpty(ctx context.Context) (err error) {
	const nearest = 0.1 // hartree; parts that lie nearer below a state hardly lower it
	if s.gs.Lumo-s.empty[0] < tightLevel {
		return nil
	}
	span := s.empty[len(s.empty)-1] - s.gs.Bounds.Lower
	scratch := blas.New[float32](min(width, s.electrons.Rows), s.electrons.Cols)
	for lo := 0; lo < s.electrons.Rows; lo += width {
		some := rows(s.electrons, lo, lo+width)
		residual := rows(scratch, 0, some.Rows)
		step := func(by float64) {
			s.Pool.For(some.Rows, func(_, j int) { blas.AddTo(some.Row(j), by, residual.Row(j)) })
		}
		for range int(math.Ceil(2 * span / nearest)) {
			if err := ctx.Err(); err != nil {
				return err
			}
			s.upload(some)
			s.download(residual, s.recurrence.Times(s.block))
			s.Pool.For(some.Rows, func(_, j int) { blas.AddTo(residual.Row(j), -s.empty[lo+j], some.Row(j)) })
			step(1 / span)
			s.upload(residual)
			s.dev.Clean(s.block)
			s.download(residual, s.block)
			step(-1 / span)
		}
	}
	s.empty, err = s.diagonalise(s.electrons)
	return err
}
