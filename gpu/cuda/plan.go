//go:build cuda

package cuda

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"tdsdft/internal/device"
)

const (
	maxRadix    = 9
	lineThreads = 512      // LINE_THREADS in line.cuh
	maxShared   = 48 << 10 // what a thread block gets on any GPU without opting in
)

// plan is the transform of lines of one length, as line.cuh does it.
type plan struct {
	n       int
	radices []int
	roots   buffer
	// A thread block transforms this many lines, each with this many threads.
	lines, helpers int
}

func newPlan(s *session, n int) plan {
	p := plan{n: n, radices: factor(n, maxRadix), lines: device.Lanes}
	for p.lines > 1 && p.sharedBytes() > maxShared {
		p.lines /= 2
	}
	if p.radices == nil || p.sharedBytes() > maxShared {
		s.ok("planning a transform", fmt.Errorf("the length %d is too long, or has a prime factor above 7", n))
		p.radices = []int{n}
	}
	if len(p.radices) < 2 {
		p.radices = append(p.radices, 1)
	}
	butterflies := n / p.radices[0]
	p.helpers = ceilDiv(butterflies, ceilDiv(butterflies, lineThreads/p.lines))
	roots := make([]complex64, n)
	for k := range roots {
		roots[k] = complex64(cmplx.Rect(1, -2*math.Pi*float64(k)/float64(n)))
	}
	p.roots = upload(s, roots)
	return p
}

// factor writes n as radices up to most, largest first, or returns nil. It
// takes the fewest passes and then the most even ones, which idle fewest threads.
func factor(n, most int) []int {
	if n <= most {
		return []int{n}
	}
	var best []int
	for r := 2; r <= most; r++ {
		if n%r != 0 {
			continue
		}
		if rest := factor(n/r, r); rest != nil && (best == nil || len(rest)+1 < len(best)) {
			best = append([]int{r}, rest...)
		}
	}
	return best
}

// sharedBytes allows for the wider pitch of a tile that is transposed.
func (p plan) sharedBytes() int { return p.n * (p.lines + 1) * 8 }

// frequency returns which frequency the forward transform leaves at an index.
func (p plan) frequency(index int) int {
	f := 0
	for _, r := range slices.Backward(p.radices) {
		f, index = f*r+index%r, index/r
	}
	return f
}

// tabulate returns value(frequency) in the order of a transformed line.
func tabulate[T any](p plan, value func(frequency int) T) []T {
	table := make([]T, p.n)
	for i := range table {
		table[i] = value(p.frequency(i))
	}
	return table
}

// launch queues a kernel whose parameters end in PLAN_PARAMETERS.
func (p plan) launch(s *session, kernel string, blocks [2]int, arguments ...any) {
	var packed uint64
	for i, r := range p.radices {
		packed |= uint64(r) << (4 * i)
	}
	at := shape{blocks, [2]int{p.lines, p.helpers}, p.sharedBytes()}
	s.launch(kernel, at, append(arguments, p.n, len(p.radices), packed, p.roots)...)
}
