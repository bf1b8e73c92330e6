package stdlib

import (
	"slices"
	"strings"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering/internal/gotype"
	"github.com/bitrange/bitrange/lowering/internal/summary"
)

// This file is the notation in which models.go is written.

// A term is a parameter (the receiver is the first), a result, or the length of either.
type term summary.Slot

func arg(i int) term { return term{Index: i} }
func ret(i int) term { return term{Result: true, Index: i} }

func (t term) length() term {
	t.Facet = gotype.Len
	return t
}

// A clause says that x lies in a range, or else that x <= y + slack.
type clause struct {
	x, y   term
	within cmmcore.Range
	slack  int64
}

func (t term) within(r cmmcore.Range) clause { return clause{x: t, within: r} }
func (t term) is(n int64) clause             { return t.in(n, n) }
func (t term) atMost(u term) clause          { return clause{x: t, y: u} }
func (t term) below(u term) clause           { return clause{x: t, y: u, slack: -1} }

func (t term) in(lo, hi int64) clause {
	return t.within(cmmcore.Between(cmmcore.Int64(lo), cmmcore.Int64(hi)))
}

func (t term) from(lo int64) clause {
	return t.within(cmmcore.Integer.Range().AtLeast(cmmcore.Int64(lo)))
}

func (t term) upTo(hi int64) clause {
	return t.within(cmmcore.Integer.Range().AtMost(cmmcore.Int64(hi)))
}

// For booleans, and for errors, which count as true unless they are nil.
func (t term) isTrue() clause  { return t.is(1) }
func (t term) isFalse() clause { return t.is(0) }

// A when is one case of a contract: clauses that all hold.
type when []clause

// define gives each of the named functions the contract that one of the cases holds.
// Each of prefixes is combined with each of names; both are lists of words.
func (l *Library) define(prefixes, names string, cases ...when) {
	model := new(summary.Instance)
	slot := func(t term) int {
		i := slices.IndexFunc(model.Slots, summary.Slot(t).Equal)
		if i < 0 {
			i, model.Slots = len(model.Slots), append(model.Slots, summary.Slot(t))
		}
		return i
	}
	for _, results := range []bool{true, false} {
		for _, c := range slices.Concat(cases...) {
			if c.x.Result == results {
				slot(c.x)
			}
			if c.within.IsEmpty() && c.y.Result == results {
				slot(c.y)
			}
		}
	}
	for _, clauses := range cases {
		k := cmmcore.Case{Ranges: slices.Repeat([]cmmcore.Range{cmmcore.Integer.Range()}, len(model.Slots))}
		for _, c := range clauses {
			if x := slot(c.x); c.within.IsEmpty() {
				k.Bounds = append(k.Bounds, cmmcore.Bound{X: x, Y: slot(c.y), Slack: c.slack})
			} else {
				k.Ranges[x] = k.Ranges[x].Meet(c.within)
			}
		}
		model.Contract.Cases = append(model.Contract.Cases, k)
	}
	for prefix := range strings.FieldsSeq(prefixes) {
		for name := range strings.FieldsSeq(names) {
			l.models[prefix+"."+name] = model
		}
	}
}

// returns gives the named functions a first result from lo to hi.
func (l *Library) returns(prefixes, names string, lo, hi int64) {
	l.define(prefixes, names, when{ret(0).in(lo, hi)})
}

// counts gives the named functions a first result that is not negative.
func (l *Library) counts(prefixes, names string) {
	l.define(prefixes, names, when{ret(0).from(0)})
}
