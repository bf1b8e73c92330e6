package bitrange_test

import (
	"testing"

	"golang.org/x/tools/go/analysis/analysistest"

	"github.com/bitrange/bitrange/passes/bitrange"
	"github.com/bitrange/bitrange/passes/finding"
)

func TestBounds(t *testing.T) {
	analysistest.Run(t, testdata(t), bitrange.New(finding.Options{Level: "off", Bounds: "all"}), "./bounds")
}

func TestFloats(t *testing.T) {
	analysistest.Run(t, testdata(t), bitrange.New(finding.Options{Level: "all", Overflow: "off"}), "./floats")
}

func TestGuards(t *testing.T) {
	analysistest.Run(t, testdata(t), bitrange.New(finding.Options{Level: "all"}), "./guards")
}

func TestBoundsOnANarrowTarget(t *testing.T) {
	t.Setenv("GOARCH", "386")
	analysistest.Run(t, testdata(t), bitrange.New(finding.Options{Level: "off", Bounds: "all"}), "./smallheap")
}
