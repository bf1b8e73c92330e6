package cmm

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/cmmcore/native"
)

// WriteRanges writes the source with the ranges after each statement in
// comments, and then "name in [lo, hi]" for each outermost integer at normal exit.
func WriteRanges(w io.Writer, prog *native.Program) error {
	analysis, err := prog.Analyze(native.Detail{Snapshots: true})
	if err != nil {
		return err
	}
	var exit native.Snapshot
	notes := make(map[int][]string) // by line
	for s := range analysis.Snapshots() {
		if line := s.End.Line; s.Moment == native.AtExit {
			exit = s
		} else if text := note(s); text != "" && !endsWith(notes[line], text) {
			notes[line] = append(notes[line], text)
		}
	}

	out := bufio.NewWriter(w)
	lines := prog.Lines()
	column := noteColumn(lines, notes)
	for i, line := range lines {
		out.WriteString(line)
		if notes := notes[i+1]; notes != nil {
			fmt.Fprintf(out, "%*s  // %s", max(0, column-width(line)), "", strings.Join(notes, "; "))
		}
		out.WriteString("\n")
	}
	writeExit(out, exit)
	return out.Flush()
}

func endsWith(notes []string, text string) bool { return len(notes) > 0 && notes[len(notes)-1] == text }

// noteColumn returns the width to which lines are padded. A long line does not count.
func noteColumn(lines []string, notes map[int][]string) (column int) {
	const widest = 48
	for i, line := range lines {
		if notes[i+1] != nil && width(line) <= widest {
			column = max(column, width(line))
		}
	}
	return column
}

// width returns the columns that a line takes on a terminal.
func width(line string) (columns int) {
	const tabStop = 8
	for {
		before, after, found := strings.Cut(line, "\t")
		if columns += utf8.RuneCountInString(before); !found {
			return columns
		}
		columns, line = columns+tabStop-columns%tabStop, after
	}
}

var labels = [...]string{
	native.AfterStatement: "",
	native.AfterIf:        "after the if: ",
	native.AfterLoop:      "after the loop: ",
	native.InThen:         "then: ",
	native.Invariant:      "invariant: ",
	native.InBody:         "in the body: ",
}

func note(s native.Snapshot) string {
	if !s.Reached {
		return labels[s.Moment] + "no run gets here"
	}
	if len(s.Variables) == 0 {
		return ""
	}
	states := make([]string, len(s.Variables))
	for i, v := range s.Variables {
		states[i] = variable(v)
	}
	return labels[s.Moment] + strings.Join(states, ", ")
}

func variable(v native.Variable) string {
	name, r := v.Name, v.Range
	if v.IsArray {
		name += "[*]"
	}
	var text string
	switch n, single := r.Single(); {
	case r.IsEmpty():
		return name + " is unassigned"
	case v.Type != cmmcore.Boolean:
		text = fmt.Sprintf("%s in %s", name, r)
	case single:
		text = fmt.Sprintf("%s is %t", name, n.Sign() != 0)
	default:
		text = name + " is true or false"
	}
	if v.MayBeUnassigned {
		text += " or unassigned"
	}
	return text
}

func writeExit(out *bufio.Writer, exit native.Snapshot) {
	if !exit.Reached {
		out.WriteString("\n// No run ends normally.\n")
		return
	}
	var ranges []string
	heading := "\n"
	for _, v := range exit.Variables {
		switch {
		case v.IsArray || v.Type == cmmcore.Boolean:
		case v.Range.IsEmpty():
			heading += fmt.Sprintf("// %s is never assigned.\n", v.Name)
		default:
			ranges = append(ranges, fmt.Sprintf("%s in [%s, %s]\n", v.Name, v.Range.Lo(), v.Range.Hi()))
		}
	}
	if ranges != nil {
		heading += "// At normal exit:\n"
	}
	if heading != "\n" {
		out.WriteString(heading + strings.Join(ranges, ""))
	}
}
