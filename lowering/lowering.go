// Package lowering translates a Go package into the core of CMM and analyses it.
//
// Each function becomes a [cmmcore.Func], once for every choice of integer
// types if it is generic. What the core knows of a Go value are its facets: the
// number itself, a length, a float's rank, or whether an error is nil. Two reads of one
// location become one value unless something between them may write it. A call
// becomes the assumption of its callee's summary. Whatever is not modelled has
// its type's whole range.
//
// The functions are then solved together: summaries flow up from callees, and
// ranges flow down into the parameters, fields and variables whose every write
// is visible.
package lowering

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering/internal/stdlib"
	"github.com/bitrange/bitrange/lowering/internal/summary"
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

	Declarations []*Declarations // those of the packages that it imports

	Summaries   bool // asks for Package.Summaries
	Expressions bool // asks for Func.Expressions
	Sparse      bool // leaves Func.Result nil where there is nothing to check; see Func.Analysis
}

// A Summary is what callers may assume of a function. It can be encoded with gob.
type Summary struct {
	Func  summary.Func // exported for gob; its contents are no part of the API
	Makes []byte       // by type parameter: which values of it the function makes; no part of the API
}

// A Package is the result of the analysis.
type Package struct {
	Funcs     []*Func                  // those that have something to check, or that others depend on
	Summaries map[*types.Func]*Summary // of the functions that other packages can call
	Declared  Declared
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
	Accesses    []*Access
	Truncations []*Truncation
	Calls       []*Call // of other packages' functions that have a summary
	Params      []*cmmcore.Value
	Returns     []*Call // the Args are the results
	Expressions []Expression

	core    *cmmcore.Func
	summary summary.Instance
	floats  map[ssa.Value]floatValue
	traits  *traits // see lowerer.traits
	solving
}

// checks returns the number of things in f that can fail.
func (f *Func) checks() int { return len(f.Operations) + len(f.Accesses) + len(f.Truncations) }

// An Operation is a conversion, a shift or arithmetic that the source spells out, or an atomic add.
type Operation struct {
	Value *cmmcore.Value // watched
	Instr ssa.Value      // nil for the conversion of an array's length, which go/ssa drops, and for a go or defer statement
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
	Atomic bool      // the input is what the atomic add Value found at the address Root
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
// Their functions have a Result, unless the analysis of one has failed.
func (s *Source) Stores() []Store {
	if s.cell == nil {
		return nil
	}
	for _, store := range s.cell.stores {
		store.Func.Analysis()
	}
	return s.cell.stores
}

// IsClosed reports whether the source can hold nothing but zero and what its Stores give it.
func (s *Source) IsClosed() bool {
	return s.cell != nil && s.cell.seed != everything && !slices.ContainsFunc(s.cell.stores, func(s Store) bool { return s.Func.failed })
}

// IsHeld reports whether the source is a length, or a count of what the standard library holds in memory.
func (s *Source) IsHeld() bool {
	return s.Length || s.Call != nil && s.Call.Callee != nil && stdlib.CountsHeld(s.Call.Callee)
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
