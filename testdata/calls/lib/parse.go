package lib

import "strconv"

func ParseBytes(b []byte, base, bits int) (int64, error) {
	return strconv.ParseInt(string(b), base, bits)
}
