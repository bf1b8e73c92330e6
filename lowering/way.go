package lowering

import (
	"go/ast"
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering/internal/declare"
	"github.com/bitrange/bitrange/lowering/internal/gotype"
)

// A Way is a place where a value enters a declared range, in one instance of a function.
type Way struct {
	Declaration
	Kind  WayKind
	Pos   token.Pos
	Expr  ast.Expr // the value, if that is known and says more than Pos
	Index int      // of the argument or the result in the source, or -1

	Func  *Func           // nil outside functions
	Instr ssa.Instruction // may be nil

	// Value is what enters, as seen by Func.Result.Before(Point), and Values its
	// range. All are zero for a way that cannot be checked.
	Point, Value *cmmcore.Value
	Operand      ssa.Value // that Value is, or is the length of; may be nil
	Values       cmmcore.Range

	Reached bool
	Fails   bool // it is not proved to keep the range
	Always  bool // it fails whenever it is reached
	Wraps   bool // it fails only if 64-bit arithmetic overflows
	Remote  bool // it cannot be checked, but nothing suggests that it fails

	Use token.Pos // where the value is relied on, if it is not checked at once
}

// A WayKind says how a value enters a range.
type WayKind uint8

// The ways that are checked.
const (
	WayArgument    WayKind = iota
	WayResult              // of a return statement
	WayStore               // to a field or a package variable, also in a literal
	WayComputed            // a conversion or an operator makes a value of a type
	WayConstant            // of a type with a range
	WayZero                // of a variable, or of what a literal leaves out
	WayMissing             // the zero that a map, a channel, an assertion or a call gives for no value
	WayDecoded             // a decoder fills a local variable
	WayInstance            // generic code returns a value that it has made
	WayUnvalidated         // a validator hands on what it has not validated
)

// The ways that cannot be checked.
const (
	WayElements    WayKind = iota + WayUnvalidated + 1 // zero elements, from make, clear or a literal
	WayReslice                                         // a slice is extended into its capacity
	WayUnset                                           // a package variable stays zero
	WayEarly                                           // or may be read before it is set
	WayRecovered                                       // a function returns after a panic
	WayFilled                                          // a decoder fills shared memory
	WayReflection                                      // reflection can get at it
	WayAddress                                         // the address of a field or variable escapes
	WayShared                                          // memory is seen through two types whose ranges differ
	WayUnsafe                                          // a pointer is converted to or from unsafe.Pointer
	WayFuncValue                                       // a function is used as a value
	WayCallers                                         // a method can be called through an interface without its range
	WayImplementer                                     // a method that implements an interface may not keep its range
	WayGeneric                                         // generic code may make values of its type argument
	WayBodiless                                        // a function has no body in Go
	WayOpaque                                          // the value is not one that the analysis follows
)

func declaration(r *declare.Range) Declaration {
	return Declaration{r.Name, r.Text, r.Where, r.Facet == gotype.Len, r.Allowed}
}

func methodWay(r *declare.Range) WayKind {
	if r.Result {
		return WayImplementer
	}
	return WayCallers
}

// A way is a Way with what is needed to judge it.
type way struct {
	Way
	fixed    bool             // it brings one number, which Values holds from the start
	unbound  []*cmmcore.Value // Value as if arithmetic did not wrap
	tested   bool             // a test follows
	reliance []*reliance
}

// A reliance is a place where a value that is in doubt must be in range.
type reliance struct {
	doubt  *doubt
	point  *cmmcore.Value
	instr  ssa.Instruction
	pos    token.Pos
	zeroOK bool // the function reports failure there
	shown  bool // the value is only printed
}

var onlyZero = cmmcore.Between(cmmcore.Int{}, cmmcore.Int{})

// judge completes the Way, and reports whether there is anything to say of it.
func (w *way) judge() bool {
	switch {
	case w.Func == nil:
		w.Reached, w.Fails = true, true
		return true
	case w.Func.failed || w.Func.Result == nil:
		return false // the failure is reported
	case w.fixed:
		if len(w.reliance) == 0 {
			return false
		}
		w.Reached = slices.ContainsFunc(w.reliance, func(r *reliance) bool { return w.Func.Result.Before(r.point).Reached() })
	default:
		at := w.Func.Result.Before(w.Point)
		if w.Reached = at.Reached(); w.Value == nil {
			w.Fails, w.Point = w.Reached, nil
			return w.Reached
		}
		w.Values = at.Range(w.Value)
		w.Wraps = slices.ContainsFunc(w.unbound, func(v *cmmcore.Value) bool { return w.onlyBeyondType(at.Range(v)) })
	}
	if !w.Reached || w.Values.Within(w.Allowed) {
		w.Wraps = false
		return true
	}
	if !w.fixed && !w.tested {
		w.Fails, w.Always = true, w.Values.Meet(w.Allowed).IsEmpty()
		return true
	}
	w.judgeUses()
	return true
}

// onlyBeyondType reports whether the exact results outside the range are all outside the type too.
func (w *way) onlyBeyondType(exact cmmcore.Range) bool {
	return exact.Meet(w.Value.Type().Range()).Within(w.Allowed)
}

// judgeUses looks for a place that relies on a value from this way while it is out of range.
func (w *way) judgeUses() {
	one := cmmcore.Int64(1)
	var passed cmmcore.Range
	for _, r := range w.reliance {
		there := w.Func.Result.Before(r.point).Range(r.doubt.value)
		values := there.Meet(w.Values)
		breaks := func(part cmmcore.Range) bool { return !part.IsEmpty() && !(r.zeroOK && part.Within(onlyZero)) }
		if !breaks(values.AtMost(w.Allowed.Lo().Sub(one))) && !breaks(values.AtLeast(w.Allowed.Hi().Add(one))) {
			passed = passed.Join(there.Meet(w.Allowed))
			continue
		}
		w.Always = w.Values.Meet(w.Allowed).IsEmpty() && there.Meet(w.Allowed).IsEmpty()
		w.Fails, w.Values, w.Use = true, values, r.pos
		w.Point, w.Value, w.Operand = r.point, r.doubt.value, nil
		return
	}
	w.Values, w.Wraps = passed, false
}

// newWay adds a way at the current instruction.
func (c *rangeChecker) newWay(kind WayKind, r *declare.Range) *way {
	w := &way{Way: Way{Declaration: declaration(r), Kind: kind, Pos: c.position(c.instr), Index: -1, Func: c.fn, Instr: c.instr}}
	c.ways = append(c.ways, w)
	return w
}

// check adds a way by which value enters r here.
func (c *rangeChecker) check(kind WayKind, r *declare.Range, value *cmmcore.Value) *way {
	w := c.newWay(kind, r)
	if w.Value = value; value == nil {
		w.Kind = WayOpaque
	} else if r.Facet == gotype.Scalar {
		// The operands may be known better than as the results of their own arithmetic.
		const deep = 6
		for _, depth := range [...]int{1, deep} {
			if exact := c.unbounded(value, depth); exact != value && exact != c.unclamped[value] {
				w.unbound = append(w.unbound, exact)
			}
		}
	}
	w.Point = c.block.Observe(append([]*cmmcore.Value{value}, w.unbound...)...)
	return w
}

// checkOperand is check for an operand of the current instruction.
func (c *rangeChecker) checkOperand(kind WayKind, r *declare.Range, v ssa.Value) *way {
	w := c.check(kind, r, c.facet(c.sym(v), r.Facet))
	w.Operand = v
	return w
}

// unbounded returns v as it would be if the last few 64-bit operations did not wrap.
func (c *rangeChecker) unbounded(v *cmmcore.Value, depth int) *cmmcore.Value {
	const wide = 64
	switch op := v.Op(); {
	case c.unclamped[v] != nil:
		return c.unclamped[v]
	case depth == 0 || v.Type().Width() != wide:
	case op == cmmcore.Cast && v.Args()[0].Type() == v.Type():
		if exact := c.unbounded(v.Args()[0], depth); exact != v.Args()[0] {
			return exact
		}
	case op == cmmcore.Add, op == cmmcore.Mul, op == cmmcore.Sub && v.Type().Signed():
		return c.block.Apply(op, cmmcore.Integer, 0, c.unbounded(v.Args()[0], depth-1), c.unbounded(v.Args()[1], depth-1))
	case op == cmmcore.Min, op == cmmcore.Max, op == cmmcore.Div && v.Args()[1].Kind() == cmmcore.Const:
		if x, y := c.unbounded(v.Args()[0], depth-1), c.unbounded(v.Args()[1], depth-1); x != v.Args()[0] || y != v.Args()[1] {
			return c.block.Apply(op, cmmcore.Integer, 0, x, y)
		}
	}
	return v
}

// unchecked adds ways at the current instruction that fail if it is reached.
func (c *rangeChecker) unchecked(kind WayKind, about ssa.Value, remote bool, ranges ...*declare.Range) {
	if len(ranges) > 0 {
		c.uncheckedAt(c.block.Observe(), kind, about, remote, ranges)
	}
}

func (c *rangeChecker) uncheckedAt(point *cmmcore.Value, kind WayKind, about ssa.Value, remote bool, ranges []*declare.Range) {
	for _, r := range ranges {
		w := c.newWay(kind, r)
		w.Point, w.Expr, w.Remote = point, c.written[about], remote
	}
}
