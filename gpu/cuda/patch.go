//go:build cuda

package cuda

// patch is a rectangle of a table of real functions that is stored point by
// point. It mirrors Patch in projectors.cuh.
type patch struct {
	values                   uint64
	stride                   uint32
	firstPoint, points       uint32
	firstFunction, functions uint32
	_                        uint32
}

// wholePatch covers the table of one atom or brick, given what lies before it.
func wholePatch(values, firstPoint, points, firstFunction, functions int) patch {
	return patch{values: uint64(values), stride: uint32(functions), firstPoint: uint32(firstPoint), points: uint32(points),
		firstFunction: uint32(firstFunction), functions: uint32(functions)}
}

// cutFunctions cuts p into patches of at most size functions.
func (p patch) cutFunctions(size uint32) (pieces []patch) {
	for done := uint32(0); done < p.functions; done += size {
		piece := p
		piece.values += uint64(done)
		piece.firstFunction, piece.functions = p.firstFunction+done, min(size, p.functions-done)
		pieces = append(pieces, piece)
	}
	return pieces
}

// cutPoints cuts p into patches of at most size points, leaving out empty ones.
func (p patch) cutPoints(size uint32) (pieces []patch) {
	for done := uint32(0); done < p.points && p.functions > 0; done += size {
		piece := p
		piece.values += uint64(done) * uint64(p.stride)
		piece.firstPoint, piece.points = p.firstPoint+done, min(size, p.points-done)
		pieces = append(pieces, piece)
	}
	return pieces
}
