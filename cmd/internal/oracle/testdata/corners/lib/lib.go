// Package lib is the other package of the corners.
package lib

func Spoil(p *int) {
	*p = 300
	panic("spoilt")
}

func Survive(p *int) {
	defer func() { recover() }()
	Spoil(p)
}
