// Package failure has a function on which the test makes the analyzer panic.
package failure

func Faulty(n int16) int16 { return n + 1 } // want `bitrange failed on Faulty, so nothing in it is proved: no size.*\(internal, possible\)`

func Other(n int) uint8 { return uint8(n) } // want `conversion`
