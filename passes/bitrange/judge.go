package bitrange

import (
	"fmt"
	"go/token"
	"go/types"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering"
	"github.com/bitrange/bitrange/passes/bitrange/internal/evidence"
	"github.com/bitrange/bitrange/passes/bitrange/internal/idiom"
	"github.com/bitrange/bitrange/passes/bitrange/internal/site"
	"github.com/bitrange/bitrange/passes/finding"
)

// A judgement gives every operation of a package its level.
// Once made it does not change, so analyzers can share it.
type judgement struct {
	pkg      *lowering.Package
	source   *source
	verdicts []*verdict
	misuses  []misuse
	origins  map[*types.Func][]evidence.Origin
	failures []lowering.Failure
}

// A verdict is the level of one check on one operation, over all instances of its function.
type verdict struct {
	site      site.Site // of the instance that is worst off
	level     finding.Level
	everyCase cmmcore.Range // the subject's range in all instances
	idiom     string
	cause     *evidence.Cause
	exposures []evidence.Exposure
	passes    bool // some instance that is reached does not always fail
}

// A misuse is a call that passes a failing value to another package's function.
type misuse struct {
	call   *lowering.Call
	hazard hazard
	value  cmmcore.Range
	cause  *evidence.Cause
}

type judge struct {
	*judgement
	work   *work
	finder evidence.Finder
	idioms idiom.Recognizer
	bySite map[siteKey]*verdict
	called map[siteKey]bool
}

type siteKey struct {
	pos   token.Pos
	check finding.Check
}

func (w *work) judge(expressions bool) *judgement {
	pkg, source, sizes := w.lower(expressions), w.source, w.pass.TypesSizes
	j := &judge{
		judgement: &judgement{pkg: pkg, source: source, origins: make(map[*types.Func][]evidence.Origin), failures: pkg.Failures},
		work:      w,
		finder: evidence.Finder{
			Files:   w.pass.Files,
			Info:    w.pass.TypesInfo,
			Sizes:   sizes,
			InTest:  source.inTest,
			Origins: func(fn *types.Func) []evidence.Origin { return w.imported(fn).Origins },
		},
		idioms: idiom.Recognizer{Sizes: sizes, NamesCount: source.namesCount},
		bySite: make(map[siteKey]*verdict),
		called: make(map[siteKey]bool),
	}
	for _, f := range pkg.Funcs {
		j.function(f)
	}
	for _, v := range j.verdicts {
		if v.level == finding.Certain && v.passes {
			v.level = finding.Likely
		}
	}
	return j.judgement
}

func (j *judge) function(f *lowering.Func) {
	defer func() {
		if cause := recover(); cause != nil {
			j.failures = append(j.failures, lowering.Failure{Pos: f.SSA.Pos(), Name: f.SSA.Name(), Err: fmt.Errorf("%v", cause)})
		}
	}()
	for s := range site.All(f) {
		j.merge(j.rank(s))
	}
	for _, call := range f.Calls {
		j.checkCall(f, call)
	}
	if fn, _ := f.SSA.Object().(*types.Func); j.pkg.Summaries[fn] != nil {
		j.origins[fn] = j.finder.OriginsOf(f)
	}
}

func (j *judge) rank(s site.Site) *verdict {
	v := &verdict{site: s, level: finding.Safe, everyCase: s.Range(), passes: s.Mixed || s.Outcome.Reached && !s.AlwaysFails()}
	if !s.Outcome.Reached {
		v.level = finding.Unreachable
	}
	if !s.MayFail() {
		return v
	}
	if s.Check == finding.Bounds || s.Check == finding.Float || s.IsAtomic() {
		if v.level = finding.Possible; s.AlwaysFails() {
			v.level = finding.Certain
		}
		return v
	}
	if v.idiom = j.idioms.Deliberate(&v.site); v.idiom != "" {
		v.level = finding.Deliberate
		return v
	}
	v.cause, v.exposures = j.finder.Explain(&v.site)
	switch {
	case s.Check == finding.Overflow && s.Outcome.Faults&cmmcore.WideCount != 0:
		v.level = finding.Possible // the shift check reports the same fault
	case s.AlwaysFails():
		v.level = finding.Certain
	case v.cause != nil && v.cause.Strong:
		v.level = finding.Likely
	default:
		v.level = finding.Possible
	}
	return v
}

func (j *judge) merge(v *verdict) {
	key := siteKey{v.site.Pos, v.site.Check}
	old := j.bySite[key]
	if old == nil {
		j.bySite[key], j.verdicts = v, append(j.verdicts, v)
		return
	}
	everyCase, passes := old.everyCase.Join(v.everyCase), old.passes || v.passes
	if v.level > old.level {
		*old = *v
	}
	old.everyCase, old.passes = everyCase, passes
	if old.site.Choice != "" {
		old.exposures = nil // they hold for some type arguments only
	}
}

func (j *judge) checkCall(f *lowering.Func, call *lowering.Call) {
	for _, h := range j.work.imported(call.Callee).Hazards {
		key := siteKey{call.Instr.Pos(), h.Check}
		if j.called[key] {
			continue
		}
		exposure := evidence.Exposure{Param: h.Param, Failing: h.Failing, High: h.High}
		if cause := j.finder.Argument(f, call, exposure, h.Check, h.Width); cause != nil {
			j.called[key] = true
			j.misuses = append(j.misuses, misuse{call, h, f.Result.Before(call.Point).Range(call.Args[h.Param]), cause})
		}
	}
}
