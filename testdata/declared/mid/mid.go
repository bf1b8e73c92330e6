// Package mid passes on the types of lib to a package that does not import it.
package mid

import "fixtures/declared/lib"

type (
	Config  = lib.Config
	Derived lib.Config
	Sizer   interface{ lib.Sizer }
)

func Kind() lib.Kind               { return 3 }
func Box() *lib.Box[string]        { return new(lib.Box[string]) }
func Renamed() *lib.Renamed        { return &lib.Renamed{Size: 512} }
func Opaque() interface{ Close() } { return lib.Opaque() }

var Hidden = lib.Hidden()

func Direct(n int) (uint8, uint8) {
	lib.Bit(n)      // want `n of Bit is declared in \[0, 7\] \(lib/lib.go:\d+\)`
	lib.Workers = n // want `Workers is declared`
	return uint8(lib.Bit(1)), uint8(lib.Workers)
}

func Read() uint8 { return uint8(lib.Workers) }
