package declare

import (
	"go/types"
	"slices"
	"strconv"
	"strings"
)

// A Table holds the ranges of a package and of all that it imports.
//
// It names objects by their paths and does not hang facts on them, because one
// field can be several objects in export data, as after "type B A", and a fact
// would reach only one. All of it is exported for gob.
type Table struct {
	Packages []Package
}

// A Package is the part of a Table that one package contributes.
type Package struct {
	Path    string
	Entries []Entry
}

// An Entry describes a package-level object, or a field or method within its type.
type Entry struct {
	Object     string
	Path       string // from there; see members
	Method     string // see methodKey; empty unless it is a method
	Ranges     []*Range
	Tolerances []*Tolerance
}

type objectName struct{ pkg, name string }

func (s *Set) add(table *Table) {
	for _, pkg := range table.Packages {
		if slices.ContainsFunc(s.packages, func(p Package) bool { return p.Path == pkg.Path }) {
			continue
		}
		s.packages = append(s.packages, pkg)
		for i, e := range pkg.Entries {
			name := objectName{pkg.Path, e.Object}
			s.imported[name] = append(s.imported[name], &pkg.Entries[i])
			s.guard(e.Method, e.Ranges...)
		}
	}
}

// attach gives obj a range that the package declares.
func (s *Set) attach(obj types.Object, r *Range) {
	s.ranges[obj] = append(s.ranges[obj], r)
	s.guard(methodKey(obj), r)
}

func (s *Set) guard(method string, ranges ...*Range) {
	for _, r := range ranges {
		if method != "" && !r.Result {
			s.guarded[method] = append(s.guarded[method], r)
		}
	}
}

// methodKey is the same for methods that can implement one another, and empty for anything else.
func methodKey(obj types.Object) string {
	fn, ok := obj.(*types.Func)
	if !ok || fn.Signature().Recv() == nil {
		return ""
	}
	key := fn.Id()
	for _, list := range [...]*types.Tuple{fn.Signature().Params(), fn.Signature().Results()} {
		key += "/"
		for v := range list.Variables() {
			if b, ok := v.Type().Underlying().(*types.Basic); ok {
				key += strconv.Itoa(int(b.Kind()))
			}
			key += ","
		}
	}
	return key
}

// Export returns the table for the package's importers, or nil if it would be empty.
func (s *Set) Export() *Table {
	own := Package{Path: s.pkg.Path()}
	if s.used {
		for _, name := range s.pkg.Scope().Names() {
			members(s.pkg.Scope().Lookup(name), func(path string, obj types.Object) {
				if ranges, tolerances := s.ranges[obj], s.tolerances[obj]; len(ranges)+len(tolerances) > 0 {
					own.Entries = append(own.Entries, Entry{name, path, methodKey(obj), ranges, tolerances})
				}
			})
		}
	}
	packages := slices.Clone(s.packages)
	if own.Entries != nil {
		packages = append(packages, own)
	}
	if len(packages) == 0 {
		return nil
	}
	slices.SortFunc(packages, func(a, b Package) int { return strings.Compare(a.Path, b.Path) })
	return &Table{packages}
}

// members visits a package-level object, and the fields and methods that can be
// reached from it without passing through the name of another type.
func members(root types.Object, visit func(path string, obj types.Object)) {
	var walk func(path string, t types.Type)
	method := func(path string, m *types.Func) {
		visit(path+"."+m.Name(), m.Origin())
		walk(path+"."+m.Name(), m.Type())
	}
	walk = func(path string, t types.Type) {
		switch t := types.Unalias(t).(type) {
		case *types.Struct:
			for field := range t.Fields() {
				visit(path+"."+field.Name(), field.Origin())
				walk(path+"."+field.Name(), field.Type())
			}
		case *types.Interface:
			for m := range t.Methods() {
				// A method's signature may embed the interface again, but only through its name.
				if strings.Count(path, ".") < maxNesting {
					method(path, m)
				}
			}
		default:
			i := 0
			parts(t, func(part types.Type) {
				walk(path+"/"+strconv.Itoa(i), part)
				i++
			})
		}
	}
	visit("", root)
	named, ok := root.Type().(*types.Named)
	if !ok || named.Obj() != root {
		walk("", root.Type())
		return
	}
	walk("", named.Underlying())
	for m := range named.Methods() {
		method("", m)
	}
}

const maxNesting = 8

// parts visits the types that are spelled out within t.
func parts(t types.Type, visit func(types.Type)) {
	switch t := t.(type) {
	case *types.Named:
		for arg := range t.TypeArgs().Types() {
			visit(arg)
		}
	case *types.Struct:
		for field := range t.Fields() {
			visit(field.Type())
		}
	case *types.Interface:
		for m := range t.Methods() {
			visit(m.Type())
		}
	case *types.Signature:
		parts(t.Params(), visit)
		parts(t.Results(), visit)
	case *types.Tuple:
		for v := range t.Variables() {
			visit(v.Type())
		}
	case *types.Map:
		visit(t.Key())
		visit(t.Elem())
	case interface{ Elem() types.Type }:
		visit(t.Elem())
	}
}

// resolveAll finds the objects of the imported entries that the package's code
// can come across. It returns all the types that it can.
func (s *Set) resolveAll(info *types.Info) map[types.Type]bool {
	seen := make(map[types.Type]bool)
	var walk func(t types.Type)
	walk = func(t types.Type) {
		if _, basic := t.(*types.Basic); basic || t == nil || seen[t] {
			return
		}
		seen[t] = true
		switch t := t.(type) {
		case *types.Alias:
			s.resolve(t.Obj())
			walk(t.Rhs())
		case *types.Named:
			s.resolve(t.Obj())
			walk(t.Underlying())
		case *types.TypeParam:
			walk(t.Constraint())
		case *types.Interface:
			for m := range t.Methods() {
				s.used = s.used || len(s.guarded) > 0 && s.guarded[methodKey(m)] != nil
			}
			for embedded := range t.EmbeddedTypes() {
				walk(embedded)
			}
		case *types.Union:
			for term := range t.Terms() {
				walk(term.Type())
			}
		}
		parts(t, walk)
	}
	for _, obj := range info.Uses {
		if obj.Pkg() != s.pkg {
			s.resolve(obj)
			walk(obj.Type())
		}
	}
	for _, obj := range info.Defs {
		if name, ok := obj.(*types.TypeName); ok {
			walk(name.Type())
		}
	}
	for _, tv := range info.Types {
		walk(tv.Type)
	}
	return seen
}

func (s *Set) resolve(root types.Object) {
	if root.Pkg() == nil || root.Parent() != root.Pkg().Scope() {
		return
	}
	name := objectName{root.Pkg().Path(), root.Name()}
	entries := s.imported[name]
	if entries == nil {
		return
	}
	delete(s.imported, name)
	s.used = true
	members(root, func(path string, obj types.Object) {
		if i := slices.IndexFunc(entries, func(e *Entry) bool { return e.Path == path }); i >= 0 {
			s.ranges[obj], s.tolerances[obj] = entries[i].Ranges, entries[i].Tolerances
		}
	})
}
