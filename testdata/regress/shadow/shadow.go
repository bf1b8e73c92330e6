// Package shadow has promoted methods that its tests hide.
package shadow

type base struct{ N int }

func (base) size() int { return 300 }

func (base) kept() int { return 200 }

func (base) narrow(n int) uint8 { return uint8(n) } // want `conversion`

func (b *base) grow() { b.N = 300 }

type file struct{ base }

func Results() (uint8, uint8) {
	return uint8(file{}.kept()),
		uint8(file{}.size()) // want `conversion`
}

func Arguments() (uint8, uint8) { return base{}.narrow(1), file{}.narrow(300) }

func Writes() uint8 {
	var f file
	f.N = 1
	f.grow()
	return uint8(f.N) // want `conversion`
}

func BuiltIn(n uint8) uint8 { return uint8(max(int(n), 300)) } // want `conversion`
