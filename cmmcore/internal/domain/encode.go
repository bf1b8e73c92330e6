package domain

import (
	"fmt"
	"math/big"
)

// MarshalBinary encodes r, so that analysis facts can carry it.
func (r Range) MarshalBinary() ([]byte, error) {
	if !r.nonempty {
		return []byte{}, nil
	}
	return fmt.Appendf(nil, "%s %s %x %x %t", r.lo, r.hi, r.bits.zeros, r.bits.ones, r.hole), nil
}

// UnmarshalBinary decodes the result of MarshalBinary.
func (r *Range) UnmarshalBinary(data []byte) error {
	*r = Range{}
	if len(data) == 0 {
		return nil
	}
	var (
		loText, hiText string
		bits           knownBits
		hole           bool
	)
	_, err := fmt.Sscanf(string(data), "%s %s %x %x %t", &loText, &hiText, &bits.zeros, &bits.ones, &hole)
	lo, loOK := parseInt(loText)
	hi, hiOK := parseInt(hiText)
	if err != nil || !loOK || !hiOK {
		return fmt.Errorf("malformed range %q", data)
	}
	*r = reduce(lo, hi, bits, hole)
	return nil
}

func parseInt(text string) (Int, bool) {
	switch text {
	case "-inf":
		return NegInf, true
	case "+inf":
		return PosInf, true
	}
	n, ok := new(big.Int).SetString(text, 10)
	if !ok {
		return zero, false
	}
	return fromBig(n), true
}
