package regress

type Cursor struct{ At int }

// A constant is the same index whether it is written out or read back from memory.
func StoredIndex(a []int, c *Cursor) uint8 {
	c.At = 0
	a[0] = 1
	a[c.At] = 300
	return uint8(a[0]) // want `conversion`
}

func OtherStoredIndex(a []int, c *Cursor) uint8 {
	c.At = 1
	a[0] = 1
	a[c.At] = 300
	return uint8(a[0])
}

func StoredKey(m map[string]int, key *string) uint8 {
	*key = "a"
	m["a"] = 1
	m[*key] = 300
	return uint8(m["a"]) // want `conversion`
}

// These variables have the names that go/ssa gives to its temporaries.
func NamedLikeTemporaries() func() (uint8, uint8) {
	varargs, slicelit := 300, 200
	return func() (uint8, uint8) {
		return uint8(varargs), // want `conversion`
			uint8(slicelit)
	}
}

func LoopAfterBackwardGoto(skip, stop bool) (r uint8, s uint16) {
	if !skip {
		goto check
	}
	return
loop:
	for i := 300; ; i = 1 {
		read := func() { r, s = uint8(i), uint16(i) } // want `uint8`
		read()
		if i = 2; r != 0 {
			return
		}
	}
check:
	if stop {
		return
	} else {
		println()
	}
	goto loop
}
