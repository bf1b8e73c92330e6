package inlet

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/lowering/internal/gotype"
	"github.com/bitrange/bitrange/lowering/internal/survey"
)

// A genericBody is a generic function with its closures.
type genericBody struct {
	*makesSearch
	params *types.TypeParamList
	made   []Makes
}

// mark records what is made of the type parameters in t. It looks behind references if deep is set.
func (g *genericBody) mark(t types.Type, deep bool, made Makes) {
	for i := range g.made {
		if made&^g.made[i] != 0 && holds(t, g.params.At(i), deep) {
			g.made[i], g.grown = g.made[i]|made, true
		}
	}
}

// holds reports whether values of type t hold values of a type parameter, perhaps behind references if deep is set.
func holds(t types.Type, param *types.TypeParam, deep bool) bool {
	return holdsWithin(t, param, deep, 0)
}

func holdsWithin(t types.Type, param *types.TypeParam, deep bool, depth int) bool {
	const maxDepth = 16 // constraints can be cyclic
	inner := func(t types.Type) bool { return depth < maxDepth && holdsWithin(t, param, deep, depth+1) }
	switch t := types.Unalias(t).(type) {
	case *types.TypeParam:
		return t == param || slices.ContainsFunc(gotype.Terms(t), inner)
	case *types.Named:
		return t.TypeArgs().Len() > 0 && deep && slices.ContainsFunc(slices.Collect(t.TypeArgs().Types()), inner) ||
			(!deep || t.Obj().Parent() != nil && t.Obj().Pkg() != nil && t.Obj().Parent() != t.Obj().Pkg().Scope()) && inner(t.Underlying())
	case *types.Struct:
		return slices.ContainsFunc(slices.Collect(t.Fields()), func(v *types.Var) bool { return inner(v.Type()) })
	case *types.Tuple:
		return slices.ContainsFunc(slices.Collect(t.Variables()), func(v *types.Var) bool { return inner(v.Type()) })
	case *types.Array:
		return inner(t.Elem())
	case *types.Signature:
		return deep && (inner(t.Params()) || inner(t.Results()))
	case *types.Map:
		return deep && (inner(t.Key()) || inner(t.Elem()))
	case interface{ Elem() types.Type }:
		return deep && inner(t.Elem())
	}
	return false
}

func (g *genericBody) scan(fn *ssa.Function) {
	var buffer [8]*ssa.Value
	for _, b := range fn.Blocks {
		for _, instr := range b.Instrs {
			if _, debug := instr.(*ssa.DebugRef); debug {
				continue
			}
			for _, operand := range instr.Operands(buffer[:0]) {
				g.operand(*operand, instr)
			}
			g.instruction(instr)
		}
	}
	for _, anon := range fn.AnonFuncs {
		g.scan(anon)
	}
}

func (g *genericBody) operand(v ssa.Value, use ssa.Instruction) {
	switch v := v.(type) {
	case *ssa.Const:
		switch {
		case IsComparison(use):
		case !IsZero(v):
			g.mark(v.Type(), false, MakesAny)
		case !reportsFailure(use, nil):
			g.mark(v.Type(), false, MakesZero)
		}
	case *ssa.Function:
		if target, args := Instance(v); target != nil {
			g.lend(args, g.of(target))
		}
	}
}

// lend records what other generic code makes of the types that it is given.
func (g *genericBody) lend(args []types.Type, made []Makes) {
	for i, made := range made[:min(len(made), len(args))] {
		g.mark(args[i], false, made)
		if !gotype.IsParam(args[i]) && made&(FillsValue|FillsPointer) != 0 {
			g.mark(args[i], true, FillsPointer)
		}
	}
}

func (g *genericBody) instruction(instr ssa.Instruction) {
	switch v := instr.(type) {
	case *ssa.Alloc:
		g.alloc(v)
	case *ssa.BinOp, *ssa.MultiConvert:
		g.mark(v.(ssa.Value).Type(), false, MakesAny)
	case *ssa.Convert:
		g.mark(v.Type(), true, MakesAny)
		if gotype.IsUnsafePointer(v.Type()) {
			g.mark(v.X.Type(), true, MakesAny)
		}
	case *ssa.ChangeType:
		// An implicit one passes a value between a type parameter and its only type, or to an instance.
		if v.Pos().IsValid() && !types.Identical(gotype.Under(v.X.Type()), gotype.Under(v.Type())) || gotype.MayBeInteger(v.Type()) {
			g.mark(v.Type(), true, MakesAny)
		} else if gotype.IsParam(v.Type()) {
			g.markOnly(v.Type(), MakesAny)
		}
	case *ssa.UnOp:
		if v.Op == token.ARROW && !v.CommaOk {
			g.mark(v.Type(), false, MakesZero)
		} else if v.Op != token.MUL && v.Op != token.ARROW {
			g.mark(v.Type(), false, MakesAny)
		} else if v.CommaOk {
			g.commaOk(v, 1)
		}
	case *ssa.Lookup:
		if v.CommaOk {
			g.commaOk(v, 1)
		} else {
			g.mark(v.Type(), false, MakesZero)
		}
	case *ssa.TypeAssert:
		if v.CommaOk {
			g.commaOk(v, 1)
		}
	case *ssa.Select:
		g.commaOk(v, 1)
	case *ssa.MakeSlice:
		g.markOnly(v.Type(), MakesAny)
		if n, ok := v.Len.(*ssa.Const); (!ok || n.Int64() != 0) && !IsFilled(v) {
			g.elements(v.Type())
		}
	case *ssa.Slice:
		g.markOnly(v.Type(), MakesAny)
		if n, ok := v.High.(*ssa.Const); v.High != nil && (!ok || n.Int64() != 0) && !isShorter(v.High) {
			g.elements(v.Type())
		}
	case *ssa.FieldAddr:
		// The field is that of the constraint, which has no range.
		if elem := gotype.Pointee(v.X.Type()); gotype.IsParam(elem) || gotype.IsParam(v.X.Type()) {
			g.mark(v.X.Type(), true, MakesAny)
		}
	case *ssa.MakeInterface:
		g.box(v)
	case ssa.CallInstruction:
		if sig := v.Common().Signature(); v.Value() != nil && MayFail(sig) {
			g.commaOk(v.Value(), sig.Results().Len()-1)
		}
		switch args := v.Common().Args; survey.Builtin(v.Common()) {
		case "clear":
			g.elements(args[0].Type())
		case "append":
			g.markOnly(args[0].Type(), MakesAny)
		}
	}
}

// isShorter reports whether n is a length less a constant, as when a list drops its last element.
func isShorter(n ssa.Value) bool {
	sub, ok := n.(*ssa.BinOp)
	if !ok || sub.Op != token.SUB {
		return false
	}
	length, isCall := sub.X.(*ssa.Call)
	c, isConstant := sub.Y.(*ssa.Const)
	if !isCall || !isConstant || c.Int64() < 0 || survey.Builtin(length.Common()) != "len" {
		return false
	}
	for use := range survey.Uses(n) {
		if slice, ok := use.(*ssa.Slice); ok && !sameRead(slice.X, length.Call.Args[0]) {
			return false
		}
	}
	return true
}

// markOnly is mark for t itself, if that is a type parameter.
func (g *genericBody) markOnly(t types.Type, made Makes) {
	if param, ok := types.Unalias(t).(*types.TypeParam); ok && param.Index() < len(g.made) && made&^g.made[param.Index()] != 0 {
		g.made[param.Index()], g.grown = g.made[param.Index()]|made, true
	}
}

func (g *genericBody) elements(list types.Type) {
	for _, term := range gotype.Terms(list) {
		if slice, ok := term.(*types.Slice); ok {
			g.mark(slice.Elem(), false, MakesZero)
		}
	}
}

// commaOk marks the values in a tuple, unless they are used only where its flag or error shows success.
func (g *genericBody) commaOk(tuple ssa.Value, flag int) {
	var verdict ssa.Value
	var present *ssa.BasicBlock
	for use := range survey.Uses(tuple) {
		if part, ok := use.(*ssa.Extract); ok && part.Index == flag {
			verdict, present = part, branchOn(part, true)
		}
	}
	for use := range survey.Uses(tuple) {
		if part, ok := use.(*ssa.Extract); ok {
			for use := range survey.Uses(part) {
				if (present == nil || !present.Dominates(use.Block())) && !reportsFailure(use, verdict) {
					g.mark(part.Type(), false, MakesZero)
				}
			}
		}
	}
}

// alloc marks what a new variable holds, except for what is stored before anything else uses it.
func (g *genericBody) alloc(alloc *ssa.Alloc) {
	t := gotype.Pointee(alloc.Type())
	uses := slices.Collect(survey.Uses(alloc))
	if recovered := alloc.Parent().Recover; recovered != nil && g.survey.Func(alloc.Parent()).Resumes &&
		slices.ContainsFunc(uses, func(use ssa.Instruction) bool { return use.Block() == recovered }) {
		g.mark(t, false, MakesZero)
	}
	if survey.IsListLiteral(alloc) && IsComplete(alloc) || alloc.Comment == "makeslice" && len(uses) == 1 {
		return
	}
	// first reports whether an instruction comes before all that can read the variable.
	first := func(store ssa.Instruction) bool {
		return !slices.ContainsFunc(uses, func(use ssa.Instruction) bool {
			return use != store && use.Block() != alloc.Parent().Recover && !isWritten(use, alloc) && !Precedes(store, use)
		})
	}
	var filled []int
	for _, use := range uses {
		if field, ok := use.(*ssa.FieldAddr); ok && isWritten(use, alloc) {
			if slices.ContainsFunc(slices.Collect(survey.Uses(field)), first) {
				filled = append(filled, field.Field)
			}
		} else if isWritten(use, alloc) && first(use) {
			return
		}
	}
	st, ok := t.Underlying().(*types.Struct)
	if !ok {
		if slices.ContainsFunc(uses, func(use ssa.Instruction) bool { return !isWritten(use, alloc) && !afterStore(use, alloc) }) {
			g.mark(t, false, MakesZero)
		}
		return
	}
	for i := range st.NumFields() {
		if !slices.Contains(filled, i) {
			g.mark(st.Field(i).Type(), false, MakesZero)
		}
	}
}

// isWritten reports whether use does nothing but store to the variable, or to a field of it.
func isWritten(use ssa.Instruction, addr ssa.Value) bool {
	switch use := use.(type) {
	case *ssa.Store:
		return use.Addr == addr && use.Val != addr
	case *ssa.FieldAddr:
		return !slices.ContainsFunc(slices.Collect(survey.Uses(use)), func(next ssa.Instruction) bool {
			store, ok := next.(*ssa.Store)
			return !ok || store.Val == use
		})
	}
	return false
}

// afterStore reports whether a store to the variable precedes use, or use is never reached but by a panic.
func afterStore(use ssa.Instruction, alloc *ssa.Alloc) bool {
	for store := range survey.Uses(alloc) {
		if store, ok := store.(*ssa.Store); ok && store.Addr == alloc && Precedes(store, use) {
			return true
		}
	}
	return use.Block() == alloc.Parent().Recover
}

func (g *genericBody) box(box *ssa.MakeInterface) {
	t := box.X.Type()
	for generic, args := range GenericMethods(t) {
		g.lend(args, g.of(generic))
	}
	value, pointer := FillsValue, FillsPointer
	switch g.Fate(box).Kind {
	case Read:
		return
	case Kept:
		if value, pointer = LosesValue, LosesPointer; !isAny(box.Type()) {
			return
		}
	}
	g.markOnly(t, value)
	if !gotype.IsParam(t) {
		g.mark(t, true, pointer)
	}
}
