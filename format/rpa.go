package format

import (
	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/memory"
)

// WriteRPA writes the traces of a batch, finished or not.
func WriteRPA(path string, r *RPA) error { return writeArrow(path, r, KindRPA, &r.Header) }

// ReadRPA reads the traces of a batch.
func ReadRPA(path string) (*RPA, error) {
	r := new(RPA)
	return result(r, readArrow(path, r, KindRPA, &r.Header))
}

func (r *RPA) store(c *columns) {
	probes := array.NewInt64Builder(memory.NewGoAllocator())
	var lambdas, weights, excesses []float64
	var coupled, bare [][]float64
	for _, t := range r.Traces {
		probes.Append(int64(t.Probe))
		lambdas, weights = append(lambdas, t.Lambda), append(weights, t.Weight)
		excesses = append(excesses, t.Excess)
		coupled, bare = append(coupled, t.Coupled), append(bare, t.Bare)
	}
	c.add("probe", "", probes.NewArray())
	c.addFloats("lambda", "", lambdas)
	c.addFloats("weight", "", weights)
	c.addFloats("excess", "", excesses)
	c.add("coupled", hartree, listArray(coupled))
	c.add("bare", hartree, listArray(bare))
}

func listArray(rows [][]float64) arrow.Array {
	lists := array.NewListBuilder(memory.NewGoAllocator(), arrow.PrimitiveTypes.Float64)
	values, _ := lists.ValueBuilder().(*array.Float64Builder)
	for _, row := range rows {
		lists.Append(true)
		values.AppendValues(row, nil)
	}
	return lists.NewArray()
}

func (r *RPA) load(batch *record) {
	probes, _ := column[*array.Int64](batch, "probe")
	lambdas, weights, excesses := batch.floats("lambda"), batch.floats("weight"), batch.floats("excess")
	coupled, bare := batch.lists("coupled"), batch.lists("bare")
	if batch.err != nil {
		return
	}
	for i := range probes.Len() {
		r.Traces = append(r.Traces, Trace{int(probes.Value(i)), lambdas[i], weights[i], coupled[i], bare[i], excesses[i]})
	}
}

func (r *record) lists(name string) [][]float64 {
	lists, found := column[*array.List](r, name)
	if !found {
		return nil
	}
	values, found := lists.ListValues().(*array.Float64)
	if r.err = first(r.err, require(found, "the column %q does not hold lists of float64", name)); !found {
		return nil
	}
	rows := make([][]float64, lists.Len())
	for i := range rows {
		start, end := lists.ValueOffsets(i)
		rows[i] = copyFloats(values, int(start), int(end))
	}
	return rows
}

func (r *RPA) validate() error {
	err := first(r.Propagation.validate(),
		require(r.Points > 0 && r.Probes > 0, "%d probes at %d values of λ make no batch", r.Probes, r.Points))
	for _, t := range r.Traces {
		err = first(err, require(len(t.Coupled) > 0, "a trace has no sample"),
			checkValues("a trace's λ, weight or excess", []float64{t.Lambda, t.Weight, t.Excess}, 3),
			checkValues("a coupled trace", t.Coupled, len(t.Coupled)),
			checkValues("a bare trace", t.Bare, len(t.Coupled)))
	}
	return err
}
