package cmmfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// maxErrors is the number of errors after which more are of no use to a reader.
const maxErrors = 50

// Errors collects the errors of one file.
type Errors struct {
	File *File

	list    []positioned
	dropped bool
}

type positioned struct {
	offset int
	cause  string
}

// Add records an error at an offset, unless the last one is at the same place.
func (e *Errors) Add(offset int, format string, args ...any) {
	switch n := len(e.list); {
	case n > 0 && e.list[n-1].offset == offset:
	case n == maxErrors:
		e.dropped = true
	default:
		e.list = append(e.list, positioned{offset, fmt.Sprintf(format, args...)})
	}
}

// Full reports whether further errors are dropped.
func (e *Errors) Full() bool { return e.dropped }

// Err returns e, or nil if it is empty.
func (e *Errors) Err() error {
	if len(e.list) == 0 {
		return nil
	}
	return e
}

// Error lists the errors in source order, each with its line and a caret.
func (e *Errors) Error() string {
	byOffset := func(a, b positioned) int { return cmp.Compare(a.offset, b.offset) }
	var lines []string
	for _, p := range slices.SortedStableFunc(slices.Values(e.list), byOffset) {
		before, after := e.File.around(p.offset)
		lines = append(lines,
			fmt.Sprintf("%s: %s", e.File.Position(p.offset), p.cause),
			"\t"+before+after,
			"\t"+strings.Map(blank, before)+"^")
	}
	if e.dropped {
		lines = append(lines, e.File.Name+": too many errors")
	}
	return strings.Join(lines, "\n")
}

func blank(r rune) rune {
	if r == '\t' {
		return r
	}
	return ' '
}

// around returns the parts of a line before and after an offset, cut if they are long.
func (f *File) around(offset int) (before, after string) {
	const reach = 120
	start := offset - f.Position(offset).Column + 1
	before = f.Text[start:offset]
	if len(before) > reach {
		before = "..." + f.Text[f.runeStart(offset-reach):offset]
	}
	after, _, _ = strings.Cut(f.Text[offset:], "\n")
	if len(after) > reach {
		after = f.Text[offset:f.runeStart(offset+reach)] + "..."
	}
	return Printable(before), Printable(after)
}
