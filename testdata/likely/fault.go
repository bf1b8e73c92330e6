package likely

import (
	"encoding/binary"
	"strconv"
	"time"
)

// In this file, several operations belong to one fault.

func Chain(text string) time.Duration {
	days, _ := strconv.ParseInt(text, 10, 64)
	return time.Duration(days * 1000 * 1000 * 1000 * 86400) // want `^days \* 1000 \* 1000 \* 1000 \* 86400 may overflow`
}

func Repeated(b []byte) []byte {
	size := binary.BigEndian.Uint16(b)
	if len(b) < int(size+6) { // want `^size\+6 may overflow`
		return nil
	}
	return b[6 : 6+size] // want `mend the wrap that leads here \(bounds, likely\)`
}

func OneLine(b []byte) []byte {
	size := binary.BigEndian.Uint32(b)
	return make([]byte, size-4) // want `^size-4 may overflow`
}

func Encoder(out, key, value []byte) []byte {
	out = binary.BigEndian.AppendUint16(out, uint16(len(key))) // want `likely`
	out = binary.BigEndian.AppendUint16(out, uint16(len(value)))
	return append(out, byte(len(key)+1)) // want `likely`
}

func Scaled(units, width, height int) (int, int) {
	scale := 1000 / float64(units)
	return int(float64(width) * scale), // want `float, likely`
		int(float64(height) * scale)
}
