// Package excerpt names the files that findings point into, and quotes their lines.
package excerpt

import (
	"cmp"
	"go/token"
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"
)

// Files reads each file once. It is not safe for concurrent use.
type Files struct {
	dir    string
	lines  map[string][]string
	actual map[string]string // where the text of a file is, if not under its name
}

// NewFiles returns Files that are named relative to dir, an absolute path.
func NewFiles(dir string) *Files {
	return &Files{dir: dir, lines: make(map[string][]string)}
}

// Name returns the name to show for a file: relative if it lies below the directory.
func (f *Files) Name(file string) string {
	if rel, err := filepath.Rel(f.dir, file); err == nil && filepath.IsLocal(rel) {
		return rel
	}
	if filepath.IsLocal(file) {
		return filepath.Clean(file)
	}
	return file
}

// Place returns pos as file:line:column, with the file's [Files.Name].
func (f *Files) Place(pos token.Position) string {
	pos.Filename = f.Name(pos.Filename)
	return pos.String()
}

// Set gives the text of a file whose positions do not refer to its bytes on disk.
func (f *Files) Set(file string, text []byte) {
	var lines []string
	for line := range strings.Lines(string(text)) {
		lines = append(lines, strings.TrimRight(line, "\r\n"))
	}
	f.lines[file] = lines
}

// Redirect makes each key of actual have the text of the file that it maps to.
func (f *Files) Redirect(actual map[string]string) { f.actual = actual }

// Lines returns the lines of a file, or none if it cannot be read.
// A //line directive can name any file, or one that never existed.
func (f *Files) Lines(file string) []string {
	if _, ok := f.lines[file]; !ok {
		var text []byte
		actual := cmp.Or(f.actual[file], file)
		if info, err := os.Stat(actual); err == nil && info.Mode().IsRegular() {
			text, _ = os.ReadFile(actual)
		}
		f.Set(file, text)
	}
	return f.lines[file]
}

// Line returns a line of a file, counted from 1, and whether there is one.
func (f *Files) Line(file string, number int) (string, bool) {
	lines := f.Lines(file)
	if number < 1 || number > len(lines) {
		return "", false
	}
	return lines[number-1], true
}

// A Line is a line of source, split around a marked part that may be empty.
type Line struct {
	Number                int
	Before, Marked, After string
}

// Excerpt returns the given line of pos's file, marking what lies from pos up to end.
func (f *Files) Excerpt(number int, pos, end token.Position) (Line, bool) {
	line, ok := f.Line(pos.Filename, number)
	if end.Filename != pos.Filename || end.Line < pos.Line {
		end = pos
	}
	if !ok || pos.Column == 0 || number < pos.Line || number > end.Line {
		return Line{Number: number, Before: line}, ok
	}
	from, to := len(line)-len(strings.TrimLeft(line, " \t")), len(line)
	if number == pos.Line {
		from = min(pos.Column-1, len(line))
	}
	if number == end.Line {
		to = max(from, min(end.Column-1, len(line)))
	}
	return Line{number, line[:from], line[from:to], line[to:]}, true
}

// Clip shortens each part of a very long line, keeping what is near the mark.
func (l Line) Clip() Line {
	const limit = 160 // bytes
	head := func(text string) string {
		if len(text) <= limit {
			return text
		}
		return text[:runeStart(text, limit)] + "…"
	}
	if l.Marked == "" {
		l.Before = head(l.Before)
	} else if len(l.Before) > limit {
		l.Before = "…" + l.Before[runeStart(l.Before, len(l.Before)-limit):]
	}
	l.Marked, l.After = head(l.Marked), head(l.After)
	return l
}

func runeStart(text string, i int) int {
	for i > 0 && !utf8.RuneStart(text[i]) {
		i--
	}
	return i
}
