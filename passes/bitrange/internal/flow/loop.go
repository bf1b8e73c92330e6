package flow

import (
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// IsLoopHead reports whether an edge leads back to b.
func IsLoopHead(b *ssa.BasicBlock) bool { return slices.ContainsFunc(b.Preds, b.Dominates) }

// Step returns the addition or subtraction of a constant by which a loop advances phi, or nil.
func Step(phi *ssa.Phi) *ssa.BinOp {
	if !IsLoopHead(phi.Block()) {
		return nil
	}
	for _, use := range Uses(phi) {
		if step := Binary(use, token.ADD, token.SUB); step != nil && step.X == phi && IsConstant(step.Y) && LeadsTo(step, phi) {
			return step
		}
	}
	return nil
}

// LeadsTo reports whether v becomes the next value of phi, perhaps through other phis.
func LeadsTo(v ssa.Value, phi *ssa.Phi) bool { return leadsTo(v, phi, 0) }

func leadsTo(v ssa.Value, phi *ssa.Phi, depth int) bool {
	const maxDepth = 3
	return AnyUse(v, func(use ssa.Instruction) bool {
		next, ok := use.(*ssa.Phi)
		return ok && (next == phi || depth < maxDepth && leadsTo(next, phi, depth+1))
	})
}

// Loop returns the blocks of the loop that starts at head, or as many as are worth a search.
func Loop(head *ssa.BasicBlock) []*ssa.BasicBlock {
	const maxBlocks = 256
	blocks, seen := []*ssa.BasicBlock{head}, map[*ssa.BasicBlock]bool{head: true}
	for i := 0; i < len(blocks) && i < maxBlocks; i++ {
		for _, pred := range blocks[i].Preds {
			if !seen[pred] && head.Dominates(pred) {
				blocks, seen[pred] = append(blocks, pred), true
			}
		}
	}
	return blocks
}

// Reaches reports whether a short search finds a path between two blocks that goes round no loop.
func Reaches(from, to *ssa.BasicBlock) bool {
	const maxBlocks = 64
	blocks := []*ssa.BasicBlock{from}
	for i := 0; i < len(blocks) && i < maxBlocks; i++ {
		if blocks[i].Dominates(to) {
			return true
		}
		for _, next := range blocks[i].Succs {
			if !next.Dominates(blocks[i]) && !slices.Contains(blocks, next) {
				blocks = append(blocks, next)
			}
		}
	}
	return false
}
