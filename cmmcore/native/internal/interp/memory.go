package interp

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/bitrange/bitrange/cmmcore/native/internal/syntax"
)

// maxStoreBytes bounds the digits of all stored numbers together.
const maxStoreBytes = 512 << 20

// A Memory is a stack of frames, which bind names to locations, and a store,
// which maps locations to values.
type Memory struct {
	stack   []*binding
	frames  []int               // where each frame starts in stack
	visible map[string]*binding // the innermost binding of each name
	cells   int                 // live locations, which are numbered from 0
	bytes   int                 // in the digits of the stored values
}

// A binding gives a variable its locations, and holds their part of the store.
type binding struct {
	*syntax.Var
	location int // the first
	shadowed *binding

	value    *big.Int         // of a scalar; nil if unassigned
	elements map[int]*big.Int // sparse, so that declaring a long array takes no time
	bytes    int
}

func newMemory() *Memory {
	return &Memory{frames: []int{0}, visible: make(map[string]*binding)}
}

// Load returns the value of a live variable, or of the element of an array at
// an index. It returns nil if there is none.
func (m *Memory) Load(v *syntax.Var, index int) *big.Int {
	for b := m.visible[v.Name]; b != nil; b = b.shadowed {
		if b.Var == v {
			return b.load(index)
		}
	}
	return nil
}

func (m *Memory) push() { m.frames = append(m.frames, len(m.stack)) }

func (m *Memory) pop() {
	start := m.frames[len(m.frames)-1]
	for _, b := range slices.Backward(m.stack[start:]) {
		m.visible[b.Name] = b.shadowed
		m.cells -= b.Cells()
		m.bytes -= b.bytes
	}
	clear(m.stack[start:])
	m.stack, m.frames = m.stack[:start], m.frames[:len(m.frames)-1]
}

// frame returns the bindings of the i-th frame, counting from the outermost.
func (m *Memory) frame(i int) []*binding {
	if i+1 < len(m.frames) {
		return m.stack[m.frames[i]:m.frames[i+1]]
	}
	return m.stack[m.frames[i]:]
}

func (m *Memory) allocate(v *syntax.Var) *binding {
	b := &binding{Var: v, location: m.cells, shadowed: m.visible[v.Name]}
	if v.Len > 0 {
		b.elements = make(map[int]*big.Int)
	}
	m.cells += v.Cells()
	m.stack = append(m.stack, b)
	m.visible[v.Name] = b
	return b
}

func (b *binding) load(index int) *big.Int {
	if b.Len > 0 {
		return b.elements[index]
	}
	return b.value
}

func (m *Memory) store(b *binding, index int, value *big.Int) {
	growth := footprint(value) - footprint(b.load(index))
	b.bytes += growth
	m.bytes += growth
	if b.Len > 0 {
		b.elements[index] = value
	} else {
		b.value = value
	}
}

func footprint(x *big.Int) int {
	if x == nil {
		return 0
	}
	return cap(x.Bits()) * bits.UintSize / 8
}
