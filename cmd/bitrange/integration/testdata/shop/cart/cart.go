package cart

func Count(items int) int16 {
	return int16(items)
}

func Flag(option uint) uint64 {
	return 1 << option
}

func Nibble(n int) uint8 {
	return uint8(n & 15) //bitrange:ignore this is stale
}

func Size(items []string) uint32 {
	return uint32(len(items))
}
