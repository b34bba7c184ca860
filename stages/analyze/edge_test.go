package analyze

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"tdsdft/format"
	"tdsdft/internal/cli/settings"
	"tdsdft/internal/present/report"
)

// twoLines are a band of strength 0.2 at 2.5 eV, and a dark line below it.
func twoLines() *format.Lines {
	line := func(energy, strength float64, hole int) format.Line {
		return format.Line{Energy: energy / eV, Strength: strength, Error: strength / 20, Along: [3]float64{strength, strength, strength},
			Leading: []format.Transition{{Hole: hole, Weight: 0.9}}, Hole: []float64{0.75}, Electron: []float64{0.25}}
	}
	return &format.Lines{
		Header: format.Header{Settings: map[string]string{"SEED": "1"}}, Ground: ground(), Batches: []format.Batch{propagation(0, 16, 1).Batch},
		Axes: "xyz", Noise: format.NoiseModel, Transitions: 40, Checked: 20, Reach: 3.2 / eV, ListedTo: 3.6 / eV, ValidTo: 3 / eV,
		Occupied: []float64{-6 / eV, -6.2 / eV}, Empty: []float64{-3.8 / eV}, Contributions: []format.Transition{{Hole: 1, Weight: 0.2}},
		Regions: []string{"surface"}, Lines: []format.Line{line(2.2, 0, 0), line(2.5, 0.2, 1)},
	}
}

// A unit of oscillator strength has the area πe²h/(m c·4πε₀) = 1.0976 Å²·eV, and 1 Å² is an
// extinction of 26,154 L/(mol·cm). The lifetime is 1.4992 λ²/f, in s for λ in cm.
func TestEdgeHasTheTextbookUnits(t *testing.T) {
	lines := twoLines()
	lines.Lines = append(lines.Lines, format.Line{Energy: 2.5 / eV, Error: 0.01, Hole: []float64{0}, Electron: []float64{0}}) // dark, so its error must not count
	o := run(t, save(t, format.WriteLines, lines), "--linewidth", "0.05")
	curve, summary := o.csv("edge.csv"), o.json("edge.json")
	energies, top := curve["energy_eV"], floats.MaxIdx(curve["sigma_A2"])
	height := 0.2 * 1.0976 / (0.05 * math.Sqrt(2*math.Pi))
	o.near("area", floats.Sum(curve["sigma_A2"])*(energies[1]-energies[0]), 0.2*1.0976, 1e-4)
	o.near("extinction", curve["extinction_per_M_cm"][top]/height, 26154, 3)
	o.near("wavelength", curve["wavelength_nm"][top], 1239.842/2.5, 0.01)
	o.near("error", curve["sigma_err_A2"][top], height/20, 1e-4)
	for key, want := range map[string]float64{"first_line_eV": 2.2, "first_peak_eV": 2.5, "valid_to_eV": 3} {
		o.near(key, summary[key], want, 1e-4)
	}
	if rows := strings.Split(string(o.read("lines.csv")), "\n"); !strings.Contains(rows[2], ",HOMO-1->LUMO 90%,0.2,0.2,0.2,18.43") {
		t.Errorf("the bright line is %s", rows[2])
	}
}

func TestLinesAreValidOnlyWhileBound(t *testing.T) {
	for charge, want := range map[int]float64{0: 2.4, -1: 3} {
		lines := twoLines()
		lines.Occupied[0], lines.Scissor, lines.Ground.Charge = -2/eV, 0.4/eV, charge
		o := run(t, save(t, format.WriteLines, lines))
		o.near("valid_to_eV", o.json("edge.json")["valid_to_eV"], want, 1e-4)
	}
}

func TestEveryFindingOfTheEdgeFires(t *testing.T) {
	type lines = format.Lines
	for _, c := range []struct {
		level  report.Level
		words  string
		change func(*lines)
	}{
		{report.Good, "within 10%, up to 3.20 eV", func(l *lines) { l.ValidTo = l.Reach }},
		{report.Note, "From there to 3.20 eV they are not checked", func(*lines) {}},
		{report.Warning, "only up to 2.30 eV, which is below the first band", func(l *lines) { l.ValidTo = 2.3 / eV }},
		{report.Note, "Above 2.90 eV the curve lacks the wings", func(l *lines) { l.ListedTo = l.Reach }},
		{report.Note, "only up to the ionisation threshold, 2.80 eV", func(l *lines) { l.Occupied[0] = -2.8 / eV }},
		{report.Warning, "only up to the ionisation threshold, 2.40 eV", func(l *lines) { l.Occupied[0] = -2.4 / eV }},
		{report.Good, "have no noise", func(l *lines) { l.Noise = format.NoiseNone }},
		{report.Note, "tells nothing of its own noise", func(l *lines) { l.Noise = format.NoiseUnknown }},
		{report.Good, "uncertain by 5.0%, as estimated from the one batch", func(*lines) {}},
		{report.Warning, "uncertain by 25%, from the scatter", func(l *lines) { l.Noise, l.Lines[1].Error = format.NoiseBatches, 0.05 }},
		{report.Note, "puts the edge of a semiconductor too low", func(*lines) {}},
		{report.Note, "scissor of bulk CdSe, 1.10 eV, and by the attraction", func(l *lines) { l.Scissor, l.Material, l.Epsilon = 1.1/eV, "CdSe", 5 }},
		{report.Note, "no peak or shoulder", func(l *lines) { l.Lines = l.Lines[:1] }},
		{report.Note, "polarised along x and z only", func(l *lines) { l.Axes = "xz" }},
	} {
		changed := twoLines()
		c.change(changed)
		e, err := readEdge(settings.Values{}, save(t, format.WriteLines, changed)[0])
		if err != nil {
			t.Fatal(err)
		}
		if found := e.findings(); !slices.ContainsFunc(found, func(f report.Finding) bool { return f.Level == c.level && strings.Contains(f.Text, c.words) }) {
			t.Errorf("no %s %q among %v", c.level, c.words, found)
		}
	}
}

func TestCompareOverlaysEdgesWithAMeasurement(t *testing.T) {
	folder, table := run(t, save(t, format.WriteSignal, signal(0, 1))).folder, filepath.Join(t.TempDir(), "measured.csv")
	if err := format.WriteLines(filepath.Join(folder, "lines.arrow"), twoLines()); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(table, []byte("Wavelength (nm),Absorbance\n400,0.1\n450,0.2\n500,0.9\n550,0.2\n600,0\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	o := run(t, []string{folder, table}, "--compare")
	if !strings.Contains(string(o.read("edge-comparison.svg")), "measured") {
		t.Error("the edges' plot lacks the measurement")
	}
}
