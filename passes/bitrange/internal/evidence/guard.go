package evidence

import (
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering"
	"github.com/bitrange/bitrange/passes/bitrange/internal/site"
	"github.com/bitrange/bitrange/passes/finding"
	"github.com/bitrange/bitrange/passes/internal/phrase"
)

// guards looks for a check on v that is off, or that covers only the other side.
func (t *search) guards(at position, v *cmmcore.Value, r cmmcore.Range, w want) {
	near, far := at.Guards(v)
	end := r.Lo()
	if w.high {
		near, far, end = far, near, r.Hi()
	}
	direct := !w.derived && !w.remote
	if pos, exact := describeGuard(near); pos.IsValid() {
		t.note(pos, exact && direct && isNearMiss(t.check, end, w.nearest()), other, "this check lets %s through", phrase.Number(end))
	} else if pos, exact := describeGuard(far); pos.IsValid() && exact && direct && t.check != finding.Divide && t.check != finding.Overflow {
		side := map[bool]string{true: "lower", false: "upper"}[w.high]
		cause := Cause{Pos: pos, Message: "this check sets only the " + side + " bound"}
		t.offer(&cause)
		if t.isOneSided(v, r, w) && !isRune(far) {
			t.halfChecked = &Cause{Pos: pos, Message: cause.Message, Strong: true}
		}
	}
}

// isNearMiss reports whether a guard that lets end through was meant to stop at limit.
func isNearMiss(check finding.Check, end, limit cmmcore.Int) bool {
	gap, ok := end.Sub(limit).Int64()
	switch {
	case !ok:
		return false
	case check == finding.Shift:
		return -2 < gap && gap <= 64
	case check == finding.Divide:
		return gap == 0
	}
	// One too many, or the limit of the type with the other signedness.
	return -2 < gap && gap < 2 || limit.Sign() > 0 && end == limit.Add(limit).Sub(cmmcore.Int64(1))
}

// isOneSided reports whether the side that was checked shows that the code meant to check the range.
func (t *search) isOneSided(v *cmmcore.Value, r cmmcore.Range, w want) bool {
	if source, ok := v.Origin.(*lowering.Source); ok && !source.Length && isForeign(source.Value) {
		return true // callers can pass anything on the other side
	}
	if w.high || v.Kind() != cmmcore.Input {
		return false // n > 0 is tested for many reasons, and what is computed here is seldom negative
	}
	if t.check == finding.Shift {
		return r.Hi().Cmp(cmmcore.Int64(int64(t.width)-2)) >= 0 && r.Hi().Cmp(cmmcore.Int64(int64(t.width))) <= 0
	}
	for _, bits := range []int{t.width, t.width - 1} {
		if bits > 0 && bits < 63 && r.Hi() == cmmcore.Pow2(bits).Sub(cmmcore.Int64(1)) {
			return true
		}
	}
	return false
}

// isRune reports whether a condition compares runes, which are seldom negative.
func isRune(cond *cmmcore.Value) bool {
	b, ok := cond.Origin.(*ssa.BinOp)
	return ok && b.X.Type() == types.Universe.Lookup("rune").Type()
}

// describeGuard returns the position of a condition or a validating call,
// and whether it is a comparison with a constant.
func describeGuard(guard *cmmcore.Value) (pos token.Pos, exact bool) {
	if guard == nil {
		return token.NoPos, false
	}
	switch origin := guard.Origin.(type) {
	case *ssa.BinOp:
		if site.IsOrdering(origin.Op) {
			_, constantX := site.Constant(origin.X)
			_, constantY := site.Constant(origin.Y)
			return origin.Pos(), constantX || constantY
		}
	case *lowering.Source:
		if origin.Call != nil && (origin.Call.Target != nil || !isLibrary(origin.Call.Callee)) {
			return origin.Call.Instr.Pos(), true
		}
	}
	return token.NoPos, false
}
