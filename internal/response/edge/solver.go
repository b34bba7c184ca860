package edge

import (
	"context"
	"errors"

	"tdsdft/internal/device"
	"tdsdft/internal/device/chebyshev"
	"tdsdft/internal/model/kohnsham"
	"tdsdft/internal/model/xc"
	"tdsdft/internal/numeric/blas"
	"tdsdft/internal/numeric/parallel"
)

// ErrNoStates is the error for a ground state without localised orbitals.
var ErrNoStates = errors.New("the ground state has no localised orbitals")

// Config says which transitions to take.
type Config struct {
	// Reach is the Kohn–Sham energy up to which lines are wanted, at most Span above the
	// gap. 0 stands for DefaultReach above the gap.
	Reach float64
	// Transitions is how many to take. With 0 the Solver chooses, up to Cap.
	Transitions int
	// Attraction asks for the electron–hole attraction too, which Shift.Epsilon needs.
	Attraction bool

	Pool *parallel.Pool
}

// Solver finds the states near the gap and the matrices that couple their transitions.
type Solver struct {
	Config
	gs             *kohnsham.State
	dev            device.Device
	recurrence     *chebyshev.Recurrence
	block          device.Block
	source, result device.Field
	host           []float32 // a block
	field, scratch []float32
	work
}

// work is what the steps have done.
type work struct {
	steps           int
	occupied, empty []float64 // levels, from the gap outwards
	moves           []float64 // of the empty levels in the last pass
	coefficients    functions // of the highest occupied states in the localised orbitals

	holes, electrons functions // the states: on the whole grid, and later on points
	points           []int32
	set              transitions

	coupling, attraction blas.Matrix[float32] // lower triangles of K and W
	coupled, attracted   int                  // rows of K, and states of W, that are done
}

// New returns a Solver that has taken no step. It must be closed.
func New(open device.Opener, gs *kohnsham.State, cfg Config) (*Solver, error) {
	if gs.States == nil {
		return nil, ErrNoStates
	}
	kernel, err := xc.NewKernel(gs.Functional, gs.Grid, gs.Density, gs.Core, cfg.Pool)
	if err != nil {
		return nil, err
	}
	dev, err := open(device.Model{Hamiltonian: gs.Hamiltonian, Functional: gs.Functional, Core: gs.Core, States: gs.States, Kernel: kernel})
	if err != nil {
		return nil, err
	}
	return &Solver{
		Config: cfg, gs: gs, dev: dev, recurrence: chebyshev.NewRecurrence(dev), block: dev.NewBlock(), source: dev.NewField(), result: dev.NewField(),
		host: make([]float32, gs.Grid.Points()*width), field: make([]float32, gs.Grid.Points()),
	}, nil
}

// Close frees the device.
func (s *Solver) Close() error { return s.dev.Close() }

// Phase is what a Solver is doing.
type Phase string

// The phases, in their order.
const (
	Occupied   Phase = "occupied states"
	Empty      Phase = "empty states"
	Coupling   Phase = "coupling"
	Attraction Phase = "attraction"
	Done       Phase = "done"
)

// Progress returns what the next step works on, how much of that is done, and how much
// there is. The empty states count their passes, and have no known end.
func (s *Solver) Progress() (phase Phase, done, all int) {
	switch few := min(s.holes.Rows, s.electrons.Rows); {
	case s.occupied == nil:
		return Occupied, 0, 1
	case s.set == nil:
		return Empty, s.steps - 1, 0
	case s.coupled < len(s.set):
		return Coupling, s.coupled, len(s.set)
	case s.Attraction && s.attracted < few:
		return Attraction, s.attracted, few
	}
	return Done, 0, 0
}

// Advance takes one step. After an error the Solver can only be closed.
func (s *Solver) Advance(ctx context.Context) error {
	phase, _, _ := s.Progress()
	s.steps++
	switch phase {
	case Occupied:
		return s.findOccupied(ctx)
	case Empty:
		if converged, err := s.refineEmpty(ctx); err != nil || !converged {
			return err
		}
		return s.fix(ctx)
	case Coupling:
		return s.couple(ctx)
	case Attraction:
		if s.attracted == 0 {
			s.attraction = blas.New[float32](len(s.set), len(s.set))
		}
		return s.attract(ctx)
	}
	return nil
}

// fix settles the transitions, and keeps only their states.
func (s *Solver) fix(ctx context.Context) error {
	s.set = s.choose()
	holes, electrons := s.set.extent()
	s.electrons, s.empty, s.moves = rows(s.electrons, 0, electrons), s.empty[:electrons], nil
	if err := s.purifyEmpty(ctx); err != nil {
		return err
	}
	if err := s.expandHoles(ctx, holes); err != nil {
		return err
	}
	s.coefficients, s.coupling = functions{}, blas.New[float32](len(s.set), len(s.set))
	s.keepPoints()
	return nil
}

// Levels returns those of the transitions' states, from the gap outwards.
func (s *Solver) Levels() (occupied, empty []float64) { return s.occupied, s.empty }

// Count returns the number of transitions, once they are chosen.
func (s *Solver) Count() int { return len(s.set) }
