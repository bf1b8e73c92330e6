package lower

import (
	"github.com/bitrange/bitrange/cmmcore/native/internal/syntax"
)

func (l *lowerer) statement(s syntax.Stmt) {
	l.offset = s.Extent().Pos
	switch s := s.(type) {
	case *syntax.Decl:
		l.declare(s, s.Var, s.Init)
	case *syntax.Assign:
		if element, ok := s.Target.(*syntax.Index); ok {
			index := l.index(element)
			l.storeElement(element.Array.Var, index, l.expr(s.Value))
		} else {
			l.store(s.Target.(*syntax.Name).Var, l.expr(s.Value))
		}
	case *syntax.Step:
		l.expr(s)
	case *syntax.Block:
		for _, item := range s.Body {
			l.statement(item)
		}
		for _, item := range s.Body {
			if d, ok := item.(*syntax.Decl); ok {
				l.release(d.Var)
			}
		}
	case *syntax.If:
		l.ifStatement(s)
	case *syntax.While:
		l.whileStatement(s)
	}
	l.observeAfter(s)
}

func (l *lowerer) ifStatement(s *syntax.If) {
	var ends []path
	for _, arm := range s.Arms {
		taken, skipped := l.condition(arm.Cond)
		l.path = taken
		l.observeTaken(InThen, arm.Cond)
		l.statement(arm.Body)
		ends = append(ends, l.path)
		l.path = skipped
	}
	if s.Else != nil {
		l.statement(s.Else)
	}
	l.path = l.join(append(ends, l.path)...)
}

// condition branches on e, evaluating no more of it than the language does.
func (l *lowerer) condition(e syntax.Expr) (ifTrue, ifFalse path) {
	switch e := e.(type) {
	case *syntax.Paren:
		return l.condition(e.X)
	case *syntax.Unary:
		ifFalse, ifTrue = l.condition(e.X)
		return ifTrue, ifFalse
	case *syntax.Logical:
		var decided []path
		for _, x := range e.Operands {
			goOn, stop := l.condition(x)
			if e.Op == syntax.Or {
				goOn, stop = stop, goOn
			}
			l.path, decided = goOn, append(decided, stop)
		}
		if e.Op == syntax.Or {
			return l.join(decided...), l.path
		}
		return l.path, l.join(decided...)
	}
	return l.fork(l.expr(e))
}
