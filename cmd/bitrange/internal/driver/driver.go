// Package driver runs the analyzer on Go packages without go vet.
//
// It analyses the same units as go vet does, so the two agree, but it works in
// one process and compiles nothing. The named packages and their dependencies
// outside the standard library are checked from source, in dependency order and
// in parallel. A package's syntax is dropped as soon as it has been analysed.
// The standard library exports no facts, so only its types are needed, and
// those are kept on disk from run to run.
package driver

import (
	"cmp"
	"errors"
	"fmt"
	"go/token"
	"go/types"
	"io"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/bitrange/bitrange/passes/finding"
	"golang.org/x/tools/go/analysis"
)

// A Config says how to find and analyse packages.
type Config struct {
	// Analyzer has a *finding.Report as its result. It runs on the named
	// packages. Those that it requires run on dependencies too, for their
	// object facts, and require nothing themselves.
	Analyzer *analysis.Analyzer

	Tags  string // build tags, separated by commas
	Tests bool   // include test files

	Warnings io.Writer                             // receives the go command's remarks; may be nil
	Progress func(done, total int, pkgPath string) // called by one goroutine at a time; may be nil
}

// A Result is what became of the named packages.
type Result struct {
	Packages []Package // those that were analysed
	Errors   []Error   // why others were not, sorted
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
	fset  *token.FileSet
	sizes types.Sizes
	facts factStore

	mu          sync.Mutex // guards what follows, and each unit's users
	done, total int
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

func runPackages(config *Config, patterns []string) (*Result, error) {
	r := &run{Config: config, fset: token.NewFileSet()}
	listed, env, err := r.listPackages(patterns)
	if err != nil {
		return nil, err
	}
	if r.sizes = types.SizesFor("gc", env.GOARCH); r.sizes == nil {
		return nil, fmt.Errorf("unknown GOARCH %q", env.GOARCH)
	}
	units := plan(listed)
	if len(units) == 0 {
		return nil, errors.New("no packages match " + strings.Join(patterns, " "))
	}
	if err := r.runCgo(units, patterns); err != nil {
		return nil, err
	}
	assignCacheFiles(units, env)
	readCachedTypes(units, r.fset)
	r.processAll(units)
	return collect(units), nil
}

// processAll processes each unit once its imports are ready.
func (r *run) processAll(units []*unit) {
	r.total = len(units)
	slots := make(chan struct{}, runtime.GOMAXPROCS(0))
	var group sync.WaitGroup
	for _, u := range units {
		group.Go(func() {
			for _, imported := range u.imports {
				<-imported.ready
			}
			slots <- struct{}{}
			r.process(u)
			<-slots
			r.finish(u)
		})
	}
	group.Wait()
}

func (r *run) finish(u *unit) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.release(u)
	r.done++
	if r.Progress != nil {
		r.Progress(r.done, r.total, u.path())
	}
}

// release drops the types and facts of u when its last user is gone.
func (r *run) release(u *unit) {
	if u.users--; u.users > 0 {
		return
	}
	r.facts.forget(u.types)
	u.types = nil
	for _, imported := range u.imports {
		r.release(imported)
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
