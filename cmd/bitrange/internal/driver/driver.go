// Package driver runs the analyzer on Go packages without go vet.
//
// It analyses the same units as go vet does, so the two agree, but it works in
// one process and compiles nothing. The named packages and their dependencies
// outside the standard library are checked from source, in dependency order and
// in parallel. The standard library exports no facts, so only its declarations
// are read. All that outlives the work on a package is its export (types and
// facts) and its report, and the cache keeps both from run to run.
package driver

import (
	"cmp"
	"errors"
	"fmt"
	"go/token"
	"go/types"
	"io"
	"reflect"
	"slices"
	"strings"

	"github.com/bitrange/bitrange/cmd/bitrange/internal/cache"
	"github.com/bitrange/bitrange/cmd/bitrange/internal/toolchain"
	"github.com/bitrange/bitrange/passes/finding"
	"golang.org/x/tools/go/analysis"
)

// A Config says how to find and analyse packages.
type Config struct {
	// Analyzer has a *finding.Report as its result. It runs on the named
	// packages. Those that it requires run on dependencies too, for their
	// facts, and have neither options nor requirements themselves.
	Analyzer *analysis.Analyzer
	// Settings stands for Analyzer's options in the cache. If it is empty, no report is kept there.
	Settings string

	Tags  string // build tags, separated by commas
	Tests bool   // include test files

	Warnings io.Writer                             // receives the go command's remarks; may be nil
	Progress func(done, total int, pkgPath string) // called by one goroutine at a time; may be nil
}

// A Result is what became of the named packages.
type Result struct {
	Packages []Package // those that were analysed
	Errors   []Error   // why others were not, sorted
	Overlay  Overlay   // through which to read the files
}

// A Package is an analysed package, with its in-package tests if any.
type Package struct {
	Path   string
	Files  []string // its Go files as the user wrote them, by absolute path
	Report *finding.Report
}

// An Error is a reason why a package was not analysed.
type Error struct {
	Pos     token.Position // may be invalid
	Message string
}

// A run is the state that the packages of one call of [Run] share.
type run struct {
	*Config
	env       goEnv
	overlay   Overlay
	cache     *cache.Cache
	fset      *token.FileSet
	sizes     types.Sizes
	factTypes []reflect.Type
	schedule  schedule
}

// Run analyses the packages that patterns name, as go list reads them. A Go
// file stands for itself within its package. Faults in the packages are part
// of the result; the error is for failing to list them at all.
func Run(config *Config, patterns []string) (*Result, error) {
	if NamesFiles(patterns) {
		return runFiles(config, patterns)
	}
	return runPackages(config, patterns)
}

// ClearCache empties the cache, and returns its directory, or "" if it is off.
func ClearCache() (dir string, err error) {
	env, err := readGoEnv()
	if err != nil {
		return "", err
	}
	c, err := cache.Open(env.GOCACHE)
	if c == nil {
		return "", err
	}
	return c.Dir(), c.Clear()
}

func runPackages(config *Config, patterns []string) (*Result, error) {
	listed, env, err := config.listPackages(patterns)
	if err != nil {
		return nil, err
	}
	r := &run{Config: config, env: env, fset: token.NewFileSet(), factTypes: factTypes(config.Analyzer)}
	if r.sizes = types.SizesFor("gc", env.GOARCH); r.sizes == nil {
		return nil, fmt.Errorf("unknown GOARCH %q", env.GOARCH)
	}
	if r.overlay, err = readOverlay(env.GOFLAGS); err != nil {
		return nil, err
	}
	if r.cache, err = openCache(env); err != nil {
		return nil, err
	}
	units := plan(listed)
	if len(units) == 0 {
		return nil, errors.New("no packages match " + strings.Join(patterns, " "))
	}
	if err := r.runCgo(units, patterns); err != nil {
		return nil, err
	}
	r.processAll(units)
	r.cache.Trim()
	result := collect(units)
	result.Overlay = r.overlay
	r.adviseRebuilding(units, result)
	return result, nil
}

// adviseRebuilding says once what to do about code that may be too new to read.
func (r *run) adviseRebuilding(units []*unit, result *Result) {
	i := slices.IndexFunc(units, func(u *unit) bool { return u.tooNew })
	if i < 0 {
		return
	}
	advice := toolchain.Advice(r.env.GOVERSION)
	if len(result.Errors) > 0 {
		result.Errors = append(result.Errors, Error{Message: advice})
	} else if r.Warnings != nil {
		fmt.Fprintf(r.Warnings, "bitrange: nothing is known of the functions of %s, since %s\n", units[i].path(), advice)
	}
}

func collect(units []*unit) *Result {
	result := new(Result)
	for _, u := range units {
		result.Errors = append(result.Errors, u.errors...)
		if u.report != nil {
			result.Packages = append(result.Packages, Package{u.path(), u.absolute(u.GoFiles, u.CgoFiles), u.report})
		}
	}
	slices.SortFunc(result.Packages, func(a, b Package) int { return cmp.Compare(a.Path, b.Path) })
	slices.SortFunc(result.Errors, func(a, b Error) int {
		return cmp.Or(
			cmp.Compare(a.rank(), b.rank()),
			cmp.Compare(a.Pos.Filename, b.Pos.Filename),
			cmp.Compare(a.Pos.Line, b.Pos.Line),
			cmp.Compare(a.Pos.Column, b.Pos.Column),
			cmp.Compare(a.Message, b.Message))
	})
	// A package and its test variant have their errors in common.
	result.Errors = slices.Compact(result.Errors)
	return result
}

// rank puts errors with a position first, since others often follow from them.
func (e Error) rank() int {
	if e.Pos.IsValid() {
		return 0
	}
	return 1
}
