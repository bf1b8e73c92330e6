package driver

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"sync"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/gcexportdata"

	"github.com/bitrange/bitrange/cmd/bitrange/internal/cache"
)

// An exportData is all that importers learn of a package, as the cache keeps it.
type exportData struct {
	Types    []byte // nil if they cannot be encoded
	Facts    []byte
	Mentions []string  // the paths of the other packages that Types refers to
	Digest   cache.Key // of Types, Facts and the digests of those packages
}

// An export is an exportData in use.
//
// Importers see a package only in this form, as they do under go vet, even
// when it has just been checked from source. So a result cannot depend on what
// the cache held, and nothing keeps the package's syntax or local scopes alive.
type export struct {
	exportData
	path     string
	mentions []*export

	// Each decodes its part when first asked, and what it returns never changes.
	types func() (*types.Package, error)
	facts func() (factSet, error)
}

// A view holds the exports that a package can see, by path: those that it
// imports, and those that they mention.
type view map[string]*export

func newView(imports map[string]*export) view {
	v := make(view)
	for _, imported := range imports {
		v[imported.path] = imported
		for _, mentioned := range imported.mentions {
			v[mentioned.path] = mentioned
		}
	}
	return v
}

// open makes data usable. Everything that it mentions is in v.
func (r *run) open(path string, data exportData, v view) *export {
	e := &export{exportData: data, path: path}
	for _, path := range data.Mentions {
		e.mentions = append(e.mentions, v[path])
	}
	e.types = sync.OnceValues(func() (*types.Package, error) { return e.readTypes(r.fset, e.mentions) })
	e.facts = sync.OnceValues(func() (factSet, error) {
		pkg, err := e.types()
		if err != nil {
			return nil, err
		}
		return decodeFacts(e.Facts, pkg, r.factTypes)
	})
	return e
}

// readTypes decodes e.Types on top of others. Those are read in full first, or
// this would add objects to packages that other goroutines are using.
func (e *export) readTypes(fset *token.FileSet, others []*export) (*types.Package, error) {
	packages := map[string]*types.Package{"unsafe": types.Unsafe}
	for _, other := range others {
		pkg, err := other.types()
		if err != nil {
			return nil, err
		}
		packages[other.path] = pkg
	}
	return gcexportdata.Read(bytes.NewReader(e.Types), fset, packages, e.path)
}

// newExport encodes a package that has been checked from source, and its facts.
// The key stands for that source and for its imports.
func (r *run) newExport(pkg *types.Package, facts factSet, v view, key cache.Key) (*export, error) {
	encodedFacts, err := facts.encode(r.factTypes)
	if err != nil {
		return nil, err
	}
	e := r.open(pkg.Path(), exportData{Facts: encodedFacts}, v)
	visible := slices.Collect(maps.Values(v))

	// Only reading the types back tells which packages they mention.
	var encoded bytes.Buffer
	var decoded *types.Package
	// An empty file set leaves out the positions. No finding shows those of another
	// package, and without them an edit that only moves lines changes no types.
	if err = gcexportdata.Write(&encoded, token.NewFileSet(), pkg); err == nil {
		e.Types = encoded.Bytes()
		decoded, err = e.readTypes(r.fset, visible)
	}
	if err != nil {
		// Export data cannot hold all valid types: a generic alias that refers
		// to itself, for one. Importers then share the package as it is.
		e.Types, e.mentions, e.Digest = nil, visible, key
		e.types = func() (*types.Package, error) { return pkg, nil }
		return e, nil
	}

	e.types = func() (*types.Package, error) { return decoded, nil }
	digest := sha256.New()
	fmt.Fprintln(digest, len(e.Types), len(e.Facts))
	digest.Write(e.Types)
	digest.Write(e.Facts)
	for _, imported := range decoded.Imports() {
		if mentioned := v[imported.Path()]; mentioned != nil {
			e.Mentions, e.mentions = append(e.Mentions, mentioned.path), append(e.mentions, mentioned)
			digest.Write(mentioned.Digest[:])
		}
	}
	digest.Sum(e.Digest[:0])
	return e, nil
}

// fact looks up a fact about another package or one of its objects, which may be nil.
func (v view) fact(pkg *types.Package, object types.Object, into analysis.Fact) bool {
	if pkg == nil || v[pkg.Path()] == nil || len(v[pkg.Path()].Facts) == 0 {
		return false
	}
	facts, err := v[pkg.Path()].facts()
	if err != nil {
		panic(fmt.Sprintf("reading the facts of %s: %v", pkg.Path(), err))
	}
	return facts.get(object, into)
}
