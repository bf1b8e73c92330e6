package bitrange_test

import (
	"testing"

	"golang.org/x/tools/go/analysis/analysistest"

	"github.com/bitrange/bitrange/passes/bitrange"
	"github.com/bitrange/bitrange/passes/finding"
)

// In these fixtures, a way into a range without a "want" is proved to keep it.
func TestDeclaredRanges(t *testing.T) {
	analyzer := bitrange.New(finding.Options{Level: "all", Overflow: "off", Bounds: "off"})
	analysistest.Run(t, testdata(t), analyzer, "./declared/...")
}

func TestDeclaredRanks(t *testing.T) {
	analysistest.Run(t, testdata(t), bitrange.Analyzer, "./declaredranks")
}

func TestDeclaredAdvice(t *testing.T) {
	analysistest.Run(t, testdata(t), bitrange.New(finding.Options{Level: "possible", Overflow: "off"}), "./advice")
}
