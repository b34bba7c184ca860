package format

// inducedDetails are the small fields of an Induced.
type inducedDetails struct {
	*Induced
	Kicked []string `json:"kicked"`
}

// WriteInduced writes induced densities.
func WriteInduced(path string, n *Induced) error {
	return writeHDF5(path, n, KindInduced, &n.Header, inducedDetails{n, sortedKeys(n.Densities)})
}

// ReadInduced reads induced densities.
func ReadInduced(path string) (*Induced, error) {
	n := &Induced{Densities: map[string][][]complex64{}}
	details := inducedDetails{Induced: n}
	return result(n, readHDF5(path, n, KindInduced, &n.Header, &details, func(d *datasets) {
		for _, axis := range details.Kicked {
			n.Densities[axis] = split(get[complex64](d, "kick_"+axis, n.shape()...), len(n.Energies))
		}
	}))
}

func (n *Induced) shape() []int { return append([]int{len(n.Energies)}, n.Ground.Grid.N[:]...) }

func (n *Induced) store(d *datasets) {
	for _, axis := range sortedKeys(n.Densities) {
		put(d, "kick_"+axis, inducedUnit, n.shape(), n.Densities[axis]...)
	}
}

func (n *Induced) validate() error {
	err := first(n.Propagation.validate(), n.Ground.validate(),
		require(len(n.Energies) > 0 && len(n.Densities) > 0, "there is no induced density"))
	for _, axis := range sortedKeys(n.Densities) {
		fields := n.Densities[axis]
		err = first(err, checkAxis(axis),
			require(len(fields) == len(n.Energies), "there are %d densities for %d energies", len(fields), len(n.Energies)))
		for _, field := range fields {
			err = first(err, checkValues("an induced density", field, n.Ground.Grid.points()))
		}
	}
	return err
}
