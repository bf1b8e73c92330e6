// Package inner has a validator for another package.
package inner

import "errors"

var ErrRange = errors.New("out of range")

func Check(n int) error {
	if n < 0 || n > 255 {
		return ErrRange
	}
	return nil
}
