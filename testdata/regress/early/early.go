// Package early runs a method before a variable that it reads is initialised.
package early

type sharer struct{}

func (sharer) share() int {
	return 10/before +
		10/after // want `divide`
}

func shareOf[T interface{ share() int }]() int {
	var x T
	return x.share()
}

func apply(f func() int) int { return f() }

func five() int { return 5 }

var (
	before = five()
	_      = apply(shareOf[sharer])
	after  = five()
)
