package app

import "generated/lib"

// What is written on the way to a panic is still there once a caller has recovered.

func AfterRecovery(p *int) uint8 {
	if *p < 0 || *p > 255 {
		return 0
	}
	lib.Survive(p)
	return uint8(*p)
}

func AfterRecoveryInClosure(n int) uint8 {
	if n < 0 || n > 255 {
		return 0
	}
	func() {
		defer func() { recover() }()
		lib.Spoil(&n)
	}()
	return uint8(n)
}

func survivesItsDeferredCall(p *int) {
	defer func() { recover() }()
	defer lib.Spoil(p)
}

func AfterDeferredPanic(p *int) uint8 {
	*p = 1
	survivesItsDeferredCall(p)
	return uint8(*p)
}

func spoilUnless(p *int, s []int) {
	if len(s) < 5 {
		*p = 300
		panic("short")
	}
}

func tryIt(p *int, s []int) (err error) {
	defer func() { recover() }()
	spoilUnless(p, s)
	return nil
}

func AfterQuietFailure(p *int, s []int) uint8 {
	*p = 1
	if tryIt(p, s) != nil {
		return 0
	}
	return uint8(*p)
}
