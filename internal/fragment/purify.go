package fragment

import (
	"context"
	"errors"
	"slices"

	"tdsdft/internal/chebyshev"
	"tdsdft/internal/device"
	"tdsdft/internal/grid"
	"tdsdft/internal/kohnsham"
	"tdsdft/internal/localized"
)

// DefaultTails returns a radius of 33 spacings. The tails carry the slowest
// transitions, so cleaning needs them far out: 25 spacings lose only 0.07% of an
// orbital of silicon, but 13% of the static polarizability.
func DefaultTails(g grid.Grid) float64 { return 33 * g.H }

// The trials are almost occupied already. The filter need only be sharp enough
// to grow their tails.
const (
	filterBeta      = 25
	filterTolerance = 1e-2
)

// purify projects the trials on the occupied states of the whole system, cuts
// their tails off and orthonormalises them. Distant ones share a lane, so the
// number of lanes does not grow with the system. It returns nil if the trials
// prove not to be independent.
func purify(ctx context.Context, p Problem, gs *kohnsham.State, trials []trial) (_ *localized.Set, err error) {
	centres := make([][3]float64, len(trials))
	for i, t := range trials {
		centres[i] = t.centre
	}
	set, lanes := localized.Truncated(gs.Grid, centres, p.Tails), spread(centres, 2*p.Tails)
	dev, err := p.Open(device.Problem{Hamiltonian: gs.Hamiltonian, Functional: gs.Functional})
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, dev.Err(), dev.Close()) }()
	series := chebyshev.NewExpansion(gs.Bounds, filterBeta).Series(chebyshev.Occupation(filterBeta, gs.MidGap()), filterTolerance)
	recurrence, block, host := chebyshev.NewRecurrence(dev), dev.NewBlock(), make([]float32, gs.Grid.Points()*device.Width)
	blocks, meter := slices.Max(lanes)/device.Width+1, p.progress("blocks of localised orbitals")
	for b := range blocks {
		clear(host)
		for i, t := range trials {
			if lanes[i]/device.Width == b {
				for j, point := range t.points {
					host[int(point)*device.Width+lanes[i]%device.Width] = t.values[j]
				}
			}
		}
		dev.WriteBlock(block, host)
		if err := recurrence.Apply(ctx, gs.Bounds, series, block); err != nil {
			return nil, err
		}
		dev.ReadBlock(host, block)
		p.Pool.For(len(set.Bricks), func(_, i int) { collect(set.Bricks[i], host, lanes, b) })
		meter(b+1, blocks)
	}
	if !set.Orthonormalise(gs.Grid, p.Pool) {
		return nil, nil
	}
	set.Trim(gs.Grid, p.Pool)
	return set, nil
}

// collect copies into a brick those of its orbitals that lie in block b.
func collect(brick localized.Brick, host []float32, lanes []int, b int) {
	for j, orbital := range brick.Orbitals {
		if lane := lanes[orbital]; lane/device.Width == b {
			for row, point := range brick.Points {
				brick.Values[row*len(brick.Orbitals)+j] = host[int(point)*device.Width+lane%device.Width]
			}
		}
	}
}

// spread gives each centre the first lane in which no other is within apart of
// it. Going through them along an axis packs the lanes densely.
func spread(centres [][3]float64, apart float64) []int {
	order, lanes := make([]int, len(centres)), make([]int, len(centres))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return slices.Compare(centres[a][:], centres[b][:]) })
	for done, i := range order {
		taken := map[int]bool{}
		for _, j := range slices.Backward(order[:done]) {
			if centres[i][0]-centres[j][0] > apart {
				break
			}
			if grid.Distance(centres[i], centres[j]) < apart {
				taken[lanes[j]] = true
			}
		}
		for taken[lanes[i]] {
			lanes[i]++
		}
	}
	return lanes
}
