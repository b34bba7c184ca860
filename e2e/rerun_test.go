package e2e

import (
	"compress/gzip"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"tdsdft/internal/cli/settings"
)

// formaldimine has no symmetry as it stands here, and two frames.
const formaldimine = `5

C  0.00  0.02  0.00
N  1.27  0.00  0.05
H -0.56  0.94  0.10
H -0.58 -0.90 -0.06
H  1.66  0.93  0.21
5

C  0.00  0.02  0.00
N  1.29  0.00  0.05
H -0.56  0.94  0.10
H -0.58 -0.90 -0.06
H  1.66  0.93  0.21
`

func folderWithMolecule(t *testing.T) string {
	t.Helper()
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "molecule.xyz"), []byte(formaldimine), 0o666); err != nil {
		t.Fatal(err)
	}
	return folder
}

// The steps of a pipeline, a letter each, as the cases below name them.
var pipeline = []struct {
	letter  string
	command []string
}{
	{"g", []string{"tdsdft-ground"}},
	{"o", []string{"tdsdft-project"}},
	{"p", []string{"tdsdft-propagate"}},
	{"r", []string{"tdsdft-rpa"}},
	{"S", []string{"tdsdft-analyze", "run/signal-000.arrow"}},
	{"R", []string{"tdsdft-analyze", "run/rpa-000.arrow"}},
	{"e", []string{"tdsdft-edge", "run/screening-000.h5", "run/signal-000.arrow"}},
	{"E", []string{"tdsdft-analyze", "run/lines.arrow"}},
}

// rerunCase is a run's settings, its steps, and for each change the steps that it
// must rerun. The rules are those of "What a change reruns" in docs/settings.md.
type rerunCase struct {
	name, base, steps string
	changes           map[string]string
}

func rerunCases() []rerunCase {
	const small = "SYS=molecule.xyz FRAME=1 SPACING=0.8 BOX=9.6 SCF_TOLERANCE=0.01 TMAX=0.1 RPA_TMAX=0.05 BATCHES=1 BETA=10 CHEBYSHEV_TOLERANCE=0.01 "
	return []rerunCase{
		{"states", small + "NZETA=2 AXES=z", "goprSR", map[string]string{
			"SYS=SiH4": "goprSR", "FRAME=2": "goprSR", "CHARGE=2": "goprSR", "XC=pbe": "goprSR", "SPACING=0.7": "goprSR", "BOX=11.2": "goprSR",
			"VACUUM=3": "goprSR", "SMEARING=0.01": "goprSR", "SCF_TOLERANCE=0.02": "goprSR", "SYMMETRY=off": "goprSR", "TRIM=off": "goprSR",
			"NZETA=3": "oprSR", "ORBITALS=plain": "oprSR", "SEED=2": "oprSR", "DT=0.004": "prSR", "CLEAN=0.01": "prSR",
			"TMAX=0.12": "pS", "AXES=x": "pS", "LAMBDA=0.9": "pS", "ABSORB=0.5": "pS", "INDUCED=5": "p",
			"RPA_POINTS=3": "rR", "RPA_TMAX=0.06": "rR", "RPA_PROBES=2": "rR", "RPA_TAIL=off": "rR",
			"WINDOW=0.02": "S", "DAMPING=9": "S", "EMAX=20": "S", "DIVERGED=keep": "S", "RPA_WINDOW=0.04": "R", "TARGET=50": "SR",
			// What no result depends on, and what this run does not use.
			"OUT=./run": "", "DEVICE=cpu": "", "THREADS=3": "", "MEMORY=2": "", "CHECKPOINT=5": "", "SCF_ITERATIONS=50": "", "BATCHES=2": "",
			"TARGET_BATCHES=3": "", "GROUND=states": "", "GROUND_NZETA=3": "", "FRAGMENT_BONDS=3": "", "FRAGMENT_TAILS=9": "", "BETA=11": "", "GAMMA=0.01": "",
		}},
		{"paper", small + "PRESET=paper NZETA=2 AXES=z DT=0.004 RPA_POINTS=1", "gopr", map[string]string{
			"GAMMA=0.01": "pr", "BETA=11": "opr", "CHEBYSHEV_TOLERANCE=0.02": "opr", "CLEAN=0.01": "", "FOLD=on": "",
		}},
		{"symmetric", small + "SYS=SiH4 FRAME= NZETA=2", "gop", map[string]string{"FOLD=on": "p"}},
		{"all orbitals", small + "NZETA=all AXES=z EMBEDDED=0.2", "gopr", map[string]string{"SEED=2": "r", "PRESET=paper": "pr"}},
		{"fragments", small + "SYS=SiH4 FRAME= GROUND=fragments GROUND_NZETA=2 FRAGMENT_TAILS=0", "g", map[string]string{
			"GROUND=stochastic": "g", "GROUND_NZETA=3": "g", "FRAGMENT_BONDS=1": "g", "FRAGMENT_TAILS=9": "g", "SEED=2": "g", "BETA=11": "g",
			"EMBEDDED=0.2": "g", "PSEUDO=hard": "g", "SYMMETRY=off": "",
		}},
		{"edge", small + "TRANSITIONS=8 TMAX=2.5 AXES=z", "gopeE", map[string]string{
			"TRANSITIONS=9": "eE", "EDGE_MAX=6": "eE", "SCISSOR=0.5": "eE", "EPSILON=4": "eE", "CUBES=1": "eE", "LINEWIDTH=0.2": "E",
		}},
	}
}

// rerun runs the steps in a folder, and returns those that were not up to date.
func rerun(t *testing.T, folder, steps string, assignments []string) (ran string) {
	t.Helper()
	v, err := settings.Load("", []string{"OUT=run"})
	for _, a := range assignments {
		if err == nil {
			v, err = v.With(a)
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	var flags []string
	for _, s := range settings.For(settings.EveryStage) {
		if text := v.Given(s); text != "" {
			flags = append(flags, "--set", s.Name+"="+text)
		}
	}
	for _, step := range pipeline {
		if !strings.Contains(steps, step.letter) {
			continue
		}
		cmd := exec.Command(step.command[0], slices.Concat(flags, step.command[1:])...)
		cmd.Dir = folder
		out, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("%s: %v\n%s", cmd, err, out)
		}
		if !strings.Contains(string(out), "up to date") {
			ran += step.letter
		}
	}
	return ran
}

func TestEachSettingRerunsExactlyItsStages(t *testing.T) {
	for _, c := range rerunCases() {
		base := folderWithMolecule(t)
		copyHardHydrogen(t, filepath.Join(base, "hard"))
		if ran := rerun(t, base, c.steps, strings.Fields(c.base)); ran != c.steps {
			t.Fatalf("%s: a first run ran only %q", c.name, ran)
		}
		for change, want := range c.changes {
			t.Run(c.name+" "+change, func(t *testing.T) {
				t.Parallel()
				folder := t.TempDir()
				if err := os.CopyFS(folder, os.DirFS(base)); err != nil {
					t.Fatal(err)
				}
				if ran := rerun(t, folder, c.steps, append(strings.Fields(c.base), change)); ran != want {
					t.Errorf("reran %q, want %q", ran, want)
				}
			})
		}
	}
}

func TestEverySettingHasARerunCase(t *testing.T) {
	// CPI only says how to read a file, whose content is then the input, as with PSEUDO.
	tried := map[string]bool{settings.CPI.Name: true}
	for _, c := range rerunCases() {
		for change := range c.changes {
			name, _, _ := strings.Cut(change, "=")
			tried[name] = true
		}
	}
	for _, s := range settings.For(settings.EveryStage) {
		if !tried[s.Name] {
			t.Errorf("add %s to rerunCases, with the steps that changing it must rerun", s.Name)
		}
	}
}

// copyHardHydrogen makes a folder for PSEUDO, with a hydrogen that SiH4 does not get by default.
func copyHardHydrogen(t *testing.T, folder string) {
	t.Helper()
	packed, err := os.Open("../internal/model/pseudofile/embedded/lda/H.upf.gz")
	if err != nil {
		t.Fatal(err)
	}
	defer packed.Close()
	unpacked, err := gzip.NewReader(packed)
	if err != nil {
		t.Fatal(err)
	}
	text, err := io.ReadAll(unpacked)
	if err = errors.Join(err, os.Mkdir(folder, 0o777), os.WriteFile(filepath.Join(folder, "H.upf"), text, 0o666)); err != nil {
		t.Fatal(err)
	}
}
