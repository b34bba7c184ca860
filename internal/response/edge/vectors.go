package edge

import (
	"tdsdft/internal/device"
	"tdsdft/internal/numeric/blas"
	"tdsdft/internal/numeric/parallel"
)

const (
	width      = device.Width // real states in a block
	tilePoints = 256          // points in one matrix product
	// sumGroups is how many partial sums an integral is made of. It is fixed, so that
	// their order does not depend on the number of workers.
	sumGroups = 32
)

// functions are real functions on the grid, or on its kept points: one a row.
type functions = blas.Matrix[float32]

// rows returns rows [lo, hi), or as many of them as there are.
func rows(f functions, lo, hi int) functions { return f.Slice(lo, min(hi, f.Rows), 0, f.Cols) }

// upload puts up to width functions in the Solver's block.
func (s *Solver) upload(f functions) {
	s.Pool.Ranges(f.Cols, tilePoints, func(_, lo, hi int) {
		tile := s.host[lo*width : hi*width]
		clear(tile)
		for j := range f.Rows {
			for p, x := range f.Row(j)[lo:hi] {
				tile[p*width+j] = x
			}
		}
	})
	s.dev.WriteBlock(s.block, s.host)
}

// download reads the first functions of a block.
func (s *Solver) download(f functions, b device.Block) {
	s.dev.ReadBlock(s.host, b)
	s.Pool.Ranges(f.Cols, tilePoints, func(_, lo, hi int) {
		tile := s.host[lo*width : hi*width]
		for j := range f.Rows {
			row := f.Row(j)[lo:hi]
			for p := range row {
				row[p] = tile[p*width+j]
			}
		}
	})
}

// tiles gives the values of some functions at the points [lo, hi), and may put
// them in scratch.
type tiles struct {
	count int
	at    func(scratch []float32, lo, hi int) functions
}

func stored(f functions) tiles {
	return tiles{f.Rows, func(_ []float32, lo, hi int) functions { return f.Slice(0, f.Rows, lo, hi) }}
}

// products are the functions a·b for each pair that factors gives.
func products(count int, factors func(k int) (a, b []float32)) tiles {
	return tiles{count, func(scratch []float32, lo, hi int) functions {
		tile := blas.View(count, hi-lo, scratch)
		for k := range count {
			a, b := factors(k)
			multiply(tile.Row(k), a[lo:hi], b[lo:hi])
		}
		return tile
	}}
}

func multiply(dst, a, b []float32) {
	a, b = a[:len(dst)], b[:len(dst)]
	for p := range dst {
		dst[p] = a[p] * b[p]
	}
}

// integrals returns ∫ a_i b_j at row i and column j.
func (s *Solver) integrals(a functions, b tiles) blas.Matrix[float64] {
	sums, total := make([]functions, sumGroups), blas.New[float64](a.Rows, b.count)
	scratch := parallel.Scratch(s.Pool, func() []float32 { return make([]float32, b.count*tilePoints) })
	s.Pool.For(sumGroups, func(worker, group int) {
		sums[group] = blas.New[float32](a.Rows, b.count)
		for lo := group * tilePoints; lo < a.Cols; lo += sumGroups * tilePoints {
			hi := min(lo+tilePoints, a.Cols)
			blas.Multiply(sums[group], 1, a.Slice(0, a.Rows, lo, hi), b.at(scratch[worker], lo, hi).T(), float32(s.gs.Grid.DV()))
		}
	})
	for _, sum := range sums {
		for i, x := range sum.Data {
			total.Data[i] += float64(x)
		}
	}
	return total
}

// combine calls visit, a tile of points at a time, with the combinations of f that
// the rows of u give. It may overwrite those points of f.
func (s *Solver) combine(u blas.Matrix[float64], f functions, visit func(lo int, tile functions)) {
	single := blas.Convert[float32](u)
	scratch := parallel.Scratch(s.Pool, func() []float32 { return make([]float32, u.Rows*tilePoints) })
	s.Pool.Ranges(f.Cols, tilePoints, func(worker, lo, hi int) {
		tile := blas.View(u.Rows, hi-lo, scratch[worker])
		blas.Multiply(tile, 0, single, f.Slice(0, f.Rows, lo, hi), 1)
		visit(lo, tile)
	})
}

// diagonalise replaces the functions by the Ritz vectors of their span, and
// returns their energies, ascending.
func (s *Solver) diagonalise(f functions) ([]float64, error) {
	n := f.Rows
	h, overlap, pair := blas.New[float64](n, n), blas.New[float64](n, n), blas.New[float32](2*min(n, width), f.Cols)
	for lo := 0; lo < n; lo += width {
		some := rows(f, lo, lo+width)
		copy(pair.Data, some.Data)
		s.upload(some)
		s.download(rows(pair, some.Rows, 2*some.Rows), s.recurrence.Times(s.block))
		both := s.integrals(rows(pair, 0, 2*some.Rows), stored(rows(f, 0, lo+width)))
		for i := range some.Rows {
			copy(overlap.Row(lo+i), both.Row(i))
			copy(h.Row(lo+i), both.Row(some.Rows+i))
		}
	}
	if err := s.dev.Err(); err != nil {
		return nil, err
	}
	levels, u, err := blas.Ritz(h, overlap)
	if err != nil {
		return nil, err
	}
	s.combine(u, f, func(lo int, tile functions) {
		for j := range n {
			copy(f.Row(j)[lo:], tile.Row(j))
		}
	})
	return levels, nil
}

// mirrored copies the lower triangle of m to the upper, and returns m.
func mirrored[T blas.Real](m blas.Matrix[T]) blas.Matrix[T] {
	for i := range m.Rows {
		for j, x := range m.Row(i)[:i] {
			m.Row(j)[i] = x
		}
	}
	return m
}
