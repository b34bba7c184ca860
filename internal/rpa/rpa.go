// Package rpa samples the signals whose integrals are the RPA correlation energy,
//
//	E_c = −(1/2π) ∫₀¹dλ ∫₀^∞dt ⟨w| χ_λ(t) − χ_0(t) |w⟩ / t,
//
// averaged over random probes w with ⟨w(r) w(r′)⟩ = v_C(r − r′). χ_λ has the
// Hartree response alone, and always shares its orbitals and probe with the χ_0
// that is taken from it.
package rpa

import (
	"context"
	"errors"
	"fmt"

	"gonum.org/v1/gonum/integrate/quad"

	"tdsdft/internal/checkpoint"
	"tdsdft/internal/device"
	"tdsdft/internal/kohnsham"
	"tdsdft/internal/orbitals"
	"tdsdft/internal/poisson"
	"tdsdft/internal/random"
	"tdsdft/internal/response"
)

// Plan describes one batch, in atomic units.
type Plan struct {
	// With Stable, the λ points of a probe share it and the batch's orbitals.
	// With Paper, each has its own probe and its own Count random-phase
	// orbitals, which Filter projects.
	Scheme        response.Scheme
	Points        int // Gauss points in λ
	Probes        int
	Steps         int
	Step          float64
	Gamma         float64
	CleanInterval float64
	Count         int
	Filter        orbitals.Filter
}

// Trace is the response to one probe at one λ, from t = 0 on.
type Trace struct {
	Probe          int
	Lambda, Weight float64
	Coupled, Bare  []float64
}

// Job is a batch under way. It does one propagation after another.
type Job struct {
	open   device.Opener
	gs     *kohnsham.State
	batch  *orbitals.Batch
	key    orbitals.Key
	plan   Plan
	kernel *poisson.Kernel

	traces   []Trace
	together int // traces that one propagation gives
	finished int // propagations
	current  *response.Propagator
}

// New prepares a batch. With the Paper scheme a nil batch draws the published
// recipe's orbitals. The Job must be closed.
func New(open device.Opener, gs *kohnsham.State, batch *orbitals.Batch, key orbitals.Key, plan Plan) *Job {
	j := &Job{open: open, gs: gs, batch: batch, key: key, plan: plan, kernel: poisson.NewKernel(gs.Grid), together: plan.Points}
	if plan.Scheme == response.Paper {
		j.together = 1
	}
	for probe := range plan.Probes {
		for k := plan.Points - 1; k >= 0; k-- {
			lambda, weight := quad.Legendre{}.FixedLocationSingle(plan.Points, k, 0, 1)
			j.traces = append(j.traces, Trace{Probe: probe, Lambda: lambda, Weight: weight})
		}
	}
	return j
}

// Progress returns the steps taken and the steps in all.
func (j *Job) Progress() (done, total int) {
	done = j.finished * j.plan.Steps
	if j.current != nil {
		done += j.current.Steps()
	}
	return done, len(j.traces) / j.together * j.plan.Steps
}

// Done reports whether every trace is complete.
func (j *Job) Done() bool { return j.finished*j.together == len(j.traces) }

// Traces returns the complete traces.
func (j *Job) Traces() []Trace { return j.traces[:j.finished*j.together] }

func (j *Job) pending() []Trace { return j.traces[j.finished*j.together:][:j.together] }

// start kicks the next propagation. Its first channel is the bare one.
func (j *Job) start(ctx context.Context) (err error) {
	batch := j.batch
	if batch == nil {
		if batch, err = orbitals.Fresh(ctx, j.open, j.gs, j.plan.Count, j.key, j.finished, j.plan.Filter); err != nil {
			return err
		}
	}
	w := j.kernel.Probe(random.Stream(j.key.Seed, random.Probe, j.key.Batch, j.finished))
	cfg := response.Config{Scheme: j.plan.Scheme, Step: j.plan.Step, Gamma: j.plan.Gamma, CleanInterval: j.plan.CleanInterval}
	for _, t := range append([]Trace{{}}, j.pending()...) {
		cfg.Channels = append(cfg.Channels, response.Channel{Kick: w, Readouts: [][]float32{w}, Lambda: t.Lambda})
	}
	j.current, err = response.New(ctx, j.open, j.gs, batch, cfg)
	return err
}

// Advance takes one step of a Job that is not done.
func (j *Job) Advance(ctx context.Context) error {
	if j.current == nil {
		if err := j.start(ctx); err != nil {
			return err
		}
	}
	if err := j.current.Advance(ctx); err != nil || j.current.Steps() < j.plan.Steps {
		return err
	}
	signals, pending := j.current.Signals(), j.pending()
	for i := range pending {
		pending[i].Bare, pending[i].Coupled = signals[0][0], signals[i+1][0]
	}
	j.finished++
	return j.Close()
}

// Close frees the device, if a propagation is under way.
func (j *Job) Close() error {
	p := j.current
	if j.current = nil; p == nil {
		return nil
	}
	return p.Close()
}

// Checkpoint returns the Job's state. Its Step counts over all propagations.
func (j *Job) Checkpoint() (cp *checkpoint.State, err error) {
	cp = checkpoint.New(0)
	if j.current != nil {
		if cp, err = j.current.Checkpoint(); err != nil {
			return nil, err
		}
	}
	cp.Step, _ = j.Progress()
	for i, t := range j.Traces() {
		cp.Doubles[fmt.Sprint("coupled", i)], cp.Doubles[fmt.Sprint("bare", i)] = t.Coupled, t.Bare
	}
	return cp, nil
}

// Restore makes a new Job continue from a checkpoint of the same Plan.
func (j *Job) Restore(ctx context.Context, cp *checkpoint.State) error {
	if _, total := j.Progress(); cp.Step < 0 || cp.Step > total {
		return fmt.Errorf("the checkpoint is of another calculation: it is at step %d of %d", cp.Step, total)
	}
	j.finished = cp.Step / j.plan.Steps
	for i := range j.Traces() {
		coupled, err1 := checkpoint.Array(cp.Doubles, fmt.Sprint("coupled", i), j.plan.Steps+1)
		bare, err2 := checkpoint.Array(cp.Doubles, fmt.Sprint("bare", i), j.plan.Steps+1)
		if err := errors.Join(err1, err2); err != nil {
			return err
		}
		j.traces[i].Coupled, j.traces[i].Bare = coupled, bare
	}
	inner := *cp
	if inner.Step %= j.plan.Steps; inner.Step == 0 {
		return nil
	}
	if err := j.start(ctx); err != nil {
		return err
	}
	return j.current.Restore(&inner)
}
