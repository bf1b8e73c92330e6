package bitrange

import (
	"strings"

	"golang.org/x/tools/go/analysis"
)

// isStandard reports whether the package is part of the standard library. It errs
// towards yes for code outside any module, which then merely exports no facts.
func isStandard(pass *analysis.Pass) bool {
	first, _, _ := strings.Cut(pass.Pkg.Path(), "/")
	return (pass.Module == nil || pass.Module.Path == "") && !strings.Contains(first, ".")
}
