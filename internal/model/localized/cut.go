package localized

import (
	"slices"

	"tdsdft/internal/model/grid"
	"tdsdft/internal/numeric/blas"
	"tdsdft/internal/numeric/parallel"
)

// roughFrom is the number of orbitals from which more of their tails is dropped,
// which is what makes cleaning cheap in a large crystal.
const roughFrom = 128

// Rough reports whether the tails are cut so far that the orbitals span the
// occupied states only to about 1e-3.
func (s *Set) Rough() bool { return s.Count() >= roughFrom }

// leastWeight returns how much of an orbital's norm a brick must hold to keep it.
func leastWeight(orbitals int) float64 {
	if orbitals < roughFrom {
		return 1e-8
	}
	return 1e-6
}

// Trim drops from each brick the orbitals that have too little weight in it.
func (s *Set) Trim(g grid.Grid, pool *parallel.Pool) {
	pool.For(len(s.Bricks), func(_, b int) {
		brick := s.Bricks[b]
		weights := make([]float64, len(brick.Orbitals))
		for p := range brick.Points {
			for j, x := range brick.Matrix().Row(p) {
				weights[j] += float64(x*x) * g.DV()
			}
		}
		s.Bricks[b] = brick.keeping(func(j int) bool { return weights[j] >= leastWeight(s.Count()) })
	})
	s.dropEmpty()
}

// keeping returns a copy with some of the columns.
func (b Brick) keeping(wanted func(column int) bool) Brick {
	kept, columns := Brick{Points: b.Points}, []int(nil)
	for j, orbital := range b.Orbitals {
		if wanted(j) {
			kept.Orbitals, columns = append(kept.Orbitals, orbital), append(columns, j)
		}
	}
	kept.Values = make([]float32, 0, len(b.Points)*len(columns))
	for p := range b.Points {
		row := b.Matrix().Row(p)
		for _, j := range columns {
			kept.Values = append(kept.Values, row[j])
		}
	}
	return kept
}

func (s *Set) dropEmpty() {
	s.Bricks = slices.DeleteFunc(s.Bricks, func(b Brick) bool { return len(b.Orbitals) == 0 })
}

// cut forms the orbitals in the rows of rotation, a brick at a time.
func (s *states) cut(rotation blas.Matrix[float32]) *Set {
	rows := s.bricks
	set := &Set{Centres: make([][3]float64, rotation.Rows), Bricks: make([]Brick, len(rows))}
	moments := make([][][3]float32, len(rows))
	s.pool.For(len(rows), func(_, b int) {
		if len(rows[b]) > 0 {
			set.Bricks[b], moments[b] = s.brick(rows[b], rotation)
		}
	})
	for b, brick := range set.Bricks {
		for i, orbital := range brick.Orbitals {
			for a, m := range moments[b][i] {
				set.Centres[orbital][a] += float64(m)
			}
		}
	}
	set.dropEmpty()
	return set
}

// brick returns one brick and its part of each kept orbital's ⟨r⟩.
func (s *states) brick(points []int32, rotation blas.Matrix[float32]) (b Brick, moments [][3]float32) {
	w := blas.Product(s.rows(points), rotation.T())
	sums := make([][4]float64, w.Cols)
	for p, point := range points {
		r := s.Grid.Position(int(point))
		for i, x := range w.Row(p) {
			n, sum := float64(x*x)*s.Grid.DV(), &sums[i]
			sum[0], sum[1], sum[2], sum[3] = sum[0]+n*r[0], sum[1]+n*r[1], sum[2]+n*r[2], sum[3]+n
		}
	}
	b = Brick{points, make([]int32, w.Cols), w.Data}
	for i := range b.Orbitals {
		b.Orbitals[i] = int32(i)
	}
	b = b.keeping(func(i int) bool { return s.KeepTails || sums[i][3] >= leastWeight(w.Cols) })
	for _, i := range b.Orbitals {
		moments = append(moments, [3]float32{float32(sums[i][0]), float32(sums[i][1]), float32(sums[i][2])})
	}
	return b, moments
}
