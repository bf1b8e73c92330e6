package driver

import (
	"slices"
	"strings"
)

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

// cgoImports returns the imports of the code that cgo generates for the package.
func (p *listedPackage) cgoImports() []string {
	switch path := p.path(); {
	case !p.usesC(), path == "runtime/cgo":
		return nil
	case path == "runtime/race", path == "runtime/msan", path == "runtime/asan":
		return []string{"runtime/cgo"}
	case len(p.SwigFiles)+len(p.SwigCXXFiles) > 0:
		return []string{"runtime/cgo", "syscall", "sync"}
	}
	return []string{"runtime/cgo", "syscall"}
}
