// Package cmmfile decodes CMM files as editors save them, and describes places
// and errors in them.
package cmmfile

import (
	"fmt"
	"go/token"
	"io"
	"os"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// MaxSize is the size in bytes of the largest file.
const MaxSize = 16 << 20

// A Span is the text from byte offset Pos up to End.
type Span struct {
	Pos, End int
}

// Extent returns s, so that whatever embeds a Span can tell where it is.
func (s Span) Extent() Span { return s }

// A File is decoded source text.
type File struct {
	Name string
	Text string // valid UTF-8, with "\n" line ends and no byte-order mark

	lines   []int // offset of the start of each line
	guessed []int // offsets of the characters that were not UTF-8 in the file
}

// Read reads and decodes the file at path.
func Read(path string) (*File, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	data, err := io.ReadAll(io.LimitReader(f, MaxSize+1))
	if err != nil {
		return nil, err
	}
	return Decode(path, data)
}

// Decode returns the file with the given name and content.
func Decode(name string, data []byte) (*File, error) {
	if len(data) > MaxSize {
		return nil, fmt.Errorf("%s:1:1: the file is larger than the limit of %d MiB", name, MaxSize>>20)
	}
	f := &File{Name: name, lines: []int{0}}
	problem := f.decode(data)
	if problem != "" {
		return nil, fmt.Errorf("%s: %s", f.Position(len(f.Text)), problem)
	}
	return f, nil
}

// Position returns the line and column of an offset. Columns count bytes.
func (f *File) Position(offset int) token.Position {
	line, _ := slices.BinarySearch(f.lines, offset+1)
	return token.Position{Filename: f.Name, Offset: offset, Line: line, Column: offset - f.lines[line-1] + 1}
}

// Guessed reports whether the character at offset comes from a byte of some
// legacy code page, and so may not be the one that the author saw.
func (f *File) Guessed(offset int) bool {
	_, found := slices.BinarySearch(f.guessed, offset)
	return found
}

// Quote returns the text of s on one line. It leaves out the middle of a long
// text, so that quoting every prefix of a long sum takes linear time.
func (f *File) Quote(s Span) string {
	const longest, kept = 120, 40
	if s.End-s.Pos > longest {
		head := Span{s.Pos, f.runeStart(s.Pos + kept)}
		tail := Span{f.runeStart(s.End - kept), s.End}
		return f.Quote(head) + " ... " + f.Quote(tail)
	}
	return Printable(strings.Join(strings.Fields(withoutComments(f.Text[s.Pos:s.End])), " "))
}

func withoutComments(text string) string {
	for i := 0; i+1 < len(text); i++ {
		switch text[i : i+2] {
		case "//":
			_, rest, _ := strings.Cut(text[i+2:], "\n")
			text = text[:i] + " " + rest
		case "/*":
			_, rest, _ := strings.Cut(text[i+2:], "*/")
			text = text[:i] + " " + rest
		}
	}
	return text
}

// runeStart returns the offset of the character that holds the given byte.
func (f *File) runeStart(offset int) int {
	for offset < len(f.Text) && !utf8.RuneStart(f.Text[offset]) {
		offset--
	}
	return offset
}

// Printable replaces the characters that a terminal would obey.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if r != '\t' && unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			return utf8.RuneError
		}
		return r
	}, text)
}
