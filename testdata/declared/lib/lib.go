// Package lib declares ranges for other packages.
package lib

import "errors"

type Config struct {
	Size int //bitrange:range Size in [512, 1<<24]
}

// Renamed has the fields of Config, which export data makes objects of their own.
type Renamed Config

func (c *Config) Validate() error {
	if c.Size < 512 || c.Size > 1<<24 {
		return errors.New("bad size")
	}
	return nil
}

func (c *Config) Reset()          { c.Size = 4096 }
func (c *Config) Pages(n int) int { return n / c.Size }

//bitrange:range Kind in [0, 3]
type Kind int

//bitrange:range Workers in [1, 64]
var Workers = 4

//bitrange:range n in [0, 7]
//bitrange:range return in [1, 128]
func Bit(n int) int { return 1 << n }

//bitrange:range level in [0, 9]
type level int

type hidden struct {
	Depth int //bitrange:range Depth in [0, 9]
	Level level
	Inner struct {
		Port int //bitrange:range Port in [0, 65535]
	}
}

//bitrange:range n in [0, 9]
func (h *hidden) SetDepth(n int) { h.Depth = n }

func Hidden() *hidden { return new(hidden) }

func Opaque() interface{ Close() } { return closer{} }

type closer struct{}

func (closer) Close() {}

//bitrange:range n in [0, 7]
func (closer) Shift(n int16) uint8 { return 1 << n }

type Box[T any] struct {
	Value T
	Count int //bitrange:range Count in [0, 9]
}

type Sizer interface {
	Size() int //bitrange:range return in [0, 255]
}

type (
	Short struct{}
	Long  struct{}
)

func (Short) Len() int { return 99 }
func (Long) Len() int  { return 100 }

func Same[T any](x T) T { return x }

func Clear[T any](p *T) {
	var zero T
	*p = zero
}

func IsPort(n int) bool { return 0 < n && n < 1<<16 }
