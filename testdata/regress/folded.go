package regress

// go/ssa takes the length of an array for a constant, and does not wrap it.

func block() *[256]byte { return new([256]byte) }

func FoldedCapacity(total int) int {
	buf := make([]byte, 0, uint8(len(block()))) // want `conversion`
	return total / cap(buf)                     // want `divide`
}

func FoldedLength(total int) int {
	buf := make([]byte, uint8(cap(block()))) // want `conversion`
	return total/len(buf) +                  // want `divide`
		total/len(buf[:cap(buf)]) // want `divide`
}

func WideCapacity(total int) int { return total / cap(make([]byte, 0, len(block()))) }
