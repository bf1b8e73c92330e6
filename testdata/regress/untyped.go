package regress

// A count that is made of untyped constants is a uint, or an int32 if they are runes.
func UntypedCount(x uint64, n uint) (uint64, uint64) {
	if n > 30 {
		return 0, 0
	}
	return x >> (2 << n >> 29),
		x >> ('\x02' << n >> 29) // want `shift`
}
