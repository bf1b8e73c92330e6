package app

// An array of which only the length is needed is not evaluated, so its index is not checked.

func RangeOverLength(rows [4][2]int, i int) (n uint8) {
	for range rows[i] {
		n = uint8(i)
	}
	return n
}

func RangeOverLengthWithKey(rows [][2]int, i int) (n uint) {
	for j := range rows[i] {
		n = uint(i) + uint(j)
	}
	return n
}

func RangeOverPointer(s []int) int {
	for range (*[9]int)(s) {
		return 10 / (len(s) - 4)
	}
	return 0
}

func RangeOverQuotient(rows [4][2]int, d int) int {
	for range rows[3/d] {
		return 10 / d
	}
	return 0
}

func LengthOfArray(rows [4][2]int, i int) uint8 {
	_ = len(rows[i])
	return uint8(i)
}
