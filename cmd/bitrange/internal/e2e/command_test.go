package e2e

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var formats = []string{"text", "json", "sarif", "html"}

func TestHelpAndVersion(t *testing.T) {
	t.Parallel()
	tr := newTree(t, oneFinding)
	for _, arg := range []string{"-h", "--help", "help"} {
		tr.bitrange(arg).exits(0).prints("go vet -vettool", "-level", "-format", "-write-baseline", "-stale-ignores")
	}
	tr.bitrange("ranges", "-h").exits(0).prints("-func").omits("baseline")
	tr.bitrange("version").exits(0).prints("bitrange ", " go1.")
	tr.bitrange("-version").exits(0).prints("bitrange ", " go1.")
}

func TestBadUsage(t *testing.T) {
	t.Parallel()
	tr := newTree(t, oneFinding)
	for args, complaint := range map[string]string{
		"":                       "Usage:",
		"-level=all":             "name the packages",
		"-level=loud .":          `"loud" for flag -level: want off, certain, likely, plausible, possible or all`,
		"-shift= .":              "-shift",
		"-format=xml .":          "want text, json, sarif or html",
		"-test=maybe .":          "-test",
		"-unknown .":             "-unknown",
		". -baseline":            "needs an argument",
		"-write-baseline p.go .": "p.go names source code",
		"ranges":                 "name the packages",
		"ranges -format=html .":  "want text or json",
	} {
		if result := tr.bitrange(strings.Fields(args)...).exits(2).complains(complaint); result.stdout != "" {
			t.Errorf("want no standard output from %v", result)
		}
	}
}

func TestExitStatusInEveryFormat(t *testing.T) {
	t.Parallel()
	tr := newTree(t, oneFinding+"-- broken/p.go --\npackage broken\n\nvar _ = nowhere\n")
	for _, format := range formats {
		tr.bitrange("-format="+format, "-conversion=off", ".").exits(0).omits("uint8(n)")
		tr.bitrange(".", "-format", format).exits(3).prints("uint8(n)")
		tr.bitrange("-format="+format, "./...").exits(1).prints("uint8(n)").complains("undefined: nowhere")
	}
	if result := tr.bitrange("-conversion=off", "."); result.stdout+result.stderr != "" {
		t.Errorf("a clean run in a pipe is not silent: %v", result)
	}
}

func TestJSON(t *testing.T) {
	t.Parallel()
	type span struct{ Lo, Hi string }
	type finding struct {
		File, Check, Level, Package, Function, Expr string
		Line, Column                                int
		EndColumn                                   int `json:"end_column"`
		Operand, Allowed                            span
	}
	var report struct {
		Findings []finding
		Summary  map[string]int
	}
	tr := newTree(t, oneFinding).with("GOOS=linux", "GOARCH=386")
	tr.bitrange("-format=json", ".").exits(3).decode(&report)
	want := finding{"p.go", "conversion", "possible", "example.com/m", "Narrow", "uint8(n)", 4, 9, 17, span{"-2147483648", "2147483647"}, span{"0", "255"}}
	if !slices.Equal(report.Findings, []finding{want}) || report.Summary["safe"] != 1 || report.Summary["possible"] != 1 {
		t.Errorf("got %+v, want %+v and one safe operation", report, want)
	}
	tr.bitrange("-format=json", "-level=off", ".").exits(0).prints(`"findings": []`, `"possible": 1`)

	tr.write("below/README", "")
	tr.dir = filepath.Join(tr.dir, "below")
	tr.bitrange("-format=json", "..").exits(3).decode(&report)
	if file := report.Findings[0].File; !filepath.IsAbs(file) {
		t.Errorf("file = %q, want an absolute path, since it is not below the working directory", file)
	}
}

func TestUnlikely(t *testing.T) {
	t.Parallel()
	tr := newTree(t, "-- p.go --\npackage p\n\nfunc Size(b []byte) uint32 { return uint32(len(b)) }\n").with("GOOS=linux", "GOARCH=amd64")
	tr.agree(nil, ".")
	tr.agree([]string{"p.go:3"}, "-level=possible", ".")
	tr.bitrange("-format=json", ".").exits(0).prints(`"possible": 1`, `"unlikely": 1`)
	tr.bitrange("-format=json", "-level=possible", ".").exits(3).prints(`"level": "possible"`, `"unlikely": "it needs`)
	tr.bitrange("-format=html", ".").exits(0).prints("1 unlikely finding left out (show with -conversion=possible)")
	tr.bitrange("-format=html", "-level=likely", ".").exits(0).omits("left out")
}

func TestOutputIsTheSameEveryTime(t *testing.T) {
	t.Parallel()
	var archive strings.Builder
	for i := 1; i <= 12; i++ {
		fmt.Fprintf(&archive, "-- p%d/a.go --\npackage p\nimport below \"example.com/m/p%d\"\n", i, i/2)
		fmt.Fprintf(&archive, "func Small(n int) int { return below.Small(n) }\nfunc F(n int) uint8 { return uint8(Small(n)) + uint8(n) }\n")
		fmt.Fprintf(&archive, "-- p%d/b.go --\npackage p\nfunc G(n, m int) int8 { return int8(n) << m }\n", i)
	}
	tr := newTree(t, archive.String()+"-- p0/a.go --\npackage p\nfunc Small(n int) int { return n & 15 }\n")
	for _, args := range [][]string{{"-format=text"}, {"-format=json"}, {"-format=sarif"}, {"-format=html"}, {"ranges"}} {
		args = append(args, "-level=all", "./...", "encoding/binary")
		first := tr.with("GOMAXPROCS=1", "BITRANGE_CACHE=off").bitrange(args...).prints("uint8(n)")
		if again := tr.with("GOMAXPROCS=8").bitrange(args...); again.stdout != first.stdout {
			t.Errorf("bitrange %v depends on GOMAXPROCS", args)
		}
	}
}

func TestBaseline(t *testing.T) {
	t.Parallel()
	tr := newTree(t, oneFinding)
	tr.bitrange("-write-baseline=accepted.json", "./...").exits(0).reports().complains("wrote 1 finding to accepted.json")
	accepted := tr.read("accepted.json")
	tr.bitrange("-baseline=accepted.json", "-format=json", "./...").exits(0).prints(`"baselined": 1`)

	moved := newTree(t, strings.Replace(oneFinding, "\treturn uint8(n)", "\tprintln(uint8(n))\n\n\treturn uint8(n)", 1))
	moved.write("accepted.json", accepted)
	moved.bitrange("-baseline=accepted.json", "./...").exits(3).reports("p.go:4")

	tr.write("broken/p.go", "package broken\n\nvar _ = nowhere\n")
	tr.bitrange("-write-baseline=accepted.json", "-level=off", "./...").exits(1).complains("accepted.json is not written")
	if tr.read("accepted.json") != accepted {
		t.Error("a run with errors replaced the baseline")
	}
	tr.bitrange("-baseline=absent.json", ".").exits(1).complains("absent.json does not exist")
	tr.bitrange("-baseline=p.go", ".").exits(1).complains("p.go:1: damaged baseline")
	tr.bitrange("-write-baseline=absent/b.json", ".").exits(1).complains("absent/b.json")
}

func TestRanges(t *testing.T) {
	t.Parallel()
	tr := newTree(t, oneFinding+`
-- q.go --
package p

type List[T any] struct{ items []T }

//bitrange:range return in [0, 7]
func Declared() int { return 7 }

func (l *List[T]) Low(n int) int8 {
	low := n & 7
	return int8(low)
}
`)
	tr.bitrange("ranges", ".").exits(0).prints("p.go\n", "q.go\n", "    4 |     return uint8(n)", "\n      |            ^~~~~~~~ ", "possible", "safe")
	tr.bitrange("ranges", "q.go").exits(0).prints("low in [0, 7]").omits("Narrow")
	for _, name := range []string{"Low", "List.Low", "(*List[T]).Low"} {
		tr.bitrange("ranges", "-func", name, ".").exits(0).prints("int8(low)").omits("Narrow", "struct", "p.go")
	}
	tr.bitrange("ranges", "-func=Declared", ".").exits(0).prints("5 | //bitrange:range return")
	tr.bitrange("ranges", "-func=Absent", ".").exits(1).complains("no function Absent")

	type span struct{ Lo, Hi string }
	type value struct {
		Expr  string
		Range span
	}
	var ranges struct {
		Operations []struct {
			Level   string
			Operand span
		}
		Values []value
	}
	tr.bitrange("ranges", "-format=json", "-func=Low", ".").exits(0).decode(&ranges)
	if len(ranges.Operations) != 1 || ranges.Operations[0].Level != "safe" || ranges.Operations[0].Operand != (span{"0", "7"}) ||
		!slices.Contains(ranges.Values, value{"low", span{"0", "7"}}) {
		t.Errorf("got %+v, want one safe operation on low, in [0, 7]", ranges)
	}
}

func TestCMMHasEveryFormatAndBaselines(t *testing.T) {
	t.Parallel()
	const program = "input n : uint_8;\nvar a : uint_8 = 9 / n;\n"
	tr := newTree(t, oneFinding+"-- p.cmm --\n"+program+"-- bad.cmm --\nvar\n")
	for _, format := range formats {
		tr.bitrange("-format="+format, "p.cmm").exits(3).prints("9 / n", "p.cmm")
	}
	tr.bitrange("p.cmm", "./p.cmm", ".").exits(3).reports("p.cmm:2", "p.go:4")
	tr.bitrange("bad.cmm", "p.cmm").exits(1).complains("bad.cmm:").reports("p.cmm:2")
	tr.bitrange("ranges", "p.cmm").exits(0).prints("n in [1, 255]")
	tr.bitrange("ranges", "-format=json", "p.cmm").exits(0).prints(`"check": "divide"`)
	tr.bitrange("run", "p.cmm", "n=0").exits(3)

	tr.bitrange("-write-baseline=accepted.json", "p.cmm").exits(0)
	tr.write("p.cmm", "// moved\n"+program+"input m : uint_8;\na := 9 / m;\n")
	tr.bitrange("-baseline=accepted.json", filepath.Join(tr.dir, "p.cmm")).exits(3).reports("p.cmm:5")
}
