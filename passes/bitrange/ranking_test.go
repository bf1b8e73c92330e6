package bitrange_test

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/tools/go/analysis/analysistest"

	"github.com/bitrange/bitrange/passes/bitrange"
	"github.com/bitrange/bitrange/passes/finding"
)

func TestLikely(t *testing.T) {
	analysistest.Run(t, testdata(t), bitrange.New(finding.Options{Level: "likely"}), "./likely")
}

func TestDeliberateOverflow(t *testing.T) {
	analysistest.Run(t, testdata(t), bitrange.New(finding.Options{Level: "off", Overflow: "all"}), "./deliberate/overflow")
}

func TestUnlikelyIsLeftOutByDefault(t *testing.T) {
	analysistest.Run(t, testdata(t), bitrange.Analyzer, "./unlikely")
}

func TestUnlikelyReasons(t *testing.T) {
	type line struct {
		file   string
		number int
	}
	got, want := make(map[line]string), make(map[line]string)
	for _, f := range findings(t, bitrange.New(finding.Options{Conversion: "possible"}), "./unlikely") {
		if f.Unlikely != "" {
			got[line{filepath.Base(f.Pos.Filename), f.Pos.Line}] = f.Unlikely
			if f.Level != finding.Possible || !strings.Contains(f.Message, f.Unlikely) {
				t.Errorf("%s: an unlikely finding is %s, with the message %q", f.Pos, f.Level, f.Message)
			}
		}
	}
	for _, name := range []string{"unlikely.go", "unlikely_test.go"} {
		text, err := os.ReadFile(filepath.Join(testdata(t), "unlikely", name))
		if err != nil {
			t.Fatal(err)
		}
		for i, source := range strings.Split(string(text), "\n") {
			if _, reason, ok := strings.Cut(source, "// unlikely: "); ok {
				want[line{name, i + 1}] = strings.TrimSpace(reason)
			}
		}
	}
	for at, reason := range want {
		if got[at] != reason {
			t.Errorf("%v: the reason is %q, want %q", at, got[at], reason)
		}
	}
	if len(got) != len(want) {
		t.Errorf("%d findings are unlikely, want %d", len(got), len(want))
	}
}

// in returns the findings of one check in one function.
func in(all []finding.Finding, function string, check finding.Check) (found []finding.Finding) {
	for _, f := range all {
		if f.Function == function && f.Check == check {
			found = append(found, f)
		}
	}
	return found
}

func TestChainIsOneFinding(t *testing.T) {
	all := findings(t, bitrange.New(finding.Options{Level: "possible"}), "./messages")
	var included, levels []string
	for _, f := range in(all, "Envelope", finding.Overflow) {
		levels = append(levels, f.Expr+" is "+f.Level.String())
		for _, part := range f.Includes {
			included = append(included, part.Expr)
		}
	}
	// The part is still reported at this threshold, and a baseline that lists it accepts the whole.
	if want := []string{"size+6 is likely", "6+size is possible"}; !reflect.DeepEqual(levels, want) {
		t.Errorf("got %q, want %q", levels, want)
	}
	if want := []string{"6+size"}; !reflect.DeepEqual(included, want) {
		t.Errorf("the finding includes %q, want %q", included, want)
	}

	e := in(all, "Envelope", finding.Overflow)[0].Example
	if e == nil || len(e.Inputs) != 1 || e.Inputs[0].Expr != "size" || e.Inputs[0].Value != "65530" || e.Result != "0" {
		t.Errorf("the example is %+v, want a size of 65530 that makes 0", e)
	}
}
