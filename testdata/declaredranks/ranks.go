// Package declaredranks shows which ways into a range are reported by default.
package declaredranks

import (
	"encoding/binary"
	"encoding/json"
	"strconv"
	"sync"
)

//bitrange:range Count in [0, +inf]
type Count int64

type Stats struct {
	Calls int //bitrange:range Calls in [0, +inf]
	Width int //bitrange:range Width in [1, 255]
	Bytes int //bitrange:range Bytes in [0, 1<<32-1]
}

//bitrange:range code in [0, 255]
func Exit(code int) {}

func Unlikely(s *Stats, a, b Count, data []byte, pool *sync.Pool) Count {
	s.Calls++
	s.Bytes = len(data)
	pool.Put(s)
	return a + b
}

//bitrange:range ID in [0, 1<<62]
type ID uint64

func Sums(a, b, limit Count, id ID) (Count, Count, Count, ID) {
	total := a
	for total < limit {
		total += b
	}
	return (a + b) / 2, min(a+b, limit), total, id + 1
}

func Plausible(s *Stats, a, b Count, data []byte, n int) Count {
	s.Calls--               // want `\(range, possible\)`
	s.Calls = n             // want `\(range, possible\)`
	s.Width = len(data)     // want `\(range, possible\)`
	s.Width++               // want `\(range, possible\)`
	Exit(n)                 // want `\(range, possible\)`
	Exit(len(data))         // want `\(range, possible\)`
	json.Unmarshal(data, s) // want `\(range, possible\)`
	return a - b            // want `\(range, possible\)`
}

func Likely(s *Stats, text string, data [8]byte) Count {
	n, _ := strconv.Atoi(text)
	Exit(n)                                         // want `\(range, likely\)`
	s.Width = int(binary.BigEndian.Uint16(data[:])) // want `\(range, likely\)`
	m, _ := strconv.ParseInt(text, 10, 64)
	return Count(m) // want `\(range, likely\)`
}

func Certain() *Stats {
	Exit(256)         // want `\(range, certain\)`
	return new(Stats) // want `\(range, certain\)`
}
