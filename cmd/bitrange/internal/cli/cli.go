// Package cli is bitrange's command line: its subcommands, flags and exit statuses.
package cli

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/bitrange/bitrange/cmd/bitrange/internal/driver"
	"github.com/bitrange/bitrange/passes/finding"
	"golang.org/x/tools/go/analysis"
)

// The exit statuses.
const (
	statusClean    = 0
	statusError    = 1
	statusUsage    = 2
	statusFindings = 3
)

// A Tool is the command, with the languages that it reads.
type Tool struct {
	NewAnalyzer func(finding.Options) *analysis.Analyzer
	CMM         CMM

	Stdout, Stderr io.Writer
}

// CMM is what the command does with CMM programs.
type CMM struct {
	Is     func(path string) bool
	Check  func(path string, options finding.Options) (report *finding.Report, text []byte, err error)
	Ranges func(path string, stdout io.Writer) error
	Run    func(args []string, stdout, stderr io.Writer) (status int)
}

// A usageError is a fault in the command line.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// Main runs the command with args, which leave out its name, and returns the exit status.
func (t *Tool) Main(args []string) int {
	if len(args) == 0 {
		t.help(t.Stderr, "")
		return statusUsage
	}
	var status int
	var err error
	subcommand := ""
	switch args[0] {
	case "run":
		return t.CMM.Run(args[1:], t.Stdout, t.Stderr)
	case "version", "-version", "--version", "-V":
		_, err = fmt.Fprintf(t.Stdout, "bitrange %s %s %s/%s\n", version(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
	case "help":
		if subcommand = strings.Join(args[1:], " "); subcommand == "run" {
			return t.CMM.Run([]string{"-h"}, t.Stdout, t.Stderr)
		}
		err = flag.ErrHelp
	case "clean":
		err = t.clean(args[1:])
	case "ranges":
		subcommand = args[0]
		status, err = t.ranges(args[1:])
	default:
		status, err = t.check(args)
	}

	switch {
	case errors.Is(err, flag.ErrHelp):
		t.help(t.Stdout, subcommand)
		return statusClean
	case errors.As(err, new(usageError)):
		fmt.Fprintf(t.Stderr, "bitrange: %v\nRun '%s -h' for usage.\n", err, strings.TrimSpace("bitrange "+subcommand))
		return statusUsage
	case err != nil:
		fmt.Fprintf(t.Stderr, "bitrange: %v\n", err)
		return statusError
	}
	return status
}

// clean empties the cache.
func (t *Tool) clean(args []string) error {
	if len(args) > 0 {
		return usagef("clean takes no arguments")
	}
	dir, err := driver.ClearCache()
	if err == nil && dir != "" {
		fmt.Fprintf(t.Stderr, "bitrange: emptied the cache in %s\n", dir)
	}
	return err
}

// version returns the version that go install or go build recorded.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
