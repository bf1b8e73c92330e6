// Package listing prints Go source with the ranges and verdicts found in it.
package listing

import (
	"bufio"
	"fmt"
	"go/token"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/bitrange/bitrange/cmd/bitrange/internal/excerpt"
	"github.com/bitrange/bitrange/cmd/bitrange/internal/terminal"
	"github.com/bitrange/bitrange/passes/finding"
)

// A Region is a run of lines of a file, both ends included.
type Region struct {
	File        string
	First, Last int
}

// WholeFiles returns a region for each of the named files.
func WholeFiles(names []string, files *excerpt.Files) []Region {
	var regions []Region
	for _, name := range names {
		regions = append(regions, Region{name, 1, len(files.Lines(name))})
	}
	return regions
}

// A line is the place of annotations.
type line struct {
	file   string
	number int
}

type annotations struct {
	values     []finding.Value
	operations []finding.Finding
}

type printer struct {
	*bufio.Writer
	terminal.Painter
	files   *excerpt.Files
	pending map[line]*annotations
}

// Write prints the regions, with the report's values and operations below their
// lines. Those that //line directives have moved elsewhere come last.
func Write(w io.Writer, report *finding.Report, regions []Region, files *excerpt.Files) error {
	p := printer{bufio.NewWriter(w), terminal.PainterFor(w), files, make(map[line]*annotations)}
	for _, v := range report.Values {
		at := p.at(v.Pos)
		at.values = append(at.values, v)
	}
	for _, op := range report.Operations {
		at := p.at(op.Pos)
		at.operations = append(at.operations, op)
	}

	separator := ""
	heading := func(file string) {
		fmt.Fprintf(p, "%s%s\n", separator, p.Paint(terminal.Bold, files.Name(file)))
		separator = "\n"
	}
	for _, region := range regions {
		heading(region.File)
		for number := region.First; number <= region.Last; number++ {
			p.print(line{region.File, number})
		}
	}
	moved := slices.SortedFunc(maps.Keys(p.pending), func(a, b line) int {
		if a.file != b.file {
			return strings.Compare(a.file, b.file)
		}
		return a.number - b.number
	})
	for i, l := range moved {
		if i == 0 || l.file != moved[i-1].file {
			heading(l.file)
		}
		p.print(l)
	}
	return p.Flush()
}

func (p *printer) at(pos token.Position) *annotations {
	l := line{pos.Filename, pos.Line}
	if p.pending[l] == nil {
		p.pending[l] = new(annotations)
	}
	return p.pending[l]
}

func (p *printer) print(l line) {
	text, _ := p.files.Line(l.file, l.number)
	fmt.Fprintln(p, p.SourceLine(excerpt.Line{Number: l.number, Before: text}, ""))
	found := p.pending[l]
	if found == nil {
		return
	}
	delete(p.pending, l)

	indent := text[:len(text)-len(strings.TrimLeft(text, " \t"))]
	for _, op := range found.operations {
		style := terminal.StyleOf(op.Level)
		quoted, _ := p.files.Excerpt(l.number, op.Pos, op.End)
		message := op.Message
		if quoted.Marked == "" {
			quoted.Before = indent
		} else {
			message = strings.TrimPrefix(message, op.Expr+" ") // the underline says it
		}
		fmt.Fprintln(p, p.Underline(quoted, style), p.Paint(style, message))
		for _, note := range op.Related {
			fmt.Fprintln(p, p.Below(quoted.Before)+p.Paint(terminal.Faint, "  "+p.files.Place(note.Pos)+": "+note.Message))
		}
	}
	for _, row := range found.valueRows() {
		fmt.Fprintln(p, p.Below(indent)+p.Paint(terminal.Note, "» "+row))
	}
}

// valueRows packs the ranges of the values into rows of readable length.
// It leaves out the checked operations, whose verdicts give their ranges.
func (a *annotations) valueRows() []string {
	const rowLength = 80
	var rows []string
	seen := make(map[string]bool)
	for _, v := range a.values {
		if slices.ContainsFunc(a.operations, func(op finding.Finding) bool { return op.Pos == v.Pos && op.Expr == v.Expr }) {
			continue
		}
		text := v.Expr + " in " + v.Range.Text
		if v.Range.Lo == v.Range.Hi {
			text = v.Expr + " = " + v.Range.Text
		}
		switch last := len(rows) - 1; {
		case seen[text]:
		case last >= 0 && len(rows[last])+len(text) < rowLength:
			rows[last] += ";  " + text
		default:
			rows = append(rows, text)
		}
		seen[text] = true
	}
	return rows
}
