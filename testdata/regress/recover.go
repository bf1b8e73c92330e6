// Package regress holds programs whose runs contradicted a proof.
package regress

func spoil(p *int) {
	*p = 300
	panic("spoilt")
}

func survive(p *int) (err error) {
	defer func() { recover() }()
	spoil(p)
	return nil
}

// What is written on the way to a panic is still there once a caller has recovered.
func Recovered(p *int) uint8 {
	*p = 1
	survive(p)
	return uint8(*p) // want `conversion`
}

func RecoveredWithNilError(p *int) uint8 {
	*p = 1
	if survive(p) != nil {
		return 0
	}
	return uint8(*p) // want `conversion`
}

func NotRecovered(p *int, bad bool) uint8 {
	*p = 1
	if bad {
		spoil(p)
	}
	return uint8(*p)
}

func once(yield func() bool) { yield() }

func recoverInLoop() {
	for range once {
		defer recover()
	}
}

func stopped() {
	defer recoverInLoop()
	panic("stopped")
}

func AfterRecoverInLoop(n int) uint8 {
	stopped()
	return uint8(n) // want `conversion`
}

func deferInLoop(p *int) (changed, kept int) {
	for range once {
		defer func() { changed, *p = 300, 300 }()
	}
	*p = 1
	return 1, 1
}

func AfterDeferInLoop(p *int) (uint8, uint8, uint8) {
	changed, kept := deferInLoop(p)
	return uint8(changed), // want `conversion`
		uint8(*p), // want `conversion`
		uint8(kept)
}
