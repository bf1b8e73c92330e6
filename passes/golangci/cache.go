package golangci

import (
	"crypto/sha256"
	"fmt"
	"go/build"
	"os/exec"
	"runtime/debug"
	"sync"

	"golang.org/x/tools/go/analysis"
)

// golangci-lint keys its cache on the source, the settings and its own version,
// but neither on the target nor on what "version: latest" stood for. It also
// keys facts on their analyzer's name, and issues on the names of all analyzers
// that report. So the plugin puts what is missing into names.

// cacheSuffix stands for the target and for the modules in this program.
var cacheSuffix = sync.OnceValue(func() string {
	target, err := exec.Command("go", "env", "GOOS", "GOARCH").Output()
	if err != nil {
		target = []byte(build.Default.GOOS + build.Default.GOARCH)
	}
	info, _ := debug.ReadBuildInfo()
	return fmt.Sprintf("_%.8x", sha256.Sum256(fmt.Append(target, info)))
})

// renamed holds the one copy of each required analyzer, since no two analyzers may have a fact type in common.
var renamed sync.Map

// keyedByTarget returns analyzers that do the work of analyzer, but are not
// answered from the cache of another target or another version.
func keyedByTarget(analyzer *analysis.Analyzer) []*analysis.Analyzer {
	// The reporting analyzer keeps its name, or every message would start with it.
	reporter := *analyzer
	reporter.Requires = nil
	for _, required := range analyzer.Requires {
		copied := *required
		copied.Name += cacheSuffix()
		shared, _ := renamed.LoadOrStore(required, &copied)
		reporter.Requires = append(reporter.Requires, shared.(*analysis.Analyzer))
	}
	reporter.Run = func(pass *analysis.Pass) (any, error) {
		adapted := *pass
		adapted.ResultOf = make(map[*analysis.Analyzer]any)
		for i, required := range analyzer.Requires {
			adapted.ResultOf[required] = pass.ResultOf[reporter.Requires[i]]
		}
		return analyzer.Run(&adapted)
	}
	return []*analysis.Analyzer{&reporter, {
		Name: analyzer.Name + cacheSuffix(),
		Doc:  "does nothing but name the target and the version for the cache",
		Run:  func(*analysis.Pass) (any, error) { return nil, nil },
	}}
}
