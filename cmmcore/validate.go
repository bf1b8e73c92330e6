package cmmcore

import (
	"errors"
	"fmt"
)

// Validate reports the first way in which f breaks the rules of the
// representation. Unreachable blocks are not examined.
func (f *Func) Validate() error {
	if len(f.Entry().preds) > 0 {
		return fmt.Errorf("%s: an edge leads to the entry block", f.name)
	}
	g := newGraph(f)
	for _, b := range g.order {
		if err := g.validateEnd(b); err != nil {
			return fmt.Errorf("%s: b%d: %w", f.name, b.index, err)
		}
		for _, values := range [][]*Value{b.phis, b.body} {
			for _, v := range values {
				if err := errors.Join(g.validateUses(v), validateTypes(v)); err != nil {
					return fmt.Errorf("%s: b%d: %s: %w", f.name, b.index, v, err)
				}
			}
		}
	}
	return nil
}

func (g *graph) validateEnd(b *Block) error {
	switch {
	case len(b.succs) > 2:
		return errors.New("the block is ended twice")
	case b.cond == nil:
		return nil
	case b.cond.Type() != Boolean:
		return errors.New("the condition is not a boolean")
	}
	return g.validateUse(b.cond, b)
}

func (g *graph) validateUses(v *Value) error {
	if v.kind == Phi && len(v.args) != len(v.block.preds) {
		return fmt.Errorf("%d arguments for %d edges", len(v.args), len(v.block.preds))
	}
	for i, arg := range v.args {
		user := v.block
		if v.kind == Phi {
			user = v.block.preds[i]
		}
		if !g.reachable(user) || arg == nil && (v.kind == Constrain || v.kind == Observe) {
			continue
		}
		if err := g.validateUse(arg, user); err != nil {
			return err
		}
	}
	return nil
}

// Within a block the builder itself keeps definitions before their uses.
func (g *graph) validateUse(v *Value, user *Block) error {
	switch {
	case v == nil:
		return errors.New("an operand is missing")
	case v.id >= len(user.fn.values) || user.fn.values[v.id] != v:
		return fmt.Errorf("%s belongs to another function", v.name())
	case v.Type() == Type{}:
		return fmt.Errorf("%s has no result", v.name())
	case v.kind == Const && !v.limit.Within(v.Type().Range()):
		return fmt.Errorf("%s does not fit %s", v.name(), v.Type())
	case v.kind != Const && !g.dominates(v.block, user):
		return fmt.Errorf("%s is not defined on every path to its use", v.name())
	}
	return nil
}

func validateTypes(v *Value) error {
	within := v.args // the operands whose type must lie within v's
	switch op := v.Op(); v.kind {
	case Phi:
	case Apply:
		if op < Add || op > Le || len(v.args) != 2 && !op.IsUnary() || len(v.args) != 1 && op.IsUnary() {
			return errors.New("wrong number of operands")
		}
		if op.IsComparison() && v.Type() != Boolean {
			return errors.New("a comparison must yield a boolean")
		}
		if op.IsComparison() || op == Cast {
			return nil
		}
		if op == Shl || op == Shr {
			within = within[:1]
		}
	case Derive:
		if len(v.args) > len(Operands{}) {
			return errors.New("wrong number of operands")
		}
		return nil
	case Assert:
		if v.args[0] != nil && v.args[0].Type() != Boolean {
			return errors.New("the condition is not a boolean")
		}
		return nil
	default:
		return nil
	}
	for _, arg := range within {
		if arg != nil && arg.Type() != v.Type() && !arg.Type().Range().Within(v.Type().Range()) {
			return fmt.Errorf("%s has type %s", arg.name(), arg.Type())
		}
	}
	return nil
}
