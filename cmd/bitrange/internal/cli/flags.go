package cli

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/bitrange/bitrange/passes/finding"
)

const checkUsage = `bitrange proves integer conversions, shifts, arithmetic and indexes safe,
and reports those that may fail.

Usage:
  bitrange [flags] PACKAGES | FILE.go... | FILE.cmm...    report findings
  bitrange ranges [flags] PACKAGES | FILE.go | FILE.cmm   show the source with the ranges found
  bitrange run [-trace] FILE.cmm [NAME=VALUE...]          execute a CMM program
  bitrange clean                                          empty the cache; BITRANGE_CACHE=off does without it
  bitrange version
  go vet -vettool=$(which bitrange) [flags] PACKAGES

Examples:
  bitrange ./...                                  check the module
  bitrange -level=likely ./...                    only where the code shows how it fails
  bitrange -write-baseline=.bitrange.json ./...   accept today's findings
  bitrange ranges -func=Encode ./frame            see why something is reported

An operation that is not proved safe has a level:
  certain      it fails every time it is reached
  likely       the code shows how a failing value arrives
  possible     nothing more is known; the threshold "plausible" leaves out the
               unlikely ones, which need something extreme such as a length of 2 GiB
  deliberate   it is a known way of wrapping on purpose (shown at the threshold "all")

To state a range once, and have it checked, put //bitrange:range n in [0, 63] on a declaration.
To silence a finding, put //bitrange:ignore REASON on its line or above its statement.
The exit status is 0 if clean, 3 for findings, 1 for an error and 2 for bad usage.
`

const rangesUsage = `bitrange ranges shows the source with the range of each integer value
and the verdict on each checked operation, proofs included.

Usage:
  bitrange ranges [flags] PACKAGES | FILE.go... | FILE.cmm...
`

func (t *Tool) help(w io.Writer, subcommand string) {
	text, flags := checkUsage, new(checkFlags).define()
	if subcommand == "ranges" {
		text, flags = rangesUsage, new(rangesFlags).define()
	}
	fmt.Fprintf(w, "%s\nFlags:\n", text)
	flags.SetOutput(w)
	flags.PrintDefaults()
}

// commonFlags are those of every subcommand that analyses code.
type commonFlags struct {
	options finding.Options
	format  choice
	tests   bool
	tags    string
}

func (c *commonFlags) define(formats ...string) *flag.FlagSet {
	flags := flag.NewFlagSet("bitrange", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	c.options.Register(flags)
	c.format = choice{formats[0], formats}
	flags.Var(&c.format, "format", "output `format`: "+c.format.alternatives())
	flags.BoolVar(&c.tests, "test", true, "include test files")
	flags.StringVar(&c.tags, "tags", "", "comma-separated `list` of build tags")
	return flags
}

// parse reads flags wherever they stand, and returns the other arguments.
func parse(flags *flag.FlagSet, args []string) ([]string, error) {
	var operands []string
	for len(args) > 0 {
		if err := flags.Parse(args); errors.Is(err, flag.ErrHelp) {
			return nil, err
		} else if err != nil {
			return nil, usageError{err}
		}
		rest := flags.Args()
		if parsed := args[:len(args)-len(rest)]; len(rest) == 0 || len(parsed) > 0 && parsed[len(parsed)-1] == "--" {
			operands = append(operands, rest...)
			break
		}
		operands, args = append(operands, rest[0]), rest[1:]
	}
	if len(operands) == 0 {
		return nil, usagef("name the packages or files to analyse, such as ./...")
	}
	return operands, nil
}

// A choice is a flag with a fixed set of values.
type choice struct {
	value   string
	allowed []string
}

func (c *choice) String() string { return c.value }

func (c *choice) Set(text string) error {
	if !slices.Contains(c.allowed, text) {
		return errors.New("want " + c.alternatives())
	}
	c.value = text
	return nil
}

func (c *choice) alternatives() string {
	last := len(c.allowed) - 1
	return strings.Join(c.allowed[:last], ", ") + " or " + c.allowed[last]
}
