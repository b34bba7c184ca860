package scf

import (
	"context"
	"math"

	"tdsdft/internal/blas"
	"tdsdft/internal/device"
	"tdsdft/internal/grid"
	"tdsdft/internal/hamiltonian"
	"tdsdft/internal/parallel"
	"tdsdft/internal/random"
)

const (
	width    = device.Width // real vectors in a block
	tileRows = 1024         // points in one matrix product, and so in one single-precision sum
	// sumGroups is how many partial sums a product over all points is made of.
	sumGroups = 32
)

// Subspace returns the grid points at which States keeps its vectors, and how
// many vectors it keeps. They take four bytes a point each.
//
// A small system keeps the whole box, as its empty states are diffuse. A large
// one drops the points far from every atom, which are half of its box.
func Subspace(g grid.Grid, positions [][3]float64, electrons int) (points []int32, vectors int) {
	const (
		compactFrom = 256 // occupied states
		reach       = 7.0 // bohr; the density there is 1e-6 of its peak
	)
	occupied := electrons / 2
	near := make([]bool, g.Points())
	for _, r := range positions {
		g.Sphere(r, reach, func(p int, _ [3]float64, _ float64) { near[p] = true })
	}
	for p := range near {
		if near[p] || occupied < compactFrom {
			points = append(points, int32(p))
		}
	}
	return points, (occupied + max(8, occupied/50) + width - 1) / width * width
}

// subspace holds Ritz vectors as columns, with a row for each point kept.
type subspace struct {
	*system
	points  []int32
	vectors blas.Matrix[float32]
	levels  []float64
}

func newSubspace(s *system) *subspace {
	var positions [][3]float64
	for _, site := range s.Sites {
		positions = append(positions, site.Position)
	}
	points, count := Subspace(s.Grid, positions, s.Electrons)
	return &subspace{system: s, points: points, vectors: blas.New[float32](len(points), count)}
}

func (s *subspace) eachTile(do func(worker, lo, hi int)) { s.Pool.Ranges(len(s.points), tileRows, do) }

// randomise fills the vectors with noise that lies where the atoms are.
func (s *subspace) randomise() {
	s.eachTile(func(_, lo, hi int) {
		rng := random.Stream(0, random.Guess, 1, lo)
		for i := lo; i < hi; i++ {
			envelope, row := float32(math.Sqrt(max(0, float64(s.ions.Guess[s.points[i]]))+1e-6)), s.vectors.Row(i)
			for j := range row {
				row[j] = envelope * (rng.Float32() - 0.5)
			}
		}
	})
}

// upload puts width columns in a block, with zeros at the points not kept.
func (s *subspace) upload(dst device.Block, columns blas.Matrix[float32]) {
	if len(s.points) < s.Grid.Points() {
		s.Pool.Ranges(len(s.host), 1<<18, func(_, lo, hi int) { clear(s.host[lo:hi]) })
	}
	s.eachTile(func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			copy(s.host[int(s.points[i])*width:], columns.Row(i))
		}
	})
	s.dev.WriteBlock(dst, s.host)
}

func (s *subspace) download(columns blas.Matrix[float32], src device.Block) {
	s.dev.ReadBlock(s.host, src)
	s.eachTile(func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			copy(columns.Row(i), s.host[int(s.points[i])*width:])
		}
	})
}

// iterate filters the vectors, then rotates them to the Ritz vectors of their span.
func (s *subspace) iterate(ctx context.Context, damped hamiltonian.Bounds, degree int) error {
	rows, n := s.vectors.Rows, s.vectors.Cols
	overlap, energy := blas.New[float64](n, n), blas.New[float64](n, n)
	pair := blas.New[float32](rows, 2*width) // one block's ψ and hψ
	psi, hPsi := pair.Slice(0, rows, 0, width), pair.Slice(0, rows, width, 2*width)
	for j := 0; j < n; j += width {
		columns := s.vectors.Slice(0, rows, j, j+width)
		s.upload(s.block, columns)
		if err := s.recurrence.Amplify(ctx, damped, s.levels[j], degree, s.block); err != nil {
			return err
		}
		s.download(psi, s.block)
		s.eachTile(func(_, lo, hi int) {
			for i := lo; i < hi; i++ {
				copy(columns.Row(i), psi.Row(i))
			}
		})
		s.upload(s.block, psi)
		s.download(hPsi, s.recurrence.Times(s.block))
		products := s.project(pair, s.vectors.Slice(0, rows, 0, j+width))
		for i := range width {
			copy(overlap.Row(j+i), products.Row(i))
			copy(energy.Row(j+i), products.Row(width+i))
		}
	}
	levels, rotation, err := ritz(energy, overlap)
	if err != nil {
		return err
	}
	s.levels = levels
	s.rotate(blas.Convert[float32](rotation))
	return nil
}

// project returns ⟨a_i|b_j⟩ for the columns of a and b.
func (s *subspace) project(a, b blas.Matrix[float32]) blas.Matrix[float64] {
	sums := make([]blas.Matrix[float64], sumGroups)
	s.Pool.For(sumGroups, func(_, group int) {
		sum, tile := blas.New[float64](a.Cols, b.Cols), blas.New[float32](a.Cols, b.Cols)
		for lo := group * tileRows; lo < a.Rows; lo += sumGroups * tileRows {
			hi := min(lo+tileRows, a.Rows)
			blas.Multiply(tile, 0, a.Slice(lo, hi, 0, a.Cols).T(), b.Slice(lo, hi, 0, b.Cols), float32(s.Grid.DV()))
			for i, x := range tile.Data {
				sum.Data[i] += float64(x)
			}
		}
		sums[group] = sum
	})
	for _, sum := range sums[1:] {
		for i, x := range sum.Data {
			sums[0].Data[i] += x
		}
	}
	return sums[0]
}

// rotate replaces the vectors, in place, by the combinations in the rows of u.
func (s *subspace) rotate(u blas.Matrix[float32]) {
	scratch := parallel.Scratch(s.Pool, func() []float32 { return make([]float32, tileRows*u.Cols) })
	s.eachTile(func(worker, lo, hi int) {
		tile, old := s.vectors.Slice(lo, hi, 0, u.Cols), blas.View(hi-lo, u.Cols, scratch[worker])
		copy(old.Data, tile.Data)
		blas.Multiply(tile, 0, old, u.T(), 1)
	})
}

// density returns 2 Σ|ψ|² over the occupied vectors.
func (s *subspace) density() []float32 {
	n := make([]float32, s.Grid.Points())
	s.eachTile(func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			occupied := s.vectors.Row(i)[:s.Electrons/2]
			n[s.points[i]] = float32(2 * dot(occupied, occupied))
		}
	})
	return n
}

// ritz solves H u = ε S u from the lower triangles, and returns the u as rows.
func ritz(h, s blas.Matrix[float64]) ([]float64, blas.Matrix[float64], error) {
	scale := make([]float64, s.Rows)
	for i := range scale {
		scale[i] = 1 / math.Sqrt(s.Row(i)[i])
		for j := range i + 1 {
			s.Row(i)[j] *= scale[i] * scale[j]
			h.Row(i)[j] *= scale[i] * scale[j]
			h.Row(j)[i] = h.Row(i)[j]
		}
	}
	root, err := blas.InverseRoot(s, 1e-7)
	if err != nil {
		return nil, root, err
	}
	levels, u, err := blas.Eigen(blas.Product(root, blas.Product(h, root)))
	if err != nil {
		return nil, u, err
	}
	u = blas.Product(u, root)
	for i := range u.Data {
		u.Data[i] *= scale[i%u.Cols]
	}
	return levels, u, nil
}
