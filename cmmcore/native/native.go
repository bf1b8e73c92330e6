// Package native is the front end for programs written in CMM itself. It
// checks them, runs them, and analyses them with the core's abstract
// interpreter. The language is described in docs/cmm.md.
package native

import (
	"bufio"
	"cmp"
	"errors"
	"io"
	"strings"
	"unicode"

	"github.com/bitrange/bitrange/cmmcore/native/internal/check"
	"github.com/bitrange/bitrange/cmmcore/native/internal/cmmfile"
	"github.com/bitrange/bitrange/cmmcore/native/internal/interp"
	"github.com/bitrange/bitrange/cmmcore/native/internal/syntax"
)

// MaxCells is the most locations that can be live at once. Declaring more raises stkovflw.
const MaxCells = syntax.MaxCells

// A Program is a well-typed CMM program.
type Program struct {
	tree *syntax.Program
}

// Load reads and checks the file at path; see [Parse].
func Load(path string) (*Program, error) { return checked(cmmfile.Read(path)) }

// Parse checks the content of a file. If name ends in ".while", variables need
// no declaration. The error lists every syntax and type error with its line.
func Parse(name string, content []byte) (*Program, error) {
	return checked(cmmfile.Decode(name, content))
}

func checked(file *cmmfile.File, err error) (*Program, error) {
	if err != nil {
		return nil, err
	}
	tree, err := check.File(file)
	if err != nil {
		return nil, err
	}
	return &Program{tree}, nil
}

// Text returns the source that positions refer to: UTF-8 with "\n" line ends.
func (p *Program) Text() string { return p.tree.File.Text }

// Lines returns the lines of the source for display, without trailing space
// and with the characters that a terminal would obey replaced.
func (p *Program) Lines() []string {
	var lines []string
	for line := range strings.Lines(strings.TrimRightFunc(p.Text(), unicode.IsSpace)) {
		lines = append(lines, cmmfile.Printable(strings.TrimRightFunc(line, unicode.IsSpace)))
	}
	return lines
}

// RunOptions describe one run of a program.
type RunOptions struct {
	Inputs   []string // NAME=VALUE for each input
	MaxSteps int64    // 0 for no limit
	Trace    bool     // also write each step, with the frames and the store
}

// Errors from [Program.Run] match these with [errors.Is].
var (
	ErrInput     = errors.New("bad input")
	ErrException = errors.New("exception")
	ErrStepLimit = errors.New("step limit")
)

// A runError reads as its cause, and also matches its kind.
type runError struct{ cause, kind error }

func (e runError) Error() string   { return e.cause.Error() }
func (e runError) Unwrap() []error { return []error{e.cause, e.kind} }

// Run executes the program with the reference interpreter, and writes
// "name = value" to w for each outermost variable.
func (p *Program) Run(w io.Writer, opts RunOptions) error {
	inputs, err := interp.ParseInputs(p.tree, opts.Inputs)
	if err != nil {
		return runError{err, ErrInput}
	}
	out := bufio.NewWriter(w)
	config := interp.Config{Inputs: inputs, MaxSteps: opts.MaxSteps}
	if opts.Trace {
		config.Observe = interp.Tracer(out, p.tree.File)
	}
	memory, err := interp.Run(p.tree, config)
	if err == nil {
		err = memory.Print(out)
	} else if _, ok := errors.AsType[*interp.Exception](err); ok {
		err = runError{err, ErrException}
	} else if limit, ok := errors.AsType[*interp.LimitError](err); ok && limit.Steps {
		err = runError{err, ErrStepLimit}
	}
	return cmp.Or(err, out.Flush())
}
