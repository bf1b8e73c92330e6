package driver

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/types"
	"runtime/debug"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/bitrange/bitrange/cmd/bitrange/internal/cache"
	"github.com/bitrange/bitrange/cmd/bitrange/internal/toolchain"
	"github.com/bitrange/bitrange/passes/finding"
)

// A job is the work on one unit whose imports are ready.
type job struct {
	*run
	*unit
	view                view
	goFiles, otherFiles []toolchain.File // read once, so that the key is that of the text analysed
	exportKey           cache.Key
	published           bool
	shared              bool // importers have the very types that were checked, positions included
}

// process gives the unit's importers its export, and gives a root its report.
func (r *run) process(u *unit) {
	j := &job{run: r, unit: u, view: newView(u.imported)}
	defer func() {
		if cause := recover(); cause != nil {
			u.fail("internal error in package %s: %v\n%s", u.path(), cause, debug.Stack())
		}
		if !j.published {
			r.schedule.publish(u, nil, cmp.Or(u.broken, u.path()))
		}
		u.imported = nil
	}()
	if !u.buildable() || !j.read() {
		return
	}

	var reportKey cache.Key
	j.exportKey, reportKey = j.keys()
	if u.ForTest != "" && len(u.importers) == 0 {
		j.published = true // only the same test could import it, so no run needs its export
	} else if data := new(exportData); r.cache.Get(j.exportKey, data) {
		j.publish(r.open(u.path(), *data, j.view))
	}
	if j.published && (u.role != root || j.findReport(reportKey)) {
		return
	}

	if u.role == declarations {
		j.declare()
		return
	}
	j.checkAndAnalyze()
	if u.report != nil && r.Settings != "" {
		r.cache.Put(reportKey, u.report)
	}
}

// findReport takes the unit's report from the cache, if it is there.
func (j *job) findReport(key cache.Key) bool {
	if report := new(finding.Report); j.Settings != "" && j.cache.Get(key, report) {
		j.report = report
	}
	return j.report != nil
}

func (u *unit) fail(format string, args ...any) {
	u.errors = append(u.errors, Error{Message: fmt.Sprintf(format, args...)})
}

// buildable reports whether type checking is worth trying, and records why not.
func (u *unit) buildable() bool {
	switch {
	case u.Error != nil:
		u.errors = append(u.errors, u.listError())
	case u.broken != "" && u.role == root:
		u.fail("package %s is not analysed: it depends on %s, which does not build", u.path(), u.broken)
	}
	return u.Error == nil && u.broken == "" && u.ImportPath != "unsafe"
}

// read reads the unit's files, and reports whether it could.
func (j *job) read() bool {
	read := func(names []string) (files []toolchain.File) {
		for _, name := range names {
			text, err := j.overlay.ReadFile(name)
			if err != nil {
				j.fail("%v", err)
			}
			files = append(files, toolchain.File{Name: name, Text: text})
		}
		return files
	}
	if j.CompiledGoFiles != nil {
		j.goFiles = read(j.absolute(j.CompiledGoFiles))
	} else {
		j.goFiles = read(j.absolute(j.GoFiles, j.CgoFiles))
	}
	if j.role != declarations {
		j.otherFiles = read(j.absolute(j.SFiles, j.CFiles, j.CXXFiles, j.HFiles))
	}
	return len(j.errors) == 0
}

func (j *job) publish(e *export) {
	j.published = true
	j.schedule.publish(j.unit, e, "")
}

// export publishes pkg and its facts, unless that is done already, and keeps
// them if nothing went wrong.
func (j *job) export(pkg *types.Package, facts factSet) {
	if j.published {
		return
	}
	e, err := j.newExport(pkg, facts, j.view, j.exportKey)
	if err != nil {
		j.fail("exporting package %s: %v", j.path(), err)
		return
	}
	j.publish(e)
	if j.shared = e.Types == nil; len(j.errors) == 0 && !j.tooNew && !j.shared {
		j.cache.Put(j.exportKey, e.exportData)
	}
}

// declare exports the unit's types, with no facts.
func (j *job) declare() {
	if pkg, err := toolchain.Declarations(j.path(), j.fset, j.goFiles, j, j.sizes); err != nil {
		j.fail("%v", err)
		j.tooNew = toolchain.IsNewer(j.env.GOVERSION)
	} else {
		j.export(pkg, nil)
	}
}

func (j *job) checkAndAnalyze() {
	var size int64
	for _, file := range j.goFiles {
		size += int64(len(file.Text))
	}
	defer j.schedule.reserve(size)()

	pkg, files, info := j.typeCheck()
	defer func() {
		if j.shared {
			return
		}
		for _, file := range files {
			j.fset.RemoveFile(j.fset.File(file.FileStart))
		}
	}()
	if len(j.errors) > 0 {
		j.tooNew = toolchain.IsNewer(j.env.GOVERSION)
		if j.role == dependency && toolchain.IsNewer(j.goVersion()) && !j.usesC() {
			j.errors = nil // nobody asked for its findings, and importers can do without its facts
			j.declare()
		}
		return
	}
	if j.Standard || len(files) == 0 {
		j.export(pkg, nil) // there are no facts to wait for
	}
	if len(files) > 0 {
		j.analyze(pkg, files, info)
	}
}

// analyze runs the analyzers that the unit's role calls for. Importers may
// start as soon as the facts are known, and go without them after a failure.
func (j *job) analyze(pkg *types.Package, files []*ast.File, info *types.Info) {
	facts := make(factSet)
	importFact := func(owner *types.Package, object types.Object, into analysis.Fact) bool {
		if owner == pkg {
			return facts.get(object, into)
		}
		return j.view.fact(owner, object, into)
	}
	pass := analysis.Pass{
		Fset:              j.fset,
		Files:             files,
		Pkg:               pkg,
		TypesInfo:         info,
		TypesSizes:        j.sizes,
		Module:            j.Module,
		ResultOf:          make(map[*analysis.Analyzer]any),
		ReadFile:          j.readFile,
		Report:            func(analysis.Diagnostic) {}, // the result says the same, in more detail
		ImportObjectFact:  func(object types.Object, into analysis.Fact) bool { return importFact(object.Pkg(), object, into) },
		ImportPackageFact: func(owner *types.Package, into analysis.Fact) bool { return importFact(owner, nil, into) },
		ExportObjectFact:  facts.set,
		ExportPackageFact: func(fact analysis.Fact) { facts.set(nil, fact) },
	}
	for _, file := range j.otherFiles {
		pass.OtherFiles = append(pass.OtherFiles, file.Name)
	}
	for _, required := range j.Analyzer.Requires {
		if !j.apply(required, pass) {
			j.export(pkg, nil)
			return
		}
	}
	j.export(pkg, facts)
	if j.role == root && j.apply(j.Analyzer, pass) {
		j.report = pass.ResultOf[j.Analyzer].(*finding.Report)
	}
}

// apply runs an analyzer, adds its result to the pass, and reports whether it succeeded.
func (j *job) apply(analyzer *analysis.Analyzer, pass analysis.Pass) (ok bool) {
	defer func() {
		if cause := recover(); cause != nil {
			j.fail("internal error in package %s: %v\n%s", j.path(), cause, debug.Stack())
		}
	}()
	var err error
	pass.Analyzer = analyzer
	if pass.ResultOf[analyzer], err = analyzer.Run(&pass); err != nil {
		j.fail("analysing package %s: %v", j.path(), err)
	}
	return err == nil
}

// readFile implements [analysis.Pass.ReadFile]. It knows only the files that the cache key covers.
func (j *job) readFile(name string) ([]byte, error) {
	for _, file := range slices.Concat(j.goFiles, j.otherFiles) {
		if file.Name == name {
			return file.Text, nil
		}
	}
	return nil, fmt.Errorf("%s is not a file of package %s", name, j.path())
}
