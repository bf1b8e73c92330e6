package cmm_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/bitrange/bitrange/cmmcore/native"
	"github.com/bitrange/bitrange/passes/cmm"
	"github.com/bitrange/bitrange/passes/finding"
)

func parse(t testing.TB, src string) *native.Program {
	t.Helper()
	prog, err := native.Parse("f.cmm", []byte(src))
	if err != nil {
		t.Fatal(err)
	}
	return prog
}

func check(t testing.TB, prog *native.Program, opts finding.Options) *finding.Report {
	t.Helper()
	report, err := cmm.Check(prog, opts)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

// places lists findings as "line:check".
func places(report *finding.Report) string {
	var list []string
	for _, f := range report.Findings {
		list = append(list, fmt.Sprintf("%d:%s", f.Pos.Line, f.Check))
	}
	return strings.Join(list, " ")
}

// In a fixture, a line with "// want: TEXT" has one finding, which ends in TEXT. Other lines have none.
func TestFixtures(t *testing.T) {
	paths, err := filepath.Glob("../../testdata/cmm/*")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no fixtures: %v", err)
	}
	for _, path := range paths {
		prog, err := native.Load(path)
		if err != nil {
			t.Fatal(err)
		}
		messages := make(map[int][]string)
		for _, f := range check(t, prog, finding.Options{}).Findings {
			messages[f.Pos.Line] = append(messages[f.Pos.Line], f.Message)
		}
		for i, line := range prog.Lines() {
			got := messages[i+1]
			_, want, marked := strings.Cut(line, "// want: ")
			if marked && (len(got) != 1 || !strings.HasSuffix(got[0], want)) || !marked && got != nil {
				t.Errorf("%s:%d: got %q, want %q", path, i+1, got, want)
			}
		}
	}
}

func TestFindingFields(t *testing.T) {
	prog := parse(t, "input x : nat;\nvar y : sint_8 = 0;\nif x < 200 then y := (sint_8) /* n */\n  x;\nif false then y++ else y := y / 2")
	report := check(t, prog, finding.Options{Ranges: true})
	if len(report.Findings) != 1 {
		t.Fatalf("got findings %s", places(report))
	}
	f := report.Findings[0]
	got := fmt.Sprintln(f.Pos, f.End, f.Expr, f.Operand, f.Allowed, f.Related)
	if want := "f.cmm:3:22 f.cmm:4:4 (sint_8) x &{0 199 [0, 199]} &{-128 127 [-128, 127]} [{f.cmm:3:4 this check lets 199 through}]\n"; got != want {
		t.Errorf("got  %swant %s", got, want)
	}
	if want := [...]int{finding.Unreachable: 1, finding.Safe: 2, finding.Likely: 1, finding.Certain: 0}; report.Summary.Levels != want {
		t.Errorf("got levels %v, want %v", report.Summary.Levels, want)
	}
	if len(report.Operations) != 4 || !slices.ContainsFunc(report.Values, func(v finding.Value) bool { return v.Expr == "y / 2" && v.Range.Text == "[0, 63]" }) {
		t.Errorf("got operations %v and values %v", report.Operations, report.Values)
	}
}

func TestThresholds(t *testing.T) {
	prog := parse(t, `input x : sint_8; var A : nat[2];
		x := x + 1;
		x := 1 / x;
		A[x] := 1;
		x := (sint_8) 200`)
	for want, opts := range map[string]finding.Options{
		"2:overflow 3:divide 4:memory 5:conversion": {},
		"2:overflow 4:memory 5:conversion":          {Divide: "off"},
		"5:conversion":                              {Level: "certain"},
		"2:overflow":                                {Level: "off", Overflow: "all"},
	} {
		if got := places(check(t, prog, opts)); got != want {
			t.Errorf("%+v: got %s, want %s", opts, got, want)
		}
	}
}

func TestSuppression(t *testing.T) {
	const header = "input a : integer; input b : integer; var n : nat;\n"
	for _, test := range []struct{ src, want string }{
		{"n := (nat) a; //bitrange:ignore tested\nn := (nat) b", "3:conversion"},
		{"a := 1 / a //nolint:bitrange", ""},
		{"a := 1 / a /* bitrange:ignore tested */", ""},
		{"//bitrange:ignore tested\n// More.\nif a > 0 then {\nn := (nat) b }\na := 1 / a", "6:divide"},
		{"if a > 0 then nop\n//bitrange:ignore tested\nelse if a < 0 then\nn := (nat) b\nelse a := 1 / b", "6:divide"},
		{"while a > 0 do { //bitrange:ignore tested\nn := (nat) b }", "2:stale-ignore 3:conversion"},
		{"{ nop\n//bitrange:ignore tested\n} n := (nat) b", "3:stale-ignore 4:conversion"},
		{"n := (nat) (a / b) // #nosec G115", "2:divide"},
		{"n := (nat) (a / b) // #nosec", "2:divide"},
		{"n := (nat) (a / b) //gosec:disable G115", "2:divide"},
		{"//nolint:gosec\nn := (nat) (a / b)", "3:divide"},
		{"n := 1 // #nosec G115", "2:stale-ignore"},
		{"n := (nat) a // #nosec G404", "2:conversion"},
	} {
		if got := places(check(t, parse(t, header+test.src), finding.Options{StaleIgnores: true})); got != test.want {
			t.Errorf("%s\ngot %q, want %q", test.src, got, test.want)
		}
	}
}

func TestWriteRanges(t *testing.T) {
	for _, want := range []string{`input b : boolean;     // b is true or false
var A : nat[3];        // A[*] is unassigned
var x : sint_8;        // x is unassigned
var unused : nat;      // unused is unassigned
var i : integer = 0;   // i in [0, 0]
while i < 3 do {       // invariant: A[*] in [1, 3], i in [0, 3]; in the body: i in [0, 2]
  A[i] := (nat) ++i    // A[*] in [1, 3], i in [1, 3]
}                      // after the loop: A[*] in [1, 3], i in [3, 3]
if b then x := -5;     // then: b is true; x in [-5, -5]; after the if: x in [-5, -5] or unassigned
if i = 0 then          // then: no run gets here
  nop;                 // no run gets here
input free : integer;  // free in [-inf, +inf]

// unused is never assigned.
// At normal exit:
x in [-5, -5]
i in [3, 3]
free in [-inf, +inf]
`, `var x : nat = 0;   // x in [0, 0]
while true do x++  // invariant: x in [0, +inf]; x in [1, +inf]; after the loop: no run gets here

// No run ends normally.
`} {
		listing, _, _ := strings.Cut(want, "\n\n")
		var src, got strings.Builder
		for line := range strings.Lines(listing) {
			code, _, _ := strings.Cut(line, "//")
			src.WriteString(code + "\r\n")
		}
		if err := cmm.WriteRanges(&got, parse(t, src.String())); err != nil || got.String() != want {
			t.Errorf("got %v and\n%s\nwant\n%s", err, &got, want)
		}
	}
}
