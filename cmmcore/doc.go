// Package cmmcore holds the core of CMM, an intermediate representation for
// integer code, and its abstract interpreter. It knows no source language.
//
// # The representation
//
// A [Func] is a control-flow graph in SSA form. Its blocks hold these values:
//
//	Func.Const       a number
//	Block.Input      an arbitrary value, chosen each time the block is entered
//	Block.Phi        the argument for the edge that was taken
//	Block.Apply      an operator, with the faults that trap; the others wrap
//	Block.Derive     a [Function] that the front end supplies
//	Block.Assert     ends execution unless a boolean is true
//	Block.Order      assumes x <= y + slack
//	Block.Constrain  assumes a [Contract], such as the summary of a call
//	Block.Observe    marks a point at which ranges will be asked for
//
// A block ends with [Block.Jump] or [Block.Branch]. With neither, execution
// ends there. [Func.Validate] checks the rules, and [Func.String] prints it.
//
// # The interpreter
//
// [Analyze] computes a [Range] for each value at its definition, and for each
// program point what branches have added: narrower ranges, and relations
// x <= y + c. Values in SSA form never change, so whatever holds on entering
// a loop holds throughout, and the fixpoint is sought over the loop's phis
// alone: by widening to thresholds, then narrowing.
//
// A query that this leaves undecided searches further: it takes apart the paths
// into the nearest joins, and adds up what is known as linear inequalities.
//
// Only what can reach a branch, an assumption, an observation or a value
// marked with [Value.Watch] is computed.
package cmmcore
