package eigenstates

import (
	"math"
	"slices"

	"tdsdft/internal/ground/occupations"
	"tdsdft/internal/model/kohnsham"
	"tdsdft/internal/model/localized"
)

// full returns how many of a sector's levels count as full.
func (c *sector) full() int {
	n := len(c.filled)
	for n > 0 && c.filled[n-1] < 1-occupations.Negligible {
		n--
	}
	return n
}

// localise returns Wannier-like orbitals that span the full states, or nil if there are none.
func (s *subspace) localise() (*localized.Set, error) {
	places := make([]int32, s.Grid.Points()) // in orbits, from 1
	for place, p := range s.orbits {
		places[p] = int32(place + 1)
	}
	states, full := localized.States{Grid: s.Grid}, make([]int, len(s.sectors))
	for k, c := range s.sectors {
		c.panel.Data, full[k] = nil, c.full()
		states.Count += full[k]
	}
	if states.Count == 0 {
		return nil, nil
	}
	for p, place := range places {
		if place > 0 {
			states.Points = append(states.Points, int32(p))
		}
	}
	states.At = func(dst []float32, point int32) {
		row, turn := int(places[point]-1)/s.Irreps, int(places[point]-1)%s.Irreps
		for k, c := range s.sectors {
			scale, from := c.signs[turn]/s.weights[row], c.vectors.Row(row)[:full[k]]
			whole := len(from) / width * width
			if whole > 0 {
				s.kernels.Combine(dst[:whole], 0, from, scale)
			}
			for j := whole; j < len(from); j++ {
				dst[j] = scale * from[j]
			}
			dst = dst[len(from):]
		}
	}
	states.KeepTails = s.KeepTails
	return localized.New(states, s.Pool, s.Meter("localising the orbitals"))
}

// partlyFilled returns the eigenstates that are neither full nor empty.
func (s *subspace) partlyFilled(f []float64) (states []kohnsham.Eigenstate) {
	for i, at := range s.places() {
		if f[i] < occupations.Negligible || f[i] >= 1-occupations.Negligible {
			continue
		}
		state := kohnsham.Eigenstate{Level: at.levels[at.column], Occupation: f[i], Values: make([]float32, s.Grid.Points())}
		for row := range s.Rows {
			for turn, p := range s.orbit(row) {
				state.Values[p] = at.signs[turn] * at.vectors.Row(row)[at.column] / s.weights[row]
			}
		}
		states = append(states, state)
	}
	return states
}

// character says where so many of the lowest levels lie, giving each grid point
// to the nearest atom. What is far from every atom goes to none.
func (s *subspace) character(count int) *kohnsham.Character {
	const (
		farthest   = 6    // bohr
		degenerate = 4e-4 // hartree, or 0.01 eV
	)
	nearest, distance := slices.Repeat([]int{-1}, s.Grid.Points()), slices.Repeat([]float64{farthest}, s.Grid.Points())
	for a, site := range s.Sites {
		s.Grid.Sphere(site.Position, farthest, func(p int, _ [3]float64, r float64) {
			if r < distance[p] {
				nearest[p], distance[p] = a, r
			}
		})
	}
	// weights holds, for each sector, a row for each atom and a column for each vector.
	weights := map[*sector][]float32{}
	for _, c := range s.sectors {
		weights[c] = make([]float32, len(s.Sites)*s.Columns)
	}
	s.Pool.For(len(s.sectors), func(_, k int) {
		c := s.sectors[k]
		for row := range s.Rows {
			for _, p := range s.orbit(row) {
				if nearest[p] >= 0 {
					sums := weights[c][nearest[p]*s.Columns:][:s.Columns]
					for j, x := range c.vectors.Row(row) {
						sums[j] += x * x
					}
				}
			}
		}
	})
	levels, places := s.levels(), s.places()
	on := func(atom, level int) float64 {
		return float64(weights[places[level].sector][atom*s.Columns+places[level].column]) * s.Grid.DV() / float64(s.Irreps)
	}
	edge := func(lo, hi int, level float64) []float64 {
		shares, found := make([]float64, len(s.Sites)), 0.0
		for i := lo; i < hi; i++ {
			if math.Abs(levels[i]-level) < degenerate {
				found++
				for a := range shares {
					shares[a] += (on(a, i) - shares[a]) / found
				}
			}
		}
		return shares
	}
	n := s.Levels()
	c := &kohnsham.Character{Elements: map[string][]float64{}, Homo: edge(0, n, levels[n-1]), Lumo: edge(n, count, levels[n])}
	for a, site := range s.Sites {
		name := site.Potential.Element
		if c.Elements[name] == nil {
			c.Elements[name] = make([]float64, count)
		}
		for i := range count {
			c.Elements[name][i] += on(a, i)
		}
	}
	return c
}
