package lowering

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering/internal/declare"
	"github.com/bitrange/bitrange/lowering/internal/inlet"
)

// A declared range holds of everything that passes between functions: arguments,
// results, and memory that more than one can reach. So a function assumes it of
// what it is given, and proves it of what it hands on.
//
// Within a function a value may be in doubt for a while, as between decoding and
// validating it. Each doubt knows the ways by which the value came in, and a way
// passes if the value is in range wherever the function relies on it.
//
// After a check the value is clamped to its range. That changes nothing if the
// check passes. If it fails, it keeps the fault from being reported again
// further on, and an assumption that it contradicts from hiding other faults.

// Declarations are the ranges that a package and all that it imports declare.
// They can be encoded with gob.
type Declarations struct {
	Table declare.Table // exported for gob; its contents are no part of the API
}

// Declared is what the analysis of a package found out about declared ranges.
type Declared struct {
	Export     *Declarations // for the packages that import it; nil if there are none
	Directives []Directive
	Ways       []*Way
}

// A Directive is a //bitrange:range comment.
type Directive struct {
	Pos, End token.Pos
	Fault    string // why it declares nothing; if this is empty the rest is set

	Declaration
	Subject string       // as it was written, such as "len(name)"
	Object  types.Object // that has the range; for a parameter or a result, the function
}

// A Declaration is a declared range.
type Declaration struct {
	Name    string // of what has the range, such as "Config.Size" or "len(name) of Slot"
	Text    string // the range as it was written
	Where   string // the package, file and line of the directive
	Length  bool   // it is about a length
	Allowed cmmcore.Range
}

// HasDirectives reports whether the files may declare a range.
func HasDirectives(files []*ast.File) bool { return declare.Mentions(files) }

// declaredRanges is the part of a program that concerns declared ranges.
type declaredRanges struct {
	*declare.Set
	used bool // the package has to do with one

	finder     *inlet.Finder // see inlets
	contracts  map[contractKey]*cmmcore.Contract
	ways       []*way
	validators map[*Func]*validator
}

func (p *program) readDeclarations() {
	c := p.config
	var tables []*declare.Table
	for _, imported := range c.Declarations {
		tables = append(tables, &imported.Table)
	}
	set := declare.Read(declare.Source{Fset: c.Fset, Files: c.Files, Pkg: c.Pkg, Info: c.Info, Target: p.target}, tables)
	p.declared = declaredRanges{Set: set, used: set.Used()}
	if set.Used() {
		p.declared.contracts, p.declared.validators = make(map[contractKey]*cmmcore.Contract), make(map[*Func]*validator)
	}
	p.exportDeclarations() // for the importers' sake, should the analysis fail
}

func (p *program) exportDeclarations() {
	if table := p.declared.Export(); table != nil {
		p.Declared.Export = &Declarations{*table}
	}
}

func (p *program) inlets() *inlet.Finder {
	if p.declared.finder == nil {
		p.declared.finder = inlet.NewFinder(p.ssaPackage().Prog, p.survey, p.declared.Set, func(fn *types.Func) ([]inlet.Makes, bool) {
			if s := p.config.Import(fn); s != nil {
				return s.Makes, true
			}
			return nil, false
		})
	}
	return p.declared.finder
}

// ssaPackage finds the package through a function, of which there is always its initialiser.
func (p *program) ssaPackage() *ssa.Package { return p.survey.Funcs[0].SSA.Pkg }

// makes returns the Makes of a function's summary.
func (p *program) makes(fn *ssa.Function) []byte {
	if fn.TypeParams().Len() == 0 {
		return nil
	}
	return p.inlets().Makes(fn.Object().(*types.Func))
}

// concludeDeclared judges the ways in, once the package is solved.
func (p *program) concludeDeclared() {
	if !p.declared.used {
		return
	}
	for _, d := range p.declared.Directives {
		directive := Directive{Pos: d.Pos, End: d.End, Fault: d.Fault, Subject: d.Subject, Object: d.Object}
		if d.Range != nil {
			directive.Declaration = declaration(d.Range)
		}
		p.Declared.Directives = append(p.Declared.Directives, directive)
	}
	p.solveValidators()
	p.exportDeclarations()
	p.checkVariables()
	p.checkBodiless()
	p.checkInstances()
	for _, w := range p.declared.ways {
		if w.judge() {
			p.Declared.Ways = append(p.Declared.Ways, &w.Way)
		}
	}
}

// outside adds ways that lie in no function, and cannot be checked.
func (p *program) outside(kind WayKind, pos token.Pos, ranges ...*declare.Range) {
	for _, r := range ranges {
		p.declared.ways = append(p.declared.ways, &way{Way: Way{Kind: kind, Pos: pos, Declaration: declaration(r)}})
	}
}

// checkVariables finds the package variables whose zero value breaks a range, and can be read.
func (p *program) checkVariables() {
	for _, name := range p.config.Pkg.Scope().Names() {
		g := p.ssaPackage().Var(name)
		if g == nil {
			continue
		}
		broken := p.declared.NotZero(g.Object().Type())
		if r := p.declared.Of(g.Object()); r != nil && !r.AllowsZero() {
			broken = []*declare.Range{r}
		}
		if len(broken) == 0 {
			continue
		}
		switch p.inlets().Initialization(g) {
		case inlet.Never:
			p.outside(WayUnset, g.Pos(), broken...)
		case inlet.TooLate:
			p.outside(WayEarly, g.Pos(), broken...)
		}
	}
}

// checkBodiless finds the results of functions that are written in another language.
func (p *program) checkBodiless() {
	for _, file := range p.config.Files {
		for _, decl := range file.Decls {
			decl, ok := decl.(*ast.FuncDecl)
			if !ok || decl.Body != nil {
				continue
			}
			fn := p.config.Info.Defs[decl.Name].(*types.Func)
			for _, r := range p.declared.OfFunc(fn) {
				if r.Result {
					p.outside(WayBodiless, fn.Pos(), r)
				}
			}
			for v := range fn.Signature().Results().Variables() {
				p.outside(WayBodiless, fn.Pos(), p.declared.Reachable(v.Type())...)
			}
			for v := range fn.Signature().Params().Variables() {
				if len(p.declared.Leaves(v.Type())) == 0 {
					p.outside(WayBodiless, fn.Pos(), p.declared.Reachable(v.Type())...)
				}
			}
		}
	}
}

// checkInstances treats a type argument as a value that is put in its constraint, as in an interface.
func (p *program) checkInstances() {
	for id, instance := range p.config.Info.Instances {
		generic, ok := p.config.Info.ObjectOf(id).Type().(interface{ TypeParams() *types.TypeParamList })
		for i := 0; ok && i < min(generic.TypeParams().Len(), instance.TypeArgs.Len()); i++ {
			arg, constraint := instance.TypeArgs.At(i), generic.TypeParams().At(i).Underlying()
			if r := p.declared.Unkept(arg, constraint, p.keeps); r != nil {
				p.outside(methodWay(r), id.Pos(), r)
			}
			if constraint.(*types.Interface).NumMethods() > 0 {
				for method, args := range inlet.GenericMethods(arg) {
					for i, made := range p.inlets().Makes(method) {
						broken, _ := p.brokenBy(made, args[i])
						p.outside(WayGeneric, id.Pos(), broken...)
					}
				}
			}
		}
	}
}
