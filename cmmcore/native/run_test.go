package native_test

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/bitrange/bitrange/cmmcore/native"
)

// outcome runs a program and returns its results on one line, or its error.
func outcome(name, src string, inputs ...string) string {
	prog, err := native.Parse(name, []byte(src))
	if err != nil {
		first, _, _ := strings.Cut(err.Error(), "\n")
		return "rejected " + first
	}
	var out strings.Builder
	if err := prog.Run(&out, native.RunOptions{Inputs: inputs, MaxSteps: 10_000_000}); err != nil {
		return err.Error()
	}
	return strings.ReplaceAll(strings.TrimSpace(out.String()), "\n", "; ")
}

func TestSmall20(t *testing.T) {
	for _, test := range []struct{ src, want string }{
		{"const s : nat = 2; var x : nat = s; var y : integer = s; var A : integer[4]; A[x] := 3; x := x + x; y := cast(integer, x) - s",
			"s = 2; x = 4; y = 2; A = [?, ?, 3, ?]"},
		{"var x : nat; var y : integer = 4; x := cast(nat, y); y := -x", "x = 4; y = -4"},
		{"const s : nat = 8; var y : integer; y := s - s", "s = 8; y = 0"},
		{"var y : integer = 8; var x : nat = y", "rejected f.cmm:1:36: y has type integer but x has type nat; write (nat) y"},
		{"const s : nat = 8; const q : nat = 9; var y : integer; y := s - q", "f.cmm:1:61: overflow: s - q would be -1, but nat holds [0, +inf]"},
		{"var b : boolean = false; b := cast(boolean, b)", "rejected f.cmm:1:31: cast(T, e) converts between numeric types only; write (boolean) b"},
		{"var x : nat; var b : boolean = false; x := cast(nat, b)", "rejected f.cmm:1:44: cast(T, e) converts between numeric types only; write (nat) b"},
		{"var y : integer; var z : integer = -2; y := cast(nat, z)", "f.cmm:1:45: converror: cast(nat, z) would be -2, but nat holds [0, +inf]"},
	} {
		if got := outcome("f.cmm", test.src); got != test.want {
			t.Errorf("%s\n got %s\nwant %s", test.src, got, test.want)
		}
	}
}

func TestExpressions(t *testing.T) {
	// Each result is a value or the name of an exception.
	for _, test := range []struct{ typ, expr, want string }{
		{"integer", "1 + 2 * 3 - 4", "3"},
		{"integer", "100 - 10 - 1", "89"},
		{"integer", "1 << 2 + 1", "8"},
		{"integer", "1 | 6 ^ 3 & 2", "5"},
		{"integer", "0x1F + 0b101 + 010", "46"},
		{"integer", "(12 ∧ 10) + (12 ∨ 10) + (12 ⊻ 10) + ∼0 + (1 ≪ 4 ≫ 1)", "35"},
		{"boolean", "1 ≠ 2 and 1 ≤ 1 and 2 ≥ 1 and 1 == 1", "true"},
		{"boolean", "6 & 1 = 0", "true"},
		{"boolean", "not 1 = 2 and false or true", "true"},
		{"boolean", "true or 1 / 0 = 0", "true"},
		{"boolean", "false and 1 / 0 = 0", "false"},
		{"boolean", "true and 1 / 0 = 0", "divbyzero"},
		{"integer", "-7 / 2", "-3"},
		{"integer", "-7 % 2", "-1"},
		{"integer", "7 % -2", "1"},
		{"integer", "1 % 0", "divbyzero"},
		{"integer", "(1 << -1) + 1 / 0", "shifterror"},
		{"integer", "-1 >> 1", "shifterror"},
		{"integer", "1 << 100", "1267650600228229401496703205376"},
		{"integer", "(0 << (1 << 100)) + (5 >> (1 << 100))", "0"},
		{"integer", "-6 & 3 | -16", "-14"},
		{"uint_8", "200 + 100", "44"},
		{"uint8", "0 - 1", "255"},
		{"uint_8", "-(1)", "255"},
		{"uint_8", "~1", "254"},
		{"uint_8", "255 << 7", "128"},
		{"uint_8", "1 << 8", "shifterror"},
		{"uint_8", "1 >> 8", "shifterror"},
		{"uint_8", "(uint_8) 300", "44"},
		{"uint_8", "(uint_8) -1", "255"},
		{"uint_24", "0 - 1", "16777215"},
		{"uint_128", "(1 << 127) * 2", "0"},
		{"sint8", "-128", "-128"},
		{"sint_8", "127 + 1", "overflow"},
		{"sint_8", "-(-128)", "overflow"},
		{"sint_8", "-128 / -1", "overflow"},
		{"sint_8", "-128 % -1", "0"},
		{"sint_8", "~127", "-128"},
		{"sint_8", "1 << 6", "64"},
		{"sint_8", "1 << 7", "shifterror"},
		{"sint_8", "-1 << 0", "shifterror"},
		{"sint_8", "(sint_8) 128", "converror"},
		{"sint_8", "(sint_8) true + (sint_8) false", "1"},
		{"boolean", "(boolean) -3 and not (boolean) 0", "true"},
		{"nat", "2 - 3", "overflow"},
		{"integer", "2 - 3", "-1"},
		{"integer", "(nat) 2 - 3", "overflow"},
		{"integer", "(nat) 2 + -3", "-1"},
		{"integer", "(nat) 2 - (integer) 3", "-1"},
		{"integer", "~(nat) 2", "-3"},
		{"nat", "(nat) 6 & 3 << 1", "6"},
	} {
		got := outcome("f.cmm", "var r : "+test.typ+" = "+test.expr)
		if got != "r = "+test.want && !strings.Contains(got, ": "+test.want+": ") {
			t.Errorf("%s as %s: got %s, want %s", test.expr, test.typ, got, test.want)
		}
	}
}

func TestStatements(t *testing.T) {
	for _, test := range []struct{ name, src, inputs, want string }{
		{"f.cmm", "", "", ""},
		{"f.cmm", "nil; nop; skip; {}; var b : boolean;", "", "b = ?"},
		{"f.cmm", "var x : nat = 1; { var x : nat = x + 1; x++ } x := x * 10", "", "x = 10"},
		{"f.cmm", "var x : nat = 1; var x : boolean = x = 1", "", "x = 1; x = true"},
		{"f.cmm", "var x : nat = 0; if false then if true then x := 1 else x := 2", "", "x = 0"},
		{"f.cmm", "input x : nat; if x = 0 then x := 7 else if x = 1 then x := 8 else x := 9", "x=1", "x = 8"},
		{"f.cmm", "input b : boolean; input in : sint_8 in [-3, 3]", "in=-0x3 b=true", "b = true; in = -3"},
		{"f.cmm", "var i : nat = 0; while i < 2 do { var t : nat; if i = 1 then i := t; t := 5; i++ }", "",
			"f.cmm:1:67: memerror: t was never assigned"},
		{"f.cmm", "var A : nat[2]; A[0] := A[1]", "", "f.cmm:1:25: memerror: A[1] reads element 1, which was never assigned"},
		{"f.cmm", "var A : nat[2]; A[2] := 1 / 0", "", "f.cmm:1:17: memerror: A[2] is outside the array: the index is 2, not in [0, 1]"},
		{"f.cmm", "var A : nat[3]; var i : nat = 0; A[i++] := i++", "", "A = [1, ?, ?]; i = 2"},
		{"f.cmm", "{ var A : nat[16777216] } { var B : nat[16777216] }", "", ""},
		{"f.cmm", "var A : nat[16777216]; var x : nat", "", "f.cmm:1:24: stkovflw: declaring x makes 16777217 cells live, and the limit is 16777216"},
		{"f.cmm", "var x : uint_8 = 255; x++", "", "x = 0"},
		{"f.cmm", "var x : nat = 0; --x", "", "f.cmm:1:18: overflow: --x would be -1, but nat holds [0, +inf]"},
		{"f.while", "y := x++ + ++x * x--", "x=1", "y = 10; x = 2"},
		{"f.while", "x := 0; y := 0; if x++ > 0 and y++ > 0 or ++x > 0 then skip", "", "x = 2; y = 0"},
		{"f.WHILE", "if c > 0 then a := 1 else a := 2; b := a", "c=0", "c = 0; a = 2; b = 2"},
		{"f.while", "if c > 0 then a := 1; b := a", "c=0 a=5", "c = 0; a = 5; b = 5"},
		{"f.while", "while false do a := 1; { var t : uint_8 = 1; b := (integer) t }", "", "a = ?; b = 1"},
		{"f.while", "while false do a := 1; b := a", "", "f.while:1:16: input a: it has no value; add a=VALUE"},
	} {
		if got := outcome(test.name, test.src, strings.Fields(test.inputs)...); got != test.want {
			t.Errorf("%s\n got %s\nwant %s", test.src, got, test.want)
		}
	}
}

func mustParse(t testing.TB, name, src string) *native.Program {
	t.Helper()
	prog, err := native.Parse(name, []byte(src))
	if err != nil {
		t.Fatal(err)
	}
	return prog
}

func TestBadInputs(t *testing.T) {
	prog := mustParse(t, "f.cmm", "input x : uint_8 in [1, 9]; input y : sint_8; input b : boolean")
	for args, want := range map[string]string{
		"y=0 b=true":         "f.cmm:1:7: input x: it has no value; add x=VALUE",
		"x=0 y=0 b=true":     "f.cmm:1:7: input x: 0 is outside its range [1, 9]",
		"x=1 y=128 b=true":   "f.cmm:1:35: input y: 128 is outside the range of sint_8, [-128, 127]",
		"x=1 y=--1 b=true":   `f.cmm:1:35: input y: "--1": malformed number; write digits as in 255, 0xFF or 0b1010`,
		"x=1 y=0 b=yes":      `f.cmm:1:53: input b: "yes" is neither true nor false`,
		"x=1 y=0 b=true z=1": `f.cmm has no input named "z"`,
		"x=1 y=0 b=true x=1": "input x is given twice",
		"x=1 y=0 b=true 5":   `"5" is not of the form NAME=VALUE`,
	} {
		err := prog.Run(io.Discard, native.RunOptions{Inputs: strings.Fields(args)})
		if !errors.Is(err, native.ErrInput) || err.Error() != want {
			t.Errorf("%s: got %v, want %s", args, err, want)
		}
	}
}

func TestRunsAreBounded(t *testing.T) {
	for src, want := range map[string]string{
		"while true do nop":                             "still running at the limit of 10000000 steps",
		"var x : nat = 1 << 1000000; while true do x++": "still running at the limit of 10000000 steps",
		"while true do { var A : nat[16777216] }":       "still running at the limit of 10000000 steps",
		"var x : nat = 1 << 1000000000000":              "the value of 1 << 1000000000000 is larger than the limit of 1048576 bits",
		"var x : nat = 3; while true do x := x * x":     "the value of x * x is larger than the limit of 1048576 bits",
		"var x : nat = 1 << 1000000; var A : nat[1000000]; var i : nat = 0; while true do A[i++] := x": "more than the limit of 512 MiB",
	} {
		if got := outcome("f.cmm", src); !strings.Contains(got, want) {
			t.Errorf("%s\n got %s\nwant %s", src, got, want)
		}
	}
}

func TestTrace(t *testing.T) {
	prog := mustParse(t, "f.cmm", "var A : nat[3];\n{ var A : nat = 0;\n  A := 1 / A }")
	const want = `1:1: declare var A : nat[3]
	frames: [A -> L0..L2]
	store:  {L0..L2 -> ?}
2:1: push a frame
	frames: [A -> L0..L2] []
	store:  {L0..L2 -> ?}
2:3: declare var A : nat = 0
	frames: [A -> L0..L2] [A -> L3]
	store:  {L0..L2 -> ?, L3 -> 0}
3:12: evaluate A -> 0
	frames: [A -> L0..L2] [A -> L3]
	store:  {L0..L2 -> ?, L3 -> 0}
3:14: pop the frame
	frames: [A -> L0..L2]
	store:  {L0..L2 -> ?}
`
	var out strings.Builder
	err := prog.Run(&out, native.RunOptions{Trace: true})
	if !errors.Is(err, native.ErrException) || out.String() != want {
		t.Errorf("got %v after\n%s\nwant an exception after\n%s", err, &out, want)
	}
}
