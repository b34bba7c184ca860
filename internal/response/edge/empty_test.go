package edge

import (
	"math"
	"slices"
	"testing"

	"tdsdft/internal/model/localized"
)

// The orbitals are turned towards the LUMO, as cutting their tails does. A state that is merely
// orthogonal to them lies too low by sin² of the angle times its height above them.
func TestEmptyLevelsSurviveRoughOrbitals(t *testing.T) {
	const angle = 0.15
	m := theModel()
	gs, brick := *m.gs, m.gs.States.Bricks[0]
	brick.Values = slices.Clone(brick.Values)
	for p := range brick.Points {
		brick.Values[2*p] = float32(math.Cos(angle)*m.states.Row(0)[p] + math.Sin(angle)*m.states.Row(filled)[p])
		brick.Values[2*p+1] = float32(m.states.Row(1)[p])
	}
	gs.States = &localized.Set{Centres: m.gs.States.Centres, Bricks: []localized.Brick{brick}}
	_, empty := solved(t, &gs, Config{Transitions: 8}).Levels()
	unmended := math.Pow(math.Sin(angle), 2) * (gs.Lumo - m.levels[0])
	if miss := empty[0] - gs.Lumo; math.Abs(miss) > unmended/10 {
		t.Errorf("the LUMO is %.2g from the dense one; orthogonality alone leaves %.2g", miss, unmended)
	}
}
