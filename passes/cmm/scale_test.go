package cmm_test

import (
	"fmt"
	"io"
	"runtime/debug"
	"strings"
	"testing"
	"time"

	"github.com/bitrange/bitrange/cmmcore/native"
	"github.com/bitrange/bitrange/passes/finding"
)

// A shape is a kind of long program, none of which has a finding.
type shape struct {
	name       string
	head, tail string
	unit       string // repeated, with # for its number and @ for the one before
}

var shapes = []shape{
	{"straight", "input x : uint_32; var y : uint_32 = 0;\n", "", "y := (y ^ x) + # >> (x & 7);\n"},
	{"variables", "input v0 : sint_32;\n", "",
		"var v# : sint_32 = v@ & 255;\nif v# > 7 then v# := v# - 1\nelse v@ := v# + 2;\nwhile v# < 100 do\n  v#++;\n"},
	{"else-if", "input x : uint_32; var y : uint_32 = 0;\n", "nop", "if x = # then y := # else\n"},
	{"sum", "input x : sint_64 in [0, 5]; var y : sint_64 = x\n", "", "+ x\n"},
	{"and", "input x : sint_64; var b : boolean = x > 0\n", "", "and x != #\n"},
	{"table", "var A : nat[200000]; var y : nat = 0;\n", "", "A[#] := #;\ny := 9 / A[#];\n"},
	{"ignored", "var y : nat = 0;\n", "", "input x# : nat; y := 1 / x#; //bitrange:ignore tested\n"},
}

func (s shape) program(lines int) string {
	var src strings.Builder
	src.WriteString(s.head)
	for i := range lines / max(strings.Count(s.unit, "\n"), 1) {
		src.WriteString(strings.ReplaceAll(strings.ReplaceAll(s.unit, "#", fmt.Sprint(i+1)), "@", fmt.Sprint(i)))
	}
	return src.String() + s.tail
}

// With so small a stack, anything that recursed once for each line would crash.
func TestLongProgramsNeedNoStack(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(256 << 10))
	for _, s := range shapes {
		prog := parse(t, s.program(10_000))
		if got := places(check(t, prog, finding.Options{})); got != "" {
			t.Errorf("%s: got findings %.100s", s.name, got)
		}
		if strings.HasPrefix(s.head, "input x ") {
			if err := prog.Run(io.Discard, native.RunOptions{Inputs: []string{"x=5"}}); err != nil {
				t.Errorf("%s: %v", s.name, err)
			}
		}
	}
}

// BenchmarkScale reports how many times longer 100,000 lines take than 10,000.
func BenchmarkScale(b *testing.B) {
	for _, s := range shapes {
		b.Run(s.name, func(b *testing.B) {
			measure := func(src string) time.Duration {
				debug.FreeOSMemory() // start as a new process would
				start := time.Now()
				check(b, parse(b, src), finding.Options{})
				return time.Since(start)
			}
			short, long := s.program(10_000), s.program(100_000)
			var shortTime, longTime time.Duration
			for b.Loop() {
				for range 10 { // as long as the other run, so that noise hits both alike
					shortTime += measure(short) / 10
				}
				longTime += measure(long)
			}
			b.ReportMetric(float64(longTime)/float64(shortTime), "long/short")
		})
	}
}
