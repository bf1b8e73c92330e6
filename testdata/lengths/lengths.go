// Package lengths has what is known of len and cap.
package lengths

func Made(n uint8) (uint8, uint8, uint8) {
	b := make([]byte, n, 256)
	return uint8(len(b)), uint8(cap(b) - 1), uint8(cap(b)) // want `uint8\(cap\(b\)\)`
}

func Implied(b []byte, i, j, n int) {
	_ = b[i]
	println(uint(i), uint(len(b)-1-i))
	println(uint(len(b) - 2 - i)) // want `conversion`
	_ = b[j:n]
	println(uint(j), uint(n-j))
	println(uint(len(b) - n)) // want `conversion`
}

func ImpliedOfString(s string, n int) uint { _ = s[:n]; return uint(len(s) - n) }

func Sliced(a *[300]byte) (uint8, uint8) {
	return uint8(len(a[45:])), uint8(len(a[44:])) // want `is 256`
}

func Joined(a, b string) (uint8, uint8) {
	if len(a) > 100 || len(b) > 155 {
		return 0, 0
	}
	return uint8(len(append([]byte(a), b...))), uint8(len(a + "." + b)) // want `is in \[1, 256\]`
}

func Runes(s string, r []rune) (uint8, uint8) {
	if len(s) > 255 || len(r) > 255 {
		return 0, 0
	}
	return uint8(len([]rune(s))), uint8(len(string(r))) // want `string\(r\)`
}

func Empty(s, t string) int {
	if s == "" || t == "-" {
		return 0
	}
	return 1/len(s) + 1/len(t) // want `len\(t\)`
}

func Array(b []byte) (uint, uint) {
	_ = [4]byte(b)
	return uint(len(b) - 4), uint(len(b) - 5) // want `len\(b\) - 5`
}

// Only elements that take no room can be as many as an int counts.
func AddressSpace(b []byte, none []struct{}) (uint, uint) {
	return uint(len(b) * 8), uint(len(none) * 8) // want `none`
}
