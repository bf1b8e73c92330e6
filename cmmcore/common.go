package cmmcore

// Common returns one case that follows from each of c's, if c has any.
// Its cases must have a range for every operand, as those of [Result.Summarize] do.
func (c Contract) Common() (common Case, ok bool) {
	for i, next := range c.Cases {
		if i > 0 {
			next = common.join(next)
		}
		common = next
	}
	return common, len(c.Cases) > 0
}
