// Package bounds holds proofs of indexes, sizes and counts, each beside a twin that can panic.
package bounds

func Unchecked(s []int, i int) int { return s[i] } // want `s\[i\] may panic: i may be any int, so it may be negative, and nothing shows that it is below len\(s\); check that i is not negative and below len\(s\) \(bounds, possible\)`

func Checked(s []int, i int) int {
	if i < 0 || i >= len(s) {
		return 0
	}
	return s[i]
}

func Unsigned(s []int, i int) int {
	if uint(i) < uint(len(s)) {
		return s[i]
	}
	return 0
}

func OnlyAbove(s []int, i int) int {
	if i >= len(s) {
		return 0
	}
	return s[i] // want `so it may be negative; check that i is not negative`
}

func OffByOne(s string, i uint) byte {
	if i > uint(len(s)) {
		return 0
	}
	return s[i] // want `and may equal len\(s\); check that i is below len\(s\)`
}

func Beyond(s []int) int { return s[len(s)] } // want `always panics`

func First(s []int) int { return s[0] } // want `the index is 0, but len\(s\) may be 0; check that len\(s\) is at least 1`

func Last(s []int) int {
	if len(s) == 0 {
		return s[len(s)-1] // want `always panics: len\(s\)-1 is -1, which is negative`
	}
	return s[len(s)-1]
}

func Again(s []int, i int) int {
	a := s[i] // want `may panic`
	return a + s[i]
}

func Arrays(a *[256]int, b [255]int, i byte) int {
	x := a[i] + a[255]
	return x + b[i] // want `but len\(b\) is 255`
}

func Lifted(a [4]int) int {
	i := 4
	return a[i] // want `always panics`
}

func Literal(i int) int {
	x := []int{1, 2}[i&1]
	return x + [2]int{1, 2}[i&2] // want `may panic`
}

func Loops(s, t []int, rows [][]int, rest ...int) (sum int) {
	for i, v := range s {
		sum += s[i] + v
		sum += t[i] // want `may equal len\(t\)`
	}
	for i := range rows {
		for _, v := range rows[i] {
			sum += v
		}
	}
	for i := len(s) - 1; i >= 0; i-- {
		sum += s[i]
	}
	for i := 0; i <= len(s); i++ {
		sum += s[i] // want `may equal len\(s\)`
	}
	return sum + Loops(nil, nil, nil, 1, 2)
}

func Slices(s []byte, text string, i, n int) {
	_ = s[:]
	_ = s[0:0]
	_ = s[:cap(s)]
	_ = s[len(s):]
	if 0 <= i && i <= len(text) {
		_ = text[i:]
		_ = text[:i]
		_ = text[i+1:] // want `may panic`
	}
	if 0 <= i && i <= n && n <= len(s) {
		_ = s[i:n]
		_ = s[i:n:n]
		_ = s[n:i] // want `nothing shows that it is at least n`
	}
}

func Capacity(n uint8) {
	s := make([]byte, 0, 255)
	_ = s[:n]
	_ = s[n:]   // want `may panic`
	_ = s[:256] // want `always panics`
}

func ToArray(s []byte) {
	_ = [0]byte(s)
	if len(s) >= 4 {
		_ = [4]byte(s)
		_ = (*[4]byte)(s)
		_ = [5]byte(s)    // want `\[5\]byte\(s\) may panic: len\(s\) is at least 4, but it must be at least 5`
		_ = (*[6]byte)(s) // want `may panic`
	}
}

func Generic[S ~[]E, E any, I int | uint8](s S, i I) (e E) {
	if i >= 0 && int(i) < len(s) {
		return s[i]
	}
	return s[i] // want `panic`
}

func Text[T string | []byte](t T) (sum byte) {
	for i := range len(t) {
		sum += t[i]
	}
	return sum + t[0] // want `may panic`
}

func Either[A [2]int | [4]int](a A, i int) int {
	x := a[1] + a[i&1]
	return x + a[i&3] // want `may panic`
}

func Mixed[A [2]int | []int](a, b A, i int) int {
	x := a[i&1] // want `may panic`
	a = b
	return x + a[i&1] // want `may panic`
}

func ToEither[A [2]int | [4]int](s []int) (a A) {
	if len(s) >= 4 {
		return A(s)
	}
	return A(s) // want `may panic`
}
