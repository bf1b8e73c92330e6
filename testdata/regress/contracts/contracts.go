// Package contracts has methods that look like those of the standard interfaces.
package contracts

import (
	"image/color"
	"io"
	"net"
	"os"
)

type journal interface {
	Write(record []byte) (number int, err error)
	ReadAt(key []byte, version int64) (age int, err error)
	RGBA() (r, g, b, a uint32)
}

func Own(j journal, record [8]byte) (uint8, uint8, uint16) {
	number, _ := j.Write(record[:])
	age, _ := j.ReadAt(record[:], 0)
	r, _, _, _ := j.RGBA()
	return uint8(number), // want `conversion`
		uint8(age), // want `conversion`
		uint16(r) // want `conversion`
}

func Constraint[T interface{ Read([]byte) (int, error) }](source T, key [8]byte) uint8 {
	n, _ := source.Read(key[:])
	return uint8(n) // want `conversion`
}

type embedding interface {
	io.Writer
	Sync() error
}

func Standard(e embedding, conn net.Conn, file *os.File, c color.Color, record [8]byte) (uint8, uint8, uint8, uint16) {
	written, _ := e.Write(record[:])
	received, _ := conn.Read(record[:])
	read, _ := file.ReadAt(record[:], 0)
	r, _, _, _ := c.RGBA()
	return uint8(written), uint8(received), uint8(read), uint16(r)
}
