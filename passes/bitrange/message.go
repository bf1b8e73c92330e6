package bitrange

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"strings"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/passes/bitrange/internal/evidence"
	"github.com/bitrange/bitrange/passes/bitrange/internal/site"
	"github.com/bitrange/bitrange/passes/finding"
	"github.com/bitrange/bitrange/passes/internal/phrase"
)

// message words a verdict: what goes wrong, both ranges, and what would make it pass.
func (r *reporter) message(v *verdict, node ast.Node) string {
	s := &v.site
	text := r.source.text(node)
	var b strings.Builder
	switch subject := r.subject(s, node); {
	case v.level == finding.Unreachable:
		fmt.Fprintf(&b, "%s is never reached", text)
	case v.level == finding.Safe:
		fmt.Fprintf(&b, "%s cannot fail: %s %s", text, subject, phrase.Is(v.everyCase))
	default:
		outcome, detail, remedy := r.describe(s, node)
		fmt.Fprintf(&b, "%s %s", text, outcome)
		if s.Choice != "" {
			fmt.Fprintf(&b, " when %s", s.Choice)
		}
		if v.idiom != "" {
			remedy = "this looks intended, as " + v.idiom
		}
		fmt.Fprintf(&b, ": %s; %s", detail, remedy)
	}
	fmt.Fprintf(&b, " (%s, %s)", s.Check, v.level)
	return b.String()
}

// describe words a site that may fail: what happens, why, and what would make it pass.
func (r *reporter) describe(s *site.Site, node ast.Node) (outcome, detail, remedy string) {
	switch s.Check {
	case finding.Bounds:
		return r.source.describeBounds(s, node)
	case finding.Float:
		return r.source.describeFloat(s, node, r.typeName(s.Types[0]))
	}
	return r.outcome(s), fmt.Sprintf("%s %s%s", r.subject(s, node), phrase.Is(s.Range()), r.limit(s)), r.remedy(s, node)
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
	if text := r.source.text(expr); len(text) <= maxSubject {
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
		return r.source.describeSafeBounds(s, node)
	case finding.Float:
		return "the whole part of " + r.source.floatName(node)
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

func (r *reporter) remedy(s *site.Site, node ast.Node) string {
	switch wide := evidence.Widening(s, r.pass.TypesSizes); {
	case wide != nil && s.Outcome.Faults&cmmcore.NegativeCount == 0:
		return fmt.Sprintf("convert to %s before shifting", r.typeName(wide.Type()))
	case s.Check == finding.Overflow:
		return "bound the operands or use a wider type"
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

func (r *reporter) misuseMessage(m misuse, node ast.Node) string {
	h, callee := m.hazard, m.call.Callee
	sig := callee.Signature()
	param := sig.Recv()
	if param == nil {
		param = sig.Params().At(h.Param)
	} else if h.Param > 0 {
		param = sig.Params().At(h.Param - 1)
	}
	name := param.Name()
	if name == "" || name == "_" {
		name = "the argument"
	}
	one := cmmcore.Int64(1)
	failing, remedy := "at most "+phrase.Number(h.Failing.Hi()), "at least "+phrase.Number(h.Failing.Hi().Add(one))
	switch n, single := h.Failing.Single(); {
	case single:
		failing, remedy = phrase.Number(n), "another value"
	case h.High:
		failing, remedy = "at least "+phrase.Number(h.Failing.Lo()), "at most "+phrase.Number(h.Failing.Lo().Sub(one))
	}
	return fmt.Sprintf("%s may fail: %s %s but %s (%s) fails when it is %s; pass %s (%s, %s)",
		r.source.text(node), name, phrase.Is(m.value), h.Expr, h.Where, failing, remedy, h.Check, finding.Likely)
}

// widenFirst offers to turn T(x << n) into T(x) << n, if that can lose no bits.
func (r *reporter) widenFirst(v *verdict, node ast.Node) *finding.Fix {
	s, sizes := &v.site, r.pass.TypesSizes
	wide := evidence.Widening(s, sizes)
	shift, isExpr := node.(*ast.BinaryExpr)
	// One operation gets one fix, even if it fails two checks.
	countFails := s.Outcome.Faults&cmmcore.WideCount != 0
	if wide == nil || !isExpr || v.level < finding.Likely || countFails != (s.Check == finding.Shift) || s.Choice != "" {
		return nil
	}
	room := cmmcore.Uint(site.Width(wide.Type(), sizes)).Range()
	if site.Signed(wide.Type()) {
		room = cmmcore.Sint(site.Width(wide.Type(), sizes)).Range()
	}
	if s.Outcome.Faults&cmmcore.NegativeCount != 0 || !s.Outcome.Exact.Within(room) {
		return nil
	}
	path := r.source.path(wide.Pos())
	i := index(path, wide.Pos())
	conversion, ok := path[i].(*ast.CallExpr)
	if !ok || ast.Unparen(conversion.Args[0]) != shift || !r.source.isVerbatim(conversion) {
		return nil
	}
	text := fmt.Sprintf("%s(%s) << %s", r.source.full(conversion.Fun), r.source.full(ast.Unparen(shift.X)), r.source.full(shift.Y))
	if bindsTighter(path[i-1]) {
		text = "(" + text + ")"
	}
	fset := r.pass.Fset
	return &finding.Fix{Message: "Widen before shifting", Pos: fset.Position(conversion.Pos()), End: fset.Position(conversion.End()), NewText: text}
}

// bindsTighter reports whether a shift needs parentheses as an operand of parent.
func bindsTighter(parent ast.Node) bool {
	switch parent := parent.(type) {
	case *ast.BinaryExpr:
		return parent.Op.Precedence() >= token.SHL.Precedence()
	case *ast.UnaryExpr, *ast.SelectorExpr:
		return true
	}
	return false
}
