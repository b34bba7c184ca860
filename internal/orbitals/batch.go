// Package orbitals draws the batches of orbitals that stand in for the
// occupied states.
package orbitals

// Batch is a set of orbitals ξ_j for which the mean of Weight·Σ_j |ξ_j⟩⟨ξ_j|
// is the projector on the occupied states.
type Batch struct {
	Count  int
	Weight float64
	Blocks [][]float32 // in the host layout of package device; unused lanes are zero
}
