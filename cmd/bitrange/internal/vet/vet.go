// Package vet runs the analyzer as a tool of go vet.
//
// The work is unitchecker's. This package adds what keeps go vet's cache from
// losing or doubling findings. The cache files a run under its inputs, but not
// under whether the package was named or only imported; and the run on an
// imported package prints nothing. So "go vet ./top" would make a later
// "go vet ./..." miss the findings of the packages that top imports.
//
//   - A package with in-package tests is safe: it is named with its tests and
//     imported without them, so the two runs have different inputs. The tool's
//     identity changes when a package gains its first such test or loses its
//     last, since that is when an entry would pass from one use to the other.
//   - An imported package without findings is safe: both runs print nothing.
//   - Any other run on an imported package of the user's is kept out of the
//     cache, and so are the runs that use its facts.
//
// Under "go vet ./..." the last case does not arise, and everything is cached.
package vet

import (
	"fmt"
	"os"
	"strings"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/singlechecker"

	"github.com/bitrange/bitrange/cmd/bitrange/internal/pacer"
	"github.com/bitrange/bitrange/cmd/bitrange/internal/toolchain"
)

// Invoked reports whether args, without the program's name, come from go vet.
func Invoked(args []string) bool {
	if len(args) == 0 {
		return false
	}
	if len(args) == 1 && (args[0] == "-flags" || args[0] == "-V=full") {
		return true
	}
	last := args[len(args)-1]
	if !strings.HasSuffix(last, ".cfg") {
		return false
	}
	info, err := os.Stat(last)
	return err == nil && !info.IsDir()
}

// Main answers go vet, whose request is in os.Args, and exits.
func Main(analyzer *analysis.Analyzer) {
	args := os.Args[1:]
	var err error
	switch last := args[len(args)-1]; last {
	case "-V=full":
		err = printIdentity(os.Stdout)
	case "-flags":
		singlechecker.Main(analyzer)
	default:
		var unit *unit
		if unit, err = readUnit(last); err != nil {
			break
		}
		pacer.Expect(unit.GoFiles)
		if toolchain.IsNewer(goVersion()) && !isChild(last) {
			err = unit.runUnderNewerGo(args[:len(args)-1])
			break
		}
		if !unit.usesUncached && !unit.holdsBack {
			singlechecker.Main(unit.neededPart(analyzer))
		}
		err = unit.runInChild(args[:len(args)-1])
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bitrange:", err)
		os.Exit(1)
	}
	os.Exit(0)
}
