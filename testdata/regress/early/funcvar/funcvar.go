// Package funcvar reaches later variables through function values, which the compiler puts in place early.
package funcvar

import "fmt"

type pool struct{}

func (pool) String() string { return fmt.Sprint(lastWorker(), hooks.last(), table[0]()) }

var Banner = fmt.Sprint(pool{})

var lastWorker = func() uint8 { return uint8(workers - 1) } // want `conversion`

var hooks = struct{ last func() uint8 }{lastLane}

func lastLane() uint8 { return uint8(lanes - 1) } // want `conversion`

var table = []func() uint8{func() uint8 { return lastRow() }}

func lastRow() uint8 { return uint8(rows - 1) } // want `conversion`

// Nothing leads from a method to this function.
func LastColumn() uint8 { return uint8(columns - 1) }

func some() int { return min(len(Banner), 7) + 1 }

var workers, lanes, rows, columns = some(), some(), some(), some()
