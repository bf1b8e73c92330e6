package bitrange

import (
	"fmt"
	"go/ast"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering"
	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
	"github.com/bitrange/bitrange/passes/finding"
	"github.com/bitrange/bitrange/passes/internal/phrase"
)

// wayMessage words the verdict on a way into a declared range.
func (r *reporter) wayMessage(v *wayVerdict) string {
	var b strings.Builder
	b.WriteString(r.wayText(v.node))
	declared := r.declaredIn(v)
	switch verb := "may break"; {
	case v.Level == finding.Unreachable:
		b.WriteString(" is never reached")
	case v.Level == finding.Safe && v.Values.IsEmpty():
		fmt.Fprintf(&b, " keeps a declared range: nothing relies on it while it is outside, and %s", declared)
	case v.Level == finding.Safe:
		fmt.Fprintf(&b, " keeps a declared range: %s %s, and %s", waySubject(v), phrase.Is(v.Values), declared)
	default:
		if v.Level == finding.Certain {
			verb = "breaks"
		}
		cause, remedy := r.wayCause(v)
		fmt.Fprintf(&b, " %s a declared range: %s but %s; %s", verb, cause, declared, remedy)
	}
	if v.Unlikely != "" {
		fmt.Fprintf(&b, "; this is unlikely, as %s", v.Unlikely)
	}
	fmt.Fprintf(&b, " (%s, %s)", finding.Range, v.Level)
	return b.String()
}

// constantName matches the start of an identifier, but no letter within a number.
var constantName = regexp.MustCompile(`[^\pL\pN_][\pL_]`)

// declaredIn states a declaration, with its place if that is in another package.
func (r *reporter) declaredIn(v *wayVerdict) string {
	text := fmt.Sprintf("%s is declared in %s", v.Name, v.Text)
	var notes []string
	if constantName.MatchString(strings.NewReplacer("-inf", "", "+inf", "").Replace(v.Text)) {
		notes = append(notes, "that is "+phrase.Interval(v.Allowed))
	}
	if !slices.ContainsFunc(r.pkg.Declared.Directives, func(d lowering.Directive) bool { return d.Where == v.Where }) {
		notes = append(notes, v.Where)
	}
	if notes != nil {
		text += " (" + strings.Join(notes, "; ") + ")"
	}
	switch n := len(v.others); {
	case n == 1:
		text += fmt.Sprintf(", and %s has a range too", v.others[0])
	case n > 1:
		const most = 6
		names := v.others
		if n > most {
			names = append(names[:most-1:most-1], fmt.Sprintf("%d more", n-most+1))
		}
		text += fmt.Sprintf(", and %s and %s have ranges too", strings.Join(names[:len(names)-1], ", "), names[len(names)-1])
	}
	return text
}

// waySubject is what a message calls the number that enters a range.
func waySubject(v *wayVerdict) string {
	_, isExpr := v.node.(ast.Expr)
	_, isElement := v.node.(*ast.KeyValueExpr)
	value, isValue := v.Instr.(ssa.Value)
	inStruct := false
	if isValue && v.Kind != lowering.WayArgument {
		_, inStruct = value.Type().Underlying().(*types.Struct)
	}
	switch {
	case v.Length:
		return "the length"
	case inStruct, v.Kind == lowering.WayDecoded, v.Kind == lowering.WayUnvalidated, !isExpr, isElement:
		return "the value"
	}
	return "it"
}

// wayCause says how a value outside the range can come in, and what would stop it.
func (r *reporter) wayCause(v *wayVerdict) (cause, remedy string) {
	values := waySubject(v) + " " + phrase.Is(v.Values)
	if v.Operand != nil && !v.Length {
		values = waySubject(v) + " " + r.is(v.Values, v.Operand.Type())
	}
	switch v.Kind {
	case lowering.WayZero:
		if _, literal := v.node.(*ast.CompositeLit); literal {
			return "what it leaves out is zero", "give that a value"
		}
		return "it starts as zero", "give it a value before it is read or shared"
	case lowering.WayMissing:
		return missingCause(v.Instr)
	case lowering.WayDecoded:
		return "after decoding " + values, fmt.Sprintf("check that it is %s before the variable is read or shared", demand(v.Way))
	case lowering.WayInstance:
		return "generic code makes the result, and " + values, fmt.Sprintf("check that it is %s", demand(v.Way))
	case lowering.WayUnvalidated:
		return "a caller may pass a value that is yet to be validated, and here " + values, "finish validating it first"
	case lowering.WayRecovered:
		return "after a recovered panic it returns whatever its results hold, which may be zero,", "recover in a caller, or allow zero"
	}
	if wording, ok := uncheckedWays[v.Kind]; ok {
		return wording[0], wording[1]
	}
	if v.Level == finding.Certain {
		return values, "use a value in that range, or widen the declaration"
	}
	remedy = "check that it is " + demand(v.Way)
	if origin := r.declarable(v.Operand); origin != "" {
		remedy += ", or declare a range on " + origin + " too"
	}
	return values, remedy
}

// declarable names the parameter, field or result in this package that v merely passes on, or returns "".
func (r *reporter) declarable(v ssa.Value) string {
	var obj types.Object
	var owner types.Object // that a directive for it would belong to
	name := ""
	switch v := flow.Unconverted(v).(type) {
	case *ssa.Parameter:
		obj, owner = v.Object(), v.Parent().Object()
	case *ssa.Call:
		if fn := flow.Callee(v); fn != nil {
			obj, owner, name = fn, fn, "the result of "
		}
	case *ssa.UnOp:
		if field := flow.Field(v.X); field != nil {
			obj, owner, name = field, field.Origin(), "the field "
		}
	}
	if owner == nil || obj.Pkg() != r.pass.Pkg || slices.ContainsFunc(r.pkg.Declared.Directives, func(d lowering.Directive) bool {
		return d.Object == owner && (obj == owner || d.Subject == obj.Name() || d.Subject == "len("+obj.Name()+")")
	}) {
		return ""
	}
	return name + obj.Name()
}

var uncheckedWays = map[lowering.WayKind][2]string{
	lowering.WayElements:    {"it leaves elements zero", "append the elements, or set each one in a loop before any is read"},
	lowering.WayReslice:     {"elements beyond the length may be zero", "check the bound against the length, or append"},
	lowering.WayUnset:       {"it starts as zero", "give it an initial value"},
	lowering.WayEarly:       {"it may be read while it is still zero", "initialise it before the code that can reach it"},
	lowering.WayFilled:      {"a decoder can put any value in memory that is shared or behind a reference", "decode each value into a local variable and validate it, or use a type without ranges"},
	lowering.WayReflection:  {"through an interface reflection can set any value", "pass a copy, or a type without ranges"},
	lowering.WayAddress:     {"a store through this pointer is not checked", "use a local variable and assign it, or declare the range on a named type"},
	lowering.WayShared:      {"only one of the two types has the range", "declare it on both, or copy the value"},
	lowering.WayUnsafe:      {"what is written through an unsafe pointer is not checked", "use a type without ranges there, and validate it"},
	lowering.WayFuncValue:   {"calls of a function value are not checked", "wrap it in a function literal that checks the argument"},
	lowering.WayCallers:     {"calls through the interface are not checked", "declare the range on the interface's method too"},
	lowering.WayImplementer: {"the method behind the interface may return any value", "declare the range on that method too, or wrap it in one that checks"},
	lowering.WayGeneric:     {"the generic code makes values of its type argument unchecked", "instantiate it with a pointer, or with a type without ranges"},
	lowering.WayBodiless:    {"a function without a body cannot be checked", "call it from a Go function that checks"},
	lowering.WayOpaque:      {"the value cannot be followed", "convert it, and check that"},
}

func missingCause(instr ssa.Instruction) (cause, remedy string) {
	switch instr.(type) {
	case *ssa.Lookup:
		return "it is zero if the key is missing", "use it only if the key is present"
	case *ssa.TypeAssert:
		return "it is zero if the assertion fails", "use it only if that succeeds"
	case *ssa.Call:
		return "its result may be zero if it fails", "use that only if it succeeds"
	}
	return "it is zero once the channel is closed", "use it only if a value was received"
}

// demand names the ends of the range that the values overstep.
func demand(w *lowering.Way) string {
	lo, hi := w.Allowed.Lo(), w.Allowed.Hi()
	low, high := w.Values.Lo().Cmp(lo) < 0, w.Values.Hi().Cmp(hi) > 0
	switch {
	case low && high:
		return fmt.Sprintf("at least %s and at most %s", phrase.Number(lo), phrase.Number(hi))
	case high:
		return "at most " + phrase.Number(hi)
	case lo == (cmmcore.Int{}):
		return "not negative"
	}
	return "at least " + phrase.Number(lo)
}

// remoteReason says what a way needs that nothing in the code suggests.
func remoteReason(kind lowering.WayKind) string {
	switch kind {
	case lowering.WayRecovered, lowering.WayStore:
		return "it needs a deferred call to recover from a panic"
	case lowering.WayReslice:
		return "it needs a bound beyond the length"
	case lowering.WayUnsafe:
		return "it needs a write through the pointer"
	case lowering.WayCallers:
		return "it needs a type assertion or reflection to call the method"
	}
	return "it needs code that sets the value by reflection"
}
