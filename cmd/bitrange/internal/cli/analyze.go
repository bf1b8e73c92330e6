package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/bitrange/bitrange/cmd/bitrange/internal/driver"
	"github.com/bitrange/bitrange/cmd/bitrange/internal/excerpt"
	"github.com/bitrange/bitrange/cmd/bitrange/internal/report"
	"github.com/bitrange/bitrange/cmd/bitrange/internal/terminal"
	"github.com/bitrange/bitrange/passes/finding"
)

// splitOperands separates CMM files, each named once, from Go's patterns.
func (t *Tool) splitOperands(operands []string) (programs, patterns []string) {
	for _, operand := range operands {
		if !t.CMM.Is(operand) {
			patterns = append(patterns, operand)
		} else if program := filepath.Clean(operand); !slices.Contains(programs, program) {
			programs = append(programs, program)
		}
	}
	return programs, patterns
}

// analyze analyses CMM programs and Go packages. It also returns the Go files that it covered.
func (t *Tool) analyze(flags *commonFlags, programs, patterns []string) (run *report.Run, goFiles []string, err error) {
	dir, err := os.Getwd()
	if err != nil {
		return nil, nil, err
	}
	run = &report.Run{Files: excerpt.NewFiles(dir), Version: version()}
	defer run.Sort()

	for _, program := range programs {
		result, text, err := t.CMM.Check(program, flags.options)
		if err != nil {
			run.Errors = append(run.Errors, err.Error())
			continue
		}
		run.Files.Set(program, text)
		run.Add(result)
	}
	if len(patterns) == 0 {
		return run, nil, nil
	}

	progress := terminal.StartProgress(t.Stderr)
	defer progress.Stop()
	result, err := driver.Run(&driver.Config{
		Analyzer: t.NewAnalyzer(flags.options),
		Settings: settings(flags.options, dir),
		Tags:     flags.tags,
		Tests:    flags.tests,
		Warnings: progress,
		Progress: progress.Update,
	}, patterns)
	if err != nil {
		return nil, nil, err
	}
	run.Files.Redirect(result.Overlay)
	for _, pkg := range result.Packages {
		run.Add(pkg.Report)
		goFiles = append(goFiles, pkg.Files...)
	}
	for _, e := range result.Errors {
		if e.Pos.IsValid() {
			e.Message = run.Files.Place(e.Pos) + ": " + e.Message
		}
		run.Errors = append(run.Errors, e.Message)
	}
	return run, goFiles, nil
}

// settings describes all that a report depends on, besides the code.
func settings(options finding.Options, dir string) string {
	switch {
	case options.Ranges:
		return "" // such a report is too large to be worth keeping
	case options.Exclude != "":
		return fmt.Sprintf("%#v in %s", options, dir) // outside a module, patterns may start at dir
	}
	return fmt.Sprintf("%#v", options)
}

// printErrors prints why some code was not analysed, and returns the exit status so far.
func (t *Tool) printErrors(run *report.Run) int {
	for _, message := range run.Errors {
		fmt.Fprintln(t.Stderr, message)
	}
	if len(run.Errors) > 0 {
		return statusError
	}
	return statusClean
}
