package bitrange

import (
	"fmt"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering"
	"github.com/bitrange/bitrange/passes/bitrange/internal/advice"
	"github.com/bitrange/bitrange/passes/bitrange/internal/site"
	"github.com/bitrange/bitrange/passes/finding"
)

// adviseRanges adds, to each pending finding that one directive would prove along with others, that directive.
func (r *reporter) adviseRanges() {
	type key struct {
		pos, end token.Position
		check    finding.Check
	}
	reported := make(map[key]*pending)
	for i, p := range r.pending {
		if p.Level == finding.Possible || p.Level == finding.Likely {
			reported[key{p.Pos, p.End, p.Check}] = &r.pending[i]
		}
	}
	if len(reported) < 2 {
		return
	}
	findings := make(map[*site.Site]*pending)
	var sites []*site.Site
	for _, v := range r.verdicts {
		s := v.site
		if v.Level < finding.Possible || !r.selects(s.Check, v.Level, v.Unlikely != "") || s.Choice != "" || !s.MayFail() {
			continue
		}
		node := r.syntax.node(s.Pos)
		if p := reported[key{r.pass.Fset.Position(node.Pos()), r.pass.Fset.Position(node.End()), s.Check}]; p != nil {
			findings[s], sites = p, append(sites, s)
		}
	}
	for _, d := range advice.For(r.pass.Pkg, r.pkg.Funcs, sites, r.hasRange) {
		text := r.adviceText(d)
		for _, s := range d.Sites {
			p := findings[s]
			ending := fmt.Sprintf(" (%s, %s)", p.Check, p.Level)
			p.Message = strings.TrimSuffix(p.Message, ending) + text + ending
		}
	}
}

func (r *reporter) hasRange(s advice.Subject) bool {
	return slices.ContainsFunc(r.pkg.Declared.Directives, func(d lowering.Directive) bool {
		return d.Object == s.Object || s.Func != nil && d.Object == s.Func && d.Subject == subjectText(s)
	})
}

func subjectText(s advice.Subject) string {
	if s.Length {
		return "len(" + s.Object.Name() + ")"
	}
	return s.Object.Name()
}

func (r *reporter) adviceText(d advice.Directive) string {
	lo, hi := endText(d.Allowed.Lo()), endText(d.Allowed.Hi())
	if d.First != nil {
		lo, hi = d.First.Name(), d.Last.Name()
	}
	place := "the variable"
	switch v, isVar := d.Object.(*types.Var); {
	case d.Func != nil:
		place = r.syntax.function(d.Object.Pos())
	case !isVar:
		place = "the type"
	case v.IsField():
		place = "the field"
	}
	others := "1 other finding"
	if len(d.Sites) > 2 {
		others = fmt.Sprintf("%d other findings", len(d.Sites)-1)
	}
	return fmt.Sprintf("; or declare //bitrange:range %s in [%s, %s] on %s, which proves this and %s", subjectText(d.Subject), lo, hi, place, others)
}

// endText writes an end of a range as a directive takes it, which needs no import.
func endText(n cmmcore.Int) string {
	const short = 16
	if x := n.Big(); x != nil && x.BitLen() > short && n.Add(cmmcore.Int64(1)).Cmp(cmmcore.Pow2(x.BitLen())) == 0 {
		return fmt.Sprintf("1<<%d-1", x.BitLen())
	}
	return n.String()
}
