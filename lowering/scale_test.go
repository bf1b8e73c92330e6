package lowering

import (
	"fmt"
	"runtime"
	"strings"
	"testing"
	"time"
)

// repeat writes format n times, with %[1]d counting from 0 and %[2]d one ahead.
func repeat(n int, format string) string {
	var b strings.Builder
	for i := range n {
		b.WriteString(strings.NewReplacer("%[1]d", fmt.Sprint(i), "%[2]d", fmt.Sprint(i+1)).Replace(format) + "\n")
	}
	return b.String()
}

// shapes are the kinds of code that make a careless analysis quadratic.
var shapes = []struct {
	name   string
	size   int
	source func(n int) string
}{
	{"ifs", 1000, func(n int) string {
		return "func F(x, y int) uint8 {\n" + repeat(n, "if x > %[1]d { y++ } else { y-- }") + "return uint8(y) }"
	}},
	{"guards", 1000, func(n int) string {
		return "func F(s []int, y int) uint8 {\n" + repeat(n, "if s[%[1]d] > y { return uint8(s[%[1]d] - y) }") + "return 0 }"
	}},
	{"else-ifs", 1000, func(n int) string {
		return "func F(x int) uint8 { y := 0\n" + strings.ReplaceAll(repeat(n, "if x < %[1]d { y = x + %[1]d } else "), "\n", "") + "{}\nreturn uint8(y) }"
	}},
	{"switch", 1000, func(n int) string {
		return "func F(x int) uint8 { y := 0\nswitch x {\n" + repeat(n, "case %[1]d: y = x * %[1]d") + "}\nreturn uint8(y) }"
	}},
	{"switch-in-loop", 1000, func(n int) string {
		return "type S struct{ n int }\nfunc F(s *S, next func() int) { state := 0\nfor { switch state {\n" +
			repeat(n, "case %[1]d: s.n += state; if next() > 0 { state = %[2]d }") + "default: println(uint8(s.n)) } } }"
	}},
	{"loops", 300, func(n int) string {
		return "func F(s []byte) (sum int) {\n" + repeat(n, "for i := range s { sum += i << (i & 7) }") + "return }"
	}},
	{"nested-loops", 50, func(n int) string {
		return "func F(p *int) {\n" + repeat(n, "for i%[1]d := 0; i%[1]d < 10; i%[1]d++ { *p += i%[1]d") + "println(uint8(*p))" + strings.Repeat("}", n+1)
	}},
	{"table", 10000, func(n int) string {
		return "var t = [...]struct{ a, b int }{\n" + repeat(n, "{%[1]d, 1},") + "}\nfunc F(i int) uint8 { return uint8(t[i].a) }"
	}},
	{"recursion", 500, func(n int) string {
		return repeat(n, "func f%[1]d(x, d int) int { if d > 30 { return 1 << d }; return f%[2]d(x, d+1) + f0(x-1, d) }") +
			fmt.Sprintf("func f%d(x, d int) int { return f0(x, d) }\nfunc F(x int) int { return f0(x, 0) }", n)
	}},
	{"variables", 500, func(n int) string {
		return repeat(n, "var v%[2]d int\nfunc F%[1]d() uint8 { v%[1]d = v%[2]d / 2; v%[2]d++; return uint8(v%[1]d) }") + "var v0 int"
	}},
}

// A cost is the time and the memory that some work took.
type cost struct{ seconds, bytes float64 }

func (c *cost) add(work func()) {
	var before, after runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&before)
	start := time.Now()
	work()
	c.seconds += time.Since(start).Seconds()
	runtime.ReadMemStats(&after)
	c.bytes += float64(after.TotalAlloc - before.TotalAlloc)
}

// BenchmarkScale reports what ten times the size costs, as a multiple: for
// building the SSA form, and for lowering and solving it.
func BenchmarkScale(b *testing.B) {
	for _, shape := range shapes {
		b.Run(shape.name, func(b *testing.B) {
			var build, analysis [2]cost
			configs := [2]Config{load(b, shape.source(shape.size)), load(b, shape.source(10*shape.size))}
			for b.Loop() {
				for i, config := range configs {
					p := newProgram(config)
					build[i].add(p.build)
					analysis[i].add(func() { p.lower(); p.solve() })
					if len(p.Failures) > 0 {
						b.Fatal(p.Failures)
					}
				}
			}
			b.ReportMetric(build[1].seconds/build[0].seconds, "ssa-time-ratio")
			b.ReportMetric(analysis[1].seconds/analysis[0].seconds, "time-ratio")
			b.ReportMetric(analysis[1].bytes/analysis[0].bytes, "memory-ratio")
		})
	}
}
