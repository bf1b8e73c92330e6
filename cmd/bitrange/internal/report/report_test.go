package report

import (
	"bytes"
	"encoding/json"
	"go/token"
	"io"
	"reflect"
	"strings"
	"testing"

	"github.com/bitrange/bitrange/cmd/bitrange/internal/excerpt"
	"github.com/bitrange/bitrange/cmd/bitrange/internal/terminal"
	"github.com/bitrange/bitrange/passes/finding"
)

const hostileLine = "\tout[\"世</pre><script>\x1b[2J\"] = uint8(n)"

func sample() *Run {
	const file = "/m/a b/p#.go"
	at := func(line, column int) token.Position {
		return token.Position{Filename: file, Line: line, Column: column}
	}
	run := &Run{Files: excerpt.NewFiles("/m"), Baselined: 2}
	run.Files.Set(file, []byte("if n <= 256 {\r\n"+hostileLine+"\r\n}\r\n"))
	column := strings.Index(hostileLine, "uint8") + 1
	run.Add(&finding.Report{
		Findings: []finding.Finding{{
			Pos: at(2, column), End: at(2, column+len("uint8(n)")),
			Check: finding.Conversion, Level: finding.Likely, Message: "uint8(n) may <b>truncate (conversion, likely)",
			Package: `p"><i>`, Function: "F", Expr: "uint8(n)",
			Operand: &finding.Span{Lo: "0", Hi: "256", Text: "[0, 256]"}, Allowed: &finding.Span{Lo: "0", Hi: "255", Text: "[0, 255]"},
			Related: []finding.Note{{Pos: at(1, 4), Message: "this check lets 256 through"}},
			Fix:     &finding.Fix{Message: "Use <", Pos: at(1, 6), End: at(1, 8), NewText: "<"},
		}},
		Summary: finding.Summary{Levels: [...]int{1, 1233, 0, 0, 1, 0}, Coarse: 1},
	})
	return run
}

func written(t *testing.T, write func(*bytes.Buffer) error) string {
	t.Helper()
	var out bytes.Buffer
	if err := write(&out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestPlainText(t *testing.T) {
	const want = "a b/p#.go:2:33: uint8(n) may <b>truncate (conversion, likely)\n\ta b/p#.go:1:4: this check lets 256 through\n"
	if got := written(t, func(out *bytes.Buffer) error { return sample().WriteText(out) }); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestIllustratedText(t *testing.T) {
	const want = `a b/p#.go:2:33: uint8(n) may <b>truncate (conversion, likely)
    2 |     out["世</pre><script>�[2J"] = uint8(n)
      |                                   ^~~~~~~~
  a b/p#.go:1:4: this check lets 256 through
    1 | if n <= 256 {
  fix: Use <

1 finding (1 likely); 1,234 of 1,235 operations proved safe; 2 in the baseline; 1 function analysed coarsely.
`
	var plain, coloured strings.Builder
	sample().writeIllustrated(&plain, terminal.Painter{})
	if plain.String() != want {
		t.Errorf("got\n%s\nwant\n%s", &plain, want)
	}
	sample().writeIllustrated(&coloured, terminal.Painter{Colour: true})
	if got := coloured.String(); !strings.Contains(got, "\x1b[1;31muint8(n)\x1b[0m") || strings.Contains(got, "\x1b[2J") {
		t.Errorf("want the operation in colour and the source's escape disarmed, got %q", got)
	}
}

func TestHTMLKeepsTextAsText(t *testing.T) {
	run := sample()
	run.Errors = []string{"<u>error"}
	page := written(t, func(out *bytes.Buffer) error { return run.WriteHTML(out) })
	for _, markup := range []string{"</pre><script>\x1b", "<b>truncate", "<i>", "<u>", "ZgotmplZ", "src=", "href="} {
		if strings.Contains(page, markup) {
			t.Errorf("the page has %q", markup)
		}
	}
	for _, text := range []string{"&lt;/pre&gt;&lt;script&gt;", "<mark>uint8(n)</mark>", "[0, 256]", "lets 256 through", "&lt;u&gt;error"} {
		if !strings.Contains(page, text) {
			t.Errorf("the page lacks %q", text)
		}
	}
}

func TestSARIFLocations(t *testing.T) {
	type location struct {
		PhysicalLocation struct {
			ArtifactLocation struct{ URI string }
			Region           struct{ StartLine, StartColumn, EndColumn int }
		}
	}
	var log struct {
		Runs []struct {
			Tool struct {
				Driver struct{ Rules []struct{ ID string } }
			}
			Results []struct {
				RuleIndex                   int
				Level                       string
				Locations, RelatedLocations []location
			}
		}
	}
	if err := json.Unmarshal([]byte(written(t, func(out *bytes.Buffer) error { return sample().WriteSARIF(out) })), &log); err != nil {
		t.Fatal(err)
	}
	result := log.Runs[0].Results[0]
	place := result.Locations[0].PhysicalLocation
	got := []any{log.Runs[0].Tool.Driver.Rules[result.RuleIndex].ID, result.Level, place.ArtifactLocation.URI,
		place.Region.StartColumn, place.Region.EndColumn, result.RelatedLocations[0].PhysicalLocation.Region.StartLine}
	// The three bytes of 世 are one unit of UTF-16.
	if want := []any{"conversion", "error", "a%20b/p%23.go", 31, 39, 1}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// ranked returns a run with an unlikely finding that has no ranges, and with more of them left out.
func ranked() *Run {
	at := token.Position{Filename: "/m/p.go", Line: 3, Column: 2}
	run := &Run{Files: excerpt.NewFiles("/m")}
	run.Add(&finding.Report{
		Findings: []finding.Finding{{
			Pos: at, Check: finding.Bounds, Level: finding.Possible, Message: `T{}[m['\\']] may panic (bounds, possible)`,
			Unlikely: "it needs 2 GiB",
			Example:  &finding.Example{Inputs: []finding.Input{{Pos: at, Expr: "n<m", Value: "-1"}}},
			Related:  []finding.Note{{Pos: at, Message: "b[0] is read here"}, {Pos: at, Message: "it passes this check"}},
			Fix:      &finding.Fix{Pos: at, End: at, NewText: "b[0]"},
			Includes: []finding.Part{{Pos: at, Check: finding.Overflow, Expr: "n * 2"}},
		}},
		Summary: finding.Summary{Unlikely: 7},
		LeftOut: map[finding.Check]int{finding.Shift: 1, finding.Conversion: 2},
	})
	run.Add(&finding.Report{LeftOut: map[finding.Check]int{finding.Conversion: 3}})
	return run
}

func TestRankingInEveryFormat(t *testing.T) {
	for format, test := range map[string]struct {
		write func(*Run, io.Writer) error
		parts []string
	}{
		"terminal": {
			func(r *Run, w io.Writer) error { r.writeIllustrated(w, terminal.Painter{}); return nil },
			[]string{"6 unlikely findings left out (show with -conversion=possible -shift=possible)", "is read here", "passes this check"},
		},
		"json": {(*Run).WriteJSON, []string{
			`"unlikely": "it needs 2 GiB"`, `"unlikely": 7`, `"check": "overflow", "expr": "n * 2"`,
			`"example": { "inputs": [ { "file": "p.go", "line": 3, "column": 2, "expr": "n<m", "value": "-1" } ] }`,
		}},
		"sarif": {(*Run).WriteSARIF, []string{
			`"T{{}}\\[m\\['\\\\\\\\'\\]\\] may panic (bounds, possible)\n[b\\[0\\] is read here](1)\n[it passes this check](2)"`,
			`"insertedContent": { "text": "b[0]" }`, `"level": "note"`, `"unlikely": "it needs 2 GiB"`, `"value": "-1"`, `"primaryLocationLineHash"`,
		}},
		"html": {(*Run).WriteHTML, []string{
			`data-ranking="unlikely"`, `<select name="ranking">`, "<code>n&lt;m</code> is <code>-1</code>", "<code>n * 2</code>", "6 unlikely findings left out",
		}},
	} {
		got := strings.Join(strings.Fields(written(t, func(out *bytes.Buffer) error { return test.write(ranked(), out) })), " ")
		for _, part := range test.parts {
			if !strings.Contains(got, part) {
				t.Errorf("%s lacks %s:\n%s", format, part, got)
			}
		}
	}
}

func TestSARIFWarning(t *testing.T) {
	run := new(Run)
	run.Findings = make([]finding.Finding, gitHubShows)
	quiet := run.SARIFWarning()
	run.Findings = append(run.Findings, finding.Finding{})
	if loud := run.SARIFWarning(); quiet != "" || !strings.Contains(loud, "5,001 results") {
		t.Errorf("at the limit: %q; above it: %q", quiet, loud)
	}
}

func TestBar(t *testing.T) {
	span := func(text string) *finding.Span {
		lo, hi, ok := strings.Cut(text, " ")
		if !ok {
			return nil
		}
		return &finding.Span{Lo: lo, Hi: hi}
	}
	for _, test := range []struct {
		operand, allowed string
		inside, outside  []segment
	}{
		{"0 65536", "0 65535", []segment{{25, 50}}, []segment{{75, 3}}},
		{"-1 50", "0 100", []segment{{25, 25}}, []segment{{22, 3}}},
		{"256 256", "0 255", nil, []segment{{78, 1.5}}},
		{"255 256", "0 255", []segment{{73.5, 1.5}}, []segment{{75, 3}}},
		{"0 9223372036854775808", "0 9223372036854775807", []segment{{25, 50}}, []segment{{75, 3}}},
		{"-inf +inf", "0 255", []segment{{25, 50}}, []segment{{0, 25}, {75, 25}}},
		{"-1 +inf", "0 +inf", []segment{{25, 50}}, []segment{{22, 3}}},
		{"0 255.5", "0 255", []segment{{25, 50}}, []segment{{75, 3}}},
		{"0 0", "", nil, []segment{{48, 4}}},
		{"0 +inf", "", []segment{{52, 48}}, []segment{{48, 4}}},
	} {
		b := newBar(finding.Finding{Check: finding.Divide, Operand: span(test.operand), Allowed: span(test.allowed)})
		if !reflect.DeepEqual(b.Inside, test.inside) || !reflect.DeepEqual(b.Outside, test.outside) {
			t.Errorf("%q against %q: inside %v, outside %v; want %v, %v", test.operand, test.allowed, b.Inside, b.Outside, test.inside, test.outside)
		}
	}
}
