package rank

import (
	"cmp"
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/passes/bitrange/internal/effect"
	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
	"github.com/bitrange/bitrange/passes/bitrange/internal/origin"
	"github.com/bitrange/bitrange/passes/bitrange/internal/shape"
	"github.com/bitrange/bitrange/passes/bitrange/internal/site"
	"github.com/bitrange/bitrange/passes/finding"
)

// A Judged site has its verdict.
type Judged struct {
	Site *site.Site
	*Verdict
}

// Connect relates the unproved operations of a package that belong to one fault. A chain of
// arithmetic keeps one likely link, and the panic that a likely wrap leads to becomes likely too.
func Connect(all []Judged) {
	sums, panics := make(map[ssa.Value]Judged), make(map[ssa.Instruction]Judged)
	var wraps, chained, repeated []Judged
	for _, j := range all {
		switch s := j.Site; {
		case j.Level < finding.Possible:
		case s.Access != nil:
			panics[s.Access.Instruction] = j
			if j.Level == finding.Likely {
				repeated = append(repeated, j)
			}
		case s.Instr == nil:
		case s.Check == finding.Float && j.Level == finding.Likely:
			repeated, wraps = append(repeated, j), append(wraps, j)
		case s.Check == finding.Conversion && j.Level == finding.Likely && j.Lead != nil && isWrittenLength(j.Lead):
			repeated = append(repeated, j)
		case s.Check == finding.Divide:
			panics[s.Instr.(ssa.Instruction)] = j
		case s.Check == finding.Overflow:
			if sums[s.Instr] = j; j.Level == finding.Likely {
				chained = append(chained, j)
			}
			fallthrough
		default:
			wraps = append(wraps, j)
		}
	}
	foldChains(chained, sums)
	foldRepeats(repeated)
	for _, j := range wraps {
		if j.Level == finding.Likely && j.Lead != nil && j.Lead.Effect != nil {
			link(j, panics)
		}
	}
}

// foldChains keeps the first of the likely operations that feed each other.
// In a loop none comes first, so there the one that the loop's shape is about does.
func foldChains(likely []Judged, sums map[ssa.Value]Judged) {
	slices.SortStableFunc(likely, func(a, b Judged) int {
		return cmp.Or(cmp.Compare(min(a.row, loopRules), min(b.row, loopRules)), cmp.Compare(a.Site.Pos, b.Site.Pos))
	})
	for _, head := range likely {
		if head.PartOf != nil || head.Includes != nil {
			continue
		}
		// In x * 60 * 60, the whole product says more than its start.
		for {
			uses := flow.Uses(head.Site.Instr)
			if len(uses) != 1 || flow.Binary(uses[0], token.MUL, token.ADD, token.SHL) == nil {
				break
			}
			outer, ok := sums[uses[0].(ssa.Value)]
			if !ok || outer.Level != finding.Likely || outer.row > head.row || !isOneLine(head.Site, outer.Site) {
				break
			}
			head = outer
		}
		for _, v := range chain(head.Site.Instr) {
			if part, ok := sums[v]; ok && part.Verdict != head.Verdict && part.Includes == nil && part.PartOf == nil &&
				(part.Level == finding.Likely || part.Level == finding.Possible && (isOneLine(head.Site, part.Site) || repeats(head.Site.Instr, v))) {
				fold(part, head)
			}
		}
	}
}

func fold(part, into Judged) {
	part.Level, part.Unlikely, part.PartOf = finding.Possible, "", into.Site
	into.Includes = append(into.Includes, part.Site)
}

func isOneLine(a, b *site.Site) bool {
	fset := a.Func.SSA.Prog.Fset
	return fset.Position(a.Pos).Line == fset.Position(b.Pos).Line
}

// chain returns the arithmetic that v is worked out from or goes into, and any that repeats it.
func chain(v ssa.Value) []ssa.Value {
	const maxLinks = 64
	links := []ssa.Value{v}
	add := func(next any) {
		switch next.(type) {
		case *ssa.BinOp, *ssa.Phi, *ssa.Convert, *ssa.ChangeType:
			if v := next.(ssa.Value); flow.IsNumber(v.Type()) && len(links) < maxLinks && !slices.Contains(links, v) {
				links = append(links, v)
			}
		}
	}
	if b, ok := v.(*ssa.BinOp); ok {
		for _, block := range b.Parent().Blocks {
			for _, instr := range block.Instrs {
				if other := flow.Binary(instr, b.Op); other != nil && b.Block().Dominates(block) && repeats(b, other) {
					add(other)
				}
			}
		}
	}
	for i := 0; i < len(links); i++ {
		for _, use := range flow.Uses(links[i]) {
			add(use)
		}
	}
	// Going back only after going forth keeps out the other uses of the operands.
	for i := 0; i < len(links); i++ {
		for _, operand := range links[i].(ssa.Instruction).Operands(nil) {
			if _, joins := links[i].(*ssa.Phi); !joins {
				add(*operand)
			}
		}
	}
	return links
}

// repeats reports whether w is the arithmetic of v written again.
func repeats(v, w ssa.Value) bool {
	a, ok := v.(*ssa.BinOp)
	if !ok || flow.Binary(w, a.Op) == nil {
		return false
	}
	b := w.(*ssa.BinOp)
	commutes := a.Op == token.ADD || a.Op == token.MUL
	return flow.Same(a, b) || commutes && flow.Same(a.X, b.Y) && flow.Same(a.Y, b.X)
}

func isWrittenLength(lead *Lead) bool {
	return lead.Source.Kind == origin.Size && lead.Match == shape.Match{} && lead.Effect != nil && lead.Effect.Near&effect.Harmful == 0
}

// foldRepeats keeps the first of the accesses or the float conversions that one value makes fail,
// and the first of the lengths that one encoder writes in one width with no limit.
func foldRepeats(likely []Judged) {
	for i, first := range likely {
		if first.PartOf != nil || first.Lead == nil {
			continue
		}
		for _, next := range likely[i+1:] {
			if next.Site.Func != first.Site.Func {
				break // those of one function follow each other
			}
			if next.PartOf == nil && next.Lead != nil && isRepeat(first.Lead, next.Lead) {
				fold(next, first)
			}
		}
	}
}

func isRepeat(a, b *Lead) bool {
	if a.Check == finding.Conversion && b.Check == finding.Conversion {
		return a.Site.Width() == b.Site.Width()
	}
	if a.Check == finding.Float {
		return b.Check == finding.Float && a.Match.Pos.IsValid() && a.Match.Pos == b.Match.Pos
	}
	if a.Check != b.Check || a.Need.SSA == nil || b.Need.SSA == nil || a.Need.Side != b.Need.Side {
		return false
	}
	at := a.Source.At()
	return flow.Same(a.Need.SSA, b.Need.SSA) || at != nil && at == b.Source.At() && at.Parent() == a.Func.SSA && !a.Source.Filled
}

// link makes the nearest panic that a wrap leads to a part of its story. A panic on another line is
// likely too if the wrap's example shows it, or if the wrapped value gets past the check before it.
func link(wrap Judged, panics map[ssa.Instruction]Judged) {
	lead := wrap.Lead
	for _, instr := range lead.Effect.Accesses {
		p, ok := panics[instr]
		if !ok || p.PartOf != nil {
			continue
		}
		if !p.Site.MayFail() {
			if isOneLine(wrap.Site, p.Site) {
				fold(p, wrap) // the size that exhausts memory is the wrapped one
			}
			continue
		}
		_, check := lead.Effect.First(effect.Checked & lead.Effect.Near)
		shown := check != nil && check.Parent() == instr.Parent() && check.Block().Dominates(instr.Block()) && check.Block() != instr.Block()
		if p.Site.Func == wrap.Site.Func && lead.Example != nil {
			under := p.Site.Under(lead.Example.Result)
			if !under.Outcome.Reached || !under.MayFail() {
				continue // the example does it no harm
			}
			wrap.Panics = under.AlwaysFails()
		}
		if wrap.Consequence = p.Site; (shown || wrap.Panics || p.Level == finding.Likely) && p.Cause == nil && p.Level < finding.Certain {
			if isOneLine(wrap.Site, p.Site) {
				fold(p, wrap)
			} else {
				p.Level, p.Unlikely, p.Cause = finding.Likely, "", wrap.Site
			}
		}
		return
	}
}
