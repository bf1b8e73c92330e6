package driver

import (
	"fmt"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bitrange/bitrange/passes/finding"
)

// NamesFiles reports whether patterns name Go files rather than packages.
func NamesFiles(patterns []string) bool {
	return slices.ContainsFunc(patterns, isGoFile)
}

func isGoFile(pattern string) bool {
	if !strings.HasSuffix(pattern, ".go") {
		return false
	}
	// An import path may end in .go too, as in github.com/nats-io/nats.go.
	info, err := os.Stat(pattern)
	return err == nil && !info.IsDir()
}

// runFiles analyses the packages of the named files, since a proof about one
// file may rest on the others, and keeps what concerns the named ones. Files
// that belong to no sound package, such as scripts, are taken on their own.
func runFiles(config *Config, names []string) (*Result, error) {
	var files, dirs []string
	for _, name := range names {
		if !isGoFile(name) {
			return nil, fmt.Errorf("%s is not a Go file, and files cannot be mixed with packages", name)
		}
		file, err := filepath.Abs(name)
		if err != nil {
			return nil, err
		}
		files, dirs = append(files, file), append(dirs, filepath.Dir(file))
	}

	inPackages, err := runPackages(config, dirs)
	if err == nil && inPackages.restrict(files) {
		return inPackages, nil
	}
	alone, aloneErr := runPackages(config, files)
	if aloneErr == nil && len(alone.Errors) == 0 {
		return alone, nil
	}
	if err == nil && len(inPackages.Errors) > 0 && inPackages.Errors[0].Pos.IsValid() {
		return inPackages, nil // out of their packages, the files have false errors too
	}
	return alone, aloneErr
}

// restrict drops what lies outside files, and reports whether all of them were analysed.
func (r *Result) restrict(files []string) bool {
	analysed := make(map[string]bool)
	for i := range r.Packages {
		pkg := &r.Packages[i]
		others := make(map[string]bool)
		pkg.Files = slices.DeleteFunc(pkg.Files, func(file string) bool {
			analysed[file], others[file] = true, !slices.Contains(files, file)
			return others[file]
		})
		// A position that a //line directive has moved is in no file of the package, and stays.
		outside := func(pos token.Position) bool { return others[pos.Filename] }
		findingOutside := func(f finding.Finding) bool { return outside(f.Pos) }
		pkg.Report.Findings = slices.DeleteFunc(pkg.Report.Findings, findingOutside)
		pkg.Report.Operations = slices.DeleteFunc(pkg.Report.Operations, findingOutside)
		pkg.Report.Values = slices.DeleteFunc(pkg.Report.Values, func(v finding.Value) bool { return outside(v.Pos) })
	}
	r.Packages = slices.DeleteFunc(r.Packages, func(pkg Package) bool { return len(pkg.Files) == 0 })
	return !slices.ContainsFunc(files, func(file string) bool { return !analysed[file] })
}
