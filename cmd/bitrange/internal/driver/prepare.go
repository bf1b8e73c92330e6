package driver

import (
	"bufio"
	"go/types"
	"os"
	"slices"
	"strings"
	"sync"

	"golang.org/x/tools/go/gcexportdata"
)

// prepare gets from the go command what listing alone does not give.
func (r *run) prepare(units []*unit, patterns []string) error {
	var group sync.WaitGroup
	group.Go(func() { r.importPrecompiled(units) })
	err := r.runCgo(units, patterns)
	group.Wait()
	return err
}

// runCgo fills in the CompiledGoFiles of each unit that uses cgo and is to be analysed.
func (r *run) runCgo(units []*unit, patterns []string) error {
	variants := make(map[string][]*unit)
	var paths []string
	for _, u := range units {
		if u.usesC() && u.role >= dependency && u.Error == nil {
			variants[u.path()] = append(variants[u.path()], u)
			paths = append(paths, u.path())
		}
	}
	if len(paths) == 0 {
		return nil
	}
	flags := []string{"-compiled", "-json=ImportPath,CompiledGoFiles,Error"}
	if variants[adHocPackage] != nil {
		paths, flags = patterns, append(flags, "-deps") // it has no other name
	}
	listed, err := r.goList(nil, paths, flags...)
	for _, pkg := range listed {
		for _, u := range variants[pkg.ImportPath] {
			// Tests cannot use cgo, so the variants differ only in their test files.
			tests := slices.DeleteFunc(slices.Clone(u.GoFiles), func(file string) bool { return !strings.HasSuffix(file, "_test.go") })
			compiled := slices.DeleteFunc(slices.Clone(pkg.CompiledGoFiles), func(file string) bool { return strings.HasSuffix(file, ".s") })
			u.CompiledGoFiles, u.Error = append(compiled, tests...), pkg.Error
		}
	}
	return err
}

// importPrecompiled loads the types of the standard packages from the build
// cache. If one is missing there, it leaves them all to be checked from source,
// which takes a small part of the time that compiling them would.
//
// Reading export data adds objects to the packages that it mentions, so all of
// it is read before any type checker starts.
func (r *run) importPrecompiled(units []*unit) {
	var wanted []string
	for _, u := range units {
		for id, imported := range u.imports {
			if u.role != precompiled && imported.role == precompiled {
				wanted = append(wanted, id)
			}
		}
	}
	if len(wanted) == 0 {
		return
	}
	slices.Sort(wanted)
	// With -n, go list names what is in the cache and builds nothing.
	listed, err := r.goList(nil, slices.Compact(wanted), "-n", "-export", "-json=ImportPath,Export")
	if err != nil || slices.ContainsFunc(listed, func(pkg *listedPackage) bool { return pkg.Export == "" }) {
		return
	}
	packages := make(map[string]*types.Package)
	for _, pkg := range listed {
		if err := r.readExportData(pkg, packages); err != nil {
			return
		}
	}
	for _, u := range units {
		if u.role == precompiled {
			u.types, u.imported = packages[u.ImportPath], true
		}
	}
}

func (r *run) readExportData(pkg *listedPackage, packages map[string]*types.Package) error {
	file, err := os.Open(pkg.Export)
	if err != nil {
		return err
	}
	defer file.Close()
	//lint:ignore SA1019 up to Go 1.27, go list names the compiler's archives
	data, err := gcexportdata.NewReader(bufio.NewReader(file))
	if err != nil {
		return err
	}
	_, err = gcexportdata.Read(data, r.fset, packages, pkg.ImportPath)
	return err
}
