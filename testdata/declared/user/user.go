// Package user meets the ranges of lib only through mid.
package user

import (
	"encoding/json"

	"fixtures/declared/mid"
)

func Read(c *mid.Config, d *mid.Derived, s mid.Sizer) []uint8 {
	println(1/c.Size, 1/d.Size, 1/mid.Renamed().Size, uint16(mid.Hidden.Inner.Port))
	return []uint8{uint8(mid.Kind()), uint8(mid.Box().Count), uint8(mid.Hidden.Depth), uint8(mid.Hidden.Level), uint8(s.Size())}
}

func Write(c *mid.Config, d *mid.Derived, n int) {
	c.Size = n                // want `Config.Size`
	d.Size = n                // want `Config.Size`
	mid.Renamed().Size = n    // want `Config.Size`
	mid.Box().Count = n       // want `Box.Count`
	mid.Hidden.Depth = n      // want `hidden.Depth`
	mid.Hidden.Inner.Port = n // want `hidden.Inner.Port`
	mid.Hidden.Level++        // want `level is declared`
	mid.Hidden.SetDepth(n)    // want `n of hidden.SetDepth`
	mid.Hidden.SetDepth(9)
}

func Load(data []byte) (a, b, c *mid.Config) {
	a, b, c = new(mid.Config), new(mid.Config), new(mid.Config)
	json.Unmarshal(data, a)
	json.Unmarshal(data, b) // want `Config.Size`
	b.Pages(1)
	c.Reset()
	if a.Validate() != nil || b.Validate() != nil {
		return nil, nil, nil
	}
	return a, b, c
}

type Small struct{}
type Large struct{}

func (Small) Size() int { return 255 }
func (Large) Size() int { return 256 } // want `the result of Sizer.Size`

var _, _ mid.Sizer = Small{}, Large{}

func Optional() uint8 {
	return mid.Opaque().(interface{ Shift(int16) uint8 }).Shift(9) // want `n of closer.Shift`
}
