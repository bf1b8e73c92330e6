package native

import (
	"errors"
	"flag"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/cmmcore/native/internal/cmmfile"
	"github.com/bitrange/bitrange/cmmcore/native/internal/interp"
	"github.com/bitrange/bitrange/cmmcore/native/internal/lower"
	"github.com/bitrange/bitrange/cmmcore/native/internal/syntax"
)

var (
	programs  = flag.Int("programs", 3000, "how many random programs TestDifferential runs")
	firstSeed = flag.Uint64("seed", 0, "the seed of the first of them")
)

var exceptions = map[Hazard]string{
	Conversion: interp.ConvError, Shift: interp.ShiftError, Divide: interp.DivByZero, Overflow: interp.Overflow,
	OutOfBounds: interp.MemError, Unassigned: interp.MemError, OutOfCells: interp.StkOvflw,
}

// claims are what the analyses of one program say about all its runs.
type claims struct {
	tree      *syntax.Program
	analysis  *Analysis                       // with ranges
	verdicts  [2]map[cmmfile.Span][]Operation // without and with ranges
	ranges    map[syntax.Node]cmmcore.Range
	snapshots map[moment]snapshot
}

type snapshot struct {
	Snapshot
	views []lower.View
}

type moment struct {
	kind Moment
	span cmmfile.Span
}

func claimsAbout(p *Program) (*claims, error) {
	c := &claims{tree: p.tree, ranges: make(map[syntax.Node]cmmcore.Range), snapshots: make(map[moment]snapshot)}
	for i := range c.verdicts {
		a, err := p.Analyze(Detail{Values: i == 1, Snapshots: i == 1})
		if err != nil {
			return nil, err
		}
		if err := a.lowered.Func.Validate(); err != nil {
			return nil, err
		}
		c.analysis, c.verdicts[i] = a, make(map[cmmfile.Span][]Operation)
		for op := range a.Operations() {
			span := cmmfile.Span{Pos: op.Pos.Offset, End: op.End.Offset}
			c.verdicts[i][span] = append(c.verdicts[i][span], op)
		}
	}
	for _, probe := range c.analysis.lowered.Probes {
		c.ranges[probe.Expr] = c.analysis.observed(probe.At)
	}
	for _, s := range c.analysis.lowered.Snapshots {
		c.snapshots[moment{s.Moment, s.Span}] = snapshot{c.analysis.snapshot(s), s.Views}
	}
	return c, nil
}

func (c *claims) errorf(span cmmfile.Span, format string, args ...any) error {
	return fmt.Errorf("%s: %s: %s", c.tree.File.Position(span.Pos), c.tree.File.Quote(span), fmt.Sprintf(format, args...))
}

// checkStep compares one concrete step with the claims.
func (c *claims) checkStep(step interp.Step, mem *interp.Memory) error {
	span := step.Node.Extent()
	switch step.Rule {
	case interp.Evaluate:
		if r, ok := c.ranges[step.Node]; ok && !r.Contains(cmmcore.BigInt(step.Value)) {
			return c.errorf(span, "is %d, outside %s", step.Value, r)
		} else if !ok && step.Node.(syntax.Expr).Type().Kind != syntax.Boolean {
			return c.errorf(span, "has no range")
		}
		return c.checkSuccess(span)
	case interp.Assign:
		if element, ok := step.Node.(*syntax.Assign).Target.(*syntax.Index); ok {
			if err := c.checkSuccess(element.Span); err != nil {
				return err
			}
		}
		return c.checkSnapshot(moment{AfterStatement, span}, mem)
	case interp.Declare:
		if _, implicit := step.Node.(*syntax.Var); !implicit {
			return errors.Join(c.checkSuccess(span), c.checkSnapshot(moment{AfterStatement, span}, mem))
		}
	case interp.Branch:
		var errs []error
		if step.Value.Sign() != 0 {
			errs = append(errs, c.checkSnapshot(moment{InThen, span}, mem), c.checkSnapshot(moment{InBody, span}, mem))
		}
		// The invariant is about the moment before the condition's side effects.
		if text := c.tree.File.Text[span.Pos:span.End]; !strings.Contains(text, "++") && !strings.Contains(text, "--") {
			errs = append(errs, c.checkSnapshot(moment{Invariant, span}, mem))
		}
		return errors.Join(errs...)
	}
	return nil
}

func (c *claims) checkSuccess(span cmmfile.Span) error {
	for _, verdicts := range c.verdicts {
		for _, op := range verdicts[span] {
			if op.Verdict == Always {
				return c.errorf(span, "succeeds, but %s was called certain", exceptions[op.Hazard])
			} else if op.Verdict == Unreached {
				return c.errorf(span, "succeeds, but was called unreachable")
			}
		}
	}
	return nil
}

func (c *claims) checkException(e *interp.Exception) error {
	for _, verdicts := range c.verdicts {
		foreseen := false
		for _, op := range verdicts[e.Span] {
			foreseen = foreseen || exceptions[op.Hazard] == e.Name && op.Verdict >= Maybe
		}
		if !foreseen {
			return fmt.Errorf("no finding foresees %w", e)
		}
	}
	return nil
}

func (c *claims) checkSnapshot(at moment, mem *interp.Memory) error {
	s, ok := c.snapshots[at]
	if !ok {
		return nil
	}
	if !s.Reached {
		return c.errorf(at.span, "is reached at moment %d, but was called unreachable", at.kind)
	}
	for i, v := range s.Variables {
		declared := s.views[i].Var
		for index := range min(declared.Cells(), 100) {
			value := mem.Load(declared, index)
			if value == nil && !v.IsArray && !v.MayBeUnassigned || value != nil && !v.Range.Contains(cmmcore.BigInt(value)) {
				return c.errorf(at.span, "at moment %d, %s is %v, outside %s", at.kind, v.Name, value, v.Range)
			}
		}
	}
	return nil
}

// checkRun runs the program on random inputs, and returns how it ended.
func (c *claims) checkRun(r *rand.Rand) (ending string, err error) {
	config := interp.Config{Inputs: make(map[string]*big.Int), MaxSteps: 2000, Observe: c.checkStep}
	for _, v := range c.tree.Inputs {
		lo, hi := v.Type.Bounds()
		if v.Lo != nil {
			lo, hi = v.Lo.Value, v.Hi.Value
		}
		if config.Inputs[v.Name] != nil {
			return "shared input", nil // one value may not suit both declarations
		}
		config.Inputs[v.Name] = valueIn(r, lo, hi)
	}
	mem, runErr := interp.Run(c.tree, config)
	switch e := runErr.(type) {
	case nil:
		ending, err = "normal", c.checkSnapshot(moment{kind: AtExit}, mem)
	case *interp.Exception:
		ending, err = e.Name, c.checkException(e)
	case *interp.LimitError:
		ending = "limit"
	default:
		err = e
	}
	if err == nil {
		config.Observe = nil
		if again, errAgain := interp.Run(c.tree, config); !sameOutcome(c.tree, mem, again, runErr, errAgain) {
			err = errors.New("a second run has another outcome")
		}
	}
	if err != nil {
		return "", fmt.Errorf("with inputs %v: %w", config.Inputs, err)
	}
	return ending, nil
}

func sameOutcome(tree *syntax.Program, a, b *interp.Memory, errA, errB error) bool {
	if errA != nil || errB != nil {
		return fmt.Sprint(errA) == fmt.Sprint(errB)
	}
	for _, v := range tree.Outermost {
		for i := range min(v.Cells(), 100) {
			if x, y := a.Load(v, i), b.Load(v, i); x != y && (x == nil || y == nil || x.Cmp(y) != 0) {
				return false
			}
		}
	}
	return true
}

// TestDifferential checks the abstract interpreter against the reference
// interpreter. A run that gets stuck panics, and so fails too.
func TestDifferential(t *testing.T) {
	const runs = 6
	endings := make(map[string]int)
	for i := range uint64(*programs) {
		seed := *firstSeed + i
		r := rand.New(rand.NewPCG(seed, 0))
		src := generate(r)
		check := func(err error) {
			if err != nil {
				t.Fatalf("seed %d: %v\n%s", seed, err, src)
			}
		}
		prog, err := Parse("random.cmm", []byte(src))
		check(err)
		c, err := claimsAbout(prog)
		check(err)
		for range runs {
			ending, err := c.checkRun(r)
			check(err)
			endings[ending]++
		}
	}
	t.Logf("endings: %v", endings)
	if *programs < 1000 {
		return
	}
	for _, name := range exceptions {
		if endings[name] == 0 {
			t.Errorf("no run raised %s", name)
		}
	}
	if endings["normal"] < *programs*runs/10 {
		t.Errorf("only %d runs ended normally", endings["normal"])
	}
}

// FuzzFrontEnd feeds any bytes to the front end. What it accepts must pass the differential test.
func FuzzFrontEnd(f *testing.F) {
	for seed := range uint64(8) {
		f.Add([]byte(generate(rand.New(rand.NewPCG(seed, 1)))), false)
	}
	f.Add([]byte("while b != 0 do { r := a % b; a := b; b := r } if ++a > 0 or b-- ≤ 0x1F then skip // é"), true)
	f.Add([]byte("var A : nat[4]; i := 0; while i < 4 do A[i++] := 2; /* c */ x := A[n] - 1"), true)
	f.Add([]byte("\xff\xfen\x00o\x00p\x00"), false)
	f.Fuzz(func(t *testing.T, data []byte, isWhile bool) {
		name := "f.cmm"
		if isWhile {
			name = "f.while"
		}
		prog, err := Parse(name, data)
		if err != nil {
			if !strings.HasPrefix(err.Error(), name+":") {
				t.Fatalf("the error has no position: %v", err)
			}
			return
		}
		prog.Comments()
		c, err := claimsAbout(prog)
		r := rand.New(rand.NewPCG(uint64(len(data)), 0))
		for i := 0; i < 3 && err == nil; i++ {
			_, err = c.checkRun(r)
		}
		if err != nil {
			t.Fatal(err)
		}
	})
}
