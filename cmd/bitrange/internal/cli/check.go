package cli

import (
	"flag"
	"fmt"
	"io"
	"strings"

	"github.com/bitrange/bitrange/cmd/bitrange/internal/baseline"
	"github.com/bitrange/bitrange/cmd/bitrange/internal/report"
)

var formats = map[string]func(*report.Run, io.Writer) error{
	"text":  (*report.Run).WriteText,
	"json":  (*report.Run).WriteJSON,
	"sarif": (*report.Run).WriteSARIF,
	"html":  (*report.Run).WriteHTML,
}

type checkFlags struct {
	commonFlags
	baseline, writeBaseline string
}

func (c *checkFlags) define() *flag.FlagSet {
	flags := c.commonFlags.define("text", "json", "sarif", "html")
	flags.StringVar(&c.baseline, "baseline", "", "report only the findings that `file` does not list")
	flags.StringVar(&c.writeBaseline, "write-baseline", "", "list all of today's findings in `file`")
	return flags
}

// check reports findings.
func (t *Tool) check(args []string) (status int, err error) {
	var flags checkFlags
	operands, err := parse(flags.define(), args)
	if err != nil {
		return 0, err
	}
	if file := flags.writeBaseline; strings.HasSuffix(file, ".go") || strings.HasSuffix(file, "...") || t.CMM.Is(file) {
		return 0, usagef("-write-baseline needs the name of a baseline file, and %s names source code", file)
	}
	var accepted *baseline.Baseline
	if flags.baseline != "" && flags.writeBaseline == "" {
		if accepted, err = baseline.Read(flags.baseline); err != nil {
			return 0, err
		}
	}

	programs, patterns := t.splitOperands(operands)
	run, _, err := t.analyze(&flags.commonFlags, programs, patterns)
	if err != nil {
		return 0, err
	}
	status = t.printErrors(run)

	if flags.writeBaseline != "" {
		if status != statusClean {
			return 0, fmt.Errorf("%s is not written, since it would lack the findings of the code with errors", flags.writeBaseline)
		}
		accepted = baseline.New(run.Findings, run.Files)
		if err := accepted.Write(flags.writeBaseline); err != nil {
			return 0, err
		}
		fmt.Fprintf(t.Stderr, "bitrange: wrote %s to %s\n", report.Count(accepted.Len(), "finding"), flags.writeBaseline)
	}
	if accepted != nil {
		fresh := accepted.Filter(run.Findings, run.Files)
		run.Findings, run.Baselined = fresh, len(run.Findings)-len(fresh)
		if len(fresh) > 0 && accepted.Outdated() {
			fmt.Fprintf(t.Stderr, "bitrange: an earlier version wrote %s, so some findings may be new only to bitrange; -write-baseline accepts them\n", flags.baseline)
		}
	}
	if warning := run.SARIFWarning(); warning != "" && flags.format.value == "sarif" {
		fmt.Fprintln(t.Stderr, "bitrange:", warning)
	}

	if status == statusClean && len(run.Findings) > 0 {
		status = statusFindings
	}
	return status, formats[flags.format.value](run, t.Stdout)
}
