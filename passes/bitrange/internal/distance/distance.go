// Package distance answers the second question of the ranking: how extreme must a value be?
//
// It works back from the values that fail to the operands that they are
// computed from, and compares what those need with how far their origins go.
// It proves nothing.
package distance

import (
	"math/big"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
	"github.com/bitrange/bitrange/passes/bitrange/internal/origin"
)

// A Distance says how hard it is for one source to meet a need.
type Distance uint8

// The distances.
const (
	Near        Distance = iota // a small number will do: -1, 256 elements, a 38th retry
	Distant                     // it takes a large one, which the source can give
	Unexplained                 // the source is not seen to give it, but it would take nothing extreme
	Far                         // it takes one that the source does not give in the ordinary course of things
)

// nearBits is the size of the numbers that are near.
const nearBits = 17

// Of returns the distance of a need from one of the sources of its operand.
func Of(need *Need, source origin.Source) Distance {
	size, reach, carry := need.Bits(), int(source.Bits), 0
	switch kind := source.Kind; {
	case kind.IsInput() && !source.Whole && reach > 0:
		carry = 1 // which origins do not count
	case source.Side == flow.Low && (isRemote(source) || kind != origin.Sentinel && kind != origin.Difference && flow.IsRune(need.SSA)):
		reach = 0
	case kind == origin.Derived:
		reach = min(reach+1, ordinaryBits)
	case isRemote(source):
		reach = min(reach, 31)
	case kind == origin.Unknown, kind == origin.Setting && source.Stored > 0, kind == origin.Caller && source.Stored+source.Passed > 0:
		reach = min(reach, 63)
	}
	// Origins are rough, so a small number is out of reach only where something keeps it so.
	kept := source.Kind == origin.System || source.Kind == origin.Enum || need.Side == flow.Low && need.Value.Type().Width() > 16
	switch {
	case size > reach+carry && (size > nearBits || kept):
		return Far
	case size > reach:
		return Unexplained
	case size > nearBits:
		return Distant
	}
	return Near
}

// isRemote reports whether a source is so far off, or has so small a share in
// the value, that nothing suggests it makes the value negative or huge.
func isRemote(source origin.Source) bool {
	switch source.Kind {
	case origin.Insider:
		return true
	case origin.Derived, origin.Difference, origin.Unknown:
		return source.Stored > 0
	case origin.Caller, origin.Setting:
		return source.Stored > 1 || source.Mixed && source.Stored+source.Passed > 0
	}
	return false
}

// ordinaryBits is how far the sums and totals go that input has a share in. Nobody sends 1<<63 bytes.
const ordinaryBits = 60

// Nearest returns the failing value that is closest to passing.
func (n *Need) Nearest() cmmcore.Int {
	if n.Side == flow.High {
		return n.Failing.Lo()
	}
	return n.Failing.Hi()
}

// Bits returns how far a source must go, in the terms of [origin.Source].
func (n *Need) Bits() int {
	x := n.Nearest().Big()
	switch {
	case x == nil:
		return cmmcore.MaxWidth
	case n.Side == flow.High && x.Sign() > 0:
		return x.BitLen()
	case n.Side == flow.Low && x.Sign() < 0:
		return max(1, new(big.Int).Not(x).BitLen())
	}
	return 0
}
