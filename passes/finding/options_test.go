package finding

import (
	"flag"
	"io"
	"slices"
	"strings"
	"testing"
)

func parse(args string) (*Options, error) {
	var o Options
	flags := flag.NewFlagSet("", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	o.Register(flags)
	return &o, flags.Parse(strings.Fields(args))
}

func TestSelects(t *testing.T) {
	const none = Certain + 1
	for _, test := range []struct {
		args   string
		check  Check
		lowest Level
	}{
		{"", Conversion, Possible},
		{"", Shift, Possible},
		{"", Divide, Likely},
		{"", Overflow, Likely},
		{"", Bounds, Likely},
		{"", Float, Likely},
		{"", Range, Possible},
		{"", Memory, Possible},
		{"-level=all", Overflow, Deliberate},
		{"-level=certain", Memory, Certain},
		{"-level=off", Shift, none},
		{"-shift=likely -level=off", Shift, Likely},
		{"-level=all -divide=off", Divide, none},
		{"-level=off", Internal, Unreachable},
	} {
		o, err := parse(test.args)
		if err != nil {
			t.Fatal(err)
		}
		for level := Unreachable; level <= Certain; level++ {
			if got, want := o.Selects(test.check, level), level >= test.lowest; got != want {
				t.Errorf("%q: Selects(%s, %s) = %t", test.args, test.check, level, got)
			}
		}
	}
}

func TestBadThreshold(t *testing.T) {
	if _, err := parse("-level=2"); err == nil || !strings.Contains(err.Error(), "want off, certain") {
		t.Errorf("got %v, want the list of thresholds", err)
	}
}

func TestSelectsUnlikely(t *testing.T) {
	for args, want := range map[string]bool{
		"": false, "-level=plausible": false, "-level=likely": false, "-level=all -conversion=plausible": false,
		"-level=possible": true, "-level=all": true, "-conversion=possible": true,
	} {
		if o, err := parse(args); err != nil || o.SelectsUnlikely(Conversion) != want {
			t.Errorf("%q: SelectsUnlikely is not %t (%v)", args, want, err)
		}
	}
}

func TestExclude(t *testing.T) {
	files := strings.Fields("a.go a_test.go gen/b.go gen/deep/c.pb.go general/d.go x/gen/e.go")
	for patterns, want := range map[string]string{
		"":                   "",
		"a.go":               "a.go",
		"*.go":               "a.go a_test.go",
		"./?.go":             "a.go",
		"gen/*":              "gen/b.go",
		"gen/**":             "gen/b.go gen/deep/c.pb.go",
		"gen":                "gen/b.go gen/deep/c.pb.go",
		"./gen/...":          "gen/b.go gen/deep/c.pb.go",
		"gen*/":              "gen/b.go gen/deep/c.pb.go general/d.go",
		"**/gen/*.go":        "gen/b.go x/gen/e.go",
		"gen/**/[bc]*":       "gen/b.go gen/deep/c.pb.go",
		"**.pb.go":           "gen/deep/c.pb.go",
		"**/*_test.go x/*/*": "a_test.go x/gen/e.go",
		"b.go":               "",
	} {
		var args string
		for pattern := range strings.FieldsSeq(patterns) {
			args += " -exclude=" + pattern
		}
		o, err := parse(args)
		if err != nil {
			t.Fatal(err)
		}
		matched := slices.DeleteFunc(slices.Clone(files), func(file string) bool { return !o.Exclude.Match(file) })
		if got := strings.Join(matched, " "); got != want {
			t.Errorf("%q matches %q, want %q", patterns, got, want)
		}
	}
	for pattern, want := range map[string]string{"": "want one pattern", "/a": "relative", "../a": "below", "a/*x[": "malformed"} {
		if _, err := parse("-exclude=" + pattern); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", pattern, err, want)
		}
	}
}
