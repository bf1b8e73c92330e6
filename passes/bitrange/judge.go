package bitrange

import (
	"fmt"
	"go/token"
	"sync"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering"
	"github.com/bitrange/bitrange/passes/bitrange/internal/rank"
	"github.com/bitrange/bitrange/passes/bitrange/internal/site"
	"github.com/bitrange/bitrange/passes/finding"
)

// A judgement gives every operation of a package its level.
type judgement struct {
	pkg      *lowering.Package
	syntax   *syntaxIndex
	ranker   *rank.Ranker // nil if the package has no functions
	verdicts []*verdict
	misuses  []misuse
	failures []lowering.Failure

	// Analyzers share a judgement, and asking for a range may update the results behind it.
	sync.Mutex
}

// A verdict is the level of one check on one operation, over all instances of its function.
type verdict struct {
	rank.Verdict
	site      *site.Site    // of the instance that is worst off
	everyCase cmmcore.Range // the subject's range in all instances
	passes    bool          // some instance that is reached does not always fail
}

type judge struct {
	*judgement
	work   *work
	bySite map[siteKey]*verdict
	called map[siteKey]bool
}

type siteKey struct {
	pos   token.Pos
	check finding.Check
}

func (w *work) judge(a *analysed) *judgement {
	j := &judge{
		judgement: &judgement{pkg: a.pkg, syntax: w.syntax, ranker: a.ranker, failures: a.pkg.Failures},
		work:      w,
		bySite:    make(map[siteKey]*verdict),
		called:    make(map[siteKey]bool),
	}
	for _, f := range a.pkg.Funcs {
		j.function(f)
	}
	var unproved []rank.Judged
	for _, v := range j.verdicts {
		if v.Level == finding.Certain && v.passes {
			v.Level = finding.Likely
		}
		if v.Level > finding.Deliberate {
			unproved = append(unproved, rank.Judged{Site: v.site, Verdict: &v.Verdict})
		}
	}
	rank.Connect(unproved)
	return j.judgement
}

func (j *judge) function(f *lowering.Func) {
	defer func() {
		if cause := recover(); cause != nil {
			j.failures = append(j.failures, lowering.Failure{Pos: f.SSA.Pos(), Name: f.SSA.Name(), Err: fmt.Errorf("%v", cause)})
		}
	}()
	for s := range site.All(f) {
		j.merge(&verdict{j.ranker.Rank(&s), &s, s.Range(), s.Mixed || s.Outcome.Reached && !s.AlwaysFails()})
	}
	for _, call := range f.Calls {
		j.checkCall(f, call)
	}
}

func (j *judge) merge(v *verdict) {
	key := siteKey{v.site.Pos, v.site.Check}
	old := j.bySite[key]
	if old == nil {
		j.bySite[key], j.verdicts = v, append(j.verdicts, v)
		return
	}
	everyCase, passes := old.everyCase.Join(v.everyCase), old.passes || v.passes
	if v.Level > old.Level || v.Level == old.Level && old.Unlikely != "" && v.Unlikely == "" {
		*old = *v
	}
	old.everyCase, old.passes = everyCase, passes
}
