package regress

type integer interface {
	~int8 | ~int16 | ~int32 | ~int64 | ~uint8 | ~uint16 | ~uint32 | ~uint64
}

func record(n int) uint { return uint(n) } // want `conversion`

// There are too many combinations, so the last type is left open.
func OpenShift[K, V, W integer](_ K, _ V, weight W, n int) (W, uint) {
	return weight >> n, record(n) // want `shift`
}

func SelfPointer[T ~*T](x T) *T { return (*T)(x) }

// A copy of what may be a slice or a pointer shares its elements.
func CopyOfArrayOrSlice[T [2]int | []int](a T) uint8 {
	b := a
	a[0], b[0] = 1, 300
	return uint8(a[0]) // want `conversion`
}

func CopyOfArray[T [2]int | [3]int](a T) uint8 {
	b := a
	a[0], b[0] = 1, 300
	return uint8(a[0])
}

func setFirst[T [2]int | *[2]int](a T) { a[0] = 300 }

func ArrayOrPointer(p *[2]int) uint8 {
	p[0] = 1
	setFirst(p)
	return uint8(p[0]) // want `conversion`
}

// go/ssa makes constants of these conversions.

func LongArrays[A [300]int | *[300]byte](a A) uint8 { return uint8(len(a)) } // want `conversion`

func ShortArrays[A [200]int | *[200]byte](a A) uint8 { return uint8(len(a)) }

func LengthWithSign(f func() [300]int) uint8 { return uint8(+len(f())) } // want `conversion`

func LengthThroughOthers[A ~[4]int, T ~int](a A) (int, int) {
	return int(float64(len(a))), int(T(len(a)))
}
