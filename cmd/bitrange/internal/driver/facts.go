package driver

import (
	"bytes"
	"encoding/gob"
	"go/types"
	"io"
	"maps"
	"reflect"
	"slices"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/types/objectpath"
)

// A factSet holds the facts about one package and its objects.
type factSet map[factKey]analysis.Fact

type factKey struct {
	object types.Object // nil for the package itself
	kind   reflect.Type
}

func (s factSet) get(object types.Object, into analysis.Fact) bool {
	fact, ok := s[factKey{object, reflect.TypeOf(into)}]
	if ok {
		reflect.ValueOf(into).Elem().Set(reflect.ValueOf(fact).Elem())
	}
	return ok
}

func (s factSet) set(object types.Object, fact analysis.Fact) {
	s[factKey{object, reflect.TypeOf(fact)}] = fact
}

// factTypes returns the types of the facts of the analyzers that analyzer requires.
func factTypes(analyzer *analysis.Analyzer) []reflect.Type {
	var kinds []reflect.Type
	for _, required := range analyzer.Requires {
		for _, fact := range required.FactTypes {
			kinds = append(kinds, reflect.TypeOf(fact))
			// Gob numbers types as it first meets them. Meeting them in a
			// fixed order gives equal facts equal bytes in every run.
			gob.NewEncoder(io.Discard).Encode(fact)
		}
	}
	return kinds
}

// encode writes, for each kind, the paths of the objects and then their facts.
// It leaves out the objects that no other package can reach.
func (s factSet) encode(kinds []reflect.Type) ([]byte, error) {
	if len(s) == 0 {
		return nil, nil
	}
	var data bytes.Buffer
	var namer objectpath.Encoder
	encoder := gob.NewEncoder(&data)
	for _, kind := range kinds {
		byPath := make(map[objectpath.Path]analysis.Fact)
		for key, fact := range s {
			if key.kind != kind {
				continue
			}
			if key.object == nil {
				byPath[""] = fact
			} else if path, err := namer.For(key.object); err == nil {
				byPath[path] = fact
			}
		}
		paths := slices.Sorted(maps.Keys(byPath))
		if err := encoder.Encode(paths); err != nil {
			return nil, err
		}
		for _, path := range paths {
			if err := encoder.Encode(byPath[path]); err != nil {
				return nil, err
			}
		}
	}
	return data.Bytes(), nil
}

func decodeFacts(data []byte, pkg *types.Package, kinds []reflect.Type) (factSet, error) {
	facts := make(factSet)
	decoder := gob.NewDecoder(bytes.NewReader(data))
	for _, kind := range kinds {
		var paths []objectpath.Path
		if err := decoder.Decode(&paths); err != nil {
			return nil, err
		}
		for _, path := range paths {
			fact := reflect.New(kind.Elem()).Interface().(analysis.Fact)
			if err := decoder.Decode(fact); err != nil {
				return nil, err
			}
			if path == "" {
				facts.set(nil, fact)
			} else if object, err := objectpath.Object(pkg, path); err == nil { // export data omits what the API does not reach
				facts.set(object, fact)
			}
		}
	}
	return facts, nil
}
