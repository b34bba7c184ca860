package response_test

import (
	"math"
	"testing"

	"tdsdft/internal/orbitals"
	"tdsdft/internal/response"
	"tdsdft/internal/scf"
	"tdsdft/internal/structure"
	"tdsdft/internal/symmetry"
	"tdsdft/internal/testsystem"
	"tdsdft/internal/xc"
)

// Symmetry is only a shortcut: the ground state and the exact signal must be
// those of a calculation that knows nothing of it, to the cycle's tolerance.
// The grid is odd, so that some of its points lie on the axes.
func TestSymmetryChangesNoExactResult(t *testing.T) {
	p, err := testsystem.Problem("Si35H36", xc.PW92, 1.1, 29.7)
	if err != nil {
		t.Fatal(err)
	}
	plain, err := scf.States(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	crystal, err := structure.Nanocrystal("Si35H36")
	if err != nil {
		t.Fatal(err)
	}
	p.Symmetry = symmetry.Find(crystal, p.Grid)
	gs, err := scf.States(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	for i := range gs.Electrons/2 + 1 {
		if math.Abs(gs.Levels[i]-plain.Levels[i]) > 1e-4 {
			t.Errorf("level %d is %v, and %v without symmetry", i, gs.Levels[i], plain.Levels[i])
		}
	}

	const step, time = 0.2, 16
	group := p.Symmetry.Keeping(2)
	folded, err := orbitals.Folded(gs, group, p.Pool)
	if err != nil || folded.Count != 16 {
		t.Fatalf("88 orbitals fold into %v, want one block (%v)", folded, err)
	}
	cfg := dipole(gs, response.Stable, step, 1)
	want := signal(t, plain, orbitals.All(plain), cfg, time)
	if miss := distance(signal(t, gs, folded, cfg, time), want); miss < 0.05 {
		t.Errorf("the folded orbitals are off by only %v without their images, so the test has no power", miss)
	}
	cfg.Channels[0].Folds = response.DipoleKick(gs.Grid, 2, group).Folds
	if miss := distance(signal(t, gs, folded, cfg, time), want); miss > 1e-3 {
		t.Errorf("the folded orbitals are off by %v", miss)
	}
}
