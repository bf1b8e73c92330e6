package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/bitrange/bitrange/passes/finding"
)

const cmmExamples = "../../docs/examples"

func TestRunCMM(t *testing.T) {
	examples, err := filepath.Abs(cmmExamples)
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(examples)); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
	for name, src := range map[string]string{"LOOP.CMM": "while true do nop", "bad.cmm": "x := 1"} {
		if err := os.WriteFile(name, []byte(src), 0o666); err != nil {
			t.Fatal(err)
		}
	}

	// Standard output must end with stdout, and standard error start with stderr.
	for _, test := range []struct {
		args           string
		status         int
		stdout, stderr string
	}{
		{"bitcount.cmm x=0b1011", 0, "x = 0\nn = 3\n", ""},
		{"crc8.cmm count=9", 0, "count = 9\ncrc = 244\ni = 9\n", ""},
		{"saturate.cmm a=100 b=100", 0, "sum = 127\n", ""},
		{"saturate.cmm b=-100 a=-100", 0, "sum = -128\n", ""},
		{"fibonacci.cmm n=9", 0, "table = [0, 1, 1, 2, 3, 5, 8, 13, 21, 34]\ni = 10\nresult = 34\n", ""},
		{"gcd.while a=84 b=36", 0, "b = 0\nrest = 0\na = 12\n", ""},
		{"rotate.cmm word=0x80000001 n=1", 0, "rotated = 3\n", ""},
		{"rotate.cmm word=1 n=0", 3, "", "rotate.cmm:6:37: shifterror: word >> (32 - n) shifts by 32, but uint_32 has 32 bits\n"},
		{"bitcount.cmm -trace x=0", 0, "\tstore:  {L0 -> 0, L1 -> 0}\nx = 0\nn = 0\n", ""},
		{"-steps 9 LOOP.CMM", 1, "", "LOOP.CMM:1:15: the program is still running at the limit of 9 steps; raise the step limit with -steps\n"},
		{"bad.cmm", 1, "", "bad.cmm:1:1: x is not declared\n\tx := 1\n\t^\n"},
		{"missing.cmm", 1, "", "open missing.cmm: "},
		{"bitcount.cmm", 2, "", "bitcount.cmm:2:7: input x: it has no value"},
		{"bitcount.cmm x=256", 2, "", "bitcount.cmm:2:7: input x: 256 is outside"},
		{"-steps=-1 bitcount.cmm x=1", 2, "", "bitrange: invalid value"},
		{"main.go", 2, "", "bitrange: run needs a .cmm or .while file"},
		{"", 2, "", "bitrange: run needs a .cmm or .while file"},
		{"-h", 0, "with the frames and the store after it\n", ""},
	} {
		var stdout, stderr strings.Builder
		status := runCMM(strings.Fields(test.args), &stdout, &stderr)
		if status != test.status || !strings.HasSuffix(stdout.String(), test.stdout) || !strings.HasPrefix(stderr.String(), test.stderr) ||
			test.stdout == "" && stdout.Len() > 0 || test.stderr == "" && stderr.Len() > 0 {
			t.Errorf("run %s: got %d, %q, %q; want %d, %q, %q", test.args, status, &stdout, &stderr, test.status, test.stdout, test.stderr)
		}
	}
}

func TestCMMExamples(t *testing.T) {
	for name, want := range map[string]struct{ finding, lastRange string }{
		"bitcount.cmm":  {"", "n in [0, 255]"},
		"crc8.cmm":      {"", "i in [0, 9]"},
		"fibonacci.cmm": {"", "result in [0, +inf]"},
		"gcd.while":     {"", "a in [-inf, +inf]"},
		"saturate.cmm":  {"", "sum in [-128, 127]"},
		"rotate.cmm":    {"word >> (32 - n)", "rotated in [0, 4294967295]"},
	} {
		path := filepath.Join(cmmExamples, name)
		report, text, err := checkCMM(path, finding.Options{})
		if err != nil {
			t.Fatal(err)
		}
		var found string
		for _, f := range report.Findings {
			found += string(text[f.Pos.Offset:f.End.Offset])
		}
		if found != want.finding {
			t.Errorf("%s: got findings at %q, want %q", name, found, want.finding)
		}
		var listing strings.Builder
		if err := rangesCMM(path, &listing); err != nil || !strings.HasSuffix(listing.String(), "\n"+want.lastRange+"\n") {
			t.Errorf("%s: got %v and\n%s\nwant it to end with %s", name, err, &listing, want.lastRange)
		}
	}
}
