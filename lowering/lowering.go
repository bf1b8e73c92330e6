// Package lowering translates a Go package into the core of CMM and analyses it.
//
// Each function becomes a [cmmcore.Func], once for every choice of integer
// types if it is generic. What the core knows of a Go value are its facets: the
// number itself, a length, or whether an error is nil. Two reads of one
// location become one value unless something between them may write it. A call
// becomes the assumption of its callee's summary. Whatever is not modelled has
// its type's whole range.
//
// The functions are then solved together: summaries flow up from callees, and
// ranges flow down into the parameters, fields and variables whose every write
// is visible.
package lowering

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering/internal/gotype"
	"github.com/bitrange/bitrange/lowering/internal/stdlib"
	"github.com/bitrange/bitrange/lowering/internal/summary"
	"github.com/bitrange/bitrange/lowering/internal/survey"
)

// A Config describes a package that is free of type errors.
type Config struct {
	Fset     *token.FileSet
	Files    []*ast.File // parsed with comments
	Pkg      *types.Package
	Info     *types.Info
	Sizes    types.Sizes
	Assembly [][]byte // the text of its assembly files

	// Import returns the summary of a function in another package, or nil.
	Import func(*types.Func) *Summary

	Summaries   bool // asks for Package.Summaries
	Expressions bool // asks for Func.Expressions
}

// A Summary is what callers may assume of a function. It can be encoded with gob.
type Summary struct {
	Func summary.Func
}

// A Package is the result of the analysis.
type Package struct {
	Funcs     []*Func                  // those that have something to check, or that others depend on
	Summaries map[*types.Func]*Summary // of the functions that other packages can call
	Failures  []Failure
}

// A Failure is a fault of the analysis itself. Nothing is proved about the
// function concerned, and nothing is assumed of it.
type Failure struct {
	Pos  token.Pos
	Name string // of the function, or of the package
	Err  error
}

// A Func is one analysed instance of a function.
type Func struct {
	SSA         *ssa.Function
	Result      *cmmcore.Result
	Coarse      bool // it exceeded a budget, so its ranges are sound but wide
	Operations  []*Operation
	Calls       []*Call // of other packages' functions that have a summary
	Params      []*cmmcore.Value
	Returns     []*Call // the Args are the results
	Expressions []Expression

	core    *cmmcore.Func
	summary summary.Instance
	solving
}

// An Operation is a conversion, a shift or arithmetic that the source spells out.
type Operation struct {
	Value *cmmcore.Value // watched
	Instr ssa.Value      // nil for the conversion of an array's length, which go/ssa drops
	Pos   token.Pos      // of the operator, of a conversion's '(', or of a statement such as x++

	// Types holds the types of the result and the operands,
	// with the choices of this instance in place of type parameters.
	Types  []types.Type
	Choice string // such as "T is int8", if those types depend on any
	Mixed  bool   // their type sets admit more than integers
}

// A Call is a point at which integers pass from one function to another.
type Call struct {
	Instr  ssa.Instruction
	Point  *cmmcore.Value   // for Result.Before
	Args   []*cmmcore.Value // nil where there is no integer; the receiver is first
	Callee *types.Func      // if it is known
	Target *Func            // if it is in this package
}

// An Expression is an integer expression of the source.
type Expression struct {
	Expr         ast.Expr
	Point, Value *cmmcore.Value
}

// A Source is the Origin of an input. That of an operation or a phi is an
// [ssa.Value], if it has one, and that of a constraint is a *Call.
type Source struct {
	Value  ssa.Value // the parameter, load or other instruction; may be nil
	Root   ssa.Value // the pointer or variable through which it was read from memory
	Length bool      // the input is the length or capacity of Value
	Call   *Call     // that it is a result of
	Result int       // its index among the results

	cell *cell
}

// A Store gives a value to a parameter, a field or a variable.
type Store struct {
	Func         *Func
	Instr        ssa.Instruction
	Point, Value *cmmcore.Value
}

// Stores returns those stores to the source that the package shows.
func (s *Source) Stores() []Store {
	if s.cell == nil {
		return nil
	}
	return s.cell.stores
}

// Analyze lowers and solves a package.
func Analyze(config Config) *Package {
	p := newProgram(config)
	if p.guard(config.Files[0].Package, config.Pkg.Path(), p.build) {
		p.lower()
		p.solve()
		p.export()
	}
	return &p.Package
}

// A program holds the work on one package.
type program struct {
	Package
	config    Config
	target    gotype.Target
	library   *stdlib.Library
	syntax    *survey.Syntax
	survey    *survey.Package
	instances map[*survey.Func][]*Func
	storage
}

func newProgram(config Config) *program {
	return &program{
		Package: Package{Summaries: make(map[*types.Func]*Summary)},
		config:  config,
		target:  gotype.Target{Sizes: config.Sizes},
	}
}

// guard runs work, and turns a panic into a failure.
func (p *program) guard(pos token.Pos, name string, work func()) (ok bool) {
	defer func() {
		if !ok {
			p.Failures = append(p.Failures, Failure{pos, name, fmt.Errorf("%v", recover())})
		}
	}()
	work()
	return true
}

func (p *program) guardFunc(fn *ssa.Function, work func()) bool {
	pos := fn.Pos()
	if !pos.IsValid() {
		pos = p.config.Files[0].Package
	}
	return p.guard(pos, fn.Name(), work)
}

// build makes the SSA form itself rather than through buildssa, whose search
// for calls that do not return would need facts about the standard library.
func (p *program) build() {
	c := p.config
	p.library = stdlib.For(p.target)
	p.syntax = survey.ReadSyntax(c.Files, c.Info, c.Assembly)
	prog := ssa.NewProgram(c.Fset, ssa.BareInits|ssa.BuildSerially)
	for _, imported := range c.Pkg.Imports() {
		prog.CreatePackage(imported, nil, nil, true)
	}
	pkg := prog.CreatePackage(c.Pkg, c.Files, c.Info, false)
	pkg.SetDebugMode(c.Expressions || p.syntax.GenericConversions)
	pkg.Build()
	p.survey = survey.New(pkg, c.Info, p.syntax, p.library, func(fn *types.Func) *summary.Func {
		if s := c.Import(fn); s != nil {
			return &s.Func
		}
		return nil
	})
}

const (
	maxInstances = 128     // of one generic function
	maxExpansion = 200_000 // instructions in all of them
)

// lower lowers every instance of every function, callees first.
func (p *program) lower() {
	p.instances = make(map[*survey.Func][]*Func)
	p.storage = newStorage()
	for _, f := range p.survey.Funcs {
		var instances []*Func
		ok := p.guardFunc(f.SSA, func() {
			for _, types := range p.typeInstances(f.SSA) {
				instances = append(instances, lowerFunc(p, f, types))
			}
		})
		if !ok {
			p.distrust()
			continue
		}
		p.instances[f] = instances
		p.Funcs = append(p.Funcs, instances...)
	}
	if !p.guard(p.config.Files[0].Package, p.config.Pkg.Path(), p.connect) {
		p.Funcs = nil
	}
}

// typeInstances returns the same list for a function and for its closures.
func (p *program) typeInstances(fn *ssa.Function) []gotype.Instance {
	for fn.Parent() != nil {
		fn = fn.Parent()
	}
	return p.target.Instances(fn.TypeParams(), min(maxInstances, maxExpansion/size(fn)))
}

func (p *program) isExported(fn *ssa.Function) bool {
	return p.config.Summaries && fn.Object() != nil && fn.Object().Exported()
}

func (p *program) export() {
	for _, f := range p.survey.Funcs {
		if !p.isExported(f.SSA) {
			continue
		}
		s := &Summary{summary.Func{Effects: f.Effects}}
		for _, instance := range p.instances[f] {
			// A copy, so that the fact does not keep the function's code alive.
			exported := instance.summary
			s.Func.Instances = append(s.Func.Instances, &exported)
		}
		p.Summaries[f.SSA.Object().(*types.Func)] = s
	}
}
