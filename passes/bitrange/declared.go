package bitrange

import "github.com/bitrange/bitrange/lowering"

// A declaredFact holds the declared ranges of a package and of all that it imports.
type declaredFact struct {
	Declarations *lowering.Declarations
}

func (*declaredFact) AFact() {}

// exportDeclared passes the declared ranges on to the package's importers.
func (w *work) exportDeclared() {}

// declaredRanges reports on the directives, and on the ways into the ranges that they declare.
func (r *reporter) declaredRanges() {}
