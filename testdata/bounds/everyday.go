package bounds

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"encoding/hex"
	"io"
	"math/rand"
	"net"
	"regexp"
	"slices"
	"sort"
	"strings"
	"unicode/utf8"
)

func Window(b []byte, off, n int) []byte {
	if off < 0 || n < 0 || off > len(b) || n > len(b)-off {
		return nil
	}
	return b[off : off+n]
}

func WindowThatWraps(b []byte, off, n int) []byte {
	if off < 0 || n < 0 || off+n > len(b) {
		return nil
	}
	return b[off : off+n] // want `may panic`
}

func Records(b []byte) (all [][]byte) {
	for p := 0; len(b)-p >= 2; {
		n := int(binary.BigEndian.Uint16(b[p:]))
		p += 2
		if len(b[p:]) < n {
			break
		}
		all = append(all, b[p:p+n])
		p += n
	}
	return all
}

func RecordsWithoutHeader(b []byte, p uint16, n uint8) []byte {
	if int(p) > len(b) || len(b)-int(p) < int(n) {
		return nil
	}
	return b[int(p)+2 : int(p)+2+int(n)] // want `may panic`
}

func Joined(a, b []byte) []byte {
	out := make([]byte, 4+len(a)+len(b))
	binary.BigEndian.PutUint32(out, 0)
	copy(out[4:], a)
	copy(out[4+len(a):], b)
	copy(out[5+len(a):], b) // want `may panic`
	return out
}

func Hex(src []byte) []byte {
	dst := make([]byte, 2*len(src))
	for i, c := range src {
		dst[2*i] = "0123456789abcdef"[c>>4]
		dst[i*2+1] = "0123456789abcdef"[c&15]
		dst[i*2+2] = 0 // want `may panic`
	}
	return dst
}

func Words(b []byte) []uint32 {
	words := make([]uint32, len(b)/4)
	for i := range words {
		words[i] = binary.LittleEndian.Uint32(b[4*i:])
	}
	return words
}

func WordsRoundedUp(b []byte) []uint32 {
	words := make([]uint32, (len(b)+3)/4)
	for i := range words {
		words[i] = binary.LittleEndian.Uint32(b[4*i:]) // want `Uint32`
	}
	return words
}

func Bitmap(flags []bool) []byte {
	bits, short := make([]byte, (len(flags)+7)/8), make([]byte, len(flags)/8)
	for i := range flags {
		bits[i/8] |= 1 << (i % 8)
		bits[i>>3] |= 1
		short[i/8] = 0 // want `may panic`
	}
	return bits
}

func Pairs(s []string) (n int) {
	if len(s)%2 != 0 {
		return 0
	}
	for i := 0; i < len(s); i += 2 {
		n += len(s[i]) + len(s[i+1])
	}
	return n
}

func OddPairs(s []string) (n int) {
	for i := 0; i < len(s); i += 2 {
		n += len(s[i]) + len(s[i+1]) // want `s\[i\+1\]`
	}
	return n
}

func Search(s []int, x int) int {
	lo, hi := 0, len(s)
	for lo < hi {
		if mid := lo + (hi-lo)/2; s[mid] < x {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo
}

func SearchClosed(s []int, x int) int {
	lo, hi := 0, len(s)-1
	for lo <= hi {
		if mid := int(uint(lo+hi) >> 1); s[mid] < x {
			lo = mid + 1
		} else {
			hi = mid - 1
		}
	}
	return lo
}

func SearchPastTheEnd(s []int, x int) int {
	lo, hi := 0, len(s)
	for lo <= hi {
		if mid := (lo + hi) / 2; s[mid] < x { // want `may panic`
			lo = mid + 1
		} else {
			hi = mid - 1
		}
	}
	return lo
}

func Reverse(s []int) {
	for i, j := 0, len(s)-1; i < j; i, j = i+1, j-1 {
		s[i], s[j] = s[j], s[i]
	}
	for i := range len(s) / 2 {
		s[i], s[len(s)-1-i] = s[len(s)-i-1], s[i]
	}
}

func Median(s []int) int {
	if len(s) == 0 {
		return s[len(s)/2] // want `panic`
	}
	if len(s)%2 == 0 {
		return s[len(s)/2-1] + s[len(s)/2]
	}
	return s[len(s)/2] + s[len(s)*99/100] + s[rand.Intn(len(s))]
}

func Filter(s []int) []int {
	n := 0
	for _, x := range s {
		if x > 0 {
			s[n] = x
			n++
		}
	}
	return s[:n]
}

func Chunks(s []int, size uint8) (all [][]int) {
	for i := 0; i < len(s); i += int(size) {
		all = append(all, s[i:min(i+int(size), len(s))])
	}
	for i := 0; i < len(s); i += 10 {
		end := i + 10
		if end > len(s) {
			end = len(s)
		}
		all = append(all, s[i:end])
	}
	return all
}

func After(s, sep string) (string, string, string) {
	if i := strings.Index(s, sep); i >= 0 {
		return s[:i], s[i+len(sep):], s[i+len(sep)+1:] // want `\+1:\]`
	}
	if i := strings.LastIndex(s, "://"); i != -1 {
		return s[:i], s[i+3:], s[i+4:] // want `i\+4`
	}
	return s[strings.LastIndexByte(s, '/')+1:], "", ""
}

func Between(s string) string {
	start := strings.IndexByte(s, '(')
	if start < 0 {
		return ""
	}
	n := strings.IndexByte(s[start+1:], ')')
	if n < 0 {
		return ""
	}
	return s[start+1 : start+1+n]
}

func Affixes(s, prefix string) string {
	if strings.HasPrefix(s, prefix) {
		return s[len(prefix):]
	}
	if strings.HasSuffix(s, prefix) {
		return s[:len(s)-len(prefix)]
	}
	if s == "--" {
		return s[2:]
	}
	if s == prefix {
		return s[len(prefix):]
	}
	return s[len(prefix):] // want `may panic`
}

func Fields(s string) (string, string, string) {
	parts := strings.SplitN(s, "=", 2)
	return strings.Split(s, ",")[0], parts[0], parts[1] // want `parts\[1\]`
}

func Decode(s string) (n int) {
	for i := 0; i < len(s); {
		_, size := utf8.DecodeRuneInString(s[i:])
		n += len(s[i : i+size])
		i += size
	}
	return n
}

func Varint(b []byte) []byte {
	if _, n := binary.Uvarint(b); n > 0 {
		return b[n:]
	}
	var buf [binary.MaxVarintLen64]byte
	return buf[:binary.PutUvarint(buf[:], uint64(len(b)))]
}

func Fill(r io.Reader, b []byte) []byte {
	n := 0
	for n < len(b) {
		m, err := r.Read(b[n:])
		if n += m; err != nil {
			break
		}
	}
	return b[:n]
}

func Regrow(b []byte, n uint16) []byte {
	if cap(b) < int(n) {
		b = make([]byte, n)
	}
	return b[:n]
}

func Spare(b []byte, n uint16) []byte {
	if cap(b)-len(b) >= int(n) {
		return b[:len(b)+int(n)]
	}
	return b[:len(b)+int(n)] // want `panic`
}

func Appended(s []int, x int) (int, []int) {
	n := len(s)
	s = append(s, x)
	return s[len(s)-1] + s[n], s[:n]
}

func Stack(s []int) (sum int) {
	for len(s) > 0 {
		sum += s[len(s)-1]
		s = s[:len(s)-1]
	}
	return sum
}

func Equal(a, b []byte) bool {
	if len(a) != len(b) {
		return false
	}
	for i := range a {
		if a[i] != b[i] {
			return false
		}
	}
	return true
}

func Ring(s []int, i uint) int {
	if len(s) == 0 {
		return 0
	}
	return s[i%uint(len(s))] + s[i&uint(len(s)-1)]
}

func Grid(width, height uint8) []int {
	w, h := int(width), int(height)
	cells := make([]int, w*h)
	for y := range h {
		for x := range w {
			cells[y*w+x] = 1
			cells[y*h+x] = 1 // want `may panic`
		}
	}
	return cells
}

func Sorted(s []int, x int) int {
	if i := sort.SearchInts(s, x); i < len(s) {
		return s[i]
	}
	if i := slices.Index(s, x); i >= 0 {
		return s[i]
	}
	return 0
}

func Address(ip net.IP) byte {
	if v4 := ip.To4(); v4 != nil {
		return v4[3]
	}
	return ip.To4()[3] // want `may panic`
}

func Lengths(b []byte, s string) (byte, byte, byte) {
	text := hex.EncodeToString(b)
	if len(b) < 4 || !bytes.Equal(b, []byte(s)) {
		return 0, 0, 0
	}
	return text[7], s[3], text[8] // want `text\[8\]`
}

func Padded(s string, width uint8) string {
	if len(s) >= int(width) {
		return s[:width]
	}
	return (s + strings.Repeat(" ", int(width)-len(s)))[:width]
}

func Buffers(src []byte, n int) {
	_ = make([]byte, base64.StdEncoding.EncodedLen(len(src)))
	_ = make([]byte, base64.StdEncoding.EncodedLen(max(n, 0))) // want `may be negative or too large`
	_ = src[:hex.DecodedLen(len(src))]
	_ = src[:hex.EncodedLen(len(src))] // want `may panic`
}

func Matched(re *regexp.Regexp, s string) (string, string, int) {
	m, at := re.FindStringSubmatch(s), re.FindStringIndex(s)
	if m == nil || at == nil {
		return "", "", 0
	}
	return m[0], m[1], at[1] // want `m\[1\]`
}
