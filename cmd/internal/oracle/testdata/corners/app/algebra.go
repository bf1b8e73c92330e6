package app

// These identities hold only where nothing wraps. In narrow types, much does.

func Remainder[T int8 | uint8 | int64](x, d T) (T, T) { return x - x/d*d, x - d*(x/d) }

func Percentage[T int8 | uint8 | int64](part, whole T) (r T) {
	if part <= whole {
		r = part * 100 / whole
	}
	if 0 <= part && part <= whole && part < 12 {
		r = part * 10 / whole
	}
	if 0 <= part && part-1 <= whole && part < 12 {
		r = 10 * part / whole
	}
	return r
}

func CheckedSum[T int8 | uint8 | int64](x, y, limit T) (r T) {
	if y <= limit-x {
		r = x + y
	}
	if x <= 127 && 0 <= x && y <= 127-x {
		r = x + y
	}
	if x >= 0 && x <= limit && y > limit-x {
		r = y + x
	}
	return r
}

func SumCheckedAfterwards[T int8 | uint8 | int64](x, y T) T {
	if sum := x + y; sum >= x {
		return sum - y
	}
	return x*x | x ^ x
}

func Midpoint[T int8 | uint8 | int64](lo, hi T) (mid T) {
	for lo < hi {
		if mid = lo + (hi-lo)/2; mid&1 == 0 {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return hi - lo
}

func UntilEqual[T int8 | uint8 | int64](from, to T) (r T) {
	for i := from; i != to; i++ {
		r = to - i
	}
	for i := from; from <= to && i != to; i += 2 {
		r = to - i
	}
	return r
}

func CountersOfTwoTypes(n uint16) (r int) {
	narrow := uint8(0)
	for wide := 0; wide < int(n&511); wide++ {
		r = wide - int(narrow)
		narrow++
	}
	return r
}

type element struct{ n int }

func FieldsInArrayLiteral(n int) uint8 {
	one := element{1}
	all := [2]element{{n}, one}
	return uint8(all[n&1].n)
}
