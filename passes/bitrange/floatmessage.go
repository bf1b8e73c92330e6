package bitrange

import (
	"fmt"
	"go/ast"
	"strings"

	"github.com/bitrange/bitrange/passes/bitrange/internal/site"
	"github.com/bitrange/bitrange/passes/internal/phrase"
)

// describeFloat words a float site that may fail: what happens, why, and what would make it pass.
// The result's type is called typeName.
func (s *syntaxIndex) describeFloat(at *site.Site, node ast.Node, typeName string) (outcome, detail, remedy string) {
	if outcome = "may give an arbitrary value"; at.AlwaysFails() {
		outcome = "always gives an arbitrary value"
	}
	name, allowed := s.floatName(node), at.Allowed()
	detail = name + " " + phrase.FloatIs(at.Float.Lo, at.Float.Hi, at.Float.NaN)
	low, high := at.Failing()
	var limits []string
	if at.Float.NaN {
		limits = append(limits, "not NaN")
	}
	if !low.IsEmpty() {
		limits = append(limits, "at least "+phrase.Number(allowed.Lo()))
	}
	// MaxInt64 as a float is 1<<63, so a test for "at most" would let that through.
	if magnitude := allowed.Hi().Big().BitLen(); !high.IsEmpty() && magnitude > 24 {
		limits = append(limits, fmt.Sprint("below 1<<", magnitude))
	} else if !high.IsEmpty() {
		limits = append(limits, "at most "+phrase.Number(allowed.Hi()))
	}
	if !low.IsEmpty() || !high.IsEmpty() {
		detail += fmt.Sprintf(" but %s holds %s", typeName, phrase.Interval(allowed))
	}
	list := limits[len(limits)-1]
	if len(limits) > 1 {
		list = strings.Join(limits[:len(limits)-1], ", ") + " and " + list
	}
	if name == anyFloat {
		name = "it"
	}
	return outcome, detail, fmt.Sprintf("check that %s is %s", name, list)
}

const anyFloat = "the float"

// floatName returns the source of the converted float, if that is short.
func (s *syntaxIndex) floatName(node ast.Node) string {
	if expr, _ := operands(node); expr != nil && len(s.text(expr)) <= maxSubject {
		return s.text(expr)
	}
	return anyFloat
}
