// Package overflow has arithmetic that wraps on purpose, beside near twins that do not.
package overflow

import "sync/atomic"

func DividedBack(a, b, c uint64) (uint64, bool) {
	if a == 0 {
		return 0, false
	}
	product := a * b // want `it is itself the overflow check`
	other := a * c   // want `possible`
	return product, product/a == b && other/a == b
}

func Mask(n uint) (uint64, uint64) {
	return ^(^uint64(0) << (n % 64)), // want `it makes a mask`
		uint64(0xf0) << (n % 64) // want `possible`
}

func Count(n *atomic.Uint32) {
	n.Add(^uint32(0)) // want `it subtracts in two's complement`
	n.Add(1)          // want `possible`
}

func Carry(low, other uint32) (bool, bool) {
	low += 64   // want `it is itself the overflow check`
	other += 64 // want `possible`
	return low < 64, other < 32
}

func Bias(sample uint16) (uint16, uint16) {
	return sample + 1<<15, // want `it flips the sign bit`
		sample + 1<<14 // want `possible`
}

// What zigzag coding gives back is a number like any other.
func Unmixed(u, key uint64) (uint64, uint64) {
	sign := -(u & 1)         // want `it negates in two's complement`
	return (u ^ key) * 1000, // want `it mixes the bits`
		(u>>1 ^ sign) * 1000 // want `possible`
}

func Move(position uint64, by, other int64) (uint64, uint64) {
	return uint64(int64(position) + by), // want `it moves an unsigned position`
		uint64(other + by) // want `possible`
}
