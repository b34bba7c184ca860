package structure

import "math"

// symmetryTolerance, in bohr, forgives coordinates rounded to 0.001 Å.
const symmetryTolerance = 0.005

// EquivalentAxes returns, for each of x, y and z, the axis that stands for it:
// the last axis onto which some symmetry of the structure maps it. Only signed
// permutations of the axes about the centre of the bounding box are tried,
// because only those are also symmetries of a grid.
func (s Structure) EquivalentAxes() [3]int {
	representative := [3]int{0, 1, 2}
	atoms := s.centred()
	index := newCells(atoms, symmetryTolerance)
	for _, permutation := range [][3]int{{0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}} {
		for signs := range 8 {
			if !isSymmetry(index, permutation, signs) {
				continue
			}
			for axis, image := range permutation {
				representative[axis] = max(representative[axis], image)
			}
			break
		}
	}
	return representative
}

// isSymmetry reports whether every atom lands on one of its kind when the axes
// are permuted and those whose bit is set in signs are reversed.
func isSymmetry(index cells, permutation [3]int, signs int) bool {
	for _, atom := range index.atoms {
		var image [3]float64
		for axis, x := range atom.Position {
			image[permutation[axis]] = x * float64(1-2*(signs>>axis&1))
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
