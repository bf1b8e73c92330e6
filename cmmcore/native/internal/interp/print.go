package interp

import (
	"bufio"
	"fmt"
	"io"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/bitrange/bitrange/cmmcore/native/internal/cmmfile"
	"github.com/bitrange/bitrange/cmmcore/native/internal/syntax"
)

// Print writes "name = value" for each outermost variable, in order of declaration.
func (m *Memory) Print(w io.Writer) error {
	out := bufio.NewWriter(w)
	byPosition := func(a, b *binding) int { return syntax.ByPosition(a.Var, b.Var) }
	for _, b := range slices.SortedFunc(slices.Values(m.frame(0)), byPosition) {
		if b.Len == 0 {
			fmt.Fprintf(out, "%s = %s\n", b.Name, format(b.value, b.Type))
			continue
		}
		out.WriteString(b.Name + " = [")
		for i := range b.Len {
			if i > 0 {
				out.WriteString(", ")
			}
			out.WriteString(format(b.elements[i], b.Type))
		}
		out.WriteString("]\n")
	}
	return out.Flush()
}

func format(x *big.Int, t syntax.Type) string {
	switch {
	case x == nil:
		return "?"
	case t.Kind == syntax.Boolean:
		return strconv.FormatBool(x.Sign() != 0)
	}
	return x.String()
}

// Tracer returns an observer that writes each step, with the frames and the store after it.
func Tracer(w io.Writer, file *cmmfile.File) func(Step, *Memory) error {
	return func(step Step, m *Memory) error {
		span := step.Node.Extent()
		if step.Rule == Pop {
			span.Pos = span.End - len("}")
		}
		pos := file.Position(span.Pos)
		_, err := fmt.Fprintf(w, "%d:%d: %s\n\tframes: %s\n\tstore:  %s\n",
			pos.Line, pos.Column, describe(step, file), m.formatFrames(), m.formatStore())
		return err
	}
}

func describe(step Step, file *cmmfile.File) string {
	text := file.Quote(step.Node.Extent())
	switch step.Rule {
	case Evaluate:
		return fmt.Sprintf("evaluate %s -> %s", text, format(step.Value, step.Node.(syntax.Expr).Type()))
	case Declare:
		return "declare " + text
	case Assign:
		return "assign " + text
	case Branch:
		return fmt.Sprintf("branch on %s -> %t", text, step.Value.Sign() != 0)
	case Push:
		return "push a frame"
	case Pop:
		return "pop the frame"
	}
	return text
}

func (m *Memory) formatFrames() string {
	frames := make([]string, len(m.frames))
	for i := range frames {
		var entries []string
		for _, b := range m.frame(i) {
			entry := fmt.Sprintf("%s -> L%d", b.Name, b.location)
			if b.Len > 0 {
				entry += fmt.Sprintf("..L%d", b.location+b.Len-1)
			}
			entries = append(entries, entry)
		}
		frames[i] = "[" + strings.Join(entries, ", ") + "]"
	}
	return strings.Join(frames, " ")
}

// formatStore lists every live location, a run of unassigned elements as one entry.
func (m *Memory) formatStore() string {
	var entries []string
	cell := func(b *binding, i int) {
		entries = append(entries, fmt.Sprintf("L%d -> %s", b.location+i, format(b.load(i), b.Type)))
	}
	cells := func(b *binding, from, to int) {
		if to-from > 1 {
			entries = append(entries, fmt.Sprintf("L%d..L%d -> ?", b.location+from, b.location+to-1))
		} else if to > from {
			cell(b, from)
		}
	}
	for _, b := range m.stack {
		next := 0
		for _, i := range slices.Sorted(maps.Keys(b.elements)) {
			cells(b, next, i)
			cell(b, i)
			next = i + 1
		}
		cells(b, next, b.Cells())
	}
	return "{" + strings.Join(entries, ", ") + "}"
}
