package analyze

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"tdsdft/format"
	"tdsdft/internal/analysis/visible"
	"tdsdft/internal/base/fault"
	"tdsdft/internal/base/units"
	"tdsdft/internal/cli/command"
	"tdsdft/internal/cli/settings"
	"tdsdft/internal/present/report"
)

const (
	squareAngstrom = units.AngstromPerBohr * units.AngstromPerBohr
	// wing is how many widths a line's curve reaches to either side, as far as it matters.
	wing = 3
)

// absorptionEdge is the lines with their curve.
type absorptionEdge struct {
	*format.Lines
	curve    visible.Curve
	energies []float64 // of the curve's samples, in eV
	validTo  float64   // of the curve: trusted, or lower if the lines are so wide that unlisted ones would show
	peak     visible.Peak
	peaked   bool
}

func makeEdge(call *command.Call, paths []string) (*product, error) {
	if len(paths) > 1 {
		return nil, fault.Inputf("%s and %s both hold lines: analyse them apart, then overlay the runs with --compare", paths[0], paths[1])
	}
	e, err := readEdge(call.Settings, paths[0])
	if err != nil {
		return nil, err
	}
	p := &product{findings: e.findings(), facts: e.facts()}
	p.add("lines.csv", e.writeLines)
	p.addCSV("edge.csv", e.columns())
	p.addFigure("edge", e.figure())
	p.add("edge.html", e.page(p).Write)
	p.addJSON("edge.json", e.summary(p.findings))
	return p, nil
}

func readEdge(v settings.Values, path string) (*absorptionEdge, error) {
	lines, err := format.ReadLines(path)
	if err != nil {
		return nil, err
	}
	width := settings.LineWidth.Get(v) / eV
	e := &absorptionEdge{Lines: lines, curve: visible.Curve{Width: width}}
	for _, l := range lines.Lines {
		e.curve.Lines = append(e.curve.Lines, visible.Line{Energy: l.Energy, Strength: l.Strength})
	}
	first := e.first().Energy
	top, step := max(lines.Reach, (first+lines.ListedTo)/2), min(0.005, width*eV/4)
	for k := max(1, int((first-max(0.5/eV, 2*wing*width))*eV/step)); float64(k-1)*step < top*eV; k++ {
		e.energies = append(e.energies, math.Round(float64(k)*step*1e6)/1e6)
	}
	e.validTo = max(0, min(e.trusted(), lines.ListedTo-wing*width))
	e.peak, e.peaked = e.curve.FirstPeak(top)
	return e, nil
}

func (e *absorptionEdge) first() format.Line { return e.Lines.Lines[0] }

// threshold returns the energy from which an electron can leave. Lines above it mix with
// states of the box. An anion's own charge holds its electrons in beyond that.
func (e *absorptionEdge) threshold() float64 {
	if e.Ground.Charge < 0 {
		return math.Inf(1)
	}
	return e.Scissor - e.Occupied[0]
}

// trusted returns the energy up to which the lines are both checked and bound.
func (e *absorptionEdge) trusted() float64 { return min(e.ValidTo, e.threshold()) }

func (e *absorptionEdge) shifted() bool { return e.Scissor != 0 || e.Epsilon != 0 }

// sample returns a curve in Å² at the energies.
func (e *absorptionEdge) sample(c visible.Curve) []float64 {
	return column(len(e.energies), func(k int) float64 { return c.At(e.energies[k]/eV) * squareAngstrom })
}

// errors returns those of the curve's samples. The curve is as uncertain as the lines
// that make it, each counted by its strength: the errors of the many faint ones cancel.
func (e *absorptionEdge) errors() []float64 {
	weighted := func(of func(format.Line) float64) []float64 {
		c := visible.Curve{Width: e.curve.Width}
		for _, l := range e.Lines.Lines {
			c.Lines = append(c.Lines, visible.Line{Energy: l.Energy, Strength: l.Strength * of(l)})
		}
		return e.sample(c)
	}
	sigma, errors, strengths := e.sample(e.curve), weighted(func(l format.Line) float64 { return l.Error }), weighted(func(l format.Line) float64 { return l.Strength })
	return column(len(sigma), func(k int) float64 { return sigma[k] * errors[k] / max(strengths[k], math.SmallestNonzeroFloat64) })
}

// band returns the errors of the curve, or nil if there are none to draw.
func (e *absorptionEdge) band() []float64 {
	if e.Noise == format.NoiseNone || e.Noise == format.NoiseUnknown {
		return nil
	}
	return e.errors()
}

func flag(set bool) float64 {
	if set {
		return 1
	}
	return 0
}

func (e *absorptionEdge) columns() []format.Column {
	n, sigma, errors := len(e.energies), e.sample(e.curve), e.errors()
	return []format.Column{
		{Name: columnEnergy, Values: e.energies},
		{Name: "wavelength_nm", Values: column(n, func(k int) float64 { return visible.Wavelength(e.energies[k] / eV) })},
		{Name: columnSigma, Values: sigma},
		{Name: "extinction_per_M_cm", Values: column(n, func(k int) float64 { return sigma[k] * visible.ExtinctionPerA2 })},
		{Name: columnSigmaError, Values: column(n, func(k int) float64 { return orNaN(e.Noise != format.NoiseUnknown, errors[k]) })},
		{Name: "valid", Values: column(n, func(k int) float64 { return flag(e.energies[k] <= e.validTo*eV) })},
		{Name: "shifted", Values: slices.Repeat([]float64{flag(e.shifted())}, n)},
	}
}

// lifetime returns a line's in ns, or NaN for one that does not radiate.
func lifetime(l format.Line) float64 {
	return orNaN(l.Strength > 0, visible.Line{Energy: l.Energy, Strength: l.Strength}.Lifetime()*fs/1e6)
}

func (e *absorptionEdge) writeLines(w io.Writer) error {
	rows := [][]string{{"line", columnEnergy, "wavelength_nm", "strength", "strength_err", "transitions", "strength_x", "strength_y", "strength_z", "lifetime_ns"}}
	for _, region := range e.Regions {
		rows[0] = append(rows[0], "hole_"+region, "electron_"+region)
	}
	rows[0] = append(rows[0], "valid", "shifted")
	for n, l := range e.Lines.Lines {
		row := []string{strconv.Itoa(n + 1), cell(l.Energy * eV), cell(visible.Wavelength(l.Energy)), cell(l.Strength), cell(l.Error), leading(l),
			cell(l.Along[0]), cell(l.Along[1]), cell(l.Along[2]), cell(lifetime(l))}
		for r := range e.Regions {
			row = append(row, fmt.Sprintf("%.4f", l.Hole[r]), fmt.Sprintf("%.4f", l.Electron[r]))
		}
		rows = append(rows, append(row, cell(flag(l.Energy <= e.trusted())), cell(flag(e.shifted()))))
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// transitionName writes one as in "HOMO-2->LUMO+1".
func transitionName(t format.Transition) string {
	return strings.TrimSuffix(fmt.Sprintf("HOMO-%d", t.Hole), "-0") + "->" + strings.TrimSuffix(fmt.Sprintf("LUMO+%d", t.Electron), "+0")
}

// leading names the heaviest transition of a line, and the others that weigh 5% or more.
func leading(l format.Line) string {
	var parts []string
	for k, t := range l.Leading {
		if k == 0 || t.Weight >= 0.05 {
			parts = append(parts, fmt.Sprintf("%s %.0f%%", transitionName(t), 100*t.Weight))
		}
	}
	return strings.Join(parts, "; ")
}

// edgeSummary is edge.json.
type edgeSummary struct {
	Formula       string   `json:"formula"`
	Electrons     int      `json:"electrons"`
	FirstLine     float64  `json:"first_line_eV"`
	FirstStrength float64  `json:"first_line_strength"`
	FirstPeak     nullable `json:"first_peak_eV"`
	PeakNM        nullable `json:"first_peak_nm"`
	PeakHeight    nullable `json:"first_peak_extinction_per_M_cm"`
	Shoulder      bool     `json:"first_peak_is_shoulder"`
	ValidTo       float64  `json:"valid_to_eV"`
	Reach         float64  `json:"reach_eV"`
	Gap           float64  `json:"kohn_sham_gap_eV"`
	LineWidth     float64  `json:"linewidth_eV"`
	Lines         int      `json:"lines"`
	Transitions   int      `json:"transitions"`
	Checked       int      `json:"checked_transitions"`
	Occupied      int      `json:"occupied_states"`
	Empty         int      `json:"empty_states"`
	Axes          string   `json:"axes"`
	Batches       int      `json:"batches"`
	Noise         string   `json:"errors_from"`
	Shifted       bool     `json:"shifted"`
	Scissor       float64  `json:"scissor_eV"`
	Epsilon       nullable `json:"epsilon"`
	Colour        string   `json:"colour"`
	Warnings      []string `json:"warnings"`
}

func (e *absorptionEdge) peakExtinction() float64 {
	return e.curve.At(e.peak.Energy) * squareAngstrom * visible.ExtinctionPerA2
}

func (e *absorptionEdge) summary(findings []report.Finding) edgeSummary {
	ifPeaked := func(x float64) nullable { return nullable(orNaN(e.peaked, x)) }
	colour, _ := e.colour()
	s := edgeSummary{
		Formula: e.Ground.Formula, Electrons: e.Ground.Electrons, FirstLine: e.first().Energy * eV, FirstStrength: e.first().Strength,
		FirstPeak: ifPeaked(e.peak.Energy * eV), PeakNM: ifPeaked(visible.Wavelength(e.peak.Energy)), PeakHeight: ifPeaked(e.peakExtinction()), Shoulder: e.peak.Shoulder,
		ValidTo: e.validTo * eV, Reach: e.Reach * eV, Gap: (e.Empty[0] - e.Occupied[0]) * eV, LineWidth: math.Round(e.curve.Width*eV*1e9) / 1e9,
		Lines: len(e.Lines.Lines), Transitions: e.Transitions, Checked: e.Checked, Occupied: len(e.Occupied), Empty: len(e.Empty),
		Axes: e.Axes, Batches: len(e.Batches), Noise: string(e.Noise),
		Shifted: e.shifted(), Scissor: e.Scissor * eV, Epsilon: nullable(orNaN(e.Epsilon != 0, e.Epsilon)), Colour: colour.String(), Warnings: []string{},
	}
	for _, f := range findings {
		if f.Level == report.Warning {
			s.Warnings = append(s.Warnings, f.String())
		}
	}
	return s
}
