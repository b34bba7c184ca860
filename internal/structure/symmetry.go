package structure

import "math"

// symmetryTolerance, in bohr, forgives coordinates rounded to 0.001 Å.
const symmetryTolerance = 0.005

// Operation is a signed permutation of the axes: r′[a] = Sign[a]·r[Axis[a]].
type Operation struct {
	Axis [3]int
	Sign [3]float64
}

// Symmetries returns the operations, the identity first, that map s onto itself
// about the centre of its bounding box. Only signed permutations are tried,
// because only those are also symmetries of a grid.
func (s Structure) Symmetries() []Operation {
	var found []Operation
	index := newCells(s.centred(), symmetryTolerance)
	for _, axes := range [][3]int{{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}} {
		for bits := range 8 {
			operation := Operation{Axis: axes}
			for axis := range axes {
				operation.Sign[axis] = float64(1 - 2*(bits>>axis&1))
			}
			if operation.preserves(index) {
				found = append(found, operation)
			}
		}
	}
	return found
}

// EquivalentAxes returns, for each of x, y and z, the axis that stands for it:
// the last axis onto which one of the Symmetries maps it.
func (s Structure) EquivalentAxes() [3]int {
	var representative [3]int
	for _, operation := range s.Symmetries() {
		for axis, image := range operation.Axis {
			representative[axis] = max(representative[axis], image)
		}
	}
	return representative
}

// preserves reports whether every atom lands on one of its kind.
func (o Operation) preserves(index cells) bool {
	for _, atom := range index.atoms {
		var image [3]float64
		for axis := range image {
			image[axis] = o.Sign[axis] * atom.Position[o.Axis[axis]]
		}
		found := false
		for i := range index.near(image) {
			found = found || index.atoms[i].Symbol == atom.Symbol
		}
		if !found {
			return false
		}
	}
	return true
}

// centred returns the atoms with the centre of their bounding box at the origin.
func (s Structure) centred() []Atom {
	atoms := append([]Atom(nil), s.Atoms...)
	for axis := range 3 {
		low, high := math.Inf(1), math.Inf(-1)
		for _, atom := range atoms {
			low, high = min(low, atom.Position[axis]), max(high, atom.Position[axis])
		}
		for i := range atoms {
			atoms[i].Position[axis] -= (low + high) / 2
		}
	}
	return atoms
}
