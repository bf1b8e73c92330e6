package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/bitrange/bitrange/cmmcore/native"
	"github.com/bitrange/bitrange/passes/cmm"
	"github.com/bitrange/bitrange/passes/finding"
)

// isCMM reports whether path names a CMM program.
func isCMM(path string) bool {
	ext := strings.ToLower(filepath.Ext(path))
	return ext == ".cmm" || ext == ".while"
}

// checkCMM analyses a program, and also returns the text that positions refer to.
func checkCMM(path string, opts finding.Options) (report *finding.Report, text []byte, err error) {
	prog, err := native.Load(path)
	if err != nil {
		return nil, nil, err
	}
	report, err = cmm.Check(prog, opts)
	return report, []byte(prog.Text()), err
}

// rangesCMM prints a program with its ranges.
func rangesCMM(path string, stdout io.Writer) error {
	prog, err := native.Load(path)
	if err != nil {
		return err
	}
	return cmm.WriteRanges(stdout, prog)
}

// The default limits end a runaway loop within seconds.
const (
	defaultSteps       = 50_000_000
	defaultTracedSteps = 1_000_000
)

const runUsage = `Usage: bitrange run [flags] FILE.cmm [NAME=VALUE...]

Executes a CMM program (.cmm or .while) with a value for each of its inputs,
and prints its outermost variables.

Exit status: 0 after a normal end, 3 after an exception, 1 for an error in the
program or a run that exceeds a limit, 2 for bad usage.

Flags:
`

// runCMM is "bitrange run". It returns the exit status.
func runCMM(args []string, stdout, stderr io.Writer) (status int) {
	const statusError, statusUsage, statusException = 1, 2, 3

	path, opts, err := parseRun(args, stdout)
	if errors.Is(err, flag.ErrHelp) {
		return 0
	} else if err != nil {
		fmt.Fprintf(stderr, "bitrange: %v\nRun 'bitrange run -h' for usage.\n", err)
		return statusUsage
	}
	prog, err := native.Load(path)
	if err == nil {
		err = prog.Run(stdout, opts)
	}
	switch {
	case err == nil:
		return 0
	case errors.Is(err, native.ErrException):
		status = statusException
	case errors.Is(err, native.ErrInput):
		status = statusUsage
	case errors.Is(err, native.ErrStepLimit):
		status, err = statusError, fmt.Errorf("%w; raise the step limit with -steps", err)
	default:
		status = statusError
	}
	fmt.Fprintln(stderr, err)
	return status
}

// parseRun reads the arguments of "bitrange run", among which flags may stand anywhere.
func parseRun(args []string, help io.Writer) (path string, opts native.RunOptions, err error) {
	flags := flag.NewFlagSet("run", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.BoolVar(&opts.Trace, "trace", false, "print each step, with the frames and the store after it")
	steps := int64(-1)
	flags.Func("steps", fmt.Sprintf("stop after `n` steps, or never if n is 0 (default %d, or %d with -trace)", defaultSteps, defaultTracedSteps),
		func(text string) (err error) {
			if steps, err = strconv.ParseInt(text, 10, 64); err != nil || steps < 0 {
				return errors.New("want a whole number, 0 or more")
			}
			return nil
		})

	var operands []string
	for len(args) > 0 {
		if err := flags.Parse(args); err != nil {
			if errors.Is(err, flag.ErrHelp) {
				io.WriteString(help, runUsage)
				flags.SetOutput(help)
				flags.PrintDefaults()
			}
			return "", opts, err
		}
		if args = flags.Args(); len(args) > 0 {
			operands, args = append(operands, args[0]), args[1:]
		}
	}
	switch {
	case len(operands) == 0:
		return "", opts, errors.New("run needs a .cmm or .while file")
	case !isCMM(operands[0]):
		return "", opts, fmt.Errorf("run needs a .cmm or .while file first, not %q", operands[0])
	case steps >= 0:
		opts.MaxSteps = steps
	case opts.Trace:
		opts.MaxSteps = defaultTracedSteps
	default:
		opts.MaxSteps = defaultSteps
	}
	opts.Inputs = operands[1:]
	return operands[0], opts, nil
}
