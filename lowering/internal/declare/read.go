package declare

import (
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering/internal/gotype"
)

// A Source is a package that is free of type errors.
type Source struct {
	Fset   *token.FileSet
	Files  []*ast.File
	Pkg    *types.Package
	Info   *types.Info
	Target gotype.Target
}

// Mentions reports whether the files may hold a directive.
func Mentions(files []*ast.File) bool {
	return slices.ContainsFunc(files, func(file *ast.File) bool { return len(candidates(file)) > 0 })
}

func candidates(file *ast.File) (comments []*ast.Comment) {
	for _, group := range file.Comments {
		for _, c := range group.List {
			if strings.Contains(c.Text, verb) {
				comments = append(comments, c)
			}
		}
	}
	return comments
}

// Read returns the ranges that a package declares, and those in the tables of its imports.
func Read(src Source, imports []*Table) *Set {
	s := &Set{
		Target:     src.Target,
		pkg:        src.Pkg,
		ranges:     make(map[types.Object][]*Range),
		tolerances: make(map[types.Object][]*Tolerance),
		imported:   make(map[objectName][]*Entry),
		guarded:    make(map[string][]*Range),
		leaves:     make(map[types.Type][]Leaf),
	}
	for _, table := range imports {
		s.add(table)
	}
	if s.used = Mentions(src.Files); !s.used && len(s.packages) == 0 {
		return s
	}
	seen := s.resolveAll(src.Info)
	var all []*reader
	for _, file := range src.Files {
		if comments := candidates(file); comments != nil {
			r := &reader{Source: src, set: s, file: src.Fset.File(file.Package)}
			r.read(file, comments)
			all = append(all, r)
		}
	}
	// A type's range bounds those of its variables, wherever it is declared.
	for _, ofTypes := range [...]bool{true, false} {
		for _, r := range all {
			r.declare(ofTypes)
		}
	}
	s.inherit(seen)
	return s
}

// A reader finds the directives of one file.
type reader struct {
	Source
	set     *Set
	file    *token.File
	owners  []owner
	pending []pending
}

// An owner is a declaration that directives can belong to.
type owner struct {
	node     ast.Node
	from, to token.Pos // where they may stand
	within   string    // the type or variable that it is part of
}

// A subject is what a directive names.
type subject struct {
	object types.Object // that has the range
	typ    types.Type
	name   string // the words that follow the name in messages
	prefix string // and those that precede it
	index  int
	result bool
}

type pending struct {
	comment *ast.Comment
	form
	about subject
}

func (r *reader) read(file *ast.File, comments []*ast.Comment) {
	r.findOwners(file, "")
	for _, c := range comments {
		owners := slices.DeleteFunc(slices.Clone(r.owners), func(o owner) bool { return c.Pos() < o.from || o.to < c.Pos() })
		trailing := slices.ContainsFunc(owners, func(o owner) bool { return r.line(o.node.Pos()) == r.line(c.Pos()) })
		if nearPattern.MatchString(c.Text) {
			r.fault(c, errors.New("it must begin with //"+verb+", with no space"))
		}
		for _, text := range arguments(c.Text, trailing) {
			f, err := parse(text)
			var about subject
			if err == nil {
				about, err = r.find(f.name, owners)
			}
			if err != nil {
				r.fault(c, err)
				continue
			}
			r.pending = append(r.pending, pending{c, f, about})
		}
	}
}

func (r *reader) fault(c *ast.Comment, err error) {
	r.set.Directives = append(r.set.Directives, Directive{Pos: c.Pos(), End: c.End(), Fault: err.Error()})
}

func (r *reader) line(pos token.Pos) int { return r.file.PositionFor(pos, false).Line }

// findOwners lists the declarations below root, outermost first.
func (r *reader) findOwners(root ast.Node, within string) {
	add := func(n ast.Node, doc *ast.CommentGroup, end token.Pos) {
		o := owner{n, n.Pos(), token.Pos(r.file.Base() + r.file.Size()), within}
		if doc != nil {
			o.from = doc.Pos()
		}
		if line := r.line(end); line < r.file.LineCount() {
			o.to = r.file.LineStart(line+1) - 1
		}
		r.owners = append(r.owners, o)
	}
	addFields := func(list *ast.FieldList) {
		for _, field := range list.List {
			add(field, field.Doc, field.End())
			inner := within
			if len(field.Names) > 0 {
				inner = qualify(within, field.Names[0].Name)
			}
			r.findOwners(field.Type, inner)
		}
	}
	ast.Inspect(root, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncDecl:
			add(n, n.Doc, n.Type.End())
		case *ast.GenDecl:
			add(n, n.Doc, n.Pos())
		case *ast.TypeSpec:
			add(n, n.Doc, n.End())
			r.findOwners(n.Type, n.Name.Name)
			return false
		case *ast.ValueSpec:
			add(n, n.Doc, n.End())
		case *ast.StructType:
			addFields(n.Fields)
			return false
		case *ast.InterfaceType:
			addFields(n.Methods)
			return false
		}
		return true
	})
}

func qualify(outer, name string) string {
	if outer == "" {
		return name
	}
	return outer + "." + name
}

// find looks a name up in the declarations that a directive belongs to, innermost first.
func (r *reader) find(name string, owners []owner) (subject, error) {
	if len(owners) == 0 {
		return subject{}, errors.New("it is neither in the doc comment nor at the end of the line of a function, a field, a package variable or a type")
	}
	var first error
	for _, o := range slices.Backward(owners) {
		about, err := r.findIn(o.node, o.within, name)
		if err == nil {
			return about, nil
		}
		if first == nil {
			first = err
		}
	}
	return subject{}, first
}

func (r *reader) findIn(n ast.Node, within, name string) (subject, error) {
	missing := fmt.Errorf("nothing named %s is declared here", name)
	switch n := n.(type) {
	case *ast.FuncDecl:
		fn := r.Info.Defs[n.Name].(*types.Func)
		return findInFunc(fn, qualify(receiverName(fn), fn.Name()), name)
	case *ast.GenDecl:
		for _, spec := range n.Specs {
			if about, err := r.findIn(spec, within, name); err == nil || len(n.Specs) == 1 {
				return about, err
			}
		}
	case *ast.TypeSpec:
		if n.Name.Name == name {
			if n.Assign.IsValid() {
				return subject{}, fmt.Errorf("%s is an alias, not a type of its own", name)
			}
			obj := r.Info.Defs[n.Name]
			return subject{object: obj, typ: obj.Type()}, nil
		}
		if st, ok := n.Type.(*ast.StructType); ok {
			for _, field := range st.Fields.List {
				if about, err := r.findIn(field, n.Name.Name, name); err == nil {
					return about, nil
				}
			}
		}
	case *ast.ValueSpec:
		for _, id := range n.Names {
			if obj := r.Info.Defs[id]; id.Name == name && name != "_" {
				if _, isVar := obj.(*types.Var); !isVar || obj.Parent() != r.Pkg.Scope() {
					return subject{}, fmt.Errorf("%s is not a package variable, and its range is inferred", name)
				}
				return subject{object: obj, typ: obj.Type()}, nil
			}
		}
	case *ast.Field:
		for _, id := range fieldNames(n) {
			switch obj := r.Info.Defs[id].(type) {
			case *types.Func:
				return findInFunc(obj, qualify(within, obj.Name()), name)
			case *types.Var:
				if obj.Name() == name && name != "_" {
					return subject{object: obj, typ: obj.Type(), prefix: qualify(within, "")}, nil
				}
			}
		}
	}
	return subject{}, missing
}

// fieldNames returns identifiers among which are all that a field defines.
func fieldNames(field *ast.Field) (names []*ast.Ident) {
	if field.Names != nil {
		return field.Names
	}
	for n := range ast.Preorder(field.Type) {
		if id, ok := n.(*ast.Ident); ok {
			names = append(names, id)
		}
	}
	return names
}

func receiverName(fn *types.Func) string {
	if recv := fn.Signature().Recv(); recv != nil {
		t := recv.Type()
		if elem := gotype.Pointee(t); elem != nil {
			t = elem
		}
		if named, ok := types.Unalias(t).(*types.Named); ok {
			return named.Obj().Name()
		}
	}
	return ""
}

func findInFunc(fn *types.Func, label, name string) (subject, error) {
	sig := fn.Signature()
	about := func(v *types.Var, index int, result bool) (subject, error) {
		return subject{object: fn, typ: v.Type(), name: " of " + label, index: index, result: result}, nil
	}
	switch n := sig.Results().Len(); {
	case name == "return" && n == 1:
		return about(sig.Results().At(0), 0, true)
	case name == "return" && n == 0:
		return subject{}, fmt.Errorf("%s has no result", label)
	case name == "return":
		return subject{}, fmt.Errorf("%s has %d results; give the one that is meant a name, and use that", label, n)
	case name == "_":
		return subject{}, errors.New("_ names nothing")
	case sig.Recv() != nil && sig.Recv().Name() == name:
		return about(sig.Recv(), Receiver, false)
	}
	for _, list := range [...]*types.Tuple{sig.Params(), sig.Results()} {
		for i := range list.Len() {
			if list.At(i).Name() == name {
				return about(list.At(i), i, list == sig.Results())
			}
		}
	}
	return subject{}, fmt.Errorf("%s has no parameter or result named %s", label, name)
}

// declare adds the file's ranges of types, or all its others.
func (r *reader) declare(ofTypes bool) {
	for _, p := range r.pending {
		if _, isType := p.about.object.(*types.TypeName); isType != ofTypes {
			continue
		}
		declared, err := r.rangeOf(p)
		if err != nil {
			r.fault(p.comment, err)
			continue
		}
		r.set.attach(p.about.object, declared)
		r.set.Directives = append(r.set.Directives, Directive{
			Pos: p.comment.Pos(), End: p.comment.End(), Range: declared, Object: p.about.object, Subject: p.subject(),
		})
	}
}

func (r *reader) rangeOf(p pending) (*Range, error) {
	about, at := p.about, r.Fset.Position(p.comment.Pos())
	declared := &Range{
		Name:   form{name: about.prefix + p.name, length: p.length}.subject() + about.name,
		Text:   p.ends(),
		Where:  fmt.Sprintf("%s/%s:%d", r.Pkg.Name(), filepath.Base(at.Filename), at.Line),
		Index:  about.index,
		Result: about.result,
	}
	if p.name == "return" {
		declared.Name = "the result" + about.name
	}
	if p.length {
		if declared.Facet = gotype.Len; p.name == "return" {
			declared.Name = "the length of " + declared.Name
		}
	}
	if slices.ContainsFunc(r.set.ranges[about.object], func(d *Range) bool { return d.Index == about.index && d.Result == about.result }) {
		return nil, fmt.Errorf("%s has a range already", p.name)
	}
	most, holds, err := r.limits(p)
	if err != nil {
		return nil, err
	}
	lo, loErr := evaluate(r.Fset, r.Pkg, p.comment.Pos(), p.lo)
	hi, hiErr := evaluate(r.Fset, r.Pkg, p.comment.Pos(), p.hi)
	switch {
	case loErr != nil:
		return nil, loErr
	case hiErr != nil:
		return nil, hiErr
	case cmmcore.Between(lo, hi).IsEmpty():
		return nil, fmt.Errorf("%s is empty, since it runs from %s to %s", p.ends(), lo, hi)
	case !lo.IsInf() && !most.Contains(lo), !hi.IsInf() && !most.Contains(hi):
		return nil, fmt.Errorf("%s is wider than %s, which holds %s", p.ends(), r.describe(p), most)
	}
	if declared.Allowed = cmmcore.Between(lo, hi).Meet(holds); declared.Allowed.IsEmpty() {
		return nil, fmt.Errorf("%s is empty, since nothing is that long", p.ends())
	}
	return declared, nil
}

func (r *reader) describe(p pending) string {
	t := p.about.typ
	if _, isType := p.about.object.(*types.TypeName); isType {
		t = t.Underlying()
	}
	if p.length && r.set.OfType(t) == nil {
		return "a length"
	}
	return r.typeName(t)
}

func (r *reader) typeName(t types.Type) string {
	return types.TypeString(t, func(pkg *types.Package) string {
		if pkg == r.Pkg {
			return ""
		}
		return pkg.Name()
	})
}

// limits returns the numbers that a range's ends may be, and those that its subject can hold.
func (r *reader) limits(p pending) (most, holds cmmcore.Range, err error) {
	t := p.about.typ
	_, inFunc := p.about.object.(*types.Func)
	switch {
	case gotype.IsParam(t) && !inFunc:
		return most, holds, fmt.Errorf("the type of %s is a type parameter", p.name)
	case p.length && gotype.IsSequence(t):
		most, holds = r.Target.Integer(types.Typ[types.Int]).Range().AtLeast(cmmcore.Int{}), r.Target.Length(t).Range()
	case p.length:
		return most, holds, fmt.Errorf("%s has type %s, which is neither a string nor a slice", p.name, r.typeName(t.Underlying()))
	case gotype.Every(t, gotype.MayBeInteger):
		// The ends must suit every type of a type set.
		most = cmmcore.Integer.Range()
		for _, term := range r.Target.IntegerTerms(t) {
			all := r.Target.Integer(term).Range()
			most, holds = most.Meet(all), holds.Join(all)
		}
	case gotype.IsSequence(t):
		return most, holds, fmt.Errorf("%s is not an integer; for its length write len(%s)", p.name, p.name)
	default:
		return most, holds, fmt.Errorf("%s has type %s, which is not an integer", p.name, r.typeName(t.Underlying()))
	}
	if ofType := r.set.OfType(t); ofType != nil {
		most, holds = ofType.Allowed, ofType.Allowed
	}
	return most, holds, nil
}
