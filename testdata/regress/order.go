package regress

// The compiler makes an expression's calls first. It reads variables,
// checks indexes and divides only afterwards.

type inner struct{ N uint }

type outer struct{ *inner }

func (o *outer) swap() uint {
	o.inner = &inner{300}
	return 0
}

func EmbeddedPointer(o *outer) (uint8, uint) {
	if o.N > 255 {
		return 0, 0
	}
	println(uint8(o.N))
	return uint8(o.N), o.swap() // want `conversion`
}

func (i inner) get(uint) uint { return i.N }

func (i *inner) grow() uint {
	i.N = 300
	return 0
}

func ImplicitReceiver(i *inner) uint8 {
	if i.N > 255 {
		return 0
	}
	return uint8(i.get(i.grow())) // want `conversion`
}

func early(i int) uint8 { return uint8(i) } // want `conversion`

func CallBeforeIndex(a [4]int, i int) (int, uint8) { return a[i], early(i) }

func late(i int) uint8 { return uint8(i) }

func CallAfterIndex(a [4]uint8, i int) uint8 {
	first := a[i]
	return first | late(i)
}

func StoreAfterCall(a *[4]int, i int, f func() int) uint8 {
	a[i] = f()
	return uint8(i)
}

func share(d uint) uint { return 10 / d } // want `divide`

func CallBeforeDivision(x, d uint) (uint, uint) { return x / d, share(d) } // want `divide`

func unsigned(n int) uint { return uint(n) } // want `conversion`

func CallBeforeShift(x uint, n int) (uint, uint) { return x >> n, unsigned(n) } // want `shift`

func inverse(s []int) int { return 1 / len(s) } // want `divide`

func CallBeforeConversion(s []int) ([2]int, int) { return [2]int(s), inverse(s) }

func QuotientBeforeCall(x, d uint, f func() uint8) uint8 {
	if d > 200 || d == 0 {
		return 0
	}
	return uint8(x%d) | f()
}

// What is indexed is evaluated before the index.

func (i *inner) text() string {
	i.N = 300
	return "text"
}

func (i *inner) reset() string {
	i.N = 1
	return "text"
}

func OperandBeforeIndex(i *inner) byte {
	i.N = 1
	return i.text()[uint8(i.N)] // want `conversion`
}

func IndexAfterOperand(i *inner) uint8 {
	_ = i.reset()[i.grow()]
	return uint8(i.N) // want `conversion`
}

func OperandWritesNothing(i *inner, s string) byte {
	i.N = 1
	return s[:len(s)/2][uint8(i.N)]
}

// The constant entries of a map literal are set first.
func VariableKey(k int) uint8 {
	m := map[int]int{k: 300, 1: 1}
	return uint8(m[1]) // want `conversion`
}

func ConstantKeys() uint8 {
	m := map[int]int{0: 300, 1: 1}
	return uint8(m[1])
}

// A tuple assignment makes its first stores before a later operand panics.

type stride struct{ value, index, count, later, row int }

var current = &stride{1, 1, 1, 1, 1}

func StoreBeforeDivision(n int) (share int) {
	current.value, share = n, 10/n // want `divide`
	return share
}

func StoreBeforeIndex(n int, a *[11]int) {
	current.index, a[10/n] = n, 1 // want `divide`
}

func StoreBeforeShift(n int) (bit int) {
	current.count, bit = n, 1<<n // want `shift`
	return bit
}

func DivisionBeforeStore(n int) (share int) {
	share = 10 / n // want `divide`
	current.later = n
	return share
}

func StoreBeforeTarget(n int, rows *[4]inner) { current.row, rows[n].N = n, 1 }

func AfterRecovering() {
	_ = 10 / current.value  // want `divide`
	_ = 10 / current.index  // want `divide`
	_ = uint(current.count) // want `conversion`
	_ = uint(current.row)   // want `conversion`
	_ = 10 / current.later
}
