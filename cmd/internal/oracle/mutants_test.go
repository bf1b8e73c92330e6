package oracle_test

import (
	"encoding/json"
	"flag"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/bitrange/bitrange/cmd/internal/oracle"
)

var breakRules = flag.Bool("mutants", false, "check that the oracle catches analyzers with a broken rule")

// A mutant is the analyzer with one piece of text replaced.
type mutant struct{ name, file, old, new string }

const (
	domain = "cmmcore/internal/domain/"
	floats = "lowering/internal/float/"
)

var mutants = []mutant{
	{"domain/difference of lower bounds", domain + "arith.go", "x.lo.Sub(y.hi), x.hi.Sub(y.lo)", "x.lo.Sub(y.lo), x.hi.Sub(y.lo)"},
	{"domain/remainder is never negative", domain + "arith.go", "maxInt(minInt(x.lo, zero), most.neg())", "zero"},
	{"domain/no negative divisors", domain + "arith.go", "{y.Meet(negatives), y.Meet(positives)}", "{y.Meet(positives)}"},
	{"domain/shift by the width is allowed", domain + "op.go", "int64(o.Type.width) - 1", "int64(o.Type.width)"},
	{"domain/wrapping keeps a value nonzero", domain + "wrap.go", "r.nonzero() && modulus.neg().less(r.lo) && r.hi.less(modulus)", "r.nonzero()"},
	{"relations/<= is strict", "cmmcore/refine.go", "case Le:\n\t\treturn in.assumeOrder(s, x, y, 0)", "case Le:\n\t\treturn in.assumeOrder(s, x, y, -1)"},
	{"relations/sums never wrap", "cmmcore/relate.go", "ok && in.isExact(s, v) {", "ok {"},
	{"relations/a guarded product is below its limit", "cmmcore/algebra.go", "product.AtMost(reach.Hi().Add(excess))", "product.AtMost(reach.Hi().Add(excess).Sub(Int64(1)))"},
	{"relations/a linear proof may be off by one", "cmmcore/linear.go", "goal.constant.Sub(Int64(1))", "goal.constant.Sub(Int64(2))"},

	{"order/no operation panics late", "lowering/sequencing.go", "case len(rivals.Instrs) == 0:", "case true:"},
	{"order/no read comes after a later call", "lowering/sequencing.go", "p.changedBy(writes) || hasFields && !writes.IsEmpty()", "false && hasFields && writes.All"},

	{"memory/calls write nothing", "lowering/call.go", "l.clobber(writes)\n", "\n"},
	{"memory/pointers never alias", "lowering/place.go", "return a.private || b.private ||", "return true || a.private || b.private ||"},
	{"memory/different indexes never meet", "lowering/place.go", "if fields || constants {", "if fields || constants || p.index != q.index {"},
	{"memory/loops write nothing", "lowering/join.go", "!complete || e.place.changedBy(writes) ||", "!complete || false && e.place.changedBy(writes) ||"},
	{"memory/closures write no captured variable", "lowering/internal/survey/local.go", "w.shared = w.shared || inClosure", ""},
	{"memory/taking an address is harmless", "lowering/internal/survey/field.go", "\t}\n\tv.Open, v.Sealed = true, false", "\t}"},
	{"memory/repeated calls ignore writes", "lowering/internal/effect/effect.go", "case c.Kind == Anywhere:\n\t\treturn true", "case c.Kind == Anywhere:\n\t\treturn false"},
	{"memory/tables are never written", "lowering/internal/survey/readonly.go", "if use != r.initializer {", "if false {"},
	{"memory/append and copy write nothing", "lowering/internal/survey/callee.go", `"append", "copy", "clear", "delete"`, `"clear", "delete"`},

	{"summaries/only the first return counts", "cmmcore/summary.go", "for _, point := range points {", "for _, point := range points[:min(1, len(points))] {"},
	{"summaries/bounds are off by one", "cmmcore/summary.go", "Bound{x, y, slack}", "Bound{x, y, slack - 1}"},
	{"summaries/deferred calls pass no arguments", "lowering/instruction.go", "case *ssa.Defer:\n\t\tl.laterCall(instr)\n\t\tl.passArguments(instr)", "case *ssa.Defer:"},
	{"summaries/nothing recovers", "lowering/func.go", "recovered != nil && f.Resumes", "recovered != nil && false"},
	{"summaries/what precedes a recovered panic is not written", "lowering/internal/survey/writes.go", "if f.Resumes {", "if false {"},
	{"summaries/interfaces call no methods", "lowering/internal/survey/survey.go", "p.dynamic[call.Method.Name()] = true", ""},
	{"summaries/generic instances are alike", "lowering/call.go", "l.types.Matches(instance.Key, callee.TypeArgs)", "true"},
	{"summaries/Index finds what it seeks", "lowering/internal/stdlib/models.go", "when{sep.from(1), result.from(-1),", "when{sep.from(1), result.from(0),"},
	{"summaries/only the first caller counts", "lowering/precondition.go", "for _, call := range pre.calls {", "for _, call := range pre.calls[:min(1, len(pre.calls))] {"},
	{"summaries/an interface has one implementation", "lowering/internal/survey/dispatch.go", "for _, f := range d.Methods {", "for _, f := range d.Methods[:1] {"},
	{"summaries/a number has a digit less than its text", "lowering/internal/stdlib/parsed.go", "if p.Negative {\n\t\tdigits--", "if true {\n\t\tdigits--"},
	{"summaries/any Write is that of io", "lowering/internal/stdlib/stdlib.go", " && implementers[fn.Pkg().Path()]", ""},

	{"zeros/initialisers call no hidden methods", "lowering/internal/survey/early.go", "boxed && p.dispatches(instr)", "false && boxed"},
	{"zeros/decoders make none", "lowering/internal/survey/field.go", "fs.decodeBoxed()", ""},

	{"bounds/an index may be the length", "lowering/access.go", "High: true, Strict: true}}", "High: true}}"},
	{"bounds/nothing is negative", "lowering/access.go", "Bound{Subject: t, Limit: l.fixed(0)}", "Bound{Subject: t, Limit: t}"},
	{"bounds/the ends of a slice are in order", "lowering/access.go", "bounds = append(bounds, ordered(indexes[i-1], indexes[i]))", ""},
	{"bounds/a slice ends within the length", "lowering/access.go", "l.block.Order(x, b.Capacity, slack)", "l.block.Order(x, y, slack)"},
	{"bounds/a length is within the capacity", "lowering/access.go", "bounds = append(bounds, ordered(n, size))", "_ = n"},
	{"bounds/an array needs one element less", "lowering/access.go", "Limit: l.fixed(most), Inexact: !exact})", "Limit: l.fixed(most - 1), Inexact: !exact})"},
	{"bounds/Intn takes zero", "lowering/internal/stdlib/demands.go", "define(v1, bounded1, count(0).from(1))", "define(v1, bounded1, count(0).from(0))"},

	{"float/a failed comparison rules out NaN", floats + "function.go", "if !outcome && x.NaN {", "if false {"},
	{"float/<= is strict", floats + "function.go", "ordered(a, b, t == Less)", "ordered(a, b, true)"},
	{"float/float32 is not rounded", floats + "arithmetic.go", "if p == Double || !s.HasNumbers() {", "if true {"},
	{"float/Ceil rounds down", floats + "arithmetic.go", "Ceil: math.Ceil", "Ceil: math.Floor"},
	{"float/min drops NaN", floats + "arithmetic.go", "min(x, y) }).orNaN(x.NaN || y.NaN)", "min(x, y) })"},
	{"float/a failed conversion saturates", floats + "integer.go", "!x.NaN && r.Within(t.Type.Range()) {\n\t\treturn r", "!r.Meet(t.Type.Range()).IsEmpty() {\n\t\treturn r"},
	{"atomic/a counter starts at zero", "lowering/library.go", "old.Type(), 0, old, ", "old.Type(), 0, l.fn.core.Const(old.Type(), cmmcore.Int{}), "},

	{"range/stores are not checked", "lowering/range_checker.go", "c.beforeStore(instr)", ""},
	{"range/results are not checked", "lowering/range_checker.go", "c.beforeReturn(instr)", ""},
	{"range/arithmetic stays in range", "lowering/range_checker.go", "c.computed(v.(ssa.Value))", ""},
	{"range/function values are harmless", "lowering/range_checker.go", "c.functionValue(v)", ""},
	{"range/what is missing is not zero", "lowering/range_checker.go", "if !leaf.Range.AllowsZero() {", "if false {"},
}

// patch returns the path of the mutant's file, and its changed text.
func (m mutant) patch(t *testing.T) (file, text string) {
	file, err := filepath.Abs(filepath.Join(root, m.file))
	if err != nil {
		t.Fatal(err)
	}
	source, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	if n := strings.Count(string(source), m.old); n != 1 {
		t.Fatalf("the patch no longer applies: %s has %q %d times, want once", m.file, m.old, n)
	}
	return file, strings.Replace(string(source), m.old, m.new, 1)
}

// TestPatchesApply keeps the mutants in step with the source, although they are seldom run.
func TestPatchesApply(t *testing.T) {
	for _, m := range mutants {
		t.Run(m.name, func(t *testing.T) { m.patch(t) })
	}
}

// build compiles the mutant, and leaves the source as it is.
func (m mutant) build(t *testing.T) string {
	file, text := m.patch(t)
	write := func(name, text string) string {
		name = filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		return name
	}
	patched := write("patched.go", text)
	overlay, err := json.Marshal(map[string]any{"Replace": map[string]string{file: patched}})
	if err != nil {
		t.Fatal(err)
	}
	return buildAnalyzer(t, "-overlay", write("overlay.json", string(overlay)))
}

func TestMutants(t *testing.T) {
	if !*breakRules {
		t.Skip("this builds the analyzer many times; use -mutants")
	}
	// Batches are made as they are needed. The real analyzer must pass them, or any mutant would be caught.
	const maxBatches = 10
	analyzer, b := analyzerUnderTest(t), batcher{seed: *firstSeed}
	var batches []*oracle.Experiment
	dir := workDir(t)
	batch := func(t *testing.T, i int) *oracle.Experiment {
		if i == len(batches) {
			experiment := run(t, b.next(t, batchSize), filepath.Join(dir, strconv.Itoa(i)))
			if check(t, experiment, analyzer); t.Failed() {
				t.FailNow()
			}
			batches = append(batches, experiment)
		}
		return batches[i]
	}

	for _, m := range mutants {
		t.Run(m.name, func(t *testing.T) {
			broken := m.build(t)
			for i := range maxBatches {
				_, violations, err := batch(t, i).Judge(broken)
				if err != nil {
					t.Fatal(err)
				}
				if len(violations) > 0 {
					t.Logf("caught %d times within %d functions, first: %s", len(violations), (i+1)*batchSize, violations[0].Message)
					return
				}
			}
			t.Errorf("it survived %d functions", maxBatches*batchSize)
		})
	}
}
