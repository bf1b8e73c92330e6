// Package smallheap is analysed for a 32-bit target, where a size soon exceeds the address space.
package smallheap

func Sizes(b []byte, n uint16, m uint32) {
	_ = make([]int64, n)
	_ = make([]byte, len(b))
	_ = make([]int64, len(b)) // want `too large to allocate`
	_ = make([]byte, m)       // want `too large to allocate`
}
