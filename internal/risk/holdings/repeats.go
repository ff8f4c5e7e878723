package holdings

import (
	"hash/maphash"
	"slices"

	"github.com/greekplot/greekplot/internal/input/diag"
)

// warnOfRepeatedIDs names the first id that a file gives twice.
func (r *positionReader) warnOfRepeatedIDs(positions []Position) {
	isAscending := true
	for i := 1; i < len(positions) && isAscending; i++ {
		a, b := positions[i-1].ID, positions[i].ID
		isAscending = len(a) < len(b) || len(a) == len(b) && a < b
	}
	if isAscending {
		return
	}
	// Sorted hashes take a fraction of the memory of a map.
	seed, hashes := maphash.MakeSeed(), make([]uint64, len(positions))
	for i := range positions {
		hashes[i] = maphash.String(seed, positions[i].ID)
	}
	slices.Sort(hashes)
	firstLines, repeats := map[uint64]int32{}, 0
	for i := 1; i < len(hashes); i++ {
		if hashes[i] == hashes[i-1] {
			firstLines[hashes[i]], repeats = 0, repeats+1
		}
	}
	for i := 0; repeats > 0; i++ {
		p := &positions[i]
		hash := maphash.String(seed, p.ID)
		if first, isRepeated := firstLines[hash]; first > 0 {
			r.Warnings.Add(diag.Pos{File: r.file.Path, Line: int(p.Line)}, "the id %s is also on line %d, and both rows count (%s in all); remove a row that is there twice",
				diag.Quote(p.ID), first, diag.Count(repeats, "repeat"))
			return
		} else if isRepeated {
			firstLines[hash] = p.Line
		}
	}
}
