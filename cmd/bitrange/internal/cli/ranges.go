package cli

import (
	"flag"
	"fmt"
	"strings"

	"github.com/bitrange/bitrange/cmd/bitrange/internal/driver"
	"github.com/bitrange/bitrange/cmd/bitrange/internal/listing"
	"github.com/bitrange/bitrange/passes/finding"
)

type rangesFlags struct {
	commonFlags
	function string
}

func (r *rangesFlags) define() *flag.FlagSet {
	flags := r.commonFlags.define("text", "json")
	flags.StringVar(&r.function, "func", "", "show only the Go function or method with this `name`, such as Encode or Buffer.Len")
	return flags
}

// ranges shows what the analysis found out. Findings do not affect its status.
func (t *Tool) ranges(args []string) (status int, err error) {
	var flags rangesFlags
	operands, err := parse(flags.define(), args)
	if err != nil {
		return 0, err
	}
	programs, patterns := t.splitOperands(operands)
	if flags.function != "" && len(programs) > 0 {
		return 0, usagef("-func applies only to Go")
	}
	asText := flags.format.value == "text"
	if asText {
		status = t.listPrograms(programs, len(operands) > 1)
		programs = nil
	}

	flags.options.Ranges = true
	// Whoever names a file or a function wants to see it, even if it is generated.
	flags.options.Generated = flags.options.Generated || flags.function != "" || driver.NamesFiles(patterns)
	run, goFiles, err := t.analyze(&flags.commonFlags, programs, patterns)
	if err != nil {
		return 0, err
	}
	status = max(status, t.printErrors(run))
	for _, f := range run.Findings {
		if f.Check == finding.Internal {
			fmt.Fprintf(t.Stderr, "%s: %s\n", run.Files.Place(f.Pos), f.Message)
			status = statusError
		}
	}

	var regions []listing.Region
	if flags.function != "" {
		regions = listing.Function(flags.function, &run.Report, goFiles, run.Files)
		if len(regions) == 0 && status == statusClean {
			return 0, fmt.Errorf("no function %s in %s", flags.function, strings.Join(patterns, " "))
		}
	} else if asText {
		regions = listing.WholeFiles(goFiles, run.Files)
	}
	if asText {
		return status, listing.Write(t.Stdout, &run.Report, regions, run.Files)
	}
	return status, run.WriteRangesJSON(t.Stdout)
}

// listPrograms prints CMM programs with their ranges, and returns the exit status.
func (t *Tool) listPrograms(programs []string, withNames bool) int {
	status := statusClean
	for _, program := range programs {
		if withNames {
			fmt.Fprintln(t.Stdout, program)
		}
		if err := t.CMM.Ranges(program, t.Stdout); err != nil {
			fmt.Fprintln(t.Stderr, err)
			status = statusError
		}
	}
	return status
}
