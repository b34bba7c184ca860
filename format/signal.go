package format

import "slices"

// WriteSignal writes a dipole signal, finished or not.
func WriteSignal(path string, s *Signal) error { return writeArrow(path, s, KindSignal, &s.Header) }

// ReadSignal reads a dipole signal. Its kicks keep the order they were written in.
func ReadSignal(path string) (*Signal, error) {
	s := new(Signal)
	return result(s, readArrow(path, s, KindSignal, &s.Header))
}

func readoutName(kick, readout string) string { return "kick_" + kick + "_read_" + readout }

func (s *Signal) store(c *columns) {
	times := make([]float64, s.Steps()+1)
	for i := range times {
		times[i] = float64(i) * s.Step
	}
	c.addFloats("time", atomicTime, times)
	for _, kick := range s.Kicks {
		for a, axis := range axisNames() {
			c.addFloats(readoutName(kick.Axis, axis), dipoleUnit, kick.Readouts[a])
		}
	}
}

func (s *Signal) load(r *record) {
	axes := axisNames()
	for _, field := range r.Schema().Fields() {
		k := slices.IndexFunc(axes, func(axis string) bool { return field.Name == readoutName(axis, "x") })
		if k < 0 {
			continue
		}
		kick := Kick{Axis: axes[k]}
		for a, axis := range axes {
			kick.Readouts[a] = r.floats(readoutName(kick.Axis, axis))
		}
		s.Kicks = append(s.Kicks, kick)
	}
}

func (s *Signal) validate() error {
	err := first(s.Propagation.validate(), require(len(s.Axes) > 0, "the signal has no axis"),
		require(s.Steps() >= 0, "the signal has no sample"))
	kicked := map[string]bool{}
	for _, kick := range s.Kicks {
		err = first(err, checkAxis(kick.Axis), require(!kicked[kick.Axis], "the axis %s is kicked twice", kick.Axis))
		kicked[kick.Axis] = true
		for _, readout := range kick.Readouts {
			err = first(err, checkValues("the signal", readout, s.Steps()+1))
		}
	}
	for _, axis := range sortedKeys(s.Axes) {
		err = first(err, checkAxis(axis), require(kicked[s.Axes[axis]], "no kick stands for the axis %s", axis))
	}
	return err
}
