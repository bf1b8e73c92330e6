package calls

import (
	"strconv"

	"fixtures/calls/lib"
)

// A wrapper passes on its bit size.

func ParseText(s string, bits int) (int64, error) {
	if s == "" {
		return 0, strconv.ErrSyntax
	}
	return lib.ParseBytes([]byte(s), 10, bits)
}

func ParseOrDefault(s string, bits int) uint64 {
	n, err := strconv.ParseUint(s, 10, bits)
	if err != nil {
		return 1000
	}
	return n
}

func ParseWider(s string, bits int) (int64, error) { return strconv.ParseInt(s, 10, bits+8) }

func ParseOrOther(s string, bits int, other int64) int64 {
	if n, err := strconv.ParseInt(s, 10, bits); err == nil {
		return n
	}
	return other
}

func Forwarded(s string, b []byte, other int64) {
	n, _ := lib.ParseBytes(b, 10, 8)
	println(int8(n))
	n, _ = lib.ParseBytes(b, 8, 10)
	println(int8(n)) // want `conversion`
	n, _ = ParseText(s, 32)
	println(int32(n))
	println(int16(n)) // want `conversion`
	n, _ = ParseWider(s, 8)
	println(int8(n)) // want `conversion`
	println(uint16(ParseOrDefault(s, 16)))
	println(uint8(ParseOrDefault(s, 8)))     // want `conversion`
	println(int8(ParseOrOther(s, 8, other))) // want `conversion`
}
