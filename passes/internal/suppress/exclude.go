package suppress

import (
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/bitrange/bitrange/passes/finding"
)

// Excluded reports whether globs match a file of the package with this import
// path, which is empty for CMM.
//
// Not every driver tells where the module's root is, so it is looked up here.
// Outside a module, a Go file is known by its import path, and any other by its
// path from the working directory.
func Excluded(globs finding.Globs, file, pkgPath string) bool {
	if globs == "" {
		return false
	}
	file, _ = filepath.Abs(file)
	root, inModule := moduleRoot(filepath.Dir(file))
	if !inModule {
		if pkgPath != "" && pkgPath != "command-line-arguments" {
			return globs.Match(path.Join(strings.TrimSuffix(pkgPath, "_test"), filepath.Base(file)))
		}
		root, _ = os.Getwd()
	}
	name, err := filepath.Rel(root, file)
	return err == nil && globs.Match(filepath.ToSlash(name))
}

func moduleRoot(dir string) (string, bool) {
	for {
		if info, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil && !info.IsDir() {
			return dir, true
		}
		parent := filepath.Dir(dir)
		if parent == dir {
			return "", false
		}
		dir = parent
	}
}
