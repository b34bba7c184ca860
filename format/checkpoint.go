package format

import (
	"maps"
	"net/url"
	"slices"
	"strings"
)

// checkpointDetails are the small fields of a Checkpoint.
type checkpointDetails struct {
	Step    int      `json:"step"`
	Singles []string `json:"singles"`
	Doubles []string `json:"doubles"`
}

// WriteCheckpoint writes a checkpoint. Its arrays are not copied, and need not
// be finite.
func WriteCheckpoint(path string, c *Checkpoint) error {
	return writeHDF5(path, c, KindCheckpoint, &c.Header, checkpointDetails{c.Step, sortedKeys(c.Singles), sortedKeys(c.Doubles)})
}

// ReadCheckpoint reads a checkpoint.
func ReadCheckpoint(path string) (*Checkpoint, error) {
	c := new(Checkpoint)
	var details checkpointDetails
	return result(c, readHDF5(path, c, KindCheckpoint, &c.Header, &details, func(d *datasets) {
		c.Step = details.Step
		c.Singles = getNamed[float32](d, "singles", details.Singles)
		c.Doubles = getNamed[float64](d, "doubles", details.Doubles)
	}))
}

func (c *Checkpoint) store(d *datasets) {
	putNamed(d, "singles", c.Singles)
	putNamed(d, "doubles", c.Doubles)
}

func putNamed[T float32 | float64](d *datasets, group string, arrays map[string][]T) {
	for _, name := range sortedKeys(arrays) {
		put(d, datasetName(group, name), "", []int{len(arrays[name])}, arrays[name])
	}
}

func getNamed[T float32 | float64](d *datasets, group string, names []string) map[string][]T {
	arrays := make(map[string][]T, len(names))
	for _, name := range names {
		arrays[name] = get[T](d, datasetName(group, name), anyLength)
	}
	return arrays
}

// datasetName escapes what HDF5 would take for a path.
func datasetName(group, name string) string {
	return group + "/" + strings.ReplaceAll(url.PathEscape(name), ".", "%2E")
}

func (c *Checkpoint) validate() error {
	names := slices.Concat(sortedKeys(c.Singles), sortedKeys(c.Doubles))
	return first(require(c.Step >= 0, "the step %d is negative", c.Step),
		require(!slices.Contains(names, ""), "an array has no name"))
}

// sortedKeys never returns nil, so that JSON shows an empty list.
func sortedKeys[V any](m map[string]V) []string {
	return append([]string{}, slices.Sorted(maps.Keys(m))...)
}
