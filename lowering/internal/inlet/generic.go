package inlet

import (
	"go/types"
	"maps"
	"slices"

	"github.com/bitrange/bitrange/lowering/internal/stdlib"
)

// Makes says which values of a type parameter generic code makes itself,
// without knowing of the ranges of its type argument.
type Makes = byte

// The bits of a Makes.
const (
	MakesZero    Makes = 1 << iota
	MakesAny           // by arithmetic, a conversion or a constant
	FillsValue         // a decoder is given a value of the type
	FillsPointer       // or a pointer to one
	LosesValue         // one goes, in an interface, where it cannot be followed
	LosesPointer

	makesAll = MakesZero | MakesAny | FillsValue | FillsPointer
)

// Makes returns what a generic function or method makes of each type parameter.
func (f *Finder) Makes(fn *types.Func) []Makes {
	if made, ok := f.made[fn]; ok {
		return made
	}
	// Within a cycle the first answers may be too small, so repeat until they are stable.
	s := &makesSearch{Finder: f, found: make(map[*types.Func][]Makes)}
	var made []Makes
	for s.grown = true; s.grown; {
		s.grown, s.visited = false, make(map[*types.Func]bool)
		made = s.of(fn)
	}
	maps.Copy(f.made, s.found)
	return made
}

type makesSearch struct {
	*Finder
	found   map[*types.Func][]Makes
	visited map[*types.Func]bool
	grown   bool
}

func (s *makesSearch) of(fn *types.Func) []Makes {
	if made, ok := s.made[fn]; ok {
		return made
	}
	body := s.body(fn)
	if body == nil {
		if made, ok := s.makes(fn); ok {
			return made
		}
		return slices.Repeat([]Makes{libraryMakes(fn)}, fn.Signature().RecvTypeParams().Len()+fn.Signature().TypeParams().Len())
	}
	params := body.SSA.TypeParams()
	if s.found[fn] == nil {
		s.found[fn] = make([]Makes, params.Len())
	}
	if !s.visited[fn] {
		s.visited[fn] = true
		(&genericBody{s, params, s.found[fn]}).scan(body.SSA)
	}
	return s.found[fn]
}

func libraryMakes(fn *types.Func) Makes {
	switch stdlib.Name(fn) {
	case "slices.Delete", "slices.DeleteFunc", "slices.Compact", "slices.CompactFunc", "slices.Replace":
		return MakesZero // in what is left over of the old slice
	case "iter.Pull", "iter.Pull2", "cmp.Or":
		return MakesZero
	}
	switch fn.Pkg().Path() {
	case "slices", "maps", "cmp", "sync", "sync/atomic", "unique", "weak", "errors", "reflect", "runtime", "hash/maphash":
		return 0
	}
	return makesAll
}
