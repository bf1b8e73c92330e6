package lowering

import (
	"fmt"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/lowering/internal/gotype"
	"github.com/bitrange/bitrange/lowering/internal/stdlib"
	"github.com/bitrange/bitrange/lowering/internal/summary"
	"github.com/bitrange/bitrange/lowering/internal/survey"
)

// A program holds the work on one package.
type program struct {
	Package
	config    Config
	target    gotype.Target
	library   *stdlib.Library
	syntax    *survey.Syntax
	survey    *survey.Package
	instances map[*survey.Func][]*Func
	declared  declaredRanges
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
	p.readDeclarations()
	prog := ssa.NewProgram(c.Fset, ssa.BareInits|ssa.BuildSerially)
	createImports(prog, c)
	pkg := prog.CreatePackage(c.Pkg, c.Files, c.Info, false)
	pkg.SetDebugMode(c.Expressions || p.syntax.GenericConversions || p.declared.used)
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
	p.guard(p.config.Files[0].Package, p.config.Pkg.Path(), p.concludeDeclared)
	for _, f := range p.survey.Funcs {
		if !p.isExported(f.SSA) {
			continue
		}
		s := &Summary{Func: summary.Func{Effects: f.Effects}, Makes: p.makes(f.SSA)}
		for _, instance := range p.instances[f] {
			// A copy, so that the fact does not keep the function's code alive.
			exported := instance.summary
			s.Func.Instances = append(s.Func.Instances, &exported)
		}
		p.Summaries[f.SSA.Object().(*types.Func)] = s
	}
}
