package bitrange

import (
	"fmt"
	"go/types"
	"reflect"
	"sync"

	"golang.org/x/tools/go/analysis"

	"github.com/bitrange/bitrange/lowering"
	"github.com/bitrange/bitrange/passes/bitrange/internal/origin"
	"github.com/bitrange/bitrange/passes/bitrange/internal/rank"
	"github.com/bitrange/bitrange/passes/internal/suppress"
)

// factAnalyzer does all the work that does not depend on options. It stands
// apart because a fact type can belong to just one analyzer.
var factAnalyzer = &analysis.Analyzer{
	Name:       "bitrangefacts",
	Doc:        "compute integer ranges, and summarize functions for other packages",
	FactTypes:  []analysis.Fact{new(funcFact), new(fieldFact), new(declaredFact)},
	ResultType: reflect.TypeFor[*work](),
	Run:        exportFacts,
}

// A funcFact describes an exported function to its callers.
type funcFact struct {
	Summary *lowering.Summary
	Ranking *rank.Summary
	Hazards []hazard
}

func (*funcFact) AFact() {}

// A fieldFact says where the numbers in an exported field come from.
type fieldFact struct{ Origin origin.Origin }

func (*fieldFact) AFact() {}

// work is the analysis of one package, each part of which is done when it is first needed.
type work struct {
	pass     *analysis.Pass
	syntax   *syntaxIndex
	standard bool
	analysed func() *analysed
	judged   func() *judgement // only for the packages that are reported on
}

// analysed holds the ranges of a package, and the means to rank what they do not prove.
type analysed struct {
	pkg    *lowering.Package
	ranker *rank.Ranker // nil if the package has no functions
}

func (w *work) analyse(expressions bool) *analysed {
	a := &analysed{pkg: w.lower(expressions)}
	if len(a.pkg.Funcs) > 0 {
		a.ranker = rank.New(rank.Config{
			Pkg:        a.pkg.Funcs[0].SSA.Pkg,
			Sizes:      w.pass.TypesSizes,
			InTest:     w.syntax.inTest,
			NamesCount: w.syntax.namesCount,
			Func:       func(fn *types.Func) *rank.Summary { return w.imported(fn).Ranking },
			Field:      w.importedField,
		})
	}
	return a
}

func exportFacts(pass *analysis.Pass) (any, error) {
	w := &work{pass: pass, syntax: newSyntaxIndex(pass), standard: isStandard(pass)}
	w.analysed = sync.OnceValue(func() *analysed { return w.analyse(false) })
	w.judged = sync.OnceValue(func() *judgement { return w.judge(w.analysed()) })
	w.exportDeclared()
	if w.standard {
		return w, nil // others know it by its models
	}
	a := w.analysed()
	facts := make(map[*types.Func]*funcFact)
	for fn, summary := range a.pkg.Summaries {
		facts[fn] = &funcFact{Summary: summary}
	}
	if a.ranker != nil {
		w.exportRanking(a, facts)
	}
	for fn, fact := range facts {
		pass.ExportObjectFact(fn, fact)
	}
	return w, nil
}

// exportRanking exports what the ranking in other packages needs.
func (w *work) exportRanking(a *analysed, facts map[*types.Func]*funcFact) {
	defer func() {
		if cause := recover(); cause != nil {
			a.pkg.Failures = append(a.pkg.Failures, lowering.Failure{Name: w.pass.Pkg.Path(), Err: fmt.Errorf("%v", cause)})
		}
	}()
	ignored := sync.OnceValue(func() *suppress.Set { return suppress.ForGo(w.pass.Fset, w.pass.Files) })
	for _, f := range a.pkg.Funcs {
		if w.syntax.inTest(f.SSA.Pos()) {
			continue
		}
		if fn, _ := f.SSA.Object().(*types.Func); facts[fn] != nil && facts[fn].Ranking == nil {
			facts[fn].Ranking = a.ranker.Summarize(f.SSA)
		}
		w.addHazards(a, f, facts, ignored)
	}
	scope := w.pass.Pkg.Scope()
	for _, name := range scope.Names() {
		if t, ok := scope.Lookup(name).(*types.TypeName); ok && !t.IsAlias() {
			switch u := t.Type().Underlying().(type) {
			case *types.Struct:
				w.exportFields(a.ranker, u)
			case *types.Interface:
				addMethods(a.ranker, u, facts)
			}
		}
	}
}

func addMethods(ranker *rank.Ranker, iface *types.Interface, facts map[*types.Func]*funcFact) {
	for method := range iface.ExplicitMethods() {
		if !method.Exported() || method != method.Origin() || facts[method] != nil {
			continue
		}
		if s := ranker.SummarizeMethod(iface, method); s != nil {
			facts[method] = &funcFact{Ranking: s}
		}
	}
}

func (w *work) exportFields(ranker *rank.Ranker, s *types.Struct) {
	for field := range s.Fields() {
		if field.Exported() && field.Pkg() == w.pass.Pkg {
			if o := ranker.SummarizeField(field); o != nil {
				w.pass.ExportObjectFact(field, &fieldFact{o})
			}
		}
	}
}

func (w *work) importedField(field *types.Var) origin.Origin {
	var fact fieldFact
	if field.Pkg() != nil && !w.standard {
		w.pass.ImportObjectFact(field, &fact)
	}
	return fact.Origin
}

// imported returns the fact about a function of another package, which may be empty.
func (w *work) imported(fn *types.Func) *funcFact {
	fact := new(funcFact)
	if fn.Pkg() != nil && fn.Pkg() != w.pass.Pkg && !w.standard {
		w.pass.ImportObjectFact(fn.Origin(), fact)
	}
	return fact
}
