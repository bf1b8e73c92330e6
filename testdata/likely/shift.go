package likely

import (
	"io"
	"net"
	"strings"
	"time"
)

func Runaway(next func() bool) (set uint64) {
	for i := 0; next(); i++ {
		set |= 1 << i // want `likely`
	}
	for i, shift := 0, uint(0); i < 9 && next(); i, shift = i+1, shift+7 {
		set |= 1 << shift
	}
	return set
}

func Varint(b []byte) (n uint64) {
	var shift uint
	for _, c := range b {
		n |= uint64(c&0x7f) << shift // want `shift, likely`
		shift += 7
	}
	return n
}

func ShortVarint(b []byte) (n uint64) {
	var shift uint
	for _, c := range b[:9] {
		n |= uint64(c&0x7f) << shift
		shift += 7
	}
	return n
}

type Backoff struct{ attempts, limited uint }

func (b *Backoff) Next() (uint, uint) {
	if b.attempts++; b.limited < uint(len(time.Now().String())) {
		b.limited++
	}
	return 1 << b.attempts, 1 << b.limited // want `1 << b.attempts.*likely`
}

func Exponent(r io.ByteReader, given byte) (uint32, uint32) {
	read, _ := r.ReadByte()
	return 1 << read, 1 << given // want `1 << read.*likely`
}

func Symbol(c byte) uint64 { return 1 << strings.IndexByte("abc", c) } // want `likely`

func Hosts(mask net.IPMask) uint64 {
	ones, bits := mask.Size()
	return 1 << (bits - ones) // want `likely`
}

func Wait(base time.Duration, retry uint) { time.Sleep(base << retry) } // want `shift, likely`

func HasBit(set int64, bit uint) bool { return set&(1<<bit) != 0 }

func InSet(text string) (bool, uint64) {
	return 0xff00&(uint64(1)<<text[0]) != 0, uint64(1) << text[1] // want `text\[1\].*likely`
}
