// Package localized turns occupied eigenstates into orthonormal orbitals that
// each sit on one bond, and stores them sparsely.
package localized

// Set is an orthonormal basis w_i of the occupied space, so that the projector
// on it is P = Σ_i |w_i⟩⟨w_i|. The grid is cut into disjoint bricks, and each
// brick keeps only the orbitals that have weight in it.
type Set struct {
	Centres [][3]float64 // ⟨w_i|r|w_i⟩, one for each orbital
	Bricks  []Brick
}

// Brick is a dense piece of a Set.
type Brick struct {
	Points   []int32   // grid points, ascending
	Orbitals []int32   // the orbitals kept here, ascending
	Values   []float32 // w_Orbitals[i](Points[p]) at p·len(Orbitals) + i
}

// Count returns the number of orbitals.
func (s *Set) Count() int { return len(s.Centres) }
