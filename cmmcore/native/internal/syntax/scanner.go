package syntax

import (
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/bitrange/bitrange/cmmcore/native/internal/cmmfile"
)

// A scanner splits a file into tokens.
type scanner struct {
	file     *cmmfile.File
	errs     *cmmfile.Errors
	comments []Comment

	tok       Token
	span      cmmfile.Span // of tok
	firstWord bool         // tok is the first on its line
	lastTok   Token        // the token before tok
	lastEnd   int
}

func (s *scanner) text() string { return s.file.Text[s.span.Pos:s.span.End] }

// next moves to the next token.
func (s *scanner) next() {
	s.lastTok, s.lastEnd = s.tok, s.span.End
	pos := s.skipBlanks(s.span.End)
	s.firstWord = strings.Contains(s.file.Text[s.lastEnd:pos], "\n")
	s.span = cmmfile.Span{Pos: pos, End: pos}
	if pos == len(s.file.Text) || s.errs.Full() {
		s.tok = eof
		return
	}
	s.span.End = s.wordEnd(pos)
	switch word := s.text(); {
	case word == "":
		s.sign()
	case isDigit(rune(word[0])):
		s.tok = number
	case tokens[word] != eof:
		s.tok = tokens[word]
	case isTypeName(word):
		s.tok = typeName
	default:
		s.tok = name
	}
}

// skipBlanks returns the first offset from pos on that is in no space or comment.
func (s *scanner) skipBlanks(pos int) int {
	for {
		rest := strings.TrimLeftFunc(s.file.Text[pos:], isBlank)
		pos = len(s.file.Text) - len(rest)
		var size int
		switch {
		case strings.HasPrefix(rest, "//"):
			line, _, _ := strings.Cut(rest, "\n")
			size = len(line)
		case strings.HasPrefix(rest, "/*"):
			inside, _, closed := strings.Cut(rest[2:], "*/")
			if !closed {
				s.errs.Add(pos, "this comment has no closing */")
				return len(s.file.Text)
			}
			size = len(inside) + len("/**/")
		default:
			return pos
		}
		s.comments = append(s.comments, Comment{cmmfile.Span{Pos: pos, End: pos + size}, s.lastEnd})
		pos += size
	}
}

// wordEnd returns the end of the run of letters and digits at pos.
func (s *scanner) wordEnd(pos int) int {
	for i, r := range s.file.Text[pos:] {
		isLetter := r == '_' || unicode.IsLetter(r) || i > 0 && unicode.IsMark(r)
		if !isLetter && !isDigit(r) || r >= utf8.RuneSelf && s.file.Guessed(pos+i) {
			return pos + i
		}
	}
	return len(s.file.Text)
}

// sign scans the longest operator or punctuation mark.
func (s *scanner) sign() {
	pos := s.span.Pos
	rest := s.file.Text[pos:]
	r, size := utf8.DecodeRuneInString(rest)
	if r >= utf8.RuneSelf && s.file.Guessed(pos) {
		s.errs.Add(pos, "this character is not UTF-8, and outside a comment its code page cannot be guessed; save the file as UTF-8")
		s.tok, s.span.End = illegal, pos+size
		return
	}
	for _, n := range [...]int{min(size+1, len(rest)), size} {
		s.span.End = pos + n
		if tok, ok := tokens[rest[:n]]; ok {
			s.tok = tok
			return
		}
		if tok, ok := mistakes[rest[:n]]; ok {
			s.errs.Add(pos, "%q is not an operator; write %q", rest[:n], tok)
			s.tok = tok
			return
		}
	}
	s.errs.Add(pos, "unexpected character %#U", r)
	s.tok = illegal
}

func isBlank(r rune) bool {
	const zeroWidthSpace, byteOrderMark = '\u200b', '\ufeff'
	return unicode.IsSpace(r) || r == zeroWidthSpace || r == byteOrderMark
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

var plainTypes = map[string]Kind{"boolean": Boolean, "integer": Integer, "nat": Nat}

// sizedType splits a word such as uint_8 or sint16. The kind of any other word is Invalid.
func sizedType(word string) (kind Kind, width string) {
	switch {
	case strings.HasPrefix(word, "sint"):
		kind = Signed
	case strings.HasPrefix(word, "uint"):
		kind = Unsigned
	default:
		return Invalid, ""
	}
	width = strings.TrimPrefix(word[len("sint"):], "_")
	if width == "" || strings.TrimLeftFunc(width, isDigit) != "" {
		return Invalid, ""
	}
	return kind, width
}

func isTypeName(word string) bool {
	kind, _ := sizedType(word)
	return kind != Invalid || plainTypes[word] != Invalid
}

// typeNamed returns the type for a word that satisfies isTypeName.
func typeNamed(word string) (Type, error) {
	kind, width := sizedType(word)
	if kind == Invalid {
		return Type{Kind: plainTypes[word]}, nil
	}
	bits, err := strconv.Atoi(width)
	switch {
	case err != nil || bits > MaxWidth:
		return Type{}, fmt.Errorf("this type is wider than the limit of %d bits", MaxWidth)
	case bits == 0 || bits%8 != 0:
		return Type{}, fmt.Errorf("the width of a type must be a positive multiple of 8, not %d", bits)
	}
	return Type{kind, bits}, nil
}

// ParseNumber returns the value of a decimal, 0x or 0b number with an optional sign.
func ParseNumber(text string) (*big.Int, error) {
	digits, negative := strings.CutPrefix(text, "-")
	if !negative {
		digits = strings.TrimPrefix(digits, "+")
	}
	base := 10
	if len(digits) > 2 {
		switch digits[:2] {
		case "0x", "0X":
			base, digits = 16, digits[2:]
		case "0b", "0B":
			base, digits = 2, digits[2:]
		}
	}
	if len(digits) > MaxDigits {
		return nil, fmt.Errorf("this number is longer than the limit of %d digits", MaxDigits)
	}
	x, ok := new(big.Int).SetString(digits, base)
	if !ok || strings.ContainsAny(digits, "+-") {
		return nil, errors.New("malformed number; write digits as in 255, 0xFF or 0b1010")
	}
	if negative {
		x.Neg(x)
	}
	return x, nil
}
