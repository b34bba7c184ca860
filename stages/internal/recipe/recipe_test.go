package recipe

import (
	"bytes"
	"errors"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"tdsdft/internal/base/units"
	"tdsdft/internal/cli/settings"
	"tdsdft/internal/system/geomfile"
	"tdsdft/internal/system/structure"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func ground(line string) (settings.Values, *Ground) {
	v := must(settings.Load("", strings.Fields(line)))
	return v, must(NewGround(v))
}

// The expected values in this file are the rules that docs/settings.md states.

func TestOrbitalsAndBatches(t *testing.T) {
	for line, want := range map[string]string{
		"SYS=Si5H12":                                 "1 × all 16 orbitals",
		"SYS=Si5H12 BATCHES=4 NZETA=20":              "1 × all 16 orbitals",
		"SYS=Si5H12 NZETA=4":                         "2 × 4 coloured orbitals",
		"SYS=SiH4 PRESET=paper":                      "2 × 16 plain orbitals",
		"SYS=SiH4 PRESET=paper NZETA=all":            "1 × all 4 orbitals",
		"SYS=SiH4 GROUND=stochastic BATCHES=3":       "3 × 16 plain orbitals",
		"SYS=Si35H36":                                "1 × all 88 orbitals",
		"SYS=Si35H36 SYMMETRY=off":                   "1 × 32 coloured orbitals (more if a pilot asks for them)",
		"SYS=Si705H300":                              "1 × 32 coloured orbitals (more if a pilot asks for them)",
		"SYS=Si705H300 FOLD=on":                      "2 × 32 coloured orbitals (more if a pilot asks for them)",
		"SYS=Si705H300 NZETA=16":                     "2 × 16 coloured orbitals",
		"SYS=Si35H36 PRESET=paper ORBITALS=coloured": "2 × 16 coloured orbitals",
	} {
		v, g := ground(line)
		o := must(NewOrbitals(v, g.System))
		p := must(NewPropagation(v, g.System))
		o = p.Orbitals(o, g.System)
		if got := o.Describe(p.Batches(v, o, g.System)); got != want {
			t.Errorf("%s: %s, want %s", line, got, want)
		}
	}
}

func TestAutoChoosesTheMethodBySize(t *testing.T) {
	for line, want := range map[string]string{"SYS=Si705H300 PRESET=paper": "states", "SYS=Si1947H604": "states", "SYS=Si1947H604 SYMMETRY=off EMBEDDED=0.2": "fragments"} {
		if _, g := ground(line); g.Method.Name != want {
			t.Errorf("%s: %s, want %s", line, g.Method.Name, want)
		}
	}
}

func TestFragmentTailsAreNoneOrLongEnough(t *testing.T) {
	const system = "SYS=Si35H36 SPACING=0.6 GROUND=fragments FRAGMENT_TAILS="
	if v, g := ground(system + "0"); must(NewOrbitals(v, g.System)).Kind != Plain {
		t.Error("without localised orbitals, the batches are not plain")
	}
	if _, err := NewGround(must(settings.Load("", strings.Fields(system+"2")))); err == nil || !strings.Contains(err.Error(), "at least 6 bohr") {
		t.Errorf("tails of 2 bohr gave %v", err)
	}
}

func TestBoxSides(t *testing.T) {
	const extent = 2 * 1.48 / 1.7320508 / units.AngstromPerBohr // of SiH4
	for line, least := range map[string]float64{
		"SYS=SiH4": smallestBox, "SYS=SiH4 ABSORB=3": smallestBox + 6, "SYS=SiH4 VACUUM=4 SPACING=0.6": extent + 8, "SYS=SiH4 BOX=20 ABSORB=3": 20,
	} {
		// Transform lengths lie less than a fifth apart.
		if _, g := ground(line); float64(g.Grid.N[0])*g.Grid.H < least-1e-9 || float64(g.Grid.N[0])*g.Grid.H > 1.2*least {
			t.Errorf("%s: %v points at %g, want a side just over %g", line, g.Grid.N, g.Grid.H, least)
		}
	}
}

func TestEqualAxesAreKickedOnce(t *testing.T) {
	_, g := ground("SYS=SiH4")
	rod := g.System
	rod.Structure = structure.Structure{Atoms: []structure.Atom{{Symbol: "H"}, {Symbol: "H", Position: [3]float64{0, 0, 1.4}}}}
	for _, c := range []struct {
		system System
		axes   string
		kicked []int
		stands map[string]string
	}{
		{g.System, "xyz", []int{2}, map[string]string{"x": "z", "y": "z", "z": "z"}},
		{g.System, "x", []int{0}, map[string]string{"x": "x"}},
		{rod, "xyz", []int{1, 2}, map[string]string{"x": "y", "y": "y", "z": "z"}},
	} {
		p := must(NewPropagation(must(settings.Load("", []string{"AXES=" + c.axes})), c.system))
		if !slices.Equal(p.Kicked, c.kicked) || !maps.Equal(p.Axes, c.stands) {
			t.Errorf("AXES=%s: kicks %v for %v", c.axes, p.Kicked, p.Axes)
		}
	}
}

func TestPaperStepsAreThePublishedOnes(t *testing.T) {
	v, g := ground("SYS=Si35H36 PRESET=paper")
	p, r := must(NewPropagation(v, g.System)), must(NewRPA(v, g.System, must(NewOrbitals(v, g.System))))
	// arXiv:1410.6133: steps of 0.0012 fs for 7.5 fs, and for 1.5 fs at each of 20 points.
	if math.Abs(p.Step*units.FsPerAU-0.0012) > 1e-12 || p.Steps != 6250 || r.Steps != 1250 || r.Points != 20 || r.Fresh == nil {
		t.Errorf("%v; %v", p, r)
	}
}

func TestGapWarnings(t *testing.T) {
	var defaults settings.Values
	for eV, want := range map[float64]string{0.1: "closed-shell", 1: "raise BETA to 98", 4: ""} {
		if got := FilterWarning(defaults, eV/units.EVPerHartree); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("gap of %g eV: %q, want %q", eV, got, want)
		}
	}
}

// The gaps are those of docs/edge.md: 1.70 eV measured, less 0.33 in LDA and 0.61 in PBE.
func TestScissorOfAMaterial(t *testing.T) {
	dot := filepath.Join(t.TempDir(), "CdSe.xyz")
	if err := os.WriteFile(dot, []byte("2\n\nCd 0 0 0\nSe 0 0 2.4\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	for xc, want := range map[string]float64{"lda": 1.37, "pbe": 1.09} {
		v, g := ground("SCISSOR=CdSe XC=" + xc + " SYS=" + dot)
		if got := must(NewEdge(v, g.System, g.Inputs())).Scissor * units.EVPerHartree; math.Abs(got-want) > 1e-9 {
			t.Errorf("%s: %g eV, want %g", xc, got, want)
		}
		if _, err := NewEdge(v, g.System, map[string]string{potentialsInput: "other"}); err == nil || !strings.Contains(err.Error(), "this run has others") {
			t.Errorf("other pseudopotentials gave %v", err)
		}
	}
}

// Confined states would widen a compound dot's gap by tenths of an eV.
func TestOnlyLargeSiliconIsConfined(t *testing.T) {
	dot, path := must(structure.Build("CdSe", 87)), filepath.Join(t.TempDir(), "dot.xyz")
	var text bytes.Buffer
	if err := errors.Join(geomfile.WriteXYZ(&text, dot, ""), os.WriteFile(path, text.Bytes(), 0o666)); err != nil {
		t.Fatal(err)
	}
	for line, want := range map[string]float64{"SYS=Si353H196": 7, "SYS=Si353H196 VACUUM=9": 10, "SYS=" + path: 0} {
		if _, g := ground(line); g.Subject.Reach != want || g.Levels() < 512 {
			t.Errorf("%s: %d states reach %g bohr, want %g", line, g.Levels(), g.Subject.Reach, want)
		}
	}
}
