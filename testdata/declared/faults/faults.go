// Package faults has directives that declare nothing, beside some that do.
package faults

import "time"

const big = 1 << 40

var variable = 3

type T struct {
	A int //bitrange:range A [0, 1] // want `declares nothing: write it as ..bitrange:range NAME in \[LOW, HIGH\] \(range, certain\)`
	B int //bitrange:range B in [0] // want `write it as`
	C int //bitrange:range C in [0, 1) // want `write it as`
	D int //bitrange:range // want `write it as`
	E int //bitrange:ranges E in [0, 1] // want `write it as`
	F int // bitrange:range F in [0, 1] // want `with no space`
	G int //bitrange:range H in [0, 1] // want `nothing named H is declared here`

	I int     //bitrange:range I in [5, 1] // want `\[5, 1\] is empty, since it runs from 5 to 1`
	J int     //bitrange:range J in [+inf, +inf] // want `is empty`
	K uint8   //bitrange:range K in [0, 256] // want `\[0, 256\] is wider than uint8, which holds \[0, 255\]`
	L uint    //bitrange:range L in [-1, +inf] // want `wider than uint`
	M int32   //bitrange:range M in [0, big] // want `wider than int32`
	N string  //bitrange:range len(N) in [-1, 3] // want `wider than a length`
	O Kind    //bitrange:range O in [0, 4] // want `wider than Kind, which holds \[0, 3\]`
	P int     //bitrange:range P in [0, variable] // want `variable is not a constant`
	Q int     //bitrange:range Q in [0, missing] // want `undefined: missing`
	R int     //bitrange:range R in [0, math.MaxInt8] // want `undefined: math; this file does not import it`
	S int     //bitrange:range S in [0, inf] // want `write -inf or \+inf`
	U int     //bitrange:range U in [0, 1.5] // want `1.5 is not an integer`
	V string  //bitrange:range V in [0, 1] // want `for its length write len\(V\)`
	W float64 //bitrange:range W in [0, 1] // want `W has type float64, which is not an integer`

	X map[int]int //bitrange:range len(X) in [0, 1] // want `neither a string nor a slice`

	//bitrange:range Y in [0, 1]
	Y int //bitrange:range Y in [0, 2] // want `Y has a range already`

	Z int //bitrange:range Z in [0, len([1]func(){func(){}})] // want `a function literal`
}

//bitrange:range Kind in [0, 3]
type Kind int

//bitrange:range Alias in [0, 3] // want `Alias is an alias`
type Alias = int

//bitrange:range m in [0, 1] // want `F has no parameter or result named m`
//bitrange:range return in [0, 1] // want `F has 2 results`
func F(n int) (int, error) {
	//bitrange:range local in [0, 1] // want `local is not a package variable`
	var local int
	//bitrange:range n in [0, 1] // want `neither in the doc comment nor at the end of the line`
	return local, nil
}

//bitrange:range return in [0, 1] // want `G has no result`
func G() {}

//bitrange:range n in [0, 1] // want `neither in the doc comment`

func Detached(n int) uint8 { return uint8(n) } // want `conversion`

// Good has directives wherever they may stand. Prose may speak of //bitrange:range n in [0, 1], or show it:
//
//	//bitrange:range n in [0, 1]
//
//bitrange:range Above in [0, 1e2]
type Good struct {
	Above int
	Wait  time.Duration //bitrange:range Wait in [0, 200 * time.Nanosecond] -- a reason
	A, B  int           // a pair //bitrange:range A in [0, min(9, 99)] //bitrange:range B in [0, 'z']
	Kind                //bitrange:range Kind in [0, 2]
	Bytes uint8         //bitrange:range Bytes in [-inf, 127]
}

func (g *Good) Read() []uint8 {
	return []uint8{uint8(g.Above), uint8(g.Wait), uint8(g.A), uint8(g.B), uint8(9 / (3 - int(g.Kind))), uint8(int8(g.Bytes))}
}

func Lines(
	a int, //bitrange:range a in [0, 9]
	//bitrange:range b in [0, 9]
	b int,
	c int,
) (uint8, uint8, uint8) { //bitrange:range c in [0, 9]
	return uint8(a), uint8(b), uint8(c)
}
