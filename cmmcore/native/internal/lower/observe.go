package lower

import (
	"slices"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/cmmcore/native/internal/cmmfile"
	"github.com/bitrange/bitrange/cmmcore/native/internal/syntax"
)

// A Probe observes the value of an expression, which is At's one operand.
type Probe struct {
	Expr syntax.Expr
	At   *cmmcore.Value
}

// A Moment says when a snapshot is taken.
type Moment uint8

// The moments.
const (
	AfterStatement Moment = iota // a simple one
	AfterIf
	AfterLoop
	InThen    // the condition of an if has held
	Invariant // the condition of a loop is about to be tested
	InBody    // and has held
	AtExit
)

// A Snapshot observes the variables that matter to a statement or a condition.
type Snapshot struct {
	Moment Moment
	Span   cmmfile.Span
	At     *cmmcore.Value // tells whether the place is reached
	Views  []View
}

// A View observes one variable. Each observation has one operand.
type View struct {
	Var      *syntax.Var
	Value    *cmmcore.Value // any value that it holds; nil if it surely holds none
	Assigned *cmmcore.Value // whether a scalar holds one; nil if it surely does
}

func (l *lowerer) observe(v *cmmcore.Value) *cmmcore.Value {
	l.grow()
	return l.block.Observe(v)
}

func (l *lowerer) probe(e syntax.Expr, v *cmmcore.Value) {
	if l.detail.Values {
		l.Probes = append(l.Probes, Probe{e, l.observe(v)})
	}
}

func (l *lowerer) observeAfter(s syntax.Stmt) {
	if !l.detail.Snapshots {
		return
	}
	switch s := s.(type) {
	case *syntax.Block: // its last statement has said it all
	case *syntax.Decl:
		l.snapshot(AfterStatement, s.Span, append(changesIn(s).vars, s.Var))
	case *syntax.If:
		l.snapshot(AfterIf, s.Span, changesIn(s).vars)
	case *syntax.While:
		l.snapshot(AfterLoop, s.Span, loopVars(s))
	default:
		l.snapshot(AfterStatement, s.Extent(), changesIn(s).vars)
	}
}

func (l *lowerer) observeTaken(moment Moment, cond syntax.Expr) {
	if l.detail.Snapshots {
		l.snapshot(moment, cond.Extent(), scalarsIn(cond))
	}
}

func (l *lowerer) observeInvariant(s *syntax.While) {
	if l.detail.Snapshots {
		l.snapshot(Invariant, s.Cond.Extent(), loopVars(s))
	}
}

func loopVars(s *syntax.While) []*syntax.Var { return append(scalarsIn(s.Cond), changesIn(s).vars...) }

func scalarsIn(e syntax.Expr) (vars []*syntax.Var) {
	syntax.Inspect(e, func(n syntax.Node) bool {
		if name, ok := n.(*syntax.Name); ok && name.Var.Len == 0 && !name.Var.Const {
			vars = append(vars, name.Var)
		}
		return true
	})
	return vars
}

// snapshot observes those of the variables that are in scope, in order of declaration.
func (l *lowerer) snapshot(moment Moment, span cmmfile.Span, vars []*syntax.Var) {
	s := Snapshot{Moment: moment, Span: span, At: l.observe(nil)}
	for _, v := range slices.Compact(slices.SortedFunc(slices.Values(vars), syntax.ByPosition)) {
		if b := l.lookup(v); b.variable != nil {
			s.Views = append(s.Views, l.view(v, b))
		}
	}
	l.Snapshots = append(l.Snapshots, s)
}

func (l *lowerer) view(v *syntax.Var, b binding) View {
	view := View{Var: v}
	switch {
	case b.array != nil && b.array.least != nil:
		l.aside(func() { view.Value = l.observe(l.anyElement(b)) })
	case b.value == nil:
	case b.assigned == l.yes:
		view.Value = l.observe(b.value)
	default:
		view.Assigned = l.observe(b.assigned)
		l.aside(func() {
			l.block.Assert(b.assigned)
			view.Value = l.observe(b.value)
		})
	}
	return view
}

// aside emits into a dead end, where assumptions do not affect the program.
func (l *lowerer) aside(emit func()) {
	side, main := l.fork(nil)
	l.path = side
	emit()
	l.path = main
}
