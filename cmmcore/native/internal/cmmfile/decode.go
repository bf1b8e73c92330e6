package cmmfile

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// An encoding reads the first character of data and returns it with its size
// in bytes, which is 0 if data ends in the middle of it.
type encoding func(data []byte) (r rune, size int)

// marks lists the byte-order marks. UTF-32's starts like UTF-16's, so it comes first.
var marks = []struct {
	prefix string
	next   encoding
}{
	{"\xef\xbb\xbf", utf8.DecodeRune},
	{"\xff\xfe\x00\x00", utf32In(binary.LittleEndian)},
	{"\x00\x00\xfe\xff", utf32In(binary.BigEndian)},
	{"\xff\xfe", utf16In(binary.LittleEndian)},
	{"\xfe\xff", utf16In(binary.BigEndian)},
}

// detect returns the encoding of data, and data without its byte-order mark.
func detect(data []byte) (encoding, []byte) {
	for _, mark := range marks {
		if rest, ok := bytes.CutPrefix(data, []byte(mark.prefix)); ok {
			return mark.next, rest
		}
	}
	// A program starts with an ASCII character, which in UTF-16 has one zero byte.
	if len(data) >= 2 && len(data)%2 == 0 {
		switch {
		case data[0] != 0 && data[1] == 0:
			return utf16In(binary.LittleEndian), data
		case data[0] == 0 && data[1] != 0:
			return utf16In(binary.BigEndian), data
		}
	}
	return utf8.DecodeRune, data
}

func utf16In(order binary.ByteOrder) encoding {
	return func(data []byte) (rune, int) {
		if len(data) < 2 {
			return 0, 0
		}
		r := rune(order.Uint16(data))
		if utf16.IsSurrogate(r) && len(data) >= 4 {
			if pair := utf16.DecodeRune(r, rune(order.Uint16(data[2:]))); pair != utf8.RuneError {
				return pair, 4
			}
		}
		return r, 2
	}
}

func utf32In(order binary.ByteOrder) encoding {
	return func(data []byte) (rune, int) {
		if len(data) < 4 {
			return 0, 0
		}
		return rune(min(order.Uint32(data), utf8.MaxRune+1)), 4
	}
}

// windows1252 holds the characters 0x80 to 0x9F, where it differs from Latin-1.
var windows1252 = []rune("€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ")

// decode sets the file's text. If data is not text, it stops there and says why.
func (f *File) decode(data []byte) (problem string) {
	var text strings.Builder
	defer func() { f.Text = text.String() }()
	text.Grow(len(data))

	next, data := detect(data)
	var previous rune
	for len(data) > 0 {
		r, size := next(data)
		switch {
		case size == 0:
			return "the file ends in the middle of a character; it may have been cut short"
		case r == 0:
			return "the file holds a NUL character, so it is not text in UTF-8 or UTF-16"
		case r == '\x1a' && size == len(data): // DOS's end-of-file mark
		case r == '\n' && previous == '\r':
		case r == '\n' || r == '\r':
			text.WriteByte('\n')
			f.lines = append(f.lines, text.Len())
		case r == utf8.RuneError && size == 1:
			// The guess only affects how comments are shown: the scanner refuses it elsewhere.
			f.guessed = append(f.guessed, text.Len())
			if b := data[0]; 0x80 <= b && b < 0xA0 {
				text.WriteRune(windows1252[b-0x80])
			} else {
				text.WriteRune(rune(b))
			}
		default:
			text.WriteRune(r)
		}
		previous, data = r, data[size:]
	}
	return ""
}
