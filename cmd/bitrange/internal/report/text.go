package report

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/bitrange/bitrange/cmd/bitrange/internal/terminal"
	"github.com/bitrange/bitrange/passes/finding"
)

// WriteText writes the findings for a person if w is a terminal, and as plain
// "file:line:column: message" lines if not.
func (r *Run) WriteText(w io.Writer) error {
	out := bufio.NewWriter(w)
	if terminal.Is(w) {
		r.writeIllustrated(out, terminal.PainterFor(w))
	} else {
		r.writePlain(out)
	}
	return out.Flush()
}

func (r *Run) writePlain(w io.Writer) {
	for _, f := range r.Findings {
		fmt.Fprintf(w, "%s: %s\n", r.Files.Place(f.Pos), f.Message)
		for _, note := range f.Related {
			fmt.Fprintf(w, "\t%s: %s\n", r.Files.Place(note.Pos), note.Message)
		}
	}
}

func (r *Run) writeIllustrated(w io.Writer, p terminal.Painter) {
	for _, f := range r.Findings {
		style, text := terminal.StyleOf(f.Level), sentence(f)
		fmt.Fprintf(w, "%s %s%s\n", p.Paint(terminal.Bold, r.Files.Place(f.Pos)+":"), p.Paint("", text), p.Paint(style, f.Message[len(text):]))
		if line, ok := r.Files.Excerpt(f.Pos.Line, f.Pos, f.End); ok {
			line = line.Clip()
			fmt.Fprintln(w, p.SourceLine(line, style))
			if f.Pos.Column > 0 {
				fmt.Fprintln(w, p.Underline(line, style))
			}
		}
		for _, note := range f.Related {
			fmt.Fprintf(w, "  %s %s\n", p.Paint(terminal.Note, r.Files.Place(note.Pos)+":"), p.Paint("", note.Message))
			if note.Pos.Filename == f.Pos.Filename && note.Pos.Line == f.Pos.Line {
				continue
			}
			if line, ok := r.Files.Excerpt(note.Pos.Line, note.Pos, note.Pos); ok {
				fmt.Fprintln(w, p.SourceLine(line.Clip(), ""))
			}
		}
		if f.Fix != nil {
			fmt.Fprintf(w, "  %s %s\n", p.Paint(terminal.Note, "fix:"), p.Paint("", f.Fix.Message))
		}
		fmt.Fprintln(w)
	}
	fmt.Fprintln(w, r.closingLine(p))
}

func (r *Run) closingLine(p terminal.Painter) string {
	found := p.Paint(terminal.Bold, "No findings")
	if len(r.Findings) > 0 {
		var perLevel [finding.Certain + 1]int
		for _, f := range r.Findings {
			perLevel[f.Level]++
		}
		var parts []string
		for level := finding.Certain; level > finding.Safe; level-- {
			if n := perLevel[level]; n > 0 {
				parts = append(parts, p.Paint(terminal.StyleOf(level), grouped(n)+" "+level.String()))
			}
		}
		found = p.Paint(terminal.Bold, Count(len(r.Findings), "finding")) + " (" + strings.Join(parts, ", ") + ")"
	}
	proved, total := r.proved()
	parts := []string{found, p.Paint(terminal.StyleOf(finding.Safe), grouped(proved)+" of "+Count(total, "operation")+" proved safe")}
	parts = append(parts, r.remarks()...)
	if len(r.Errors) > 0 {
		parts = append(parts, p.Paint(terminal.StyleOf(finding.Likely), "some code was not analysed"))
	}
	return strings.Join(parts, "; ") + "."
}
