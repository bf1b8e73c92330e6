// Package latepanic has calls that the compiler makes before a division that always panics.
package latepanic

func reached(n int) int { return int(uint8(n)) } // want `conversion`

func unreached(n int) int { return int(uint8(n)) }

func natural(x int) int {
	if x < 0 {
		panic("negative")
	}
	return x
}

func pick(b bool, n int) int {
	if b {
		return n
	}
	return 0
}

func Before(x, d, n int) int {
	if d != 0 {
		return reached(1)
	}
	return pick(x/d > natural(x), reached(n)) // want `x/d always panics`
}

func After(x, d, n int) int {
	if d != 0 {
		return unreached(1)
	}
	q := x / d // want `always panics`
	return q + unreached(n)
}
