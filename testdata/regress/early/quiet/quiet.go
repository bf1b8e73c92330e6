// Package quiet has initialisers that cannot reach a method.
package quiet

import (
	"fmt"
	"os"
	"runtime"
)

type pool struct{}

func (pool) String() string { return fmt.Sprint(uint8(workers - 1)) }

var _ fmt.Stringer = pool{}

var Host, _ = os.Hostname()

var workers = min(runtime.NumCPU(), 8)
