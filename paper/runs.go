package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
)

func crystals() []string {
	return []string{"Si35H36", "Si87H76", "Si147H100", "Si353H196", "Si705H300"}
}

const (
	largest   = "Si705H300"
	wholeTime = 7.5 // fs
	usual     = 16  // orbitals
	every     = 0   // as a number of orbitals
)

// run is one folder of results.
type run struct {
	crystal   string
	published bool // whether the scheme is the paper's
	orbitals  int
}

// schedule returns the runs of some crystals, each after any whose ground state it shares.
func schedule(names []string) (runs []run) {
	for i, name := range names {
		runs = append(runs, run{name, false, usual}, run{name, true, usual})
		switch {
		case i < 3:
			runs = append(runs, run{name, false, every}, run{name, false, 32}, run{name, true, 64})
		case name == largest:
			runs = append(runs, run{name, true, 32}, run{name, true, 64})
		}
	}
	return runs
}

func (r run) count() string {
	if r.orbitals == every {
		return "all"
	}
	return strconv.Itoa(r.orbitals)
}

func (r run) name() string {
	switch {
	case r.published:
		return r.crystal + "-paper" + r.count()
	case r.orbitals == usual:
		return r.crystal
	}
	return r.crystal + "-" + r.count()
}

// onFragments reports whether the run has the paper's own kind of ground state.
func (r run) onFragments() bool { return r.published && r.crystal == largest }

// maker makes a goal, as a user would.
type maker func(goal string, settings ...string) error

// complete makes whatever the run still lacks.
func (r run) complete(folder string, makeGoal maker) error {
	out := filepath.Join(folder, r.name())
	if err := share(filepath.Join(folder, run{r.crystal, r.onFragments(), usual}.name()), out); err != nil {
		return err
	}
	settings := []string{"SYS=" + r.crystal, "OUT=" + out, "NZETA=" + r.count()}
	switch {
	case r.published:
		return r.untilDiverged(out, makeGoal, append(settings, "PRESET=paper", "BATCHES=1"))
	case r.orbitals == every:
		return makeGoal("spectrum", settings...)
	case r.orbitals != usual:
		return makeGoal("rpa", settings...)
	}
	if err := makeGoal("spectrum", settings...); err != nil {
		return err
	}
	return makeGoal("rpa", settings...)
}

// untilDiverged lengthens a signal until its divergence shows. Each length goes on from the last.
func (r run) untilDiverged(out string, makeGoal maker, settings []string) error {
	lengths := []float64{2.5, 3.5, 5, wholeTime}
	if r.onFragments() {
		if settings = append(settings, "GROUND=fragments"); r.orbitals != usual {
			lengths = lengths[:1]
		}
	}
	for _, length := range lengths {
		var s summary
		if _, err := readJSON(&s, out, "summary.json"); err != nil || s.TauC != nil {
			return err
		}
		if s.Used >= length {
			continue
		}
		if err := makeGoal("spectrum", append(settings, fmt.Sprint("TMAX=", length))...); err != nil {
			return err
		}
	}
	return nil
}

// share links one folder's ground state into another that has none. The stage
// checks it as it would its own.
func share(from, to string) error {
	const name = "ground.h5"
	if err := os.MkdirAll(to, 0o777); err != nil {
		return err
	}
	err := os.Link(filepath.Join(from, name), filepath.Join(to, name))
	if errors.Is(err, fs.ErrExist) || errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}
