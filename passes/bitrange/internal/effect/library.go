package effect

import (
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
)

// libraryEffect returns what the standard library does with an argument, or 0 if that is not known.
func libraryEffect(call ssa.CallInstruction, arg ssa.Value) Kind {
	if flow.IsBuiltin(call, "Slice", "String", "Add") {
		return Sizes // of package unsafe
	}
	fn := flow.Callee(call)
	if fn == nil {
		return 0
	}
	switch path, name := fn.Pkg().Path(), fn.Name(); path {
	case "encoding/binary", "internal/byteorder":
		return Written
	case "bytes", "strings", "bufio", "io", "slices", "os":
		switch name {
		case "WriteByte":
			return Written
		case "Repeat", "Grow", "Next", "Truncate", "CopyN", "LimitReader":
			return Sizes
		}
	case "net/http":
		if name == "MaxBytesReader" {
			return Sizes
		}
	case "math/rand", "math/rand/v2":
		if strings.HasSuffix(name, "n") || strings.HasSuffix(name, "N") || name == "Perm" {
			return Sizes
		}
		return Bitwise
	case "time", "context":
		args := flow.Args(call)
		if isReceiver := fn.Signature().Recv() != nil && args[0] == arg; flow.IsDuration(arg.Type()) && !isReceiver {
			return Times
		}
	case "math":
		if strings.HasSuffix(name, "frombits") {
			return Bitwise
		}
	case "math/bits":
		return Bitwise
	}
	return 0
}
