package driver

import (
	"go/types"
	"reflect"
	"sync"

	"golang.org/x/tools/go/analysis"
)

// A factStore holds the object facts of the packages that are still in use.
// All packages share their types, so facts need no encoding.
type factStore struct {
	mu        sync.RWMutex
	byPackage map[*types.Package]map[factKey]analysis.Fact
}

type factKey struct {
	object types.Object
	kind   reflect.Type
}

// load implements [analysis.Pass.ImportObjectFact].
func (s *factStore) load(object types.Object, into analysis.Fact) bool {
	s.mu.RLock()
	defer s.mu.RUnlock()
	fact, ok := s.byPackage[object.Pkg()][factKey{object, reflect.TypeOf(into)}]
	if ok {
		reflect.ValueOf(into).Elem().Set(reflect.ValueOf(fact).Elem())
	}
	return ok
}

// store implements [analysis.Pass.ExportObjectFact].
func (s *factStore) store(object types.Object, fact analysis.Fact) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.byPackage == nil {
		s.byPackage = make(map[*types.Package]map[factKey]analysis.Fact)
	}
	facts := s.byPackage[object.Pkg()]
	if facts == nil {
		facts = make(map[factKey]analysis.Fact)
		s.byPackage[object.Pkg()] = facts
	}
	facts[factKey{object, reflect.TypeOf(fact)}] = fact
}

func (s *factStore) forget(pkg *types.Package) {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.byPackage, pkg)
}
