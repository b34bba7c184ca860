package format

import "slices"

// patch is a dense matrix of functions at some of the grid's points: an atom's
// projectors, or a brick of states. A list of patches is stored as a group of
// four datasets: their sizes, and their points, columns and values end to end.
type patch[T int32 | float64] struct {
	points  []int32
	columns []T // a label for each function
	values  []float32
}

func putPatches[T int32 | float64](d *datasets, group, columnName, columnUnit string, patches []patch[T]) {
	var sizes []int32
	var points [][]int32
	var columns [][]T
	var values [][]float32
	for _, p := range patches {
		sizes = append(sizes, int32(len(p.points)), int32(len(p.columns)))
		points, columns, values = append(points, p.points), append(columns, p.columns), append(values, p.values)
	}
	put(d, group+"/sizes", "", []int{len(patches), 2}, sizes)
	put(d, group+"/points", "", joinedShape(points), points...)
	put(d, group+"/"+columnName, columnUnit, joinedShape(columns), columns...)
	put(d, group+"/values", amplitude, joinedShape(values), values...)
}

func joinedShape[T any](parts [][]T) []int {
	total := 0
	for _, part := range parts {
		total += len(part)
	}
	return []int{total}
}

func getPatches[T int32 | float64](d *datasets, group, columnName string) []patch[T] {
	sizes := get[int32](d, group+"/sizes", anyLength, 2)
	points := get[int32](d, group+"/points", anyLength)
	columns := get[T](d, group+"/"+columnName, anyLength)
	values := get[float32](d, group+"/values", anyLength)
	var patches []patch[T]
	for size := range slices.Chunk(sizes, 2) {
		rows, width := int(size[0]), int(size[1])
		if min(rows, width) < 0 || rows > len(points) || width > len(columns) || rows*width > len(values) {
			d.fail("%s holds less than its sizes say", group)
			return nil
		}
		patches = append(patches, patch[T]{take(&points, rows), take(&columns, width), take(&values, rows*width)})
	}
	if len(points)+len(columns)+len(values) > 0 {
		d.fail("%s holds more than its sizes say", group)
	}
	return patches
}

// take cuts n values off the front of a slice.
func take[T any](rest *[]T, n int) []T {
	front := (*rest)[:n:n]
	*rest = (*rest)[n:]
	return front
}
