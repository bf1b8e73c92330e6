package driver

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"go/token"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/tools/go/analysis"
)

// adHocPackage is what go list calls a package made of the files that it was given.
const adHocPackage = "command-line-arguments"

// A listedPackage is what go list says about a package.
type listedPackage struct {
	ImportPath string // "p", or "p [q.test]" when built for the tests of q
	Dir        string
	ForTest    string
	Match      []string
	Standard   bool
	DepOnly    bool
	Module     *analysis.Module

	GoFiles, CgoFiles, SwigFiles, SwigCXXFiles []string
	SFiles, CFiles, CXXFiles, HFiles           []string

	Imports   []string
	ImportMap map[string]string
	Error     *struct{ Pos, Err string }

	CompiledGoFiles []string // asked for separately, since it runs cgo
}

const listedFields = "ImportPath,Dir,ForTest,Match,Standard,DepOnly,Module,GoFiles,CgoFiles,SwigFiles,SwigCXXFiles," +
	"SFiles,CFiles,CXXFiles,HFiles,Imports,ImportMap,Error"

// path returns the package's path, without the name of a test.
func (p *listedPackage) path() string { return withoutVariant(p.ImportPath) }

func withoutVariant(importPath string) string {
	path, _, _ := strings.Cut(importPath, " [")
	return path
}

func (p *listedPackage) usesC() bool {
	return len(p.CgoFiles)+len(p.SwigFiles)+len(p.SwigCXXFiles) > 0
}

// absolute joins lists of the package's files, and makes their names absolute.
func (p *listedPackage) absolute(lists ...[]string) []string {
	files := slices.Concat(lists...)
	for i, file := range files {
		if !filepath.IsAbs(file) {
			files[i] = filepath.Join(p.Dir, file)
		}
	}
	return files
}

var positionPattern = regexp.MustCompile(`^(.+?):(\d+)(?::(\d+))?$`)

// listError converts the package's Error.
func (p *listedPackage) listError() Error {
	e := Error{Message: strings.TrimSpace(p.Error.Err)}
	if match := positionPattern.FindStringSubmatch(p.Error.Pos); match != nil {
		line, _ := strconv.Atoi(match[2])
		column, _ := strconv.Atoi(match[3]) // zero if absent
		e.Pos = token.Position{Filename: match[1], Line: line, Column: column}
	} else if !strings.Contains(e.Message, strings.TrimPrefix(p.path(), ".")) && !strings.Contains(e.Message, ".go") {
		e.Message = p.path() + ": " + e.Message
	}
	return e
}

// A goEnv holds settings of the go command.
type goEnv struct {
	GOARCH, GOCACHE, GOFLAGS, GOVERSION string
}

func readGoEnv() (env goEnv, err error) {
	output, err := goCommand(nil, "env", "-json", "GOARCH", "GOCACHE", "GOFLAGS", "GOVERSION")
	if err == nil {
		err = json.Unmarshal(output, &env)
	}
	return env, err
}

// listPackages lists the packages and all their dependencies.
func (c *Config) listPackages(patterns []string) (listed []*listedPackage, env goEnv, err error) {
	var envErr error
	var group sync.WaitGroup
	group.Go(func() { env, envErr = readGoEnv() })
	group.Go(func() { programHash() }) // while there is nothing else to do
	listed, err = c.goList(c.Warnings, patterns, "-deps", "-test="+strconv.FormatBool(c.Tests), "-json="+listedFields)
	group.Wait()
	return listed, env, cmp.Or(err, envErr)
}

func (c *Config) goList(warnings io.Writer, patterns []string, flags ...string) ([]*listedPackage, error) {
	// With a profile, go list would make a copy of each dependency for each command.
	args := append([]string{"list", "-e", "-pgo=off", "-buildvcs=false"}, flags...)
	if c.Tags != "" {
		args = append(args, "-tags="+c.Tags)
	}
	output, err := goCommand(warnings, slices.Concat(args, []string{"--"}, patterns)...)
	if err != nil {
		return nil, err
	}
	var listed []*listedPackage
	for decoder := json.NewDecoder(bytes.NewReader(output)); decoder.More(); {
		p := new(listedPackage)
		if err := decoder.Decode(p); err != nil {
			return nil, fmt.Errorf("reading the output of go list: %w", err)
		}
		listed = append(listed, p)
	}
	return listed, nil
}

// goCommand returns the standard output of the go command.
// Its standard error becomes the error if it fails, and goes to warnings if not.
func goCommand(warnings io.Writer, args ...string) ([]byte, error) {
	var stderr bytes.Buffer
	cmd := exec.Command("go", args...)
	cmd.Stderr = &stderr
	if os.Getenv("GOGC") == "" {
		cmd.Env = append(cmd.Environ(), "GOGC=400") // it is short-lived, and we wait for it
	}
	output, err := cmd.Output()
	switch {
	case err != nil && stderr.Len() > 0:
		return nil, errors.New(strings.TrimSpace(stderr.String()))
	case err != nil:
		return nil, fmt.Errorf("running go %s: %w", args[0], err)
	case warnings != nil && stderr.Len() > 0:
		warnings.Write(stderr.Bytes())
	}
	return output, nil
}
