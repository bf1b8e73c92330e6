package lowering

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering/internal/gotype"
	"github.com/bitrange/bitrange/lowering/internal/stdlib"
	"github.com/bitrange/bitrange/lowering/internal/survey"
)

// An Access is an operation that panics unless some numbers are within bounds.
// Its Value is the point just before it, and it has no Types.
type Access struct {
	Operation
	Instruction ssa.Instruction // Instr, or else the go or defer statement
	Kind        AccessKind
	Bounds      []Bound // all must hold
}

// Operands returns the number of arguments of an access that is a call, with its receiver, and otherwise 0.
func (a *Access) Operands() int {
	call, ok := a.Instruction.(ssa.CallInstruction)
	switch {
	case !ok:
		return 0
	case call.Common().IsInvoke():
		return len(call.Common().Args) + 1
	}
	return len(call.Common().Args)
}

// An AccessKind says what an Access is.
type AccessKind uint8

// The kinds of access.
const (
	Index         AccessKind = iota + 1 // x[i]
	SliceBound                          // x[i:j:k]
	MakeSize                            // of a slice or a channel
	ArrayLength                         // a slice converted to an array, or to a pointer to one
	LibraryCount                        // a number passed to the standard library or to unsafe
	LibraryLength                       // a slice passed to the standard library
)

// A Term is one side of a Bound.
type Term struct {
	Value   *cmmcore.Value
	Operand ssa.Value // nil for a number that the source does not spell out
	Length  bool      // Value is the length of Operand

	// Place tells which operand it is: the container, then the indexes as they
	// are written; or the arguments, from a method's receiver or make's type on.
	Place int
}

// A Bound requires that its subject is at least its limit or, if High, at most that.
type Bound struct {
	Subject, Limit Term
	High           bool
	Strict         bool // the two must not be equal

	// Past a limit that is Inexact, the access may still succeed. If the limit is a slice's length,
	// Capacity is the true one, provided that anything is known of it.
	Inexact  bool
	Capacity *cmmcore.Value

	// Memory says that the limit is the most elements that can be allocated.
	// If Factor is set, the subject times that length must keep to it.
	Memory bool
	Factor *cmmcore.Value
}

// anyInteger holds the values of every integer type.
var anyInteger = cmmcore.Sint(65)

// number returns an integer operand as a term.
func (l *lowerer) number(v ssa.Value, place int) Term {
	n := l.scalar(v)
	if n == nil { // its type parameter is left open
		n = l.block.Input(anyInteger)
	}
	return Term{Value: n, Operand: v, Place: place}
}

// extent returns the length of an operand as a term.
func (l *lowerer) extent(v ssa.Value, place int) Term {
	n := l.lengthOf(v)
	if n == nil {
		n = l.block.Input(l.types.Length(v.Type()))
	}
	return Term{Value: n, Operand: v, Length: true, Place: place}
}

func (l *lowerer) fixed(n int64) Term {
	return Term{Value: l.fn.core.Const(cmmcore.Sint(64), cmmcore.Int64(n))}
}

func (l *lowerer) notNegative(t Term) Bound { return Bound{Subject: t, Limit: l.fixed(0)} }

// allocatable requires that n elements of a slice, string or channel type can be allocated.
func (l *lowerer) allocatable(n Term, container types.Type) Bound {
	most, exact := l.types.MaxElements(container)
	return Bound{Subject: n, Limit: l.fixed(most), High: true, Memory: true, Inexact: !exact}
}

// ordered requires that x is at most y. It blames y, which is usually x plus a size, unless y is a constant.
func ordered(x, y Term) Bound {
	if _, constant := y.Value.Constant(); constant {
		return Bound{Subject: x, Limit: y, High: true}
	}
	return Bound{Subject: y, Limit: x}
}

// Order returns the bound in the form x <= y + slack.
func (b *Bound) Order() (x, y *cmmcore.Value, slack int64) {
	if b.Strict {
		slack = -1
	}
	if b.High {
		return b.Subject.Value, b.Limit.Value, slack
	}
	return b.Limit.Value, b.Subject.Value, slack
}

// isEvident reports whether types and constants alone show that the bound holds.
func (b *Bound) isEvident() bool {
	values := func(v *cmmcore.Value) cmmcore.Range {
		if n, ok := v.Constant(); ok {
			return cmmcore.Between(n, n)
		}
		return v.Type().Range()
	}
	x, y, slack := b.Order()
	return b.Factor == nil && values(x).Hi().Cmp(values(y).Lo().Add(cmmcore.Int64(slack))) <= 0
}

// require records an access here, and assumes its bounds once it has not panicked.
func (l *lowerer) require(instr ssa.Instruction, kind AccessKind, pos token.Pos, bounds ...Bound) {
	if pos.IsValid() {
		values := make([]*cmmcore.Value, 0, 2*len(bounds))
		for _, b := range bounds {
			for _, v := range [...]*cmmcore.Value{b.Subject.Value, b.Limit.Value, b.Capacity, b.Factor} {
				if v != nil && v.Kind() != cmmcore.Const && !slices.Contains(values, v) {
					values = append(values, v)
				}
			}
		}
		v, _ := instr.(ssa.Value)
		l.fn.Accesses = append(l.fn.Accesses, &Access{Operation{Value: l.block.Observe(values...), Instr: v, Pos: pos}, instr, kind, bounds})
	}
	if v, immediate := instr.(ssa.Value); immediate {
		l.oncePassed(v, func() {
			for _, b := range bounds {
				switch x, y, slack := b.Order(); {
				case b.Capacity != nil:
					l.block.Order(x, b.Capacity, slack)
				case !b.Inexact && !b.Memory && !b.isEvident():
					l.block.Order(x, y, slack)
				}
			}
		})
	}
}

// requireIndex checks v, which indexes container.
func (l *lowerer) requireIndex(v ssa.Instruction, container, index ssa.Value) {
	i := l.number(index, 1)
	bounds := []Bound{l.notNegative(i), {Subject: i, Limit: l.extent(container, 0), High: true, Strict: true}}
	if _, constant := index.(*ssa.Const); constant && gotype.Array(container.Type()) != nil && allEvident(bounds) {
		return
	}
	pos := v.Pos()
	if pos == container.Pos() {
		pos = token.NoPos // a range statement fetches its element
	}
	l.require(v, Index, pos, bounds...)
}

func allEvident(bounds []Bound) bool {
	return !slices.ContainsFunc(bounds, func(b Bound) bool { return !b.isEvident() })
}

// requireSlice checks a slice expression. The capacity of its operand is nil if it is not known.
func (l *lowerer) requireSlice(v *ssa.Slice, length Term, capacity *cmmcore.Value) {
	var indexes []Term
	constant := true
	for i, index := range [...]ssa.Value{v.Low, v.High, v.Max} {
		if index != nil {
			_, ok := index.(*ssa.Const)
			indexes, constant = append(indexes, l.number(index, i+1)), constant && ok
		}
	}
	if len(indexes) == 0 {
		return
	}
	bounds := []Bound{l.notNegative(indexes[0])}
	for i := 1; i < len(indexes); i++ {
		bounds = append(bounds, ordered(indexes[i-1], indexes[i]))
	}
	last := Bound{Subject: indexes[len(indexes)-1], Limit: length, High: true}
	if v.High != nil && capacity != last.Limit.Value {
		last.Inexact, last.Capacity = true, capacity
	}
	kind := SliceBound
	if array, ok := v.X.(*ssa.Alloc); ok && array.Comment == "makeslice" && array.Pos() == v.Pos() {
		// That is how go/ssa writes make with a constant capacity.
		kind, last.Limit = MakeSize, Term{Value: length.Value, Place: 2}
		bounds[0].Subject.Place, last.Subject.Place = 1, 1
		bounds = append(bounds, l.allocatable(last.Limit, v.Type()))
	}
	if bounds = append(bounds, last); !constant || gotype.Array(v.X.Type()) == nil || !allEvident(bounds) {
		l.require(v, kind, v.Pos(), bounds...)
	}
}

// requireSize checks a call of make, whose capacity may be its length.
func (l *lowerer) requireSize(v ssa.Value, length, capacity ssa.Value) {
	size := l.number(length, 1)
	bounds := []Bound{l.notNegative(size)}
	if capacity != length {
		n := size
		size = l.number(capacity, 2)
		bounds = append(bounds, ordered(n, size))
	}
	if !isSizeOfLike(capacity, v.Type()) {
		bounds = append(bounds, l.allocatable(size, v.Type()))
	}
	if _, constant := capacity.(*ssa.Const); !constant || !allEvident(bounds) {
		l.require(v.(ssa.Instruction), MakeSize, v.Pos(), bounds...)
	}
}

// isSizeOfLike reports whether size is the length or capacity of a slice with the elements of the slice type t.
func isSizeOfLike(size ssa.Value, t types.Type) bool {
	call, ok := size.(*ssa.Call)
	if !ok || survey.Builtin(call.Common()) != "len" && survey.Builtin(call.Common()) != "cap" {
		return false
	}
	slice, ok := gotype.Under(call.Call.Args[0].Type()).(*types.Slice)
	return ok && gotype.Under(t) != nil && types.Identical(slice, gotype.Under(t))
}

// requireArray checks the conversion of x, if it may be a slice that becomes an array or a pointer to one.
func (l *lowerer) requireArray(v, x ssa.Value, pos token.Pos) {
	least, most, ok := gotype.ArrayLengths(v.Type())
	maybeSlice := slices.ContainsFunc(gotype.Terms(x.Type()), func(t types.Type) bool { _, ok := t.(*types.Slice); return ok })
	if ok && most > 0 && maybeSlice {
		exact := least == most && gotype.IsSlice(x.Type()) && gotype.Every(v.Type(), gotype.IsArrayOrPointer)
		l.require(v.(ssa.Instruction), ArrayLength, pos, Bound{Subject: l.extent(x, 0), Limit: l.fixed(most), Inexact: !exact})
	}
}

// requireArguments checks a call that the standard library or unsafe answers with a panic for some arguments.
func (l *lowerer) requireArguments(instr ssa.CallInstruction) {
	common := instr.Common()
	var demands []stdlib.Demand
	if builtin, ok := common.Value.(*ssa.Builtin); ok {
		demands = stdlib.UnsafeDemands(builtin.Name())
	} else if fn := l.calledFunc(common); fn != nil {
		demands = stdlib.Demands(fn)
	}
	if demands == nil {
		return
	}
	arg := func(i int) ssa.Value {
		if common.IsInvoke() {
			i--
		}
		return common.Args[i]
	}
	term := func(o stdlib.Operand) Term {
		switch {
		case o.Arg < 0:
			return l.fixed(o.Constant)
		case o.Length:
			return l.extent(arg(o.Arg), o.Arg)
		}
		return l.number(arg(o.Arg), o.Arg)
	}
	kind, bounds := LibraryCount, make([]Bound, len(demands))
	for i, d := range demands {
		subject := term(d.Subject)
		if subject.Length {
			kind = LibraryLength
		}
		switch {
		case d.Allocates:
			var container types.Type = types.Typ[types.String]
			if results := common.Signature().Results(); results.Len() == 1 {
				container = results.At(0).Type()
			}
			bounds[i] = l.allocatable(subject, container)
			if d.Limit.Length {
				bounds[i].Factor = term(d.Limit).Value
			}
			bounds[i].Inexact = true
		case d.SizedBy != nil:
			size := l.block.Input(cmmcore.Uint(8))
			l.block.Constrain(d.SizedBy, 1, size, term(d.Limit).Value)
			bounds[i] = Bound{Subject: subject, Limit: Term{Value: size}}
		default:
			// An interface may have an implementation that is more lenient.
			bounds[i] = Bound{Subject: subject, Limit: term(d.Limit), High: d.High, Inexact: common.IsInvoke()}
		}
	}
	l.require(instr, kind, common.Pos(), bounds...)
}

// calledFunc returns the function or method that a call names, or nil.
func (l *lowerer) calledFunc(call *ssa.CallCommon) *types.Func {
	if call.IsInvoke() {
		return call.Method
	}
	return l.survey.Callee(call).Object
}
