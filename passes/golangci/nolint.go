package golangci

import (
	"go/ast"
	"regexp"
	"runtime/debug"
	"slices"
)

// The analyzer heeds //nolint itself, so that it works in every driver. But
// golangci-lint's nolintlint calls a directive unused, and offers to delete it,
// unless golangci-lint has seen the finding that it hides. So in golangci-lint
// the analyzer is not shown these comments.

var nolintPattern = regexp.MustCompile(`^//\s*nolint($| |:([\w-]+,\s*)*(bitrange|all)($|[,\s]))`)

// insideGolangciLint reports whether this program is golangci-lint, rather than
// another that has asked the plugin for its analyzer.
func insideGolangciLint() bool {
	info, ok := debug.ReadBuildInfo()
	return ok && slices.ContainsFunc(append(slices.Clone(info.Deps), &info.Main), func(m *debug.Module) bool {
		return m.Path == "github.com/golangci/golangci-lint/v2"
	})
}

// withoutNolint returns files without the comments that golangci-lint applies
// to bitrange. Other linters share the syntax, so it copies what it changes.
func withoutNolint(files []*ast.File) []*ast.File {
	isNolint := func(c *ast.Comment) bool { return nolintPattern.MatchString(c.Text) }
	hasNolint := func(group *ast.CommentGroup) bool { return slices.ContainsFunc(group.List, isNolint) }
	files = slices.Clone(files)
	for i, file := range files {
		if !slices.ContainsFunc(file.Comments, hasNolint) {
			continue
		}
		copied := *file
		copied.Comments = nil
		for _, group := range file.Comments {
			if kept := slices.DeleteFunc(slices.Clone(group.List), isNolint); len(kept) > 0 {
				copied.Comments = append(copied.Comments, &ast.CommentGroup{List: kept})
			}
		}
		files[i] = &copied
	}
	return files
}
