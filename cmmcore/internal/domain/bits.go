package domain

import (
	"math"
	"math/bits"
)

// knownBits says which of the 64 lowest bits of a two's complement number
// are certainly 0 and which are certainly 1.
type knownBits struct {
	zeros, ones uint64
}

// wordOnes returns a word with the n lowest bits set.
func wordOnes(n int) uint64 {
	if n >= 64 {
		return math.MaxUint64
	}
	return 1<<max(n, 0) - 1
}

func (k knownBits) known() uint64          { return k.zeros | k.ones }
func (k knownBits) admit(w uint64) bool    { return w&k.zeros|^w&k.ones == 0 }
func (k knownBits) imply(l knownBits) bool { return l.zeros&^k.zeros|l.ones&^k.ones == 0 }

func (k knownBits) join(l knownBits) knownBits { return knownBits{k.zeros & l.zeros, k.ones & l.ones} }
func (k knownBits) meet(l knownBits) knownBits { return knownBits{k.zeros | l.zeros, k.ones | l.ones} }

// lowest keeps what is known about the n lowest bits.
func (k knownBits) lowest(n int) knownBits {
	return knownBits{k.zeros & wordOnes(n), k.ones & wordOnes(n)}
}

// widen keeps only the run of low bits that both know, such as an alignment.
// The high bits would tie the interval down, and come free one at a time.
func (k knownBits) widen(l knownBits) knownBits {
	both := k.join(l)
	return both.lowest(bits.TrailingZeros64(^both.known()))
}

func (k knownBits) not() knownBits            { return knownBits{k.ones, k.zeros} }
func (k knownBits) and(l knownBits) knownBits { return knownBits{k.zeros | l.zeros, k.ones & l.ones} }
func (k knownBits) or(l knownBits) knownBits  { return knownBits{k.zeros & l.zeros, k.ones | l.ones} }

func (k knownBits) xor(l knownBits) knownBits {
	return knownBits{k.zeros&l.zeros | k.ones&l.ones, k.zeros&l.ones | k.ones&l.zeros}
}

// add knows a bit of k+l+carry where both operands are known and the
// smallest and the largest sum agree, since they then agree on the carry.
func (k knownBits) add(l knownBits, carry uint64) knownBits {
	least, most := k.ones+l.ones+carry, ^k.zeros+^l.zeros+carry
	known := k.known() & l.known() &^ (least ^ most)
	return knownBits{^least & known, least & known}
}

func (k knownBits) sub(l knownBits) knownBits { return k.add(l.not(), 1) }

func (k knownBits) mul(l knownBits) knownBits {
	product := k.ones * l.ones
	exact := knownBits{^product, product}.lowest(bits.TrailingZeros64(^(k.known() & l.known())))
	return exact.meet(knownBits{zeros: wordOnes(k.trailingZeros() + l.trailingZeros())})
}

func (k knownBits) trailingZeros() int { return bits.TrailingZeros64(^k.zeros) }

func (k knownBits) lsh(n int) knownBits {
	if n >= 64 {
		return False.bits
	}
	return knownBits{k.zeros<<n | wordOnes(n), k.ones << n}
}

func (k knownBits) rsh(n int) knownBits { return knownBits{k.zeros >> n, k.ones >> n} }

// next returns the least word that is at least w and has the known bits.
func (k knownBits) next(w uint64) (uint64, bool) {
	wrong := w&k.zeros | ^w&k.ones
	if wrong == 0 {
		return w, true
	}
	// Raise the lowest bit that may be raised, at or above the highest wrong one.
	raisable := ^w &^ k.zeros &^ wordOnes(bits.Len64(wrong)-1)
	bit := raisable & -raisable
	return w&^(bit-1) | bit | k.ones&(bit-1), bit != 0
}

// flip exchanges what is known about the bits in mask.
func (k knownBits) flip(mask uint64) knownBits { return k.xor(knownBits{^mask, mask}) }

// tighten moves the ends of an interval inwards to numbers that have the
// known bits, and adds the bits that all numbers between them share.
func (k knownBits) tighten(lo, hi Int) (_, _ Int, _ knownBits, nonempty bool) {
	// Only in an interval of int64s or of uint64s do 64 bits tell numbers apart.
	// Flipping the sign bit orders the former like the latter.
	var sign uint64
	_, loSigned := lo.Int64()
	_, hiSigned := hi.Int64()
	switch {
	case lo.big == nil && hi.big == nil && lo.high == 0 && hi.high == 0:
	case loSigned && hiSigned:
		sign = 1 << 63
	case lo.Cmp(hi) == 0:
		return lo, hi, Only(lo).bits, k.admit(lo.low)
	default:
		return lo, hi, k, true
	}
	ordered := k.flip(sign)
	first, ok1 := ordered.next(lo.low ^ sign)
	last, ok2 := ordered.not().next(^(hi.low ^ sign))
	if last = ^last; !ok1 || !ok2 || first > last {
		return lo, hi, k, false
	}
	shared := ^wordOnes(bits.Len64(first ^ last))
	first, last = first^sign, last^sign
	k = k.meet(knownBits{^first & shared, first & shared})
	if sign != 0 {
		return Int64(signedWord(first)), Int64(signedWord(last)), k, true
	}
	return Uint64(first), Uint64(last), k, true
}
