// Package literal reads literals that the compiler has laid out, but not yet filled in.
package literal

import (
	"fmt"
	"runtime"
)

type (
	direct  struct{ computed, constant int }
	nested  struct{ n int }
	listed  struct{ n int }
	boxed   struct{ n int }
	inlined struct {
		n   int
		odd bool
	}
	earlier struct{ n int }
)

func (b boxed) last() uint8 { return uint8(b.n - 1) } // want `conversion`

type pool struct{}

func (pool) String() string {
	return fmt.Sprint(
		uint8(first.n-1),
		uint8(defaults.constant-1),
		uint8(defaults.computed-1), // want `conversion`
		uint8(Outer.in.n-1),        // want `conversion`
		uint8(list[0].n-1),         // want `conversion`
		uint8(made.n-1),            // want `conversion`
		box.last())
}

func some() int { return min(runtime.NumCPU(), 8) }

func newInlined(n int) *inlined { return &inlined{n&7 + 1, n > 0 && n%2 == 1} }

var (
	first  = &earlier{some()}
	Banner = fmt.Sprint(pool{})
	seed   = some()

	defaults                           = &direct{some(), 3}
	Outer                              = struct{ in *nested }{&nested{some()}}
	list                               = []*listed{{some()}}
	made                               = newInlined(seed)
	box      interface{ last() uint8 } = boxed{some()}
)
