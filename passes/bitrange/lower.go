package bitrange

import (
	"go/types"
	"strings"

	"github.com/bitrange/bitrange/lowering"
)

func (w *work) lower(expressions bool) *lowering.Package {
	pass := w.pass
	if len(pass.Files) == 0 {
		return new(lowering.Package)
	}
	config := lowering.Config{
		Fset:        pass.Fset,
		Files:       pass.Files,
		Pkg:         pass.Pkg,
		Info:        pass.TypesInfo,
		Sizes:       pass.TypesSizes,
		Import:      func(fn *types.Func) *lowering.Summary { return w.imported(fn).Summary },
		Summaries:   !isStandard(pass),
		Expressions: expressions,
		Sparse:      true,

		Declarations: w.importedDeclarations(),
	}
	for _, name := range pass.OtherFiles {
		// Writes from assembly are assumed away in any case, so an unreadable file costs no promise.
		if strings.HasSuffix(name, ".s") {
			if text, err := w.syntax.read(name); err == nil {
				config.Assembly = append(config.Assembly, text)
			}
		}
	}
	return lowering.Analyze(config)
}
