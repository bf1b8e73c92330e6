package survey

import (
	"go/token"
	"go/types"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/lowering/internal/gotype"
)

// A fieldSurvey follows the unexported fields of the package's structs.
//
// A conversion can carry values between struct types with the same field
// names, and other packages can convert the types that they can get at. So all
// structs of one shape share their variables, except for the private ones.
type fieldSurvey struct {
	pkg       *types.Package
	structs   map[*types.Var]*structure // by the first field, as declared
	converted map[string]bool           // shapes that the package converts
	zeroed    map[types.Type]bool
	exposed   map[types.Type]bool
	public    map[types.Type]bool
	decodable map[types.Type]bool
	boxed     map[types.Type]bool // the types that are put into interfaces; true if into an empty one
	reflects  bool                // the package makes zero values by reflection
}

type structure struct {
	shape  string
	fields []*Variable // nil for those that are not followed
	named  bool        // it is the type of a package-level declaration
	public bool        // other packages can get at it
}

func newFieldSurvey(pkg *types.Package) fieldSurvey {
	return fieldSurvey{
		pkg:       pkg,
		structs:   make(map[*types.Var]*structure),
		converted: make(map[string]bool),
		zeroed:    make(map[types.Type]bool),
		exposed:   make(map[types.Type]bool),
		public:    make(map[types.Type]bool),
		decodable: make(map[types.Type]bool),
		boxed:     make(map[types.Type]bool),
	}
}

// Field returns the variable that stands for a field in all structs of its type, or nil.
func (p *Package) Field(s *types.Struct, i int) *Variable {
	if s.Field(0).Pkg() != p.pkg.Pkg {
		return nil
	}
	if st := p.fields.structs[s.Field(0).Origin()]; st != nil {
		return st.fields[i]
	}
	return nil
}

// structure returns the record for s. That of a foreign struct has no fields.
func (fs *fieldSurvey) structure(s *types.Struct) *structure {
	if s == nil || s.NumFields() == 0 || s.Field(0).Pkg() != fs.pkg {
		return new(structure)
	}
	st := fs.structs[s.Field(0).Origin()]
	if st == nil {
		st = &structure{fields: make([]*Variable, s.NumFields())}
		var names []string
		for i := range st.fields {
			field := s.Field(i).Origin()
			names = append(names, field.Name())
			if generic := gotype.IsParam(field.Type()); !field.Exported() && (generic || gotype.HasFacets(field.Type())) {
				// Anyone can take the address of an embedded field, by calling a promoted method.
				st.fields[i] = &Variable{Open: generic || field.Embedded(), Sealed: !field.Embedded()}
			}
		}
		st.shape = strings.Join(names, " ")
		fs.structs[s.Field(0).Origin()] = st
	}
	return st
}

func (st *structure) each(visit func(i int, v *Variable)) {
	for i, v := range st.fields {
		if v != nil {
			visit(i, v)
		}
	}
}

func (fs *fieldSurvey) scan(instr ssa.Instruction) {
	switch instr := instr.(type) {
	case *ssa.FieldAddr:
		fs.scanAddress(instr)
	case *ssa.ChangeType:
		fs.convert(instr.X.Type(), instr.Type())
	case *ssa.MultiConvert:
		fs.convert(instr.X.Type(), instr.Type())
	case *ssa.Convert:
		if gotype.IsUnsafePointer(instr.X.Type()) || gotype.IsUnsafePointer(instr.Type()) {
			fs.expose(instr.X.Type())
			fs.expose(instr.Type())
		}
	case *ssa.MakeInterface:
		fs.box(instr)
	case *ssa.MakeSlice, *ssa.MakeMap, *ssa.MakeChan, *ssa.TypeAssert:
		fs.zero(instr.(ssa.Value).Type())
	}
}

func (fs *fieldSurvey) scanAddress(addr *ssa.FieldAddr) {
	st := fs.structure(gotype.Struct(addr.X.Type()))
	if gotype.IsParam(addr.X.Type()) || gotype.IsParam(gotype.Pointee(addr.X.Type())) {
		fs.converted[st.shape] = true // a literal of any type with this underlying struct
	}
	if st.fields == nil || st.fields[addr.Field] == nil {
		return
	}
	v := st.fields[addr.Field]
	for use := range Uses(addr) {
		v.access(addr, use)
	}
}

// access records one use of the variable's address.
func (v *Variable) access(addr ssa.Value, use ssa.Instruction) {
	switch use := use.(type) {
	case *ssa.UnOp:
		if use.Op == token.MUL {
			return
		}
	case *ssa.Store:
		if use.Val != addr {
			v.stored = true
			return
		}
	}
	v.Open, v.Sealed = true, false
}

func (fs *fieldSurvey) convert(from, to types.Type) {
	for _, t := range [...]types.Type{from, to} {
		for _, term := range gotype.Terms(t) {
			if p, ok := term.(*types.Pointer); ok {
				term = p.Elem()
			}
			for _, term := range gotype.Terms(term) {
				s, _ := term.(*types.Struct)
				fs.converted[fs.structure(s).shape] = true
			}
		}
	}
}

// components visits the types that t is directly made of, pointees aside.
func components(t types.Type, visit func(types.Type)) {
	if gotype.IsParam(t) {
		for _, term := range gotype.Terms(t) {
			visit(term)
		}
		return
	}
	switch t := t.Underlying().(type) {
	case *types.Pointer:
	case *types.Struct:
		for field := range t.Fields() {
			visit(field.Type())
		}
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

// zero records that the zero value of t, or of an element of t, may be read.
func (fs *fieldSurvey) zero(t types.Type) {
	switch t.Underlying().(type) {
	case *types.Basic, *types.Pointer, *types.Signature:
		return
	}
	if !fs.zeroed[t] {
		fs.zeroed[t] = true
		s, _ := t.Underlying().(*types.Struct)
		fs.structure(s).each(func(_ int, v *Variable) { v.Zero = true })
		components(t, fs.zero)
	}
}

// expose records that memory of type t, or pointed to by it, is written behind the type system's back.
func (fs *fieldSurvey) expose(t types.Type) {
	if fs.exposed[t] {
		return
	}
	fs.exposed[t] = true
	if elem := gotype.Pointee(t); elem != nil {
		fs.expose(elem)
		return
	}
	s, _ := t.Underlying().(*types.Struct)
	fs.structure(s).each(func(_ int, v *Variable) { v.Open, v.Sealed = true, false })
	components(t, func(part types.Type) {
		if gotype.Pointee(part) == nil {
			fs.expose(part)
		}
	})
}

// publish records that other packages can get at values of type t.
func (fs *fieldSurvey) publish(t types.Type) {
	if t = types.Unalias(t); fs.public[t] {
		return
	}
	fs.public[t] = true
	switch t := t.(type) {
	case *types.Named:
		for arg := range t.TypeArgs().Types() {
			fs.publish(arg)
		}
		if t = t.Origin(); t.Obj().Pkg() == fs.pkg {
			fs.publish(t.Underlying())
			for method := range t.Methods() {
				if method.Exported() {
					fs.publish(method.Type())
				}
			}
		}
	case *types.Struct:
		fs.structure(t).public = true
		for field := range t.Fields() {
			if field.Exported() || field.Embedded() {
				fs.publish(field.Type())
			}
		}
		fs.zero(t)
	case *types.Pointer:
		fs.publish(t.Elem())
	case *types.Signature:
		fs.publish(t.Params())
		fs.publish(t.Results())
	case *types.Interface:
		for method := range t.Methods() {
			fs.publish(method.Type())
		}
		for embedded := range t.EmbeddedTypes() {
			fs.publish(embedded)
		}
	case *types.Union:
		for term := range t.Terms() {
			fs.publish(term.Type())
		}
	default:
		components(t, fs.publish)
	}
}

// finish merges the variables of the structs that conversions may connect.
func (fs *fieldSurvey) finish(info *types.Info) {
	scope := fs.pkg.Scope()
	for _, name := range scope.Names() {
		obj := scope.Lookup(name)
		if _, isType := obj.(*types.TypeName); isType {
			s, _ := obj.Type().Underlying().(*types.Struct)
			switch st := fs.structure(s); types.Unalias(obj.Type()).(type) {
			case *types.Named:
				st.named = true
			case *types.Struct:
				fs.converted[st.shape] = true // identical types need no conversion
			}
		}
		if _, isVar := obj.(*types.Var); isVar {
			fs.zero(obj.Type())
		}
		if strings.HasPrefix(name, "_Ctype_") {
			fs.expose(obj.Type()) // cgo's name for a C type, whose fields are C's to write
		}
		if obj.Exported() {
			fs.publish(obj.Type())
		}
	}
	for _, instance := range info.Instances {
		for arg := range instance.TypeArgs.Types() {
			fs.decode(arg) // generic code can make its zero value, or hand it to a decoder
		}
	}
	fs.decodeBoxed()

	type fieldKey struct {
		shape string
		index int
	}
	shared := make(map[fieldKey]*Variable)
	for _, st := range fs.structs {
		if st.named && !st.public && !fs.converted[st.shape] {
			continue
		}
		st.each(func(i int, v *Variable) {
			all := shared[fieldKey{st.shape, i}]
			if all == nil {
				all = &Variable{Sealed: true, Zero: true}
				shared[fieldKey{st.shape, i}] = all
			}
			all.Open, all.Sealed, all.stored = all.Open || v.Open, all.Sealed && v.Sealed, all.stored || v.stored
			st.fields[i] = all
		})
	}
	for _, st := range fs.structs {
		// A field that nothing here writes is most likely filled from outside the language.
		st.each(func(_ int, v *Variable) { v.Open = v.Open || !v.stored })
	}
}
