package scf

import (
	"context"
	"math"
	"slices"

	"tdsdft/internal/blas"
	"tdsdft/internal/checkpoint"
	"tdsdft/internal/hamiltonian"
	"tdsdft/internal/kohnsham"
	"tdsdft/internal/localized"
)

// States solves for the occupied eigenstates by Chebyshev-filtered subspace
// iteration, one filtering to each self-consistency iteration.
func States(ctx context.Context, p Problem) (*kohnsham.State, error) {
	return solve(ctx, p, func(s *system) method { return &eigenstates{subspace: newSubspace(s)} })
}

type eigenstates struct {
	*subspace
	upper     float64 // bounds the spectrum, less the highest value of the potential
	lumoShift float64 // in the last filtering
}

func (e *eigenstates) occupy(ctx context.Context) ([]float32, float64, error) {
	passes := 1
	if e.levels == nil {
		bounds, err := e.bounds()
		if err != nil {
			return nil, 0, err
		}
		e.upper = bounds.Upper - e.ceiling()
		e.randomise()
		// The first filter knows only that occupied states are bound.
		e.levels = slices.Repeat([]float64{0.5}, e.vectors.Cols)
		e.levels[0], passes = bounds.Lower, 4
	}
	for range passes {
		if err := e.refine(ctx); err != nil {
			return nil, 0, err
		}
	}
	var band float64
	for _, level := range e.levels[:e.Electrons/2] {
		band += 2 * level
	}
	return e.normalised(e.density()), band, nil
}

func (e *eigenstates) ceiling() float64 { return float64(slices.Max(e.h.Potential)) }

func (e *eigenstates) refine(ctx context.Context) error {
	damped := hamiltonian.Bounds{Lower: e.levels[len(e.levels)-1], Upper: e.upper + e.ceiling()}
	// Keep the damped energies wide, however poor the highest vector still is.
	damped.Lower = min(damped.Lower, e.levels[0]+(damped.Upper-e.levels[0])/4)
	// A state Δ below the damped energies grows as exp(2·degree·√(Δ/width)).
	degree := int(math.Ceil(3 * math.Sqrt(damped.Upper-damped.Lower)))
	before := e.levels[e.Electrons/2]
	err := e.iterate(ctx, damped, degree)
	e.lumoShift = math.Abs(e.levels[e.Electrons/2] - before)
	return err
}

func (e *eigenstates) finish(ctx context.Context, gs *kohnsham.State) (err error) {
	// The density says nothing of the lowest empty state, which converges last.
	for pass := 0; pass < 10 && e.lumoShift > 5e-5; pass++ {
		if err := e.refine(ctx); err != nil {
			return err
		}
	}
	occupied := e.Electrons / 2
	gs.Homo, gs.Lumo = e.levels[occupied-1], e.levels[occupied]
	gs.Mu = (gs.Homo + gs.Lumo) / 2
	// The top of the subspace is not converged.
	gs.Levels = e.levels[:occupied+(len(e.levels)-occupied)/2]
	gs.Weights = slices.Repeat([]float64{1}, len(gs.Levels))
	gs.States, err = localized.New(e.Grid, e.points, e.vectors.Slice(0, len(e.points), 0, occupied), e.Pool)
	return err
}

func (e *eigenstates) save(cp *Checkpoint) {
	cp.Singles["vectors"], cp.Doubles["levels"], cp.Doubles["upper"] = e.vectors.Data, e.levels, []float64{e.upper}
}

func (e *eigenstates) restore(cp *Checkpoint) error {
	vectors, err := checkpoint.Array(cp.Singles, "vectors", len(e.vectors.Data))
	if err != nil {
		return err
	}
	upper, err := checkpoint.Array(cp.Doubles, "upper", 1)
	if err != nil {
		return err
	}
	e.vectors, e.upper = blas.View(e.vectors.Rows, e.vectors.Cols, vectors), upper[0]
	e.levels, err = checkpoint.Array(cp.Doubles, "levels", e.vectors.Cols)
	return err
}
