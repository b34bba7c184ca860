package solver

import (
	"context"

	"tdsdft/internal/cli/progress"
	"tdsdft/internal/cli/settings"
	"tdsdft/internal/device"
	"tdsdft/internal/ground/eigenstates"
	"tdsdft/internal/ground/scf"
	"tdsdft/internal/model/kohnsham"
	"tdsdft/stages/internal/work"
)

func statesKind() kind {
	return kind{
		Traits: Traits{Name: "states", Exact: true, Smears: true}, tolerance: statesTolerance, suits: func(Subject) bool { return true },
		configure: func(v settings.Values, _ Subject) (Solver, error) {
			m := States{Symmetry: settings.Symmetry.Get(v)}
			if settings.Trim.Get(v) == untrimmed {
				m.Trim = untrimmed
			}
			return m, nil
		},
	}
}

// statesTolerance is tighter for a small system, whose levels users compare with
// other programs', and whose cycles cost nothing.
func statesTolerance(s Subject) float64 {
	const largeFrom = 64 // occupied states
	switch {
	case s.Levels() >= largeFrom:
		return 1e-3
	case s.Smearing > 0: // rounding in a partly filled d shell holds the residual at 4e-5
		return 1e-4
	}
	return 1e-5
}

// States finds every occupied eigenstate.
type States struct {
	Symmetry string `setting:"SYMMETRY"`
	Trim     string `setting:"TRIM,omitzero" json:",omitempty"` // untrimmed, or empty
}

const untrimmed = "off"

func (States) Localises() bool { return true }

func (m States) Cost(s Subject) work.Estimate {
	const (
		cycles = 7 // the start from atomic orbitals costs about one
		// A block takes so many products with h for each root of the spectrum's width, and its copies so many more.
		degree, copies = 2.5, 4
		denseFlops     = 150 // for each cube of the states, in all the eigenproblems and the localisation
		denseBytes     = 50  // for each square of them
	)
	z, e := cycleCost(s, true)
	basis := eigenstates.NewBasis(s.Grid, s.Structure.Positions(), s.Reach, s.Filling, s.Symmetry)
	rows, columns := float64(basis.Irreps*basis.Rows), float64(basis.Columns)
	e.Memory += 4*rows*(columns+2*float64(basis.PanelColumns())) + denseBytes*z.Occupied*z.Occupied
	e.Disk += 4 * rows * columns
	e.Seconds = cycles*((degree*z.Root+copies)*columns/device.Width*work.ApplySeconds*z.Points+4*rows*columns*columns*work.FlopSeconds) +
		(2*rows+denseFlops*z.Occupied)*z.Occupied*z.Occupied*work.FlopSeconds
	if tails := 4*z.Occupied*z.Points - z.States; m.Trim == untrimmed {
		e.Memory, e.Disk = e.Memory+2*tails, e.Disk+tails // a propagation holds them twice
	}
	if s.Smearing > 0 {
		e.Seconds *= 2 // in cycles
	}
	return e
}

func (m States) Solve(ctx context.Context, task scf.Task, s Subject, _ *progress.Log) (*kohnsham.State, []string, error) {
	task.Symmetry, task.Reach, task.KeepTails = s.Symmetry, s.Reach, m.Trim == untrimmed
	gs, err := eigenstates.Solve(context.WithoutCancel(ctx), task)
	return gs, nil, err
}
