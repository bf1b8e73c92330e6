// Package fp_signed_wire reads and writes fields that the format defines as signed.
package fp_signed_wire

import (
	"encoding/binary"
	"math"

	"fixtures/cases/fp_signed_wire/internal/wire"
)

func Absent(out []byte) []byte {
	return wire.PutSigned32(out, -1) //case:meant conversion
}

func Cell(b []byte) []byte {
	size := int(int32(binary.LittleEndian.Uint32(b))) //case:meant conversion
	if size < 0 || size > len(b)-4 {
		return nil
	}
	return b[4 : 4+size]
}

func CellUnchecked(b []byte) []byte {
	size := int(int32(binary.LittleEndian.Uint32(b))) //case:bug conversion
	if size > len(b)-4 {
		return nil
	}
	return b[4 : 4+size]
}

func Reading(b []byte) float64 {
	w, err := wire.Word(b)
	if err != nil {
		return 0
	}
	bits := int64(w) //case:meant conversion
	return math.Float64frombits(uint64(bits))
}
