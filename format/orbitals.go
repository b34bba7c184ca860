package format

// WriteOrbitals writes a batch of orbitals. Its blocks are not copied.
func WriteOrbitals(path string, o *Orbitals) error {
	return writeHDF5(path, o, KindOrbitals, &o.Header, o)
}

// ReadOrbitals reads a batch of orbitals. The blocks share one allocation.
func ReadOrbitals(path string) (*Orbitals, error) {
	o := new(Orbitals)
	return result(o, readHDF5(path, o, KindOrbitals, &o.Header, o, func(d *datasets) {
		o.Blocks = split(get[float32](d, "orbitals", o.shape()...), o.blocks())
	}))
}

func (o *Orbitals) blocks() int { return (o.Batch.Orbitals + Lanes - 1) / Lanes }

func (o *Orbitals) shape() []int {
	return []int{o.blocks(), o.Grid.N[0], o.Grid.N[1], o.Grid.N[2], 2, Lanes}
}

func (o *Orbitals) store(d *datasets) { put(d, "orbitals", amplitude, o.shape(), o.Blocks...) }

func (o *Orbitals) validate() error {
	err := first(o.Grid.validate(), require(o.Batch.Orbitals > 0 && len(o.Blocks) == o.blocks(),
		"%d blocks do not hold %d orbitals", len(o.Blocks), o.Batch.Orbitals))
	for _, block := range o.Blocks {
		err = first(err, checkValues("a block of orbitals", block, o.Grid.points()*2*Lanes))
	}
	return err
}
