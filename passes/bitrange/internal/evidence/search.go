package evidence

import (
	"fmt"
	"go/token"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering"
	"github.com/bitrange/bitrange/passes/finding"
)

// A search follows the failing values of one site.
type search struct {
	*Finder
	check  finding.Check
	pos    token.Pos
	block  *ssa.BasicBlock // of the site; may be nil
	width  int             // of the site's result
	signed bool            // of the same
	inTest bool            // so what tests pass counts as evidence
	local  bool            // stay out of the callers

	steps       int
	seen        map[*cmmcore.Value][2]bool
	best        *Cause
	halfChecked *Cause // becomes the cause if the value turns out to come from outside
	exposures   []Exposure
}

// A position is a program point.
type position struct {
	fn *lowering.Func
	cmmcore.Point
}

// A want is the question of how a value can come to fail.
type want struct {
	failing cmmcore.Range
	high    bool // the failing values are too high, not too low
	derived bool // arithmetic with another unknown lies between the value and the site
	remote  bool // so does a call or a store
}

// nearest returns the failing value that is closest to passing.
func (w want) nearest() cmmcore.Int {
	if w.high {
		return w.failing.Lo()
	}
	return w.failing.Hi()
}

const maxSteps = 120

func (f *Finder) newSearch(check finding.Check, width int, pos token.Pos) *search {
	return &search{Finder: f, check: check, pos: pos, width: width, inTest: f.InTest(pos)}
}

// offer keeps the first strong cause, or else the first of any.
func (t *search) offer(c *Cause) {
	if c != nil && c.Pos.IsValid() && (t.best == nil || c.Strong && !t.best.Strong) {
		t.best = c
	}
}

func (t *search) note(pos token.Pos, strong bool, k kind, format string, args ...any) {
	if t.best == nil || strong && !t.best.Strong {
		t.offer(&Cause{Pos: pos, Message: fmt.Sprintf(format, args...), Strong: strong, kind: k})
	}
}

func (t *search) follow(at position, v *cmmcore.Value, w want) {
	if t.steps++; t.steps > maxSteps || w.failing.IsEmpty() || !at.Reached() {
		return
	}
	r := at.Range(v)
	if w.failing = w.failing.Meet(r); w.failing.IsEmpty() || t.revisit(v, w) {
		return
	}
	t.guards(at, v, r, w)
	switch v.Kind() {
	case cmmcore.Input:
		t.input(at, v, w)
	case cmmcore.Phi:
		t.phi(at, v, w)
	case cmmcore.Apply:
		t.operation(at, v, w)
	}
}

func (t *search) revisit(v *cmmcore.Value, w want) bool {
	side := 0
	if w.high {
		side = 1
	}
	seen := t.seen[v]
	if seen[side] {
		return true
	}
	if seen[side] = true; t.seen == nil {
		t.seen = make(map[*cmmcore.Value][2]bool)
	}
	t.seen[v] = seen
	return false
}
