package finding

import (
	"flag"
	"io"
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
