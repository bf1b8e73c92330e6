package advice

import (
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering"
	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
	"github.com/bitrange/bitrange/passes/bitrange/internal/site"
	"github.com/bitrange/bitrange/passes/finding"
)

// A Subject is something that a directive can name.
type Subject struct {
	Object types.Object // a parameter, a field, a package variable or a type
	Func   *types.Func  // whose parameter it is, or nil
	Length bool
}

// A read is a value of a subject.
type read struct {
	Subject
	value *cmmcore.Value
}

// A tracer follows an operation's operands back to their subjects.
type tracer struct {
	reads []read
	seen  map[*cmmcore.Value]bool
}

// readsOf returns the reads that a site's operands are computed from.
func readsOf(s *site.Site) []read {
	t := tracer{seen: make(map[*cmmcore.Value]bool)}
	switch {
	case s.Check == finding.Bounds:
		for _, breach := range s.Breaches {
			for _, term := range [...]lowering.Term{breach.Bound.Subject, breach.Bound.Limit} {
				t.trace(term.Operand, term.Value, term.Length)
			}
		}
	case s.Check != finding.Float && s.Instr != nil:
		t.operands(s.Instr, s.Value)
	}
	return t.reads
}

// trace follows a value that is the number v, or its length. Either may be nil.
func (t *tracer) trace(v ssa.Value, value *cmmcore.Value, length bool) {
	const maxValues = 32
	if value == nil || value.Kind() == cmmcore.Const || len(t.seen) == maxValues {
		return
	}
	if v == nil {
		switch origin := value.Origin.(type) {
		case ssa.Value:
			v = origin
		case *lowering.Source:
			v, length = origin.Value, origin.Length
		}
	}
	if v == nil {
		return
	}
	if flow.IsBuiltin(v, "len") && !length {
		v, length = v.(*ssa.Call).Call.Args[0], true
	}
	if subject, ok := subjectOf(v, length); ok {
		t.reads = append(t.reads, read{subject, value})
	}
	if named, ok := types.Unalias(v.Type()).(*types.Named); ok && !length && isInteger(named) && value.Kind() == cmmcore.Input {
		t.reads = append(t.reads, read{Subject{Object: named.Obj()}, value})
	}
	if !t.seen[value] {
		t.seen[value] = true
		t.operands(v, value)
	}
}

// operands follows the operands of value, which is what v computes if that is an operator or a conversion.
func (t *tracer) operands(v ssa.Value, value *cmmcore.Value) {
	var spelled []ssa.Value
	if b, ok := v.(*ssa.BinOp); ok {
		spelled = []ssa.Value{b.X, b.Y}
	} else if x := flow.Converted(v); x != nil {
		spelled = []ssa.Value{x}
	}
	if value.Kind() != cmmcore.Apply && value.Kind() != cmmcore.Phi {
		return
	}
	for i, arg := range value.Args() {
		if value.Origin == v && i < len(spelled) && isInteger(spelled[i].Type()) {
			t.trace(spelled[i], arg, false)
		} else {
			t.trace(nil, arg, false)
		}
	}
}

func isInteger(t types.Type) bool {
	b, ok := t.Underlying().(*types.Basic)
	return ok && b.Info()&types.IsInteger != 0
}

func hasLength(t types.Type) bool {
	b, isBasic := t.Underlying().(*types.Basic)
	_, isSlice := t.Underlying().(*types.Slice)
	return isSlice || isBasic && b.Info()&types.IsString != 0
}

// subjectOf returns the parameter that v is, or the field or package variable that it reads.
func subjectOf(v ssa.Value, length bool) (s Subject, ok bool) {
	s.Length = length
	if load, ok := v.(*ssa.UnOp); ok && load.Op == token.MUL {
		v = load.X
	}
	switch v := v.(type) {
	case *ssa.Parameter:
		if s.Func, _ = v.Parent().Object().(*types.Func); s.Func != nil && v.Object() != s.Func.Signature().Recv() {
			s.Object = v.Object()
		}
	case *ssa.Global:
		s.Object = v.Object()
	default:
		if field := flow.Field(v); field != nil {
			s.Object = field.Origin()
		}
	}
	return s, s.Object != nil && s.Object.Name() != "_" && (length && hasLength(s.Object.Type()) || !length && isInteger(s.Object.Type()))
}

// enumeration returns the least and the greatest constant of a type, if
// its constants are consecutive numbers, and their range; or else nil.
func enumeration(obj types.Object) (first, last *types.Const, r cmmcore.Range) {
	if _, isType := obj.(*types.TypeName); !isType {
		return nil, nil, r
	}
	var values []int64
	byValue := make(map[int64]*types.Const)
	for _, name := range obj.Pkg().Scope().Names() {
		if c, ok := obj.Pkg().Scope().Lookup(name).(*types.Const); ok && c.Type() == obj.Type() {
			n, exact := constant.Int64Val(c.Val())
			if !exact {
				return nil, nil, r
			}
			if byValue[n] == nil {
				values = append(values, n)
			}
			if byValue[n] == nil || c.Pos() < byValue[n].Pos() {
				byValue[n] = c
			}
		}
	}
	slices.Sort(values)
	for i := 1; i < len(values); i++ {
		if values[i]-1 != values[i-1] {
			return nil, nil, r
		}
	}
	if len(values) < 2 {
		return nil, nil, r
	}
	lo, hi := values[0], values[len(values)-1]
	return byValue[lo], byValue[hi], between(lo, hi)
}
