package eigenstates_test

import (
	"math"
	"slices"
	"testing"

	"tdsdft/internal/ground/eigenstates"
	"tdsdft/internal/ground/mixing"
	"tdsdft/internal/ground/scf"
	"tdsdft/internal/model/kohnsham"
	"tdsdft/internal/model/symmetry"
	"tdsdft/internal/model/xc"
	"tdsdft/internal/numeric/blas"
	"tdsdft/internal/system/structure"
	"tdsdft/internal/testsystem"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Five hydrogens near a regular pentagon have no symmetry, and three electrons in two close levels.
func TestSmearedStatesMatchDenseDiagonalisation(t *testing.T) {
	var ring structure.Structure
	for i, r := range []float64{1.8, 1.85, 1.76, 1.82, 1.79} {
		y, x := math.Sincos(2*math.Pi*float64(i)/5 + 0.3)
		ring.Atoms = append(ring.Atoms, structure.Atom{Symbol: "H", Position: [3]float64{r * x, r * y, 0.1 * float64(i%3)}})
	}
	task := must(testsystem.Task(ring, xc.PW92, 0.9, 9))
	task.Smearing = 0.01
	task.Mixing = mixing.For(task.Filling)
	gs := must(eigenstates.Solve(t.Context(), task))
	levels, vectors, err := blas.Eigen(testsystem.Dense(&gs.Hamiltonian))
	if err != nil {
		t.Fatal(err)
	}
	if gs.States.Count() != 1 || len(gs.Partial) != 2 {
		t.Fatalf("%d full and %d partly filled states", gs.States.Count(), len(gs.Partial))
	}
	f := func(i int) float64 { return math.Erfc((levels[i]-gs.Mu)/task.Smearing) / 2 }
	// A level that is off by the tolerance moves its occupation by that over the width.
	slack := task.Tolerance / task.Smearing
	if count := 2 * (f(0) + f(1) + f(2) + f(3)); math.Abs(count-5) > slack {
		t.Errorf("the Fermi level holds %v electrons", count)
	}
	for i, state := range gs.Partial {
		overlap := blas.Dot(state.Values, blas.Cast[float32](vectors.Row(i+1))) * math.Sqrt(gs.Grid.DV())
		if math.Abs(state.Occupation-f(i+1)) > slack || math.Abs(math.Abs(overlap)-1) > 1e-4 {
			t.Errorf("state %d holds %v, want %v; its overlap is %v", i, state.Occupation, f(i+1), overlap)
		}
	}
	var miss float64
	for p, n := range gs.Density {
		var want float64
		for i := range 4 {
			want += 2 * f(i) * vectors.Row(i)[p] * vectors.Row(i)[p]
		}
		miss += math.Abs(float64(n)*gs.Grid.DV() - want)
	}
	if miss > slack {
		t.Errorf("the density is off by %v electrons", miss)
	}
}

// A large crystal's vectors are kept only near its atoms, in several blocks of
// each irreducible representation. Si35H36 is the smallest that has both.
func TestConfinedSymmetricBasisMatchesTheWholeBox(t *testing.T) {
	crystal := must(structure.Nanocrystal("Si35H36"))
	task := must(testsystem.Task(crystal, xc.PW92, 1.15, 36.8))
	task.Tolerance = 3e-5
	whole := must(eigenstates.Solve(t.Context(), task))
	task.Symmetry, task.Reach = symmetry.Find(crystal, task.Grid), 8
	basis := eigenstates.NewBasis(task.Grid, task.Positions(), task.Reach, task.Filling, task.Symmetry)
	if basis.Irreps != 4 || 4*basis.Rows > task.Grid.Points()*3/5 {
		t.Fatalf("%d representations on %d of %d points", basis.Irreps, basis.Rows, task.Grid.Points())
	}
	confined := must(eigenstates.Solve(t.Context(), task))
	// Cutting a state where it still has the weight w costs it at most w times the
	// grid's largest kinetic energy. The wall reflects a tail exp(−κr), which
	// takes 4κw from each bohr within the reach.
	var outside, miss float64
	for p, near := range task.Grid.Near(task.Positions(), task.Reach) {
		if !near {
			outside += float64(whole.Density[p]) * task.Grid.DV()
		}
		miss += math.Abs(float64(confined.Density[p]-whole.Density[p])) * task.Grid.DV()
	}
	if rise := confined.Energy - whole.Energy; rise < 0 || rise > outside*task.Grid.MaxKinetic() {
		t.Errorf("cutting %v electrons raises the energy by %v", outside, rise)
	}
	if allowed := 4*math.Sqrt(-2*whole.Homo)*task.Reach*outside + 2*task.Tolerance*float64(task.Electrons); miss > allowed {
		t.Errorf("the density moves by %v electrons, over %v", miss, allowed)
	}
	if !slices.EqualFunc(whole.Levels[:task.Levels()], confined.Levels[:task.Levels()], func(a, b float64) bool { return math.Abs(a-b) < 2e-4 }) {
		t.Errorf("levels %v, want %v", confined.Levels, whole.Levels)
	}
	sharesAddUp(t, task, confined)
}

// The corners of this box lie 25 bohr from the molecule, where its orbital has died.
func TestUntrimmedOrbitalsKeepTheirTails(t *testing.T) {
	pair := structure.Structure{Atoms: []structure.Atom{{Symbol: "H"}, {Symbol: "H", Position: [3]float64{1.2, 0.6, 0.3}}}}
	task := must(testsystem.Task(pair, xc.PW92, 1.2, 28.8))
	task.Tolerance = 1e-2
	for _, task.KeepTails = range []bool{false, true} {
		var stored int
		for _, brick := range must(eigenstates.Solve(t.Context(), task)).States.Bricks {
			stored += len(brick.Values)
		}
		if whole := stored == task.Grid.Points(); whole != task.KeepTails {
			t.Errorf("KeepTails=%v stores %d of %d points", task.KeepTails, stored, task.Grid.Points())
		}
	}
}

// An occupied state lies within reach of the atoms, and a symmetric level is the same on equivalent ones.
func sharesAddUp(t *testing.T, task scf.Task, gs *kohnsham.State) {
	t.Helper()
	c := gs.Character
	for i := range task.Levels() {
		if sum := c.Elements["Si"][i] + c.Elements["H"][i]; math.Abs(sum-1) > 2e-3 {
			t.Errorf("the shares of level %d add up to %v", i, sum)
		}
	}
	var silicon float64
	for a, site := range task.Sites {
		if site.Potential.Element == "Si" {
			silicon += c.Homo[a]
		}
	}
	if want := c.Elements["Si"][task.Levels()-1]; math.Abs(silicon-want) > 0.02 || silicon < 0.5 { // points midway between atoms go to the first
		t.Errorf("the silicon atoms hold %v of the HOMO, and the element %v", silicon, want)
	}
}
