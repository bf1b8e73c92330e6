package vet

import (
	"crypto/sha256"
	"fmt"
	"go/build"
	"go/parser"
	"go/token"
	"io"
	"io/fs"
	"iter"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// printIdentity answers -V=full. The answer is part of every key in go vet's
// cache, and covers the program and which of the user's packages have
// in-package tests.
func printIdentity(w io.Writer) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	program, err := os.Open(self)
	if err != nil {
		return err
	}
	defer program.Close()
	hash := sha256.New()
	if _, err := io.Copy(hash, program); err != nil {
		return err
	}
	for _, dir := range mainModules() {
		describeTests(hash, dir)
	}
	_, err = fmt.Fprintf(w, "bitrange version devel buildID=%x\n", hash.Sum(nil))
	return err
}

// mainModules returns the directories of the main modules, if there are any.
func mainModules() []string {
	output, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}").Output()
	if err != nil {
		return nil
	}
	return strings.FieldsFunc(string(output), func(r rune) bool { return r == '\n' || r == '\r' })
}

// describeTests writes a text that changes when a package of the module gains
// its first in-package test or loses its last, and seldom otherwise.
func describeTests(w io.Writer, module string) {
	filepath.WalkDir(module, func(dir string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() {
			return nil // go vet reports what it needs and cannot read
		}
		if dir != module && !partOfModule(dir) {
			return filepath.SkipDir
		}
		var tagged []string // whether these count depends on the build tags
		for file := range inPackageTests(dir) {
			if matches, _ := build.Default.MatchFile(dir, filepath.Base(file)); matches {
				fmt.Fprintf(w, "%q\n", strings.TrimPrefix(dir, module))
				return nil
			}
			tagged = append(tagged, strings.TrimPrefix(file, module))
		}
		if tagged != nil {
			fmt.Fprintf(w, "%q %q\n", tagged, os.Getenv("GOFLAGS"))
		}
		return nil
	})
}

// partOfModule reports whether a pattern such as ./... descends into dir.
func partOfModule(dir string) bool {
	name := filepath.Base(dir)
	if isHidden(name) || name == "testdata" || name == "vendor" {
		return false
	}
	_, err := os.Stat(filepath.Join(dir, "go.mod"))
	return err != nil
}

func isHidden(name string) bool { return name[0] == '.' || name[0] == '_' }

// inPackageTests yields the test files in dir that are not external tests,
// whatever their build constraints.
func inPackageTests(dir string) iter.Seq[string] {
	return func(yield func(string) bool) {
		entries, _ := os.ReadDir(dir)
		for _, entry := range entries {
			if !strings.HasSuffix(entry.Name(), "_test.go") || isHidden(entry.Name()) {
				continue
			}
			file := filepath.Join(dir, entry.Name())
			syntax, err := parser.ParseFile(token.NewFileSet(), file, nil, parser.PackageClauseOnly)
			if err == nil && !strings.HasSuffix(syntax.Name.Name, "_test") && !yield(file) {
				return
			}
		}
	}
}
