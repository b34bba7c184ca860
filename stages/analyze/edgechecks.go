package analyze

import (
	"fmt"
	"strings"

	"tdsdft/format"
	"tdsdft/internal/analysis/visible"
	"tdsdft/internal/present/report"
)

// noisyEdge is the relative error of the stronger lines from which it calls for attention.
const noisyEdge = 0.15

func (e *absorptionEdge) findings() []report.Finding {
	var c checks
	e.checkEdge(&c)
	c.ground(format.Propagation{Ground: e.Ground, Batch: e.Batches[0], Localised: true})
	return c
}

// checkEdge judges the lines, but not the ground state behind them.
func (e *absorptionEdge) checkEdge(c *checks) {
	e.checkTransitions(c)
	e.checkScreening(c)
	if e.shifted() {
		c.add(report.Note, "Edge: shifted", "", "%s The spectrum in real time is not.", e.shiftText())
	} else {
		c.add(report.Note, "Edge: not shifted", "To set it beside a measurement, give SCISSOR and EPSILON.", "The lines are those of the functional, which puts the edge of a semiconductor too low.")
	}
	if !e.peaked {
		c.add(report.Note, "Edge: first peak", "Raise EDGE_MAX to find one.", "The absorption has no peak or shoulder up to %.2f eV.", e.Reach*eV)
	}
	if len(e.Axes) < 3 {
		c.add(report.Note, "Edge: axes", "Leave AXES unset for a solution's.", "Strengths, lifetimes and the colour are those of light polarised along %s only.", strings.Join(strings.Split(e.Axes, ""), " and "))
	}
}

func (e *absorptionEdge) checkTransitions(c *checks) {
	const topic = "Edge: transitions"
	remedy := fmt.Sprintf("Give TRANSITIONS=%d to go further; for a molecule, make spectrum NZETA=all is exact.", 2*e.Transitions)
	agreement := fmt.Sprintf("The lines of %d and of %d transitions give the same absorption, within 10%%,", e.Transitions, e.Checked)
	switch {
	case e.ValidTo >= e.Reach:
		c.add(report.Good, topic, "", "%s up to %.2f eV.", agreement, e.ValidTo*eV)
	case e.ValidTo < max(e.first().Energy, e.peak.Energy):
		c.add(report.Warning, topic, remedy, "%s only up to %.2f eV, which is below the first band.", agreement, e.ValidTo*eV)
	default:
		c.add(report.Note, topic, remedy, "%s up to %.2f eV. From there to %.2f eV they are not checked.", agreement, e.ValidTo*eV, e.Reach*eV)
	}
	if threshold := e.threshold(); threshold < e.ValidTo {
		level := report.Note
		if threshold < max(e.first().Energy, e.peak.Energy) {
			level = report.Warning
		}
		c.add(level, "Edge: ionisation", "For that range, use make spectrum NZETA=all ABSORB=6.",
			"The lines are valid only up to the ionisation threshold, %.2f eV. Higher ones mix with states of the box.", threshold*eV)
	}
	if e.validTo < e.trusted() {
		c.add(report.Note, "Edge: line width", "Raise EDGE_MAX, or lower LINEWIDTH.", "Above %.2f eV the curve lacks the wings of higher lines.", e.validTo*eV)
	}
}

func (e *absorptionEdge) checkScreening(c *checks) {
	const topic = "Edge: screening"
	// Each line counts by its strength. The errors of the many faint ones cancel in the curve.
	var strength, err float64
	for _, l := range e.Lines.Lines {
		if l.Energy <= e.Reach {
			strength, err = strength+l.Strength*l.Strength, err+l.Strength*l.Error
		}
	}
	source := "from the scatter of " + counted(len(e.Batches), "batch", "batches")
	if e.Noise == format.NoiseModel {
		source = "as estimated from the one batch"
	}
	switch {
	case e.Noise == format.NoiseNone:
		c.add(report.Good, topic, "", "All the orbitals were propagated, so the strengths have no noise.")
	case e.Noise == format.NoiseUnknown:
		c.add(report.Note, topic, "Give BATCHES=2, or kick along more than one axis.", "This batch tells nothing of its own noise, so the strengths have no error.")
	case err > noisyEdge*strength:
		c.add(report.Warning, topic, "Raise NZETA or BATCHES.", "The noise of the screening makes the stronger lines uncertain by %.0f%%, %s.", 100*err/strength, source)
	case strength > 0:
		c.add(report.Good, topic, "", "The noise of the screening makes the stronger lines uncertain by %.1f%%, %s.", 100*err/strength, source)
	}
}

// shiftText says in a sentence how the lines are shifted.
func (e *absorptionEdge) shiftText() string {
	var ways []string
	if e.Material != "" {
		ways = append(ways, fmt.Sprintf("the scissor of bulk %s, %.2f eV", e.Material, e.Scissor*eV))
	} else if e.Scissor != 0 {
		ways = append(ways, fmt.Sprintf("a scissor of %.3g eV", e.Scissor*eV))
	}
	if e.Epsilon != 0 {
		ways = append(ways, fmt.Sprintf("the attraction of electron and hole with ε = %.3g", e.Epsilon))
	}
	if ways == nil {
		return "The lines are not shifted."
	}
	return "The lines are shifted by " + strings.Join(ways, ", and by ") + "."
}

// mark returns what a title or a number adds if the lines are shifted.
func (e *absorptionEdge) mark() string {
	if e.shifted() {
		return " (shifted)"
	}
	return ""
}

func (e *absorptionEdge) facts() []report.Fact {
	place := func(energy float64) string {
		return fmt.Sprintf("%.3f eV, %.0f nm", energy*eV, visible.Wavelength(energy))
	}
	facts := []report.Fact{{Name: "First line" + e.mark(), Value: fmt.Sprintf("%s, strength %.2g", place(e.first().Energy), e.first().Strength)}}
	if name := "First peak"; e.peaked {
		if e.peak.Shoulder {
			name = "First shoulder"
		}
		facts = append(facts, report.Fact{Name: name + e.mark(), Value: fmt.Sprintf("%s, %.0f L/(mol·cm)", place(e.peak.Energy), e.peakExtinction())})
	}
	return append(facts, report.Fact{Name: "Lines valid to", Value: fmt.Sprintf("%.2f eV", e.validTo*eV)})
}
