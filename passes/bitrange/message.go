package bitrange

import (
	"fmt"
	"go/ast"
	"go/types"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
	"github.com/bitrange/bitrange/passes/bitrange/internal/rank"
	"github.com/bitrange/bitrange/passes/bitrange/internal/shape"
	"github.com/bitrange/bitrange/passes/bitrange/internal/site"
	"github.com/bitrange/bitrange/passes/finding"
	"github.com/bitrange/bitrange/passes/internal/phrase"
)

// message words a verdict: what goes wrong, both ranges, and what would make it pass.
func (r *reporter) message(v *verdict, node ast.Node) string {
	s := v.site
	text := r.syntax.text(node)
	var b strings.Builder
	switch subject := r.subject(s, node); {
	case v.Level == finding.Unreachable:
		fmt.Fprintf(&b, "%s is never reached", text)
	case v.Level == finding.Safe:
		fmt.Fprintf(&b, "%s cannot fail: %s %s", text, subject, phrase.Is(v.everyCase))
	default:
		outcome, detail, remedy := r.describe(v, node)
		fmt.Fprintf(&b, "%s %s", text, outcome)
		if s.Choice != "" {
			fmt.Fprintf(&b, " when %s", s.Choice)
		}
		switch {
		case v.Idiom != "":
			remedy = "this looks intended, as " + v.Idiom
		case v.Cause != nil:
			remedy = "mend the wrap that leads here"
		case v.Lead != nil && v.Lead.Match.Advice != "":
			remedy = v.Lead.Match.Advice
		case v.Unlikely != "":
			remedy += "; this is unlikely, as " + v.Unlikely
		}
		fmt.Fprintf(&b, ": %s; %s", detail, remedy)
	}
	fmt.Fprintf(&b, " (%s, %s)", s.Check, v.Level)
	return b.String()
}

// describe words a site that may fail: what happens, why, and what would make it pass.
func (r *reporter) describe(v *verdict, node ast.Node) (outcome, detail, remedy string) {
	s := v.site
	switch s.Check {
	case finding.Bounds:
		if !s.MayFail() {
			size := v.Lead.Bound.Subject
			name := boundsText{s, r.syntax, node}.name(size)
			return "may exhaust memory", name + " " + r.is(s.Point().Range(size.Value), size.Operand.Type()), "check that " + name + " is no more than you mean to allocate"
		}
		return r.syntax.describeBounds(s, node)
	case finding.Float:
		return r.syntax.describeFloat(s, node, r.typeName(s.Types[0]))
	}
	values := phrase.Is(s.Range())
	if s.Check != finding.Overflow {
		values = r.is(s.Range(), s.Types[len(s.Types)-1])
	}
	return r.outcome(s), fmt.Sprintf("%s %s%s", r.subject(s, node), values, r.limit(s)), r.remedy(v, node)
}

// is completes a sentence about a value of type t in the given range.
func (r *reporter) is(values cmmcore.Range, t types.Type) string {
	width := site.Width(t, r.pass.TypesSizes)
	if width == 0 {
		return phrase.Is(values)
	}
	all := cmmcore.Uint(width).Range()
	if site.Signed(t) {
		all = cmmcore.Sint(width).Range()
	}
	if values != all {
		return phrase.Is(values)
	}
	return "may be any " + r.typeName(t.Underlying())
}

// maxSubject is the longest operand that a message repeats.
const maxSubject = 32

// operand returns the source of what the check examines, if that is short and not just a number.
func (r *reporter) operand(s *site.Site, node ast.Node) string {
	expr, y := operands(node)
	if s.Check != finding.Conversion {
		expr = y
	}
	if _, literal := expr.(*ast.BasicLit); expr == nil || literal || s.Check == finding.Overflow {
		return ""
	}
	if text := r.syntax.text(expr); len(text) <= maxSubject {
		return text
	}
	return ""
}

var roles = map[finding.Check]string{
	finding.Conversion: "the value",
	finding.Shift:      "the count",
	finding.Divide:     "the divisor",
	finding.Overflow:   "the result",
}

func (r *reporter) subject(s *site.Site, node ast.Node) string {
	switch s.Check {
	case finding.Bounds:
		return r.syntax.describeSafeBounds(s, node)
	case finding.Float:
		return "the whole part of " + r.syntax.floatName(node)
	}
	if text := r.operand(s, node); text != "" && s.Check != finding.Shift {
		return text
	}
	return roles[s.Check]
}

func (r *reporter) outcome(s *site.Site) string {
	low, high := s.Failing()
	may, does := "overflow", "overflows"
	switch {
	case s.Check == finding.Divide, s.Check == finding.Shift && !low.IsEmpty():
		may, does = "panic", "panics"
		if !high.IsEmpty() && s.AlwaysFails() {
			does = "panics or shifts out every bit"
		}
	case s.Check == finding.Shift:
		may, does = "shift out every bit", "shifts out every bit"
	case s.Check == finding.Conversion && s.Width() < s.OperandWidth(r.pass.TypesSizes) && (!high.IsEmpty() || s.Value.Type().Signed()):
		may, does = "truncate", "truncates"
	case s.Check == finding.Conversion:
		may, does = "change sign", "changes sign"
	}
	if s.AlwaysFails() {
		return "always " + does
	}
	return "may " + may
}

func (r *reporter) limit(s *site.Site) string {
	switch s.Check {
	case finding.Divide:
		return ""
	case finding.Shift:
		return fmt.Sprintf(" but %s allows %s", r.typeName(s.Types[0]), phrase.Interval(s.Allowed()))
	}
	return fmt.Sprintf(" but %s holds %s", r.typeName(s.Types[0]), phrase.Interval(s.Allowed()))
}

func (r *reporter) typeName(t types.Type) string {
	if b, ok := t.(*types.Basic); ok && b.Info()&types.IsUntyped != 0 {
		return "uint" // the type of a shift count made of constants
	}
	name := types.TypeString(t, func(pkg *types.Package) string {
		if pkg == r.pass.Pkg {
			return ""
		}
		return pkg.Name()
	})
	return strings.Replace(name, "_Ctype_", "C.", 1)
}

var gerunds = map[cmmcore.Op]string{cmmcore.Add: "adding", cmmcore.Sub: "subtracting", cmmcore.Mul: "multiplying", cmmcore.Shl: "shifting"}

func (r *reporter) remedy(v *verdict, node ast.Node) string {
	s := v.site
	switch wide := shape.Widening(r.ranker.Graph, s.Instr); {
	case wide != nil && r.holdsResult(wide.Type(), s) && (s.Value.Op() != cmmcore.Sub || !flow.IsConstant(s.Instr.(*ssa.BinOp).Y)):
		return fmt.Sprintf("convert to %s before %s", r.typeName(wide.Type()), gerunds[s.Value.Op()])
	case s.Check == finding.Overflow:
		return r.overflowRemedy(s, v.Lead, node)
	case s.AlwaysFails() && s.Check == finding.Shift:
		return "use a smaller count or a wider type"
	case s.AlwaysFails() && s.Check == finding.Conversion:
		return "use a type that holds it, or mask it"
	}
	subject := r.operand(s, node)
	if subject == "" {
		subject = "it"
	}
	low, high := s.Failing()
	lo, hi := phrase.Number(s.Allowed().Lo()), phrase.Number(s.Allowed().Hi())
	switch {
	case s.Check == finding.Divide:
		return fmt.Sprintf("check that %s is not 0", subject)
	case high.IsEmpty() && lo == "0":
		return fmt.Sprintf("check that %s is not negative", subject)
	case high.IsEmpty():
		return fmt.Sprintf("check that %s is at least %s", subject, lo)
	case low.IsEmpty():
		return fmt.Sprintf("check that %s is at most %s", subject, hi)
	}
	return fmt.Sprintf("check that %s is at least %s and at most %s", subject, lo, hi)
}

// overflowRemedy says which operand to test, and against what.
func (r *reporter) overflowRemedy(s *site.Site, lead *rank.Lead, node ast.Node) string {
	x, y := operands(node)
	short := func(e ast.Expr) bool { return e != nil && len(r.syntax.text(e)) <= maxSubject }
	_, high := s.Failing()
	switch op := s.Value.Op(); {
	case s.IsAtomic():
		return "use an unsigned or a wider counter"
	case op == cmmcore.Sub && high.IsEmpty() && !s.Value.Type().Signed() && short(x) && short(y):
		return fmt.Sprintf("check that %s is at least %s", r.syntax.text(x), r.syntax.text(y))
	case lead != nil && len(lead.Need.Others) == 0 && !lead.Need.Wrapped && !lead.Need.Nearest().IsInf() && r.operandText(s, lead.Need.Operand) != "":
		limit := "at least " + exactly(lead.Need.Nearest().Add(cmmcore.Int64(1)))
		if lead.Need.Side == flow.High {
			limit = "at most " + exactly(lead.Need.Nearest().Sub(cmmcore.Int64(1)))
		}
		return fmt.Sprintf("check that %s is %s", r.operandText(s, lead.Need.Operand), limit)
	case s.Width() < 64:
		return "compute it in a wider type, or bound the operands"
	case op == cmmcore.Add && !high.IsEmpty():
		return "compare one operand with the limit less the other, before adding"
	case op == cmmcore.Mul:
		return "compare one operand with the limit divided by the other, before multiplying"
	case op == cmmcore.Div:
		return "rule out the least value divided by -1"
	}
	return "bound the operands"
}

// exactly writes a number that is to be typed in, so it is never rounded.
func exactly(n cmmcore.Int) string {
	if text := phrase.Number(n); !strings.HasPrefix(text, "about") {
		return text
	}
	return n.String()
}
