package vet

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/unitchecker"
)

// To stay out of the cache, a run leaves a directory where its facts should be,
// and puts them inside under this name. The go command fails to store the
// directory, which it ignores, and hands its name to the importers all the same.
const uncachedFacts = "facts"

// A unit is go vet's request to analyse one package.
type unit struct {
	unitchecker.Config
	file string // where the request came from

	usesUncached bool // the facts of an import are out of the cache
	holdsBack    bool // it prints nothing now, but its cache entry would serve a run that should
}

func readUnit(file string) (*unit, error) {
	data, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	u := &unit{file: file}
	if err := json.Unmarshal(data, &u.Config); err != nil {
		return nil, fmt.Errorf("%s is not a request from go vet: %w", file, err)
	}
	inMainModule := u.ModulePath != "" && u.ModuleVersion == ""
	if u.Module != nil {
		inMainModule = u.Module.Main
	}
	u.holdsBack = u.VetxOnly && inMainModule && u.VetxOutput != "" && !u.hasTests()
	for path, facts := range u.PackageVetx {
		if info, err := os.Stat(facts); err == nil && info.IsDir() {
			u.PackageVetx[path], u.usesUncached = filepath.Join(facts, uncachedFacts), true
		}
	}
	return u, nil
}

// neededPart returns analyzer without the work whose result nobody would read.
// A package that is only imported needs just the facts of the analyzers that
// analyzer requires.
func (u *unit) neededPart(analyzer *analysis.Analyzer) *analysis.Analyzer {
	if !u.VetxOnly {
		return analyzer
	}
	part := *analyzer
	part.ResultType, part.Run = nil, func(*analysis.Pass) (any, error) { return nil, nil }
	return &part
}

// hasTests reports whether the package has in-package tests in this build.
func (u *unit) hasTests() bool {
	for file := range inPackageTests(u.Dir) {
		if !slices.Contains(u.IgnoredFiles, file) {
			return true
		}
	}
	return false
}

// runInChild has another process do the analysis, since unitchecker exits when
// it is done, and then decides whether the result may be cached.
func (u *unit) runInChild(flags []string) error {
	request := u.Config
	if u.holdsBack {
		// Learn what a run on the named package would print, and change no file.
		request.VetxOnly, request.FixArchive, request.Stdout = false, "", u.file+".findings"
		flags = append(slices.Clone(flags), "-fix=false", "-diff=false", "-json")
	}
	if err := runSelf(flags, &request, strings.TrimSuffix(u.file, ".cfg")+childSuffix); err != nil {
		return err
	}
	// The go command cannot hash a directory, so it would not notice a change
	// in such facts: their users must stay out of the cache too.
	cacheable := !u.usesUncached
	if cacheable && u.holdsBack {
		findings, err := os.ReadFile(request.Stdout)
		if err != nil {
			return err
		}
		cacheable = strings.TrimSpace(string(findings)) == "{}"
	}
	if cacheable || u.VetxOutput == "" {
		return nil
	}
	return wrapInDirectory(u.VetxOutput)
}

const childSuffix = ".child.cfg"

// isChild reports whether the request in file comes from runInChild.
func isChild(file string) bool { return strings.HasSuffix(file, childSuffix) }

func runSelf(flags []string, request *unitchecker.Config, file string) error {
	data, err := json.Marshal(request)
	if err != nil {
		return err
	}
	if err := os.WriteFile(file, data, 0o666); err != nil {
		return err
	}
	self, err := os.Executable()
	if err != nil {
		return err
	}
	cmd := exec.Command(self, append(flags, file)...)
	cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("analysing %s: %w", request.ImportPath, err)
	}
	return nil
}

func wrapInDirectory(facts string) error {
	aside := facts + ".aside"
	if err := os.Rename(facts, aside); errors.Is(err, fs.ErrNotExist) {
		return nil // without facts, nothing is cached
	} else if err != nil {
		return err
	}
	if err := os.Mkdir(facts, 0o777); err != nil {
		return err
	}
	return os.Rename(aside, filepath.Join(facts, uncachedFacts))
}
