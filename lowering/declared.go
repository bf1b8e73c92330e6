package lowering

import "golang.org/x/tools/go/ssa"

// Declarations are the ranges that a package and all that it imports declare.
// They can be encoded with gob.
type Declarations struct{}

// Declared is what the analysis of a package found out about declared ranges.
type Declared struct {
	Export *Declarations // for the packages that import it; nil if there are none
}

// declaredRanges is the part of a program that concerns declared ranges.
type declaredRanges struct {
	used bool // the package has to do with one
}

func (p *program) readDeclarations() {}

func (p *program) concludeDeclared() {}

// A rangeChecker checks and assumes declared ranges in one function.
type rangeChecker struct{}

func newRangeChecker(*lowerer) *rangeChecker { return nil }

func (c *rangeChecker) enter(*ssa.BasicBlock)  {}
func (c *rangeChecker) before(ssa.Instruction) {}
func (c *rangeChecker) after(ssa.Instruction)  {}
func (c *rangeChecker) finish()                {}
