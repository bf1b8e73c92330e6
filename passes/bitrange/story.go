package bitrange

import (
	"fmt"
	"go/ast"
	"go/token"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/lowering"
	"github.com/bitrange/bitrange/passes/bitrange/internal/distance"
	"github.com/bitrange/bitrange/passes/bitrange/internal/effect"
	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
	"github.com/bitrange/bitrange/passes/bitrange/internal/origin"
	"github.com/bitrange/bitrange/passes/bitrange/internal/rank"
	"github.com/bitrange/bitrange/passes/bitrange/internal/site"
	"github.com/bitrange/bitrange/passes/finding"
)

// A story gathers the notes of a finding: where the value comes from, an
// example that fails, and what happens next. A value is named only if it is the example's.
type story struct {
	*reporter
	*rank.Lead
	finding *pending
	node    ast.Node
}

// tell adds the notes and the example to a finding.
func (r *reporter) tell(p *pending, node ast.Node, v *rank.Verdict) {
	t := &story{r, v.Lead, p, node}
	switch {
	case v.PartOf != nil:
		t.note(v.PartOf.Pos, "it belongs to the same fault as this")
	case v.Cause != nil:
		t.note(v.Cause.Pos, "the value can wrap here")
	case v.Lead == nil:
	case v.Level == finding.Possible:
		if v.Lead.Explain(); !t.shape() {
			t.origin()
		}
	default:
		t.origin()
		t.shape()
		t.example()
		t.effect(v)
	}
}

func (t *story) note(pos token.Pos, format string, args ...any) bool {
	if t.syntax.file(pos) == nil {
		return false
	}
	t.noteAt(t.syntax.node(pos), fmt.Sprintf(format, args...))
	return true
}

func (t *story) noteAt(at ast.Node, message string) {
	p := t.finding
	p.related = append(p.related, analysis.RelatedInformation{Pos: at.Pos(), End: at.End(), Message: message})
	p.Related = append(p.Related, finding.Note{Pos: t.pass.Fset.Position(at.Pos()), Message: message})
}

// value returns the value that the example gives to the operand at fault, or "".
func (t *story) value() string {
	if t.Example == nil {
		return ""
	}
	return exactly(t.Example.Inputs[0].Is)
}

func (t *story) shape() bool {
	m := t.Match
	if m.Valued != "" && t.value() != "" {
		return t.note(m.Pos, m.Valued, t.value())
	}
	return m.Note != "" && t.note(m.Pos, "%s", m.Note)
}

func (t *story) origin() {
	pos, at := t.Source.Pos(), t.Source.At()
	if t.Distance == distance.Far && t.Check != finding.Float || t.Check == finding.Float && t.Source.Kind != origin.Parsed || t.Source.Mixed || t.Match.Given != nil || t.Match.Pos == pos && t.Match.Note != "" {
		return
	}
	callee := calleeName(at)
	_, imported := at.(*ssa.FieldAddr)
	if _, ok := at.(*ssa.Field); ok {
		imported = true
	}
	switch kind := t.Source.Kind; {
	case kind == origin.Sentinel:
		t.sentinel(callee, imported)
	case (kind == origin.Parsed || kind == origin.Decoded) && imported:
		t.note(pos, "package %s fills this field from its input", flow.Field(at.(ssa.Value)).Pkg().Name())
	case kind == origin.Parsed && callee != "":
		t.note(pos, "%s parses it here", callee)
	case kind == origin.Decoded && callee != "":
		t.note(pos, "%s decodes it here", callee)
	case kind == origin.Parsed:
		t.note(pos, "it is parsed here, digit by digit")
	case kind == origin.Decoded:
		t.note(pos, "it is decoded here from bytes")
	case kind == origin.Byte:
		t.note(pos, "it comes from a byte of data, read here")
	case kind == origin.Scrambled && callee != "":
		t.note(pos, "%s can return any bit pattern", callee)
	case kind == origin.Documented && t.value() != "" && t.returnsIt():
		t.note(pos, "%s can return %s", callee, t.value())
	case kind == origin.Documented && callee != "":
		t.note(pos, "it comes from %s", callee)
	case t.isWithinNode(pos) && t.finding.Level == finding.Possible:
		// The rest would only point at the operation again.
	case kind.IsParameter():
		t.note(pos, "callers in other packages choose it")
	case kind == origin.Setting && (at == nil || imported):
		t.note(pos, "other packages can set this field to any value")
	case kind == origin.Setting && callee != "":
		t.note(pos, "%s returns a setting", callee)
	case kind == origin.Setting:
		t.note(pos, "it comes out of an interface here, with any value")
	case kind == origin.Size && !t.isWithinNode(pos) && flow.IsBuiltin(at, "len"):
		t.note(pos, "it comes from this length")
	case kind == origin.Counter && t.Need.Side == flow.High && t.Match.Note == "":
		t.note(pos, "it comes from this counter")
	}
}

func (t *story) isWithinNode(pos token.Pos) bool { return t.node.Pos() <= pos && pos < t.node.End() }

func (t *story) sentinel(callee string, imported bool) {
	pos := t.Source.Pos()
	if t.value() != "-1" {
		t.note(pos, "it comes from here")
		return
	}
	switch at := t.Source.At().(type) {
	case *ssa.Return:
		t.note(pos, "this returns -1")
	case *ssa.Store, *ssa.MapUpdate, *ssa.Send:
		t.note(pos, "this stores -1")
	case ssa.CallInstruction:
		if !t.returnsIt() && slices.ContainsFunc(at.Common().Args, func(arg ssa.Value) bool { return flow.Is(arg, -1) }) {
			t.note(pos, "this call passes -1")
		} else {
			t.note(pos, "%s can return -1", callee)
		}
	default:
		if imported {
			t.note(pos, "this field can be -1")
		} else {
			t.note(pos, "this variable can be -1")
		}
	}
}

// returnsIt reports whether the operand at fault is the very result of the source's call.
func (t *story) returnsIt() bool {
	call, _ := flow.ResultOf(t.Need.SSA)
	return call != nil && call == t.Source.At()
}

func calleeName(instr ssa.Instruction) string {
	fn := flow.Callee(instr)
	switch {
	case fn == nil:
		return ""
	case fn.Signature().Recv() != nil || fn.Pkg() == instr.Parent().Pkg.Pkg:
		return fn.Name()
	}
	return fn.Pkg().Name() + "." + fn.Name()
}

func (t *story) example() {
	if t.Example == nil || t.Need.SSA == nil || flow.IsConstant(t.Need.SSA) {
		return
	}
	e := new(finding.Example)
	var given []string
	for _, input := range t.Example.Inputs {
		expr, text := t.operandExpr(t.Site, input.Operand), t.operandText(t.Site, input.Operand)
		if text == "" {
			return // an example with an input left out would not be true
		}
		e.Inputs = append(e.Inputs, finding.Input{Pos: t.pass.Fset.Position(expr.Pos()), Expr: text, Value: input.Is.String()})
		given = append(given, text+" is "+exactly(input.Is))
	}
	outcome := "it fails"
	if t.Site != nil {
		if n, ok := t.Example.Yields(t.Site); ok {
			e.Result, outcome = n.String(), "the result is "+exactly(n)
		} else if t.Check == finding.Bounds || t.Check == finding.Divide || t.Check == finding.Shift && t.Side == flow.Low {
			outcome = "it panics"
		}
	}
	t.finding.Example = e
	t.noteAt(t.operandExpr(t.Site, t.Example.Inputs[0].Operand), fmt.Sprintf("if %s, %s", strings.Join(given, " and "), outcome))
}

// operandExpr returns the source of an operand, or nil. The site may be nil.
func (r *reporter) operandExpr(s *site.Site, operand distance.Operand) ast.Expr {
	if operand.SSA == nil || r.syntax.file(operand.User) == nil {
		return nil
	}
	node := r.syntax.node(operand.User)
	if s != nil && s.Access != nil && operand.User == s.Pos {
		return boundsText{s, r.syntax, node}.expr(lowering.Term{Operand: operand.SSA, Place: operand.Index})
	}
	x, y := operands(node)
	list := []ast.Expr{x, y}
	if call, ok := node.(*ast.CallExpr); ok {
		list = call.Args
	}
	if operand.Index < 0 || operand.Index >= len(list) {
		return nil
	}
	return list[operand.Index]
}

// operandText returns the source of an operand as text, or "".
func (r *reporter) operandText(s *site.Site, operand distance.Operand) string {
	expr := r.operandExpr(s, operand)
	switch {
	case expr == nil:
		return ""
	case operand.Length:
		return "len(" + r.syntax.text(expr) + ")"
	}
	return r.syntax.text(expr)
}

var effects = []struct {
	kind effect.Kind
	note string
}{
	{effect.Indexes, "it then serves as an index or a bound here"},
	{effect.Sizes, "it then serves as a size or a count here"},
	{effect.Divides, "it then serves as a divisor here"},
	{effect.Loops, "it then decides how often this loop runs"},
	{effect.Times, "it then serves as a span of time here"},
	{effect.Written, "it is then written out here"},
	{effect.Reduced, "it is then divided here"},
	{effect.Counts, "it then serves as the count of this shift"},
	{effect.Matched, "it is then compared here"},
	{effect.Returned, "it is then returned to other packages"},
}

// effect tells what the failed value does.
func (t *story) effect(v *rank.Verdict) {
	if t.Effect == nil || t.Check == finding.Shift && t.Side == flow.Low {
		return
	}
	_, check := t.Shown.First(effect.Checked & t.Shown.Near)
	if check != nil {
		t.note(check.Pos(), "this check comes too late: it sees only the wrong result")
	}
	switch {
	case v.Panics:
		t.note(v.Consequence.Pos, "this then panics")
	case v.Consequence != nil && t.Shown != t.Effect && len(t.Shown.Accesses) == 0:
		t.note(v.Consequence.Pos, "that result is turned away, but another may get through and make this panic")
	case v.Consequence != nil:
		t.note(v.Consequence.Pos, "this can then panic")
	default:
		for _, e := range effects {
			// After a check, only what it was there to protect is worth a note.
			if _, instr := t.Shown.First(e.kind & t.Shown.Near); instr != nil && (check == nil || e.kind&effect.Harmful != 0) {
				if !t.isWithinNode(instr.Pos()) && instr.Pos() != t.Match.Pos {
					t.note(instr.Pos(), "%s", e.note)
				}
				return
			}
		}
	}
}
