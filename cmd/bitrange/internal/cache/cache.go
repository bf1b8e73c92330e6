// Package cache keeps values on disk from run to run, by a hash of all that
// they depend on.
//
// The cache is only an aid: whatever goes wrong with it, a value is simply
// absent. Any number of processes may share it without locks, since a file
// appears all at once and starts with a checksum of its key and its contents.
package cache

import (
	"bytes"
	"crypto/rand"
	"crypto/sha256"
	"encoding/gob"
	"fmt"
	"os"
	"path/filepath"
	"sync/atomic"
	"time"
)

// Variable names the environment variable that moves the cache, or turns it off.
const Variable = "BITRANGE_CACHE"

// A Key names a value.
type Key [sha256.Size]byte

// A Cache is a directory of values. The nil Cache keeps nothing.
type Cache struct {
	dir   string
	grown atomic.Bool
}

// Open returns the cache that the environment asks for, or nil if it is off.
// By default it lies in goCache, the go command's own, which CI tends to keep.
func Open(goCache string) (*Cache, error) {
	switch dir := os.Getenv(Variable); {
	case dir == "off", dir == "" && !filepath.IsAbs(goCache):
		return nil, nil
	case dir == "":
		return &Cache{dir: filepath.Join(goCache, "bitrange")}, nil
	case filepath.IsAbs(dir):
		return &Cache{dir: dir}, nil
	default:
		return nil, fmt.Errorf("%s is %q, but must be an absolute path or \"off\"", Variable, dir)
	}
}

// Dir returns the cache's directory.
func (c *Cache) Dir() string { return c.dir }

func (c *Cache) file(key Key) string { return filepath.Join(c.dir, fmt.Sprintf("%x.entry", key)) }

func checksum(key Key, data []byte) []byte {
	hash := sha256.New()
	hash.Write(key[:])
	hash.Write(data)
	return hash.Sum(nil)
}

// Get decodes the value of key into the variable that into points to, and
// reports whether there is one.
func (c *Cache) Get(key Key, into any) bool {
	if c == nil {
		return false
	}
	file := c.file(key)
	info, err := os.Stat(file)
	if err != nil || !info.Mode().IsRegular() {
		return false
	}
	data, err := os.ReadFile(file)
	if err != nil || len(data) < sha256.Size {
		return false
	}
	sum, data := data[:sha256.Size], data[sha256.Size:]
	if !bytes.Equal(sum, checksum(key, data)) || gob.NewDecoder(bytes.NewReader(data)).Decode(into) != nil {
		return false
	}
	if now := time.Now(); now.Sub(info.ModTime()) > useInterval {
		os.Chtimes(file, now, now)
	}
	return true
}

// Put stores a value that gob can encode, if it can.
func (c *Cache) Put(key Key, value any) {
	var data bytes.Buffer
	if c == nil || gob.NewEncoder(&data).Encode(value) != nil || os.MkdirAll(c.dir, 0o777) != nil {
		return
	}
	temp := c.file(key) + "." + rand.Text()
	if os.WriteFile(temp, append(checksum(key, data.Bytes()), data.Bytes()...), 0o666) != nil || os.Rename(temp, c.file(key)) != nil {
		os.Remove(temp)
	}
	c.grown.Store(true)
}
