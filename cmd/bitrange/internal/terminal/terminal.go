// Package terminal draws text for people: colour, underlined source and progress.
package terminal

import (
	"fmt"
	"io"
	"os"
	"strings"
	"unicode"

	"github.com/bitrange/bitrange/cmd/bitrange/internal/excerpt"
	"github.com/bitrange/bitrange/passes/finding"
)

// Is reports whether w is a terminal.
func Is(w io.Writer) bool {
	file, ok := w.(*os.File)
	if !ok {
		return false
	}
	info, err := file.Stat()
	if err != nil || info.Mode()&os.ModeCharDevice == 0 {
		return false
	}
	null, err := os.Stat(os.DevNull)
	return err != nil || !os.SameFile(info, null)
}

// understandsEscapes reports whether w is a terminal that takes escape sequences.
func understandsEscapes(w io.Writer) bool { return Is(w) && os.Getenv("TERM") != "dumb" }

// A Style is the parameter of an ANSI graphic rendition sequence.
type Style string

// The styles that do not stand for a level.
const (
	Bold  Style = "1"
	Faint Style = "2"
	Note  Style = "36"
)

var levelStyles = map[finding.Level]Style{
	finding.Unreachable: Faint,
	finding.Safe:        "32",
	finding.Deliberate:  "34",
	finding.Possible:    "33",
	finding.Likely:      "1;31",
	finding.Certain:     "1;35",
}

// StyleOf returns the style of a level.
func StyleOf(level finding.Level) Style { return levelStyles[level] }

// A Painter styles text. The zero Painter uses no colour.
type Painter struct {
	Colour bool
}

// PainterFor returns the Painter for w, heeding NO_COLOR.
func PainterFor(w io.Writer) Painter {
	return Painter{Colour: understandsEscapes(w) && os.Getenv("NO_COLOR") == ""}
}

// Paint returns text in a style. The text cannot itself control the terminal.
func (p Painter) Paint(style Style, text string) string {
	text = printable(text)
	if !p.Colour || style == "" || text == "" {
		return text
	}
	return "\x1b[" + string(style) + "m" + text + "\x1b[0m"
}

// SourceLine returns a numbered line of source, with its marked part in a style.
func (p Painter) SourceLine(e excerpt.Line, style Style) string {
	line := p.Paint(Faint, fmt.Sprintf("%5d |", e.Number)) + " " + printable(e.Before) + p.Paint(style, e.Marked) + printable(e.After)
	return strings.TrimRight(line, " ")
}

// Underline returns the line that goes below [Painter.SourceLine] to point at the marked part.
func (p Painter) Underline(e excerpt.Line, style Style) string {
	return p.Below(e.Before) + p.Paint(style, "^"+strings.Repeat("~", max(0, width(e.Marked)-1)))
}

// Below returns the start of a line that goes below a [Painter.SourceLine],
// up to the end of prefix.
func (p Painter) Below(prefix string) string {
	return p.Paint(Faint, "      |") + " " + strings.Repeat(" ", width(prefix))
}

// printable expands tabs, and replaces what would move the cursor or reorder the line.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\ufeff':
			return -1
		case unicode.IsControl(r), unicode.Is(unicode.Bidi_Control, r):
			return unicode.ReplacementChar
		}
		return r
	}, strings.ReplaceAll(text, "\t", "    "))
}

// width returns the number of cells that text takes up.
func width(text string) int {
	cells := 0
	for _, r := range printable(text) {
		switch {
		case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		case unicode.Is(wide, r):
			cells += 2
		default:
			cells++
		}
	}
	return cells
}

// wide holds the main blocks of East Asian characters and emoji.
var wide = &unicode.RangeTable{
	R16: []unicode.Range16{
		{Lo: 0x1100, Hi: 0x115f, Stride: 1},
		{Lo: 0x2e80, Hi: 0xa4cf, Stride: 1},
		{Lo: 0xac00, Hi: 0xd7a3, Stride: 1},
		{Lo: 0xf900, Hi: 0xfaff, Stride: 1},
		{Lo: 0xff01, Hi: 0xff60, Stride: 1},
	},
	R32: []unicode.Range32{
		{Lo: 0x1f300, Hi: 0x1faff, Stride: 1},
		{Lo: 0x20000, Hi: 0x3fffd, Stride: 1},
	},
}
