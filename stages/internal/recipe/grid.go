package recipe

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"tdsdft/internal/base/fault"
	"tdsdft/internal/cli/settings"
	"tdsdft/internal/model/grid"
	"tdsdft/internal/system/structure"
)

// Extent is how a ground state's grid was asked for.
type Extent struct {
	Spacing float64 `setting:"SPACING"`
	Box     float64 `setting:"BOX,omitzero"`
	Vacuum  float64 `setting:"VACUUM,omitzero"` // 0 without a Box stands for the default rule
}

// Respell names the default rule.
func (e Extent) Respell(listed map[string]string) {
	if e.Box == 0 && e.Vacuum == 0 {
		listed[settings.Vacuum.Name] = "auto"
	}
}

func (g *Ground) chooseGrid(v settings.Values) (err error) {
	const roughFrom = 1.25 // times the spacing that the pseudopotentials ask for
	g.Extent = Extent{settings.Spacing.Or(v, g.Potentials.Spacing), settings.Box.Get(v), settings.Vacuum.Get(v)}
	if g.Extent.Spacing > roughFrom*g.Potentials.Spacing {
		g.Warnings = append(g.Warnings, fmt.Sprintf("SPACING=%g is much coarser than the %g bohr that these elements need: "+
			"the results will be rough", g.Extent.Spacing, g.Potentials.Spacing))
	}
	positions := g.Structure.Positions()
	if g.Extent.Box > 0 {
		g.Grid, err = grid.Cube(positions, g.Extent.Spacing, g.Extent.Box)
		return gridRemedy(err, g.Extent)
	}
	vacuum := g.vacuum()
	if g.Extent.Vacuum == 0 {
		box := smallestBox
		if g.Alkali() {
			box = smallestAlkaliBox
		}
		positions = widened(positions, box-2*vacuum)
	}
	g.Absorber = new(settings.Absorb.Get(v))
	g.Grid, err = grid.Around(positions, g.Extent.Spacing, vacuum+*g.Absorber)
	return gridRemedy(err, g.Extent)
}

// vacuum returns the room that the states have around the atoms, in bohr.
//
// A state at the level ε decays as exp(−r√(2|ε|)). The default suits a HOMO like
// that of a silicon crystal, and widens for the looser electrons of a metal,
// which its atoms' last level tells, and of an anion.
func (g *Ground) vacuum() float64 {
	const (
		siliconHomo = -0.2 // hartree
		anionExtra  = 3    // bohr
		alkaliExtra = 2    // bohr, for a plasmon that lifts electrons almost to the vacuum level
	)
	if g.Extent.Vacuum > 0 {
		return g.Extent.Vacuum
	}
	if g.Extent.Box > 0 {
		lo, hi := structure.Corners(g.Structure.Positions())
		return (g.Extent.Box - max(hi[0]-lo[0], hi[1]-lo[1], hi[2]-lo[2])) / 2
	}
	vacuum := defaultVacuum
	if g.Structure.Bonding() == structure.Metallic {
		for _, p := range g.Potentials.Potentials {
			vacuum = max(vacuum, math.Round(defaultVacuum*math.Sqrt(siliconHomo/min(p.HighestLevel(), siliconHomo/4))))
		}
	}
	if g.Alkali() {
		vacuum += alkaliExtra
	}
	if g.Charge < 0 {
		vacuum += anionExtra
	}
	return vacuum
}

// reach returns how far from the atoms the states of a large silicon crystal are kept,
// which spares half of its box. A smaller one keeps it all: more of its states lie at the
// surface, and cutting them off makes it absorb a little below the gap.
//
// So does any other material. Cutting a state off mixes in a little of the deep ones, which
// the filter then amplifies: that widens the gap of Cd16Se13Cl6 by 0.24 eV.
func (g *Ground) reach() float64 {
	const compactFrom, beyondVacuum = 512, 1 // occupied states; bohr
	other := slices.ContainsFunc(g.Structure.Elements(), func(e string) bool { return e != "Si" && e != "H" })
	if other || g.Levels() < compactFrom {
		return 0
	}
	return max(g.vacuum(), defaultVacuum) + beyondVacuum
}

// gridRemedy names the settings that would mend a grid that cannot be made.
func gridRemedy(err error, e Extent) error {
	if small, ok := errors.AsType[grid.SmallBoxError](err); ok {
		return fault.Inputf("BOX=%g cannot hold a structure %.1f bohr across: set BOX to %.0f or more, or leave it unset",
			e.Box, small.Structure, math.Ceil(small.Structure+2*defaultVacuum))
	}
	if long, ok := errors.AsType[grid.LongSideError](err); ok {
		return fault.Inputf("a side of %.4g bohr at SPACING=%g takes %.0f points, and the limit is %d: raise SPACING, lower BOX or VACUUM, or look for a stray atom",
			long.Side, e.Spacing, long.Points, grid.MaxLength)
	}
	return err
}

// widened returns the corners of the positions' bounding box, with each side at least so long.
func widened(positions [][3]float64, side float64) [][3]float64 {
	lo, hi := structure.Corners(positions)
	for a := range 3 {
		extra := max(0, side-(hi[a]-lo[a])) / 2
		lo[a], hi[a] = lo[a]-extra, hi[a]+extra
	}
	return [][3]float64{lo, hi}
}
