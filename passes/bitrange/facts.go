package bitrange

import (
	"fmt"
	"go/types"
	"path/filepath"
	"reflect"
	"slices"
	"sync"

	"golang.org/x/tools/go/analysis"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering"
	"github.com/bitrange/bitrange/passes/bitrange/internal/evidence"
	"github.com/bitrange/bitrange/passes/finding"
	"github.com/bitrange/bitrange/passes/internal/suppress"
)

// factAnalyzer does all the work that does not depend on options. It stands
// apart because a fact type can belong to just one analyzer.
var factAnalyzer = &analysis.Analyzer{
	Name:       "bitrangefacts",
	Doc:        "compute integer ranges, and summarize functions for other packages",
	FactTypes:  []analysis.Fact{new(funcFact), new(declaredFact)},
	ResultType: reflect.TypeFor[*work](),
	Run:        exportFacts,
}

// A funcFact describes an exported function to its callers.
type funcFact struct {
	Summary *lowering.Summary
	Hazards []hazard
	Origins []evidence.Origin
}

func (*funcFact) AFact() {}

// A hazard is an operation that fails if a parameter has one of some values.
type hazard struct {
	Param   int
	Failing cmmcore.Range
	High    bool

	Check finding.Check
	Width int    // of the operation's result
	Expr  string // the operation
	Where string // its file name and line
}

// work is the analysis of one package, which is done when it is first needed.
type work struct {
	pass   *analysis.Pass
	source *source
	judged func() *judgement
}

func exportFacts(pass *analysis.Pass) (any, error) {
	w := &work{pass: pass, source: newSource(pass)}
	w.judged = sync.OnceValue(func() *judgement { return w.judge(false) })
	w.exportDeclared()
	if isStandard(pass) {
		return w, nil // others know it by its models
	}
	j := w.judged()
	facts := make(map[*types.Func]*funcFact)
	for fn, summary := range j.pkg.Summaries {
		facts[fn] = &funcFact{Summary: summary, Origins: j.origins[fn]}
	}
	var ignored *suppress.Set
	for _, v := range j.verdicts {
		for _, e := range v.exposures {
			if ignored == nil {
				ignored = suppress.ForGo(pass.Fset, pass.Files)
			}
			const maxHazards = 8
			node, fact := j.source.node(v.site.Pos), facts[e.Func]
			pos, end := pass.Fset.Position(node.Pos()), pass.Fset.Position(node.End())
			known := func(h hazard) bool { return h.Param == e.Param && e.Failing.Within(h.Failing) }
			if fact != nil && len(fact.Hazards) < maxHazards && !slices.ContainsFunc(fact.Hazards, known) && !ignored.Hides(pos, end, v.site.Check) {
				where := fmt.Sprintf("%s:%d", filepath.Base(pos.Filename), pos.Line)
				fact.Hazards = append(fact.Hazards, hazard{e.Param, e.Failing, e.High, v.site.Check, v.site.Width(), j.source.text(node), where})
			}
		}
	}
	for fn, fact := range facts {
		pass.ExportObjectFact(fn, fact)
	}
	return w, nil
}

// imported returns the fact about a function of another package, which may be empty.
func (w *work) imported(fn *types.Func) *funcFact {
	fact := new(funcFact)
	if fn.Pkg() != nil && fn.Pkg() != w.pass.Pkg && !isStandard(w.pass) {
		w.pass.ImportObjectFact(fn.Origin(), fact)
	}
	return fact
}
