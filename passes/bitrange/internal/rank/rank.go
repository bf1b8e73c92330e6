// Package rank gives a level to each operation that is not proved safe.
//
// It lists the ways in which the operation can fail, asks three questions of
// each (origin, distance and effect), and looks the answers up in one table.
// It can make no operation safe, so it is free to guess.
package rank

import (
	"go/token"
	"go/types"
	"slices"
	"sync"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering"
	"github.com/bitrange/bitrange/passes/bitrange/internal/distance"
	"github.com/bitrange/bitrange/passes/bitrange/internal/effect"
	"github.com/bitrange/bitrange/passes/bitrange/internal/example"
	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
	"github.com/bitrange/bitrange/passes/bitrange/internal/idiom"
	"github.com/bitrange/bitrange/passes/bitrange/internal/origin"
	"github.com/bitrange/bitrange/passes/bitrange/internal/shape"
	"github.com/bitrange/bitrange/passes/bitrange/internal/site"
	"github.com/bitrange/bitrange/passes/finding"
)

// A Config describes a package.
type Config struct {
	Pkg    *ssa.Package
	Sizes  types.Sizes
	InTest func(token.Pos) bool

	// NamesCount reports whether the shift at pos has a count that is not a literal.
	NamesCount func(pos token.Pos) bool

	// Func and Field return what another package has said of its own, or nil.
	Func  func(*types.Func) *Summary
	Field func(*types.Var) origin.Origin
}

// A Ranker ranks the operations of one package. It is not safe for concurrent use.
type Ranker struct {
	*flow.Graph
	config  Config
	origins *origin.Tracer
	effects *effect.Finder
	idioms  *idiom.Recognizer
	budgets map[*lowering.Func]*budget
}

// A budget keeps the work on one function in proportion to its size.
type budget struct {
	steps    int // back from the operations
	examples int // each of which takes a few more analyses
}

func (r *Ranker) budgetOf(f *lowering.Func) *budget {
	if r.budgets[f] == nil {
		r.budgets[f] = &budget{steps: 5000, examples: 40}
	}
	return r.budgets[f]
}

// New returns a Ranker.
func New(config Config) *Ranker {
	g := flow.New(config.Pkg, config.Sizes, config.InTest)
	r := &Ranker{Graph: g, config: config, budgets: make(map[*lowering.Func]*budget)}
	r.origins = origin.New(g, origin.Facts{Func: func(fn *types.Func) *origin.Summary { return r.imported(fn).Origins }, Field: config.Field})
	r.effects = &effect.Finder{Graph: g, Imported: func(fn *types.Func) []effect.Kind { return r.imported(fn).Effects }}
	r.idioms = &idiom.Recognizer{Tracer: r.origins, NamesCount: config.NamesCount}
	return r
}

// A Verdict is the level of an operation, and the grounds for it.
type Verdict struct {
	Level    finding.Level
	Idiom    string // why it is deliberate
	Unlikely string // what extreme thing it needs, if it is merely possible
	Lead     *Lead  // the way to fail that is most worth telling of; may be nil

	// Of a wrap and the panic that it causes, each points to the other.
	Cause, Consequence *site.Site
	Panics             bool // the Consequence does, with the example
	// An operation that belongs to another's fault is PartOf that one, which Includes it.
	PartOf   *site.Site
	Includes []*site.Site

	row int // of the rule that makes it likely
}

// A Lead is one way to fail, with the answers to the three questions.
type Lead struct {
	shape.Case
	Distance distance.Distance
	Effect   *effect.Effect // nil if the operation panics, or is not likely
	Shown    *effect.Effect // the part of it that the example has
	Match    shape.Match
	Example  *example.Example // nil if none is confirmed, or none was sought

	test   example.Test
	budget *budget
}

// Rank returns the verdict on a site.
func (r *Ranker) Rank(s *site.Site) Verdict {
	if !s.Outcome.Reached {
		return Verdict{Level: finding.Unreachable}
	}
	if !s.MayFail() {
		if lead := r.uncapped(s); lead != nil {
			return Verdict{Level: finding.Likely, Lead: lead}
		}
		return Verdict{Level: finding.Safe}
	}
	does := sync.OnceValue(func() *effect.Effect { return r.effectOf(s) })
	if why := r.idioms.Deliberate(s, does); why != "" {
		return Verdict{Level: finding.Deliberate, Idiom: why}
	}
	leads := r.leads(s)
	if s.Check == finding.Overflow && s.Outcome.Faults&(cmmcore.WideCount|cmmcore.NegativeCount) != 0 {
		return r.possible(leads, s.Pos) // the shift check reports the same fault
	}
	v := r.decide(s.Check, leads, does, s.Pos)
	if s.AlwaysFails() {
		v.Level, v.Unlikely = finding.Certain, ""
	}
	return v
}

// decide looks the leads up in the table.
func (r *Ranker) decide(check finding.Check, leads []*Lead, does func() *effect.Effect, pos token.Pos) Verdict {
	var refuted []*distance.Need
	for row, rule := range table[check] {
		for _, lead := range leads {
			match, ok := rule.applies(lead, does)
			if !ok || slices.Contains(refuted, lead.Need) {
				continue
			}
			if lead.Match = match; lead.confirm() {
				lead.Effect, lead.Shown = does(), r.effectOfExample(lead, does())
				if rule.effects == whatever || lead.Shown.Near&rule.effects != 0 || !goesNegative(lead) {
					return Verdict{Level: finding.Likely, Lead: lead, row: row}
				}
			}
			if lead.Match = (shape.Match{}); match.Given == nil {
				refuted = append(refuted, lead.Need)
			}
		}
	}
	return r.possible(leads, pos)
}

func (rule *rule) applies(lead *Lead, does func() *effect.Effect) (match shape.Match, ok bool) {
	if lead.Distance > rule.within || !rule.origins.has(lead.Source) {
		return match, false
	}
	if rule.origins != anyone && lead.Source.Tested {
		// A check that lets failing values through is no reason to trust them.
		if match, ok = shape.OnlyLoose(&lead.Case); !ok || lead.Bound != nil && lead.Bound.Limit.Value.Kind() != cmmcore.Const {
			return match, false
		}
	}
	if rule.shape != nil {
		m, ok := rule.shape(&lead.Case)
		if !ok {
			return match, false
		} else if m != (shape.Match{}) {
			match = m
		}
	}
	return match, rule.effects == whatever || does() != nil && does().Near&rule.effects != 0
}

// confirm seeks an example, and reports whether the lead survives the search.
func (lead *Lead) confirm() (feasible bool) {
	switch lead.budget.examples--; {
	case lead.test == nil || lead.budget.examples < 0:
		return lead.Match.Given == nil
	case lead.Match.Given != nil:
		lead.Example = example.Given(lead.Func, lead.Need, lead.Match.Given, lead.test)
		return lead.Example != nil
	}
	lead.Example, feasible = example.Find(lead.Func, lead.Need, lead.test)
	return feasible
}

// Explain prepares the lead of a merely possible verdict for telling.
func (lead *Lead) Explain() {
	if match, ok := shape.Loose(&lead.Case); ok && lead.Match == (shape.Match{}) {
		// What is told must not depend on which findings were selected, so this takes nothing from the budget.
		lead.Match = match
		if lead.test != nil {
			lead.Example, _ = example.Find(lead.Func, lead.Need, lead.test)
		}
	}
}

// effectOf returns what a site's failed value does, or nil if it has none.
func (r *Ranker) effectOf(s *site.Site) *effect.Effect {
	if s.Instr == nil || s.Check == finding.Bounds || s.Check == finding.Divide {
		return nil
	}
	return r.effects.Of(s.Instr, wrapOf(s))
}

// effectOfExample narrows what all the failed values do to what the example's does, as that is the one told of.
func (r *Ranker) effectOfExample(lead *Lead, all *effect.Effect) *effect.Effect {
	if all == nil || lead.Example == nil || wrapOf(lead.Site) != effect.Anything {
		return all
	}
	if n, ok := lead.Example.Yields(lead.Site); ok && n.Sign() < 0 {
		return r.effects.Of(lead.Site.Instr, effect.Negative)
	}
	return all
}

// goesNegative reports whether all the values that fail on a lead's side come out negative, as those of a sum do.
func goesNegative(lead *Lead) bool {
	return lead.Check == finding.Overflow && lead.Side == flow.High && lead.Failing.Within(cmmcore.Uint(lead.Site.Width()).Range())
}

// wrapOf says what all the failed results of a site have in common.
func wrapOf(s *site.Site) effect.Wrap {
	width, signed := s.Width(), s.Value.Type().Signed()
	switch {
	case s.Check == finding.Float:
	case s.Check == finding.Shift && s.Range().Lo().Sign() >= 0 && (s.Value.Op() == cmmcore.Shl || !signed):
		return effect.Zero
	case s.Check == finding.Shift:
	case !signed && s.Value.Op() == cmmcore.Sub:
		return effect.Huge // unless it falls short by more than half the type
	case signed && s.Range().Within(cmmcore.Between(cmmcore.Sint(width).Range().Lo(), cmmcore.Uint(width).Range().Hi())):
		return effect.Negative
	case !signed && s.Range().Within(cmmcore.Between(cmmcore.Sint(width).Range().Lo(), cmmcore.Uint(width).Range().Hi())):
		return effect.Huge
	case signed && s.Range().Within(cmmcore.Between(cmmcore.Sint(width).Range().Lo().Sub(cmmcore.Pow2(width-2)), cmmcore.Sint(width).Range().Hi())):
		return effect.Large
	}
	return effect.Anything
}
