package driver

import (
	"slices"
	"strings"

	"github.com/bitrange/bitrange/passes/finding"
)

// A role is what the run needs from a package.
type role int

const (
	declarations role = iota // its types alone, since it is standard
	dependency               // its facts too
	root                     // its findings too
)

// A unit is a package in one build variant, on its way through the run.
type unit struct {
	*listedPackage
	role      role
	importers []*unit
	urgency   int // the length of the longest chain of work that starts with it

	// The schedule writes these until the unit is ready.
	unready  int                // imports that have yet to be published
	imported map[string]*export // by path
	broken   string             // the path of a dependency that does not build

	errors []Error
	tooNew bool // it could not be read, and may use what is new in the go command's language
	report *finding.Report
}

// plan returns the units that the named packages need, dependencies first.
func plan(listed []*listedPackage) []*unit {
	p := planner{listed: make(map[string]*listedPackage), roots: make(map[string]bool), units: make(map[string]*unit)}
	for _, pkg := range listed {
		p.listed[pkg.ImportPath] = pkg
	}
	for _, pkg := range listed {
		if !pkg.DepOnly && pkg.ForTest == "" && !p.isTestMain(pkg) {
			p.addRoots(pkg.ImportPath)
		}
	}
	for _, pkg := range listed {
		if p.roots[pkg.ImportPath] {
			p.visit(pkg)
		}
	}
	return p.order
}

type planner struct {
	listed map[string]*listedPackage
	roots  map[string]bool
	units  map[string]*unit // nil while the unit's imports are being visited
	order  []*unit
}

// isTestMain reports whether pkg is the program that go test would generate.
func (p *planner) isTestMain(pkg *listedPackage) bool {
	tested, ok := strings.CutSuffix(pkg.ImportPath, ".test")
	return ok && p.listed[tested] != nil && len(pkg.Match) == 0
}

// addRoots chooses as go vet does: a package together with its in-package
// tests, and then its external tests. So each file is reported on once.
func (p *planner) addRoots(path string) {
	variant := " [" + path + ".test]"
	if p.listed[path+variant] != nil {
		p.roots[path+variant] = true
	} else {
		p.roots[path] = true
	}
	p.roots[path+"_test"+variant] = true
}

func (p *planner) visit(pkg *listedPackage) *unit {
	if u, seen := p.units[pkg.ImportPath]; seen {
		return u
	}
	p.units[pkg.ImportPath] = nil
	u := &unit{listedPackage: pkg, imported: make(map[string]*export)}
	switch {
	case p.roots[pkg.ImportPath]:
		u.role = root
	case !pkg.Standard || pkg.Error != nil:
		u.role = dependency
	}
	for _, id := range p.importsOf(pkg) {
		// An import that closes a cycle gets no unit, so nothing waits for ever.
		if imported := p.visit(p.listed[id]); imported != nil {
			imported.importers = append(imported.importers, u)
			u.unready++
		}
	}
	p.units[pkg.ImportPath] = u
	p.order = append(p.order, u)
	return u
}

// importsOf returns the listed packages that pkg imports, each once.
func (p *planner) importsOf(pkg *listedPackage) []string {
	if pkg.Error != nil {
		return nil // it will not be checked
	}
	ids := slices.Clone(pkg.Imports)
	for _, path := range pkg.cgoImports() {
		// A package must see one variant of each other: that of its own test, if there is one.
		if variant := path + strings.TrimPrefix(pkg.ImportPath, pkg.path()); p.listed[variant] != nil {
			path = variant
		}
		ids = append(ids, path)
	}
	slices.Sort(ids)
	return slices.DeleteFunc(slices.Compact(ids), func(id string) bool { return id == "unsafe" || p.listed[id] == nil })
}
