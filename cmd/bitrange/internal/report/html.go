package report

import (
	"bufio"
	"cmp"
	_ "embed"
	"html/template"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/bitrange/bitrange/cmd/bitrange/internal/excerpt"
	"github.com/bitrange/bitrange/passes/finding"
)

var (
	//go:embed page.html
	pageTemplate string
	//go:embed page.css
	pageStyle string
	//go:embed page.js
	pageScript string
)

// An excerpt shows this many lines around an operation, and at most this many of it.
const (
	linesBefore    = 2
	linesAfter     = 1
	operationLines = 6
)

type page struct {
	Style  template.CSS
	Script template.JS

	Version, Headline, Proved, Remarks string
	Unlikely                           string // how many of the possible verdicts are, if any
	Errors                             []string
	Totals                             []total
	Checks, Levels, Packages, Rankings []choice
	Findings                           []card
}

// A total is the number of operations with one verdict.
type total struct {
	Level, Text string
	Count       int
}

// A choice is an option of a filter.
type choice struct {
	Name  string
	Count int
}

// A card shows one finding.
type card struct {
	Place, Function, Package, Check, Level, Message, Fix string

	Ranking  string // "plausible" or "unlikely"
	Example  *finding.Example
	Includes []cardNote
	Lines    []excerpt.Line
	Notes    []cardNote
	Bar      *bar
}

type cardNote struct {
	Place, Message, Code string
}

// WriteHTML writes the findings as one page that needs no other file.
func (r *Run) WriteHTML(w io.Writer) error {
	tmpl, err := template.New("page").Parse(pageTemplate)
	if err != nil {
		return err
	}
	proved, all := r.proved()
	p := page{
		Style:    template.CSS(pageStyle),
		Script:   template.JS(pageScript),
		Version:  r.Version,
		Headline: Count(len(r.Findings), "finding"),
		Proved:   grouped(proved) + " of " + Count(all, "operation") + " proved safe",
		Remarks:  strings.Join(r.remarks(), "; "),
		Errors:   r.Errors,
		Findings: convert(r.Findings, r.card),
	}
	if n := r.Summary.Unlikely; n > 0 {
		p.Unlikely = grouped(n)
	}
	p.Checks = choices(p.Findings, func(c card) string { return c.Check })
	p.Packages = choices(p.Findings, func(c card) string { return c.Package })
	if slices.ContainsFunc(r.Findings, func(f finding.Finding) bool { return f.Unlikely != "" }) {
		p.Rankings = choices(p.Findings, func(c card) string { return c.Ranking })
	}
	levels := choices(p.Findings, func(c card) string { return c.Level })
	for level := finding.Certain; level >= finding.Unreachable; level-- {
		n := r.Summary.Levels[level]
		p.Totals = append(p.Totals, total{level.String(), grouped(n), n})
		if i := slices.IndexFunc(levels, func(c choice) bool { return c.Name == level.String() }); i >= 0 {
			p.Levels = append(p.Levels, levels[i])
		}
	}
	out := bufio.NewWriter(w)
	if err := tmpl.Execute(out, p); err != nil {
		return err
	}
	return out.Flush()
}

// choices returns the values that a field has among cards, sorted.
func choices(cards []card, field func(card) string) []choice {
	counts := make(map[string]int)
	for _, c := range cards {
		counts[field(c)]++
	}
	return convert(slices.Sorted(maps.Keys(counts)), func(name string) choice { return choice{name, counts[name]} })
}

func (r *Run) card(f finding.Finding) card {
	c := card{
		Place:    r.Files.Place(f.Pos),
		Function: f.Function,
		Package:  cmp.Or(f.Package, r.Files.Name(f.Pos.Filename)),
		Check:    string(f.Check),
		Level:    f.Level.String(),
		Message:  sentence(f),
		Ranking:  "plausible",
		Example:  f.Example,
		Bar:      newBar(f),
	}
	if f.Unlikely != "" {
		c.Ranking = "unlikely"
	}
	for _, part := range f.Includes {
		c.Includes = append(c.Includes, cardNote{Place: r.Files.Place(part.Pos), Code: part.Expr})
	}
	last := min(max(f.End.Line, f.Pos.Line), f.Pos.Line+operationLines-1)
	for number := f.Pos.Line - linesBefore; number <= last+linesAfter; number++ {
		if line, ok := r.Files.Excerpt(number, f.Pos, f.End); ok {
			c.Lines = append(c.Lines, line.Clip())
		}
	}
	for _, note := range f.Related {
		line, _ := r.Files.Excerpt(note.Pos.Line, note.Pos, note.Pos)
		line = line.Clip()
		c.Notes = append(c.Notes, cardNote{r.Files.Place(note.Pos), note.Message, strings.TrimSpace(line.Before + line.After)})
	}
	if f.Fix != nil {
		c.Fix = f.Fix.Message
	}
	return c
}
