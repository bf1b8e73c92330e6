package decode

import (
	"encoding/json"
	"fmt"
	"log/slog"
)

// A value that has failed its test may be printed, but not kept or looked at.
type (
	Code   uint8 //bitrange:range Code in [0, 9]
	Errno  uint8 //bitrange:range Errno in [0, 9]
	Opened uint8 //bitrange:range Opened in [0, 9]
	Unset  uint8 //bitrange:range Unset in [0, 9]
)

func (Errno) Error() string  { return "errno" }
func (u Unset) IsZero() bool { return 10/(10-int(u)) == 1 }

func Open(x any) Opened { return x.(Opened) }

func Printed(b byte, logf func(string, ...any)) (error, slog.Attr) {
	if c := Code(b); c > 9 {
		logf("%v", c)
		slog.Info("bad", "code", c)
		json.Marshal(c)
		return fmt.Errorf("%v", c), slog.Attr{}
	}
	return nil, slog.Attr{}
}

func Kept(a, b, c, d byte, logf func(string, ...any)) (err error, attr slog.Attr) {
	if e := Errno(a); e > 9 { // want `Errno is declared`
		err = fmt.Errorf("%w", e)
	}
	if o := Opened(b); o > 9 { // want `Opened is declared`
		logf("%v", o)
	}
	if code := Code(c); code > 9 { // want `Code is declared`
		attr = slog.Any("code", code)
	}
	if u := Unset(d); u > 9 { // want `Unset is declared`
		json.Marshal(u)
	}
	return err, attr
}
