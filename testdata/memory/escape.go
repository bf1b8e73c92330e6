package memory

// No call can change a new variable before its address has been passed on.

type Built struct {
	Size  int
	Parts []int
}

func (b *Built) enlarge() int {
	b.Size = 300
	return 0
}

func Construct(n uint8, f func() int) *Built {
	b := &Built{Size: int(n), Parts: make([]int, n)}
	for i := range b.Parts {
		b.Parts[i] = f()
	}
	println(uint8(b.Size), uint8(len(b.Parts)))
	return b
}

func EscapesOnOneSide(n uint8, keep func(*Built), f func(), c bool) uint8 {
	b := &Built{Size: int(n)}
	if c {
		keep(b)
		b.Size = 1
	} else {
		f()
		println(uint8(b.Size))
	}
	f()
	return uint8(b.Size) // want `conversion`
}

func EscapesLateInLoop(keep func(*int), f func(), n int) {
	b := new(Built)
	for range n {
		b.Size = 1
		f()
		println(uint8(b.Size)) // want `conversion`
		keep(&b.Size)
	}
}

func NewInEachIteration(keep func(*Built), f func(), n int) {
	for range n {
		b := &Built{Size: 1}
		f()
		println(uint8(b.Size))
		keep(b)
	}
}

func EscapesInSameStatement() (uint8, int) {
	b := &Built{Size: 1}
	return uint8(b.Size), b.enlarge() // want `conversion`
}

func EscapesIntoMemory(holder *struct{ b *Built }) uint8 {
	b := &Built{Size: 1}
	holder.b = b
	other := holder
	other.b.enlarge()
	return uint8(b.Size) // want `conversion`
}

func CapturedLater(n int, f func(), run func(func())) uint8 {
	if n < 0 || n > 9 {
		return 0
	}
	f()
	small := uint8(n)
	run(func() { n = 300 })
	return small | uint8(n) // want `conversion`
}

func LocalMap(key string, n int) (int, int, int) {
	units := map[string]int{"K": 10, "M": 20}
	mixed := map[string]int{"K": 10, "M": n}
	lent := map[string]int{"K": 10}
	func(m map[string]int) { m[key+key] = -1 }(lent)
	return 1 << units[key],
		1 << mixed[key], // want `shift`
		1 << lent[key] // want `shift`
}
