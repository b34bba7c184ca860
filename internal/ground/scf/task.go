package scf

import (
	"fmt"

	"tdsdft/internal/base/checkpoint"
	"tdsdft/internal/device"
	"tdsdft/internal/ground/mixing"
	"tdsdft/internal/ground/occupations"
	"tdsdft/internal/model/grid"
	"tdsdft/internal/model/ions"
	"tdsdft/internal/model/kohnsham"
	"tdsdft/internal/model/symmetry"
	"tdsdft/internal/model/xc"
	"tdsdft/internal/numeric/parallel"
)

// Task is a system, and how and how far to converge it.
type Task struct {
	Grid       grid.Grid
	Sites      []ions.Site
	Functional xc.Functional
	occupations.Filling
	Mixing   mixing.Scheme
	Symmetry symmetry.Group // that a method may assume; nil is none
	// Reach is how far from the atoms a method may take the states to vanish. 0 is nowhere.
	Reach float64
	// KeepTails asks a method not to trim the orbitals that it stores.
	KeepTails bool
	// Start is a better guess at the bonds than the free atoms' density. It may be nil.
	Start []float32

	Tolerance     float64 // on ∫|n_out − n_in| per electron
	MaxIterations int
	Lenient       bool // whether the last iteration counts as converged

	Pool   *parallel.Pool
	Open   device.Opener
	Resume *checkpoint.State // may be nil
	// AfterIteration, if set, is told of each iteration. snapshot shares the
	// cycle's arrays, so it must be stored before the call returns. It is nil
	// after the iteration that converges.
	AfterIteration func(it kohnsham.Iteration, snapshot func() *checkpoint.State) error
	// Progress, if set, names a part of the work and returns its counter.
	Progress func(part string) func(done, total int)
}

// Meter returns the counter of a part of the work.
func (t Task) Meter(part string) func(done, total int) {
	if t.Progress == nil {
		return func(int, int) {}
	}
	return t.Progress(part)
}

// Positions returns those of the sites.
func (t Task) Positions() (all [][3]float64) {
	for _, site := range t.Sites {
		all = append(all, site.Position)
	}
	return all
}

// NotConvergedError is that of a cycle that ran out of iterations.
type NotConvergedError struct {
	Iterations int
	Residual   float64 // the least that was reached
}

func (e NotConvergedError) Error() string {
	return fmt.Sprintf("the ground state did not converge: after %d iterations the density still changes by %.1e per electron", e.Iterations, e.Residual)
}

// NotFiniteError is that of an iteration whose density or energy is no number.
type NotFiniteError struct{ Iteration int }

func (e NotFiniteError) Error() string {
	return fmt.Sprintf("iteration %d of the ground state is not finite", e.Iteration)
}
