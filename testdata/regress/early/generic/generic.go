// Package generic reaches a later variable through the type argument of a receiver.
package generic

import "runtime"

type caller[T interface{ Last() uint8 }] struct{ value T }

func (c caller[T]) call() uint8 { return c.value.Last() }

type pool struct{}

func (pool) Last() uint8 { return uint8(workers - 1) } // want `conversion`

var (
	First   = caller[pool]{}.call()
	workers = min(runtime.NumCPU(), 8)
)
