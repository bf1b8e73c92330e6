package regress

import "unsafe"

// An array of which a loop needs only the length is not evaluated, so nothing in it is checked.
func UnevaluatedIndex(rows [4][2]int, i int) {
	for range rows[i] {
		_ = uint8(i) // want `conversion`
	}
	for j, _ := range &rows[i] {
		_ = uint8(i + j) // want `conversion`
	}
	for _, n := range rows[i] {
		println(uint8(i), n)
	}
}

func UnevaluatedSlice(s []int, i int) {
	for range (*[2]int)(s[i:]) {
		_ = uint(i)    // want `conversion`
		_ = 1 / len(s) // want `divide`
	}
}

func UnevaluatedQuotient(rows [4][2]int, d int) {
	for range rows[3/d] {
		_ = 1 / d // want `divide`
	}
}

func EvaluatedForItsCall(rows func() [4][2]int, i int) {
	for range rows()[uint8(i)] { // want `conversion`
	}
}

func UnevaluatedArray(s []int) {
	for range [2]int(s) {
		_ = 1 / len(s) // want `divide`
	}
}

func SizeOfElement[T any](s []T) uintptr {
	size := unsafe.Sizeof(s[0]) + unsafe.Alignof(*new(T))
	return size / uintptr(len(s)) // want `divide`
}

func SizeOfLoadedElement[T any](s []T) uintptr {
	first := s[0]
	return unsafe.Sizeof(first) / uintptr(len(s))
}
