package bitrange

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"golang.org/x/tools/go/analysis"
)

// isStandard reports whether the package is part of the standard library.
//
// Importers trust the documentation of a package that has no facts, so a wrong
// yes would lose findings. Neither the import path nor a missing Pass.Module
// is evidence: outside modules, anyone's package may look like that.
func isStandard(pass *analysis.Pass) bool {
	if pass.Module != nil && pass.Module.Path != "" {
		return false
	}
	path := "/" + strings.TrimSuffix(pass.Pkg.Path(), "_test")
	// Cgo and overlays put some of the files elsewhere.
	for _, file := range pass.Files {
		dir := filepath.Dir(pass.Fset.File(file.FileStart).Name())
		if tree, ok := strings.CutSuffix(filepath.ToSlash(dir), path); ok && holdsStandardLibrary(tree) {
			return true
		}
	}
	return false
}

var standardTrees sync.Map // from a directory to the answer of holdsStandardLibrary

// holdsStandardLibrary reports whether dir is the src directory of a Go root.
func holdsStandardLibrary(dir string) bool {
	holds, known := standardTrees.Load(dir)
	if !known {
		text, _ := os.ReadFile(filepath.Join(dir, "go.mod"))
		line, _, _ := bytes.Cut(text, []byte("\n"))
		holds = string(bytes.TrimSpace(line)) == "module std"
		standardTrees.Store(dir, holds)
	}
	return holds.(bool)
}
