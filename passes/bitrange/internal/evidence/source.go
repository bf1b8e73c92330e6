package evidence

import (
	"cmp"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering"
	"github.com/bitrange/bitrange/passes/bitrange/internal/site"
	"github.com/bitrange/bitrange/passes/finding"
	"github.com/bitrange/bitrange/passes/internal/phrase"
)

// libraries lists the packages whose documented results are evidence.
var libraries = map[string]bool{
	"bytes": true, "strings": true, "slices": true, "sort": true, "strconv": true, "math/bits": true,
	"math/rand": true, "math/rand/v2": true, "net": true, "net/netip": true, "time": true, "unicode/utf8": true,
}

// isLibrary reports whether fn is in one of those packages.
func isLibrary(fn *types.Func) bool {
	return fn != nil && fn.Pkg() != nil && libraries[fn.Pkg().Path()]
}

// input looks at a value that the function does not compute.
func (t *search) input(at position, v *cmmcore.Value, w want) {
	source, ok := v.Origin.(*lowering.Source)
	if !ok || source.Value == nil {
		return
	}
	switch {
	case source.Length && t.check == finding.Divide && len(source.Stores()) > 0 && !isForeign(source.Value):
		// What is stored or passed tells whether it can be empty.
	case source.Length:
		t.length(source.Value, w)
	case source.Call != nil:
		t.result(at, v, source, w)
	case site.IsByteElement(source.Value):
		t.note(source.Value.Pos(), (t.check == finding.Shift || t.check == finding.Divide) && !w.derived && !w.remote && isData(source.Value), decoded, "it is a byte of data, read here")
	default:
		if pos := t.decodedAt(source); pos.IsValid() {
			t.note(pos, !w.derived, decoded, "it is decoded here")
		}
	}
	if t.halfChecked != nil && !w.derived && !source.Length && isOutside(source) {
		t.offer(t.halfChecked)
	}
	if t.local {
		return
	}
	w.derived = w.derived || source.Length && isTable(source.Value)
	if param, ok := source.Value.(*ssa.Parameter); ok && !w.remote && t.block != nil && decidesPath(param, t.block, 0) {
		w.derived = true
	}
	// Where another parameter selects this path, most callers do not take it.
	w.derived = w.derived || slices.Contains(at.fn.Params, v) && slices.ContainsFunc(at.fn.Params, func(other *cmmcore.Value) bool {
		if other == nil || other == v {
			return false
		}
		lo, hi := at.Guards(other)
		_, single := at.Range(other).Single()
		return single && (lo != nil || hi != nil)
	})
	if !w.derived {
		t.expose(at.fn, v, w)
	}
	const maxStores = 24
	stores := source.Stores()
	t.storedCounter(at, v, stores[:min(len(stores), maxStores)], w)
	w.remote = true
	// A field that is written in many places holds many kinds of thing.
	const fewStores = 3
	if _, param := source.Value.(*ssa.Parameter); !param && len(stores) > fewStores {
		w.derived = true
	}
	for _, store := range stores[:min(len(stores), maxStores)] {
		if store.Func.Result != nil && (t.inTest || !t.InTest(store.Instr.Pos())) {
			t.passed(position{store.Func, store.Func.Result.Before(store.Point)}, store.Value, w, store.Instr)
		}
	}
}

// isData reports whether a byte comes from a buffer that is passed around, not from a table or a field.
func isData(element ssa.Value) bool {
	var container ssa.Value
	if load, ok := element.(*ssa.UnOp); ok {
		container = load.X.(*ssa.IndexAddr).X
	} else {
		container = element.(*ssa.Index).X
	}
	switch container.(type) {
	case *ssa.Parameter, *ssa.Slice, *ssa.Alloc, *ssa.MakeSlice, *ssa.Phi, *ssa.Extract, *ssa.Call:
		_, plain := element.Type().(*types.Basic)
		return plain
	}
	return false
}

func (t *search) expose(fn *lowering.Func, param *cmmcore.Value, w want) {
	obj, _ := fn.SSA.Object().(*types.Func)
	if i := slices.Index(fn.Params, param); i >= 0 && obj != nil && obj.Exported() {
		t.exposures = append(t.exposures, Exposure{obj, i, w.failing, w.high})
	}
}

// passed looks at a value that instr passes to a function or stores.
func (t *search) passed(at position, v *cmmcore.Value, w want, instr ssa.Instruction) {
	r := at.Range(v)
	if r.Meet(w.failing).IsEmpty() {
		return
	}
	_, isCall := instr.(ssa.CallInstruction)
	verb := "this store gives it"
	if isCall {
		verb = "this call passes"
	}
	if n, ok := r.Single(); ok {
		t.note(instr.Pos(), isCall && !w.derived, constantArgument, "%s %s", verb, phrase.Number(n))
		return
	}
	if r.Within(w.failing) && isCall && !w.derived {
		t.note(instr.Pos(), true, constantArgument, "%s a value in %s", verb, phrase.Range(r))
		return
	}
	before := t.best
	if t.follow(at, v, w); t.best != before && !t.best.Strong || t.best == nil {
		if t.best = before; r != v.Type().Range() {
			t.note(instr.Pos(), false, other, "%s a value in %s", verb, phrase.Range(r))
		} else {
			t.note(instr.Pos(), false, other, "%s an unbounded value", verb)
		}
	}
}

// length looks at the length of a string, a slice or a map.
func (t *search) length(of ssa.Value, w want) {
	// Many things are short, or not empty, by their nature, but not what outsiders pass.
	switch pos, foreign := cmp.Or(of.Pos(), t.pos), isForeign(of); {
	case t.check == finding.Overflow || w.derived && t.check == finding.Divide:
	case !w.high && w.failing.Contains(cmmcore.Int{}):
		t.note(pos, !w.derived && (t.check == finding.Divide || foreign), other, "nothing shows that this is not empty")
	case w.high && (t.check == finding.Shift || t.width <= 16):
		t.note(pos, !w.derived && (t.check == finding.Conversion && t.width == 16 && !isTable(of) || foreign), other, "nothing limits this length")
	}
}

// isOutside reports whether the package shows nothing of where a value comes from.
func isOutside(source *lowering.Source) bool {
	return isForeign(source.Value) || len(source.Stores()) == 0 && (source.Call == nil || source.Call.Target == nil)
}

// decidesPath reports whether arithmetic on v leads to a branch on the way to b,
// which may keep the failing values away in a manner that ranges do not show.
func decidesPath(v ssa.Value, b *ssa.BasicBlock, depth int) bool {
	const maxDepth = 5
	return depth < maxDepth && site.AnyUse(v, func(use ssa.Instruction) bool {
		if _, ok := use.(*ssa.If); ok {
			return depth > 2 && use.Block() != b && use.Block().Dominates(b)
		}
		next, ok := use.(*ssa.BinOp)
		return ok && decidesPath(next, b, depth+1)
	})
}

// isTable reports whether v is read from a package variable.
func isTable(v ssa.Value) bool {
	load, ok := v.(*ssa.UnOp)
	if ok {
		_, ok = load.X.(*ssa.Global)
	}
	return ok
}

// isForeign reports whether v is a parameter of an exported function.
func isForeign(v ssa.Value) bool {
	param, ok := v.(*ssa.Parameter)
	return ok && param.Parent().Object() != nil && param.Parent().Object().Exported()
}

// result looks at the result of a call.
func (t *search) result(at position, v *cmmcore.Value, source *lowering.Source, w want) {
	call := source.Call
	pos, fn := call.Instr.Pos(), call.Callee
	if call.Target != nil && call.Target.Result != nil {
		// A constant argument, such as a size in bits, may select checks inside.
		inner := w
		inner.derived = w.derived || slices.ContainsFunc(call.Instr.(*ssa.Call).Call.Args, func(arg ssa.Value) bool {
			n, constant := site.Constant(arg)
			return constant && n == int64(t.width)
		})
		t.returned(call.Target, source.Result, inner)
	}
	if fn == nil || fn.Pkg() == nil {
		return
	}
	name := fn.Name()
	if fn.Signature().Recv() == nil && call.Target == nil {
		name = fn.Pkg().Name() + "." + name
	}
	k := kindOf(fn, source.Result)
	for _, origin := range t.Origins(fn) {
		if origin.Result == source.Result {
			k = kind(origin.Kind)
		}
	}
	end := w.nearest()
	switch {
	case isLibrary(fn) && fn.Name() == "Len" && fn.Signature().Recv() != nil:
		t.length(source.Value, w)
	case k == parsed:
		t.note(pos, !w.derived, k, "%s parses it here, and can return %s", name, phrase.Number(end))
	case k == decoded:
		t.note(pos, !w.derived, k, "%s decodes it here, and can return %s", name, phrase.Number(end))
	case site.IsScrambled(call.Instr):
		t.note(pos, !w.derived && t.signed, scrambled, "%s can return any bit pattern", name)
	default:
		// A range that the documentation spells out is one that the caller should have heeded.
		r := at.Range(v)
		documented := isLibrary(fn) && fn.Exported() && (!w.high && isNear(r.Lo()) || w.high && (isNear(r.Hi()) || fn.Pkg().Path() == "net"))
		sentinel := call.Target != nil && !w.high && r.Lo() == cmmcore.Int64(-1) && returnsConstant(call.Target, source.Result, r.Lo())
		if fn.Pkg().Path() == "math/bits" && !isForeign(site.Unconverted(call.Instr.(*ssa.Call).Call.Args[0])) {
			// Bit counts go wrong for zero, which code that computes the operand has mostly ruled out.
			w.derived = true
		}
		if documented || call.Target != nil {
			t.note(pos, (documented && (!w.remote || !w.high && r.Lo().Sign() < 0) || sentinel && !w.remote) && !w.derived, other, "%s can return %s", name, phrase.Number(end))
		}
	}
}

func returnsConstant(fn *lowering.Func, result int, n cmmcore.Int) bool {
	return slices.ContainsFunc(fn.Returns, func(r *lowering.Call) bool {
		if r.Args[result] == nil {
			return false
		}
		c, ok := r.Args[result].Constant()
		return ok && c == n
	})
}

func isNear(n cmmcore.Int) bool {
	small, ok := n.Int64()
	return ok && -1<<17 < small && small < 1<<17
}

// returned follows result i of fn into its return statements.
func (t *search) returned(fn *lowering.Func, i int, w want) {
	const maxReturns = 16
	local := t.local
	t.local, w.remote = true, true // its parameters may come from other calls
	for _, r := range fn.Returns[:min(len(fn.Returns), maxReturns)] {
		if i < len(r.Args) && r.Args[i] != nil {
			before := t.best
			if t.follow(position{fn, fn.Result.Before(r.Point)}, r.Args[i], w); t.best != nil && !t.best.Strong {
				t.best = before // the call itself explains more
			}
		}
	}
	t.local = local
}

// kindOf classifies a result of a library function.
func kindOf(fn *types.Func, result int) kind {
	if result != 0 {
		return other
	}
	switch name := fn.Name(); fn.Pkg().Path() {
	case "strconv":
		if name == "Atoi" || name == "ParseInt" || name == "ParseUint" {
			return parsed
		}
	case "time":
		if name == "ParseDuration" {
			return parsed
		}
	case "encoding/json":
		if name == "Int64" {
			return parsed
		}
	case "encoding/binary", "internal/byteorder":
		if !strings.HasPrefix(name, "Put") && (strings.Contains(name, "Uint") || strings.HasSuffix(name, "arint")) {
			return decoded
		}
	case "io", "bufio", "bytes":
		if name == "ReadByte" {
			return decoded
		}
	}
	return other
}
