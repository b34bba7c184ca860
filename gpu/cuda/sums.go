//go:build cuda

package cuda

import "tdsdft/internal/device"

const (
	// A sum is split by the size of the grid alone, never by that of the GPU, so
	// that its order is the same on all of them.
	maxPartials = 1024
	// integrands is how many fields one launch of integrate takes.
	integrands = 3
	sumShared  = threads * 8
)

// sums is work space for a number of sums over the grid.
type sums struct{ partial, totals buffer }

// reserveSums makes room for count sums of so many terms, and returns the
// number of partial sums in each.
func (d *gpu) reserveSums(count, terms int) int {
	if count*8 > d.sums.totals.bytes {
		d.sums = sums{allocate[float64](d.session, count*maxPartials), allocate[float64](d.session, count)}
	}
	return min(maxPartials, ceilDiv(terms, 4*threads))
}

// finishSums fetches the integrals: the only data that a step sends back.
func (d *gpu) finishSums(dst []float64, partials int) {
	d.launch("finish_sums", blocks(len(dst), threads, sumShared), d.sums.totals, d.sums.partial, partials, d.grid.DV())
	read(d.session, dst, buffer{d.sums.totals.address, 8 * len(dst)})
}

func (d *gpu) Dot(a, b device.Block) float64 {
	partials, sum := d.reserveSums(1, d.points*quads), []float64{0}
	d.launch("dot", blocks(partials, threads, sumShared), d.sums.partial, ofBlock(a), ofBlock(b), d.points)
	d.finishSums(sum, partials)
	return sum[0]
}

func (d *gpu) Integrate(dst []float64, f device.Field, against []device.Field) {
	partials := d.reserveSums(len(against), d.points)
	for first := 0; first < len(against); first += integrands {
		var g [integrands]buffer
		at := blocks(partials, threads, sumShared)
		at.blocks[1] = min(integrands, len(against)-first)
		for i := range at.blocks[1] {
			g[i] = ofField(against[first+i])
		}
		d.launch("integrate", at, d.sums.partial.from(8*first*partials), ofField(f), g[0], g[1], g[2], d.points)
	}
	d.finishSums(dst[:len(against)], partials)
}
