// Package decode reads settings into a local variable, and validates them or fails to.
package decode

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
)

type Config struct {
	//bitrange:range Size in [512, 1<<24]
	Size int
	//bitrange:range Retries in [0, 10]
	Retries int
	Path    string

	hits int //bitrange:range hits in [0, +inf]
}

var (
	errSize    = errors.New("bad size")
	ErrRetries = errors.New("bad retries")
)

func (c *Config) Pages(n int) int { return n / c.Size }

func Inline(data []byte) (*Config, error) {
	var c Config
	if err := json.Unmarshal(data, &c); err != nil {
		return nil, err
	}
	if c.Size < 512 || c.Size&(c.Size-1) != 0 {
		return nil, fmt.Errorf("bad size %d", c.Size)
	}
	os.Stat(c.Path)
	if c.Size > 1<<24 || uint(c.Retries) > 10 { // want `uint\(c.Retries\)`
		return nil, errSize
	}
	println(1/c.Size, uint32(c.Size))
	return &c, nil
}

func Unchecked(data []byte) *Config {
	c := new(Config)
	json.Unmarshal(data, c) // want `json.Unmarshal\(data, c\) may break .* Config.Size .* and Config.Retries has a range too`
	return c
}

func UsedAtOnce(data []byte) int {
	var c Config
	json.Unmarshal(data, &c) // want `after decoding`
	return 1 / c.Size
}

func OneEnd(r io.Reader) (Config, error) {
	c := Config{Size: 4096}
	if err := json.NewDecoder(r).Decode(&c); err != nil { // want `check that it is at most 16777216`
		return Config{}, err
	}
	if c.Size < 512 || c.Retries < 0 || c.Retries > 10 {
		return Config{}, errSize
	}
	return c, nil
}

func UsedTooSoon(data []byte) *Config {
	var c Config
	json.Unmarshal(data, &c) // want `Config.Size`
	c.Pages(1)
	if c.Validate() != nil {
		return nil
	}
	return &c
}

func DecodedAgain(a, b []byte) *Config {
	var c Config
	if json.Unmarshal(a, &c) != nil || c.Validate() != nil {
		return nil
	}
	json.Unmarshal(b, &c) // want `after decoding`
	return &c
}

func (c *Config) Validate() error {
	if _, err := os.Stat(c.Path); err != nil {
		return err
	}
	if c.Size < 512 || c.Size > 1<<24 {
		return fmt.Errorf("size %d is out of range", c.Size)
	}
	return c.checkRetries()
}

func (c *Config) checkRetries() error {
	if c.Retries < 0 || c.Retries > 10 {
		return ErrRetries
	}
	return nil
}

func (c Config) Valid() bool {
	return 512 <= c.Size && c.Size <= 1<<24 && 0 <= c.Retries && c.Retries <= 10
}

func (c *Config) sloppy() error {
	if c.Size < 0 || c.Size > 1<<24 {
		return errSize
	}
	return c.checkRetries()
}

func (c *Config) setDefaults() {
	if c.Size == 0 {
		c.Size = 4096
	}
}

func (c *Config) must() {
	if !c.Valid() {
		panic("bad settings")
	}
}

func Method(data []byte) (*Config, error) {
	c := &Config{}
	if err := json.Unmarshal(data, c); err != nil {
		return nil, err
	}
	c.setDefaults()
	if err := c.Validate(); err != nil {
		return nil, err
	}
	c.Pages(1)
	return c, nil
}

func ByValue(data []byte) (Config, bool) {
	var c Config
	if json.Unmarshal(data, &c) != nil || !c.Valid() {
		return Config{}, false
	}
	return c, true
}

func Must(data []byte) *Config {
	var c Config
	json.Unmarshal(data, &c)
	c.must()
	return &c
}

func Sloppy(data []byte) *Config {
	var c Config
	if json.Unmarshal(data, &c) != nil || c.sloppy() != nil { // want `the value is in \[0, 16777216\]`
		return nil
	}
	return &c
}

func Ignored(data []byte) *Config {
	var c Config
	json.Unmarshal(data, &c) // want `after decoding`
	c.Validate()
	return &c
}

func Defaults() *Config {
	var c Config
	c.setDefaults()
	return &c
}

func Rejected() error { return (&Config{Size: 1}).Validate() }

// A validator's branches are live, whatever the declarations say.
func (c *Config) Describe() error {
	if c.Retries > 10 {
		return fmt.Errorf("%d", uint8(c.hits)) // want `uint8\(c.hits\)`
	}
	return nil
}

// A defensive test takes nothing away from the rest of a function.
func (c *Config) Defensive() uint32 {
	if c.Size <= 0 {
		panic("no size")
	}
	return uint32(c.Size)
}

func decode(data []byte, into any) error { return json.Unmarshal(data, into) }

func Wrapped(data []byte, unmarshal func([]byte, any) error) (a, b, c *Config) {
	a, b, c = new(Config), new(Config), new(Config)
	if decode(data, a) != nil || a.Validate() != nil {
		return nil, nil, nil
	}
	decode(data, b)    // want `after decoding`
	unmarshal(data, c) // want `after decoding`
	return a, b, c
}

func Shared(data []byte, c *Config) error {
	if err := json.Unmarshal(data, c); err != nil { // want `any value in memory that is shared`
		return err
	}
	return c.Validate()
}

var current *Config

func SharedFirst(data []byte) {
	c := &Config{Size: 512}
	current = c
	if json.Unmarshal(data, c) != nil || c.Validate() != nil { // want `any value in memory that is shared`
		panic("bad settings")
	}
}

func List(data []byte) (list []Config) {
	json.Unmarshal(data, &list) // want `Config.Size`
	return list
}

func Stream(d *json.Decoder) (list []Config) {
	for d.More() {
		var c Config
		if d.Decode(&c) == nil && c.Valid() {
			list = append(list, c)
		}
	}
	return list
}

func Retry(d *json.Decoder) *Config {
	var c Config
	for !c.Valid() {
		d.Decode(&c)
	}
	return &c
}

func Encode(c *Config, w io.Writer) {
	json.NewEncoder(w).Encode(c)
	fmt.Fprintln(w, c)
}

func Field(text string) (a, b *Config) {
	a, b = &Config{Size: 512}, &Config{Size: 512}
	fmt.Sscan(text, &a.hits)
	fmt.Sscan(text, &b.hits) // want `Config.hits`
	if a.hits < 0 {
		return nil, nil
	}
	return a, b
}

func ByHand(text string) *Config {
	c := new(Config)
	c.Size, _ = strconv.Atoi(text)
	c.Retries = len(text) // want `Config.Retries`
	if c.Size < 512 || c.Size > 1<<24 {
		return nil
	}
	return c
}

type rawConfig struct {
	Size, Retries int
	Path          string
	hits          int
}

func Converted(data []byte) (a, b Config) {
	var raw rawConfig
	json.Unmarshal(data, &raw)
	if raw.Size < 512 || raw.Size > 1<<24 || raw.Retries < 0 || raw.Retries > 10 {
		panic("bad settings")
	}
	b = Config(raw) // want `Config\(raw\) may break .* Config.hits`
	raw.hits = 0
	return Config(raw), b
}

//bitrange:range Kind in [Plain, Sealed]
type Kind uint8

const (
	Plain Kind = iota + 1
	Sealed
)

func (k Kind) Known() bool {
	switch k {
	case Plain, Sealed:
		return true
	}
	return false
}

func (k Kind) String() string {
	switch k {
	case Plain:
		return "plain"
	case Sealed:
		return "sealed"
	}
	return "kind " + strconv.Itoa(int(k))
}

func ParseKind(b byte) (Kind, error) {
	k := Kind(b)
	if !k.Known() {
		return 0, fmt.Errorf("unknown %v", k)
	}
	return k, nil
}

//bitrange:range Mode in [0, 1]
type Mode uint8

func (m Mode) String() string { return [...]string{"read", "write"}[m] }

func ParseMode(b byte) (Mode, error) {
	m := Mode(b) // want `Mode\(b\) may break`
	if m > 1 {
		return 0, fmt.Errorf("unknown %v", m) // String would panic
	}
	return m, nil
}

type Header struct {
	Kind Kind
	Len  uint16
}

func ReadHeader(r io.Reader) (h, g Header, err error) {
	binary.Read(r, binary.BigEndian, &h)
	binary.Read(r, binary.BigEndian, &g) // want `Kind is declared`
	if !h.Kind.Known() {
		return Header{}, Header{}, errSize
	}
	return h, g, nil
}

//bitrange:range Color in [0, 2]
type Color int

func (c *Color) UnmarshalText(text []byte) error {
	*c = Color(len(text) % 3)
	return nil
}

type Theme struct {
	Colors []Color
	Mode   Mode `json:"-"`
}

func OwnMethod(data []byte, t *Theme, r io.Reader) {
	json.Unmarshal(data, t)
	binary.Read(r, binary.BigEndian, t) // want `Color is declared .* Mode has a range too`
}

type Scale struct {
	By int //bitrange:range By in [1, 9]
}

func (s *Scale) UnmarshalJSON(data []byte) error {
	s.By = 1 + len(data)/s.By%9
	return nil
}

func MethodReadsZero(data []byte) {
	var s Scale // want `starts as zero`
	json.Unmarshal(data, &s)
	t := Scale{1}
	json.Unmarshal(data, &t)
}

//bitrange:range Flag in [0, 1]
type Flag uint8

func (f *Flag) UnmarshalJSON(data []byte) error {
	*f = Flag(len(data) & 1)
	return nil
}

func MethodBypassed(data []byte, one *Flag, keys *map[Flag]bool, bytes *[]Flag) {
	json.Unmarshal(data, one)
	json.Unmarshal(data, keys)  // want `Flag is declared`
	json.Unmarshal(data, bytes) // want `Flag is declared`
}

type message interface{ Pages(int) int }

func BehindInterface(data []byte, m message, r io.Reader) {
	json.Unmarshal(data, m) // want `Config.Size`
	json.Unmarshal(data, r)
}

var (
	LastError error
	errSwap   = errors.New("replaced")
)

func Forget() { errSwap = nil }

func MayBeNil(n int) (Config, error) {
	if n == 0 {
		return Config{}, LastError // want `what it leaves out`
	}
	return Config{}, errSwap // want `what it leaves out`
}

func both(a, b *Config) bool { return a.Valid() && b.Pages(1) > 0 }

func Twice(data []byte) {
	var c, d Config
	json.Unmarshal(data, &c) // want `after decoding`
	both(&c, &c)
	json.Unmarshal(data, &d)
	both(&d, &Config{Size: 512})
}

// New validates its parameter before it keeps it.
func New(c Config) (*Config, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	return &c, nil
}

func Constructed(data []byte) (*Config, error) {
	var c Config
	if err := json.Unmarshal(data, &c); err != nil {
		return nil, err
	}
	return New(c)
}

var kinds []Kind

func Record(k Kind) bool {
	if k < Plain {
		return false
	}
	if k > Sealed {
		kinds = append(kinds, k) // want `a caller may pass a value that is yet to be validated`
		return false
	}
	kinds = append(kinds, k)
	return true
}
