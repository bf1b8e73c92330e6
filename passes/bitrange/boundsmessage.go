package bitrange

import (
	"fmt"
	"go/ast"
	"slices"
	"strings"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering"
	"github.com/bitrange/bitrange/passes/bitrange/internal/site"
	"github.com/bitrange/bitrange/passes/internal/phrase"
)

// A boundsText words a bounds site in the terms of its source.
type boundsText struct {
	*site.Site
	syntax *syntaxIndex
	node   ast.Node
}

// describeBounds words a bounds site that may fail: what happens, on which side, and what would make it pass.
func (s *syntaxIndex) describeBounds(at *site.Site, node ast.Node) (outcome, detail, remedy string) {
	t := boundsText{at, s, node}
	if outcome = "may panic"; t.AlwaysFails() {
		outcome = "always panics"
	}
	var details, checks []string
	for rest := t.shown(); len(rest) > 0; {
		// The bounds of one subject follow each other.
		n := 1
		for n < len(rest) && rest[n].Subject == rest[0].Subject {
			n++
		}
		var faults, limits []string
		for _, b := range rest[:n] {
			faults, limits = append(faults, t.fault(b)), append(limits, t.requirement(b.Bound))
		}
		name, values := t.name(rest[0].Subject), t.Point().Range(rest[0].Subject.Value)
		if _, constant := rest[0].Subject.Value.Constant(); constant && name == phrase.Number(values.Lo()) {
			name = t.role(rest[0].Subject)
		}
		details = append(details, fmt.Sprintf("%s %s%s", name, t.is(rest[0].Subject, values), t.joinFaults(faults)))
		checks = append(checks, t.check(rest[0].Bound, limits))
		rest = rest[n:]
	}
	return outcome, strings.Join(details, ", and "), "check that " + strings.Join(checks, ", and that ")
}

// describeSafeBounds names the subject of a bounds site that is proved.
func (s *syntaxIndex) describeSafeBounds(at *site.Site, node ast.Node) string {
	t := boundsText{at, s, node}
	if _, constant := t.Subject().Constant(); constant {
		return t.role(t.Bound().Subject)
	}
	return t.name(t.Bound().Subject)
}

// shown leaves out what only may fail if something always does.
func (t boundsText) shown() []site.Breach {
	if !t.AlwaysFails() {
		return t.Breaches
	}
	return slices.DeleteFunc(slices.Clone(t.Breaches), func(b site.Breach) bool { return !b.Always })
}

// is gives the values of a term, unless they are all that its type has.
func (t boundsText) is(term lowering.Term, values cmmcore.Range) string {
	all := term.Value.Type().Range()
	switch {
	case term.Length && values.Hi() == all.Hi() && values.Lo().Sign() > 0:
		return "is at least " + phrase.Number(values.Lo())
	case term.Length && values.Hi() == all.Hi():
		return "may be 0"
	case values == all && term.Value.Type().Width()&(term.Value.Type().Width()-1) != 0:
		return "may be any length" // no Go type has that many bits
	case values == all && term.Operand != nil:
		return "may be any " + term.Operand.Type().Underlying().String()
	}
	return phrase.Is(values)
}

func (t boundsText) joinFaults(faults []string) string {
	switch {
	case len(faults) == 1:
		return ", " + faults[0]
	case strings.HasPrefix(faults[0], "so ") && !strings.HasPrefix(faults[1], "so "):
		return ", " + faults[0] + ", " + strings.Replace(faults[1], "but ", "and ", 1)
	}
	return ", " + faults[0] + " " + strings.NewReplacer("but ", "and ", "so it may be ", "or ").Replace(faults[1])
}

// fault says how a bound is broken: by the ranges if one side is a constant, or else for want of a relation.
func (t boundsText) fault(b site.Breach) string {
	p, limit := t.Point(), t.name(b.Limit)
	_, fixedSubject := b.Subject.Value.Constant()
	n, fixedLimit := b.Limit.Value.Constant()
	verb := "so it may be"
	if b.Always {
		verb = "which is"
	}
	switch {
	case b.Memory:
		return verb + " too large to allocate"
	case fixedLimit && !b.High && n.Sign() == 0:
		return verb + " negative"
	case b.Subject.Length && t.Access.Kind != lowering.LibraryCount:
		return fmt.Sprintf("but it must be at least %s", limit)
	case fixedLimit && b.Limit.Operand == nil || fixedLimit && !b.Limit.Length:
		return "but it must be " + t.requirement(b.Bound)
	case b.Always && b.Capacity != nil && !fixedLimit:
		return "but " + t.capacity(b.Limit) + " " + phrase.Is(p.Range(b.Capacity))
	case fixedLimit, fixedSubject:
		return fmt.Sprintf("but %s %s", limit, t.is(b.Limit, p.Range(b.Limit.Value)))
	case b.Always:
		return "and is never " + t.requirement(b.Bound)
	}
	x, y, slack := b.Order()
	if c, ok := p.Excess(x, y); ok && c == 0 && slack < 0 {
		return "and may equal " + limit
	} else if ok && c > 0 && c <= 1<<16 && b.High {
		return fmt.Sprintf("and may be as much as %s+%d", limit, c)
	}
	return "but nothing shows that it is " + t.requirement(b.Bound)
}

// requirement completes "check that the subject is".
func (t boundsText) requirement(b *lowering.Bound) string {
	switch n, fixed := b.Limit.Value.Constant(); {
	case b.Memory:
		return "no more than you mean to allocate"
	case b.High && b.Strict:
		return "below " + t.name(b.Limit)
	case b.High:
		return "at most " + t.name(b.Limit)
	case fixed && n.Sign() == 0:
		return "not negative"
	}
	return "at least " + t.name(b.Limit)
}

// check says what to test. A constant needs no test, so it turns to the limit.
func (t boundsText) check(b *lowering.Bound, limits []string) string {
	n, fixedSubject := b.Subject.Value.Constant()
	if _, fixedLimit := b.Limit.Value.Constant(); !fixedSubject || fixedLimit || !b.High {
		return t.name(b.Subject) + " is " + strings.Join(limits, " and ")
	}
	if b.Strict {
		n = n.Add(cmmcore.Int64(1))
	}
	return t.name(b.Limit) + " is at least " + phrase.Number(n)
}

// name returns the source of a term if that is short, and else its value or its role.
func (t boundsText) name(term lowering.Term) string {
	text := ""
	if expr := t.expr(term); expr != nil {
		text = t.syntax.text(expr)
	}
	n, constant := term.Value.Constant()
	switch short := text != "" && len(text) <= maxSubject; {
	case short && term.Length:
		return "len(" + text + ")"
	case short:
		return text
	case constant:
		return phrase.Number(n)
	case term.Operand == nil:
		return phrase.Number(t.Point().Range(term.Value).Hi())
	}
	return t.role(term)
}

func (t boundsText) capacity(length lowering.Term) string {
	if name, ok := strings.CutPrefix(t.name(length), "len("); ok {
		return "cap(" + name
	}
	return "the capacity"
}

func (t boundsText) role(term lowering.Term) string {
	switch kind := t.Access.Kind; {
	case term.Length:
		return "the length"
	case kind == lowering.Index:
		return "the index"
	case kind == lowering.SliceBound:
		return [...]string{1: "the start", 2: "the end", 3: "the capacity"}[term.Place]
	case kind == lowering.MakeSize:
		return "the size"
	}
	return "the argument"
}

// expr returns the source of a term's operand, or nil.
func (t boundsText) expr(term lowering.Term) ast.Expr {
	var list []ast.Expr
	switch n := t.node.(type) {
	case *ast.IndexExpr:
		list = []ast.Expr{n.X, n.Index}
	case *ast.SliceExpr:
		list = []ast.Expr{n.X, n.Low, n.High, n.Max}
	case *ast.CallExpr:
		list = n.Args
		if operands := t.Access.Operands(); operands == len(list)+1 {
			list = slices.Concat([]ast.Expr{nil}, list) // a receiver, which is never named
		} else if operands != 0 && len(list) == 1 && operands > 1 {
			return nil // the results of another call
		}
	}
	if term.Operand == nil || term.Place >= len(list) {
		return nil
	}
	return list[term.Place]
}
