package oracle_test

import (
	"flag"
	"fmt"
	"go/types"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/bitrange/bitrange/cmd/internal/oracle"
	"github.com/bitrange/bitrange/cmd/internal/oracle/generate"
)

var (
	functions = flag.Int("functions", 600, "generate at least this many functions")
	firstSeed = flag.Uint64("seed", 1, "the seed of the first program; the others count up from it")
	goarch    = flag.String("goarch", runtime.GOARCH, "the target, whose binaries this machine must be able to run")
	prebuilt  = flag.String("analyzer", "", "judge this bitrange `binary` instead of building one")
	cornerDir = flag.String("corners", filepath.Join("testdata", "corners"), "the `directory` of the packages that TestCorners runs")
	keep      = flag.String("keep", "", "leave the programs in this `directory`")
)

// batchSize is how many functions are compiled and analysed together.
const batchSize = 1200

// root is the module's directory.
var root = filepath.Join("..", "..", "..")

// analyzerUnderTest returns the path of the binary to judge.
func analyzerUnderTest(t *testing.T) string {
	if *prebuilt != "" {
		return *prebuilt
	}
	return buildAnalyzer(t)
}

// buildAnalyzer returns the path of a new bitrange binary.
func buildAnalyzer(t *testing.T, flags ...string) string {
	binary := filepath.Join(t.TempDir(), "bitrange.exe")
	cmd := exec.Command("go", append(append([]string{"build", "-o", binary}, flags...), "./cmd/bitrange")...)
	cmd.Dir = root
	if output, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%s: %v\n%s", cmd, err, output)
	}
	return binary
}

// A batcher generates programs with consecutive seeds.
type batcher struct {
	seed      uint64 // of the next program
	functions int    // so far
}

// next returns at least n more functions. Each file is named after its seed.
func (b *batcher) next(t *testing.T, n int) oracle.Sources {
	sizes := types.SizesFor("gc", *goarch)
	if sizes == nil {
		t.Fatalf("-goarch: unknown architecture %q", *goarch)
	}
	sources := make(oracle.Sources)
	for goal := b.functions + n; b.functions < goal; b.seed++ {
		program := generate.New(b.seed, 8*int(sizes.Sizeof(types.Typ[types.Int])))
		maps.Copy(sources, program.Files)
		b.functions += program.Functions
	}
	return sources
}

// workDir returns a directory for the test's programs.
func workDir(t *testing.T) string {
	if *keep != "" {
		return filepath.Join(*keep, t.Name())
	}
	return t.TempDir()
}

func run(t *testing.T, sources oracle.Sources, dir string) *oracle.Experiment {
	experiment, err := oracle.Run(sources, dir, *goarch)
	if err != nil {
		t.Fatal(err)
	}
	return experiment
}

// check fails the test once for each function about which the analyzer is wrong.
func check(t *testing.T, experiment *oracle.Experiment, analyzer string) oracle.Tally {
	tally, violations, err := experiment.Judge(analyzer)
	if err != nil {
		t.Fatal(err)
	}
	shown := make(map[string]bool)
	for _, v := range violations {
		if !shown[v.Function] {
			shown[v.Function] = true
			t.Error(v)
		}
	}
	return tally
}

func TestGenerated(t *testing.T) {
	analyzer, b := analyzerUnderTest(t), batcher{seed: *firstSeed}
	var total oracle.Tally
	for b.functions < *functions {
		from := b.seed
		sources := b.next(t, min(batchSize, *functions-b.functions))
		t.Run(fmt.Sprintf("seeds%d-%d", from, b.seed-1), func(t *testing.T) {
			total.Add(check(t, run(t, sources, workDir(t)), analyzer))
		})
	}
	t.Logf("%s: %d functions, %v", *goarch, b.functions, total)
	if t.Failed() {
		t.Logf("to see the program in seedN.go alone, use -goarch=%s -seed=N -functions=1 -keep=DIRECTORY", *goarch)
		return
	}

	// Agreement means little unless much runs, much of that is proved, and much fails.
	const enoughToTell = 500
	if b.functions >= enoughToTell && (total.Ran < total.Operations/2 || total.RanProved < total.Ran/3 || total.Failed < total.Ran/10 || total.Values < total.Ran ||
		total.Panics == 0 || total.Upheld < total.Declared/10 || total.Broken < total.Declared/10) {
		t.Errorf("the programs test too little: %v", total)
	}
}

// TestCorners runs the kinds of program that are too rare to wait for the generator.
func TestCorners(t *testing.T) {
	corners, sources := os.DirFS(*cornerDir), make(oracle.Sources)
	names, err := fs.Glob(corners, "*/*.go")
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range names {
		text, err := fs.ReadFile(corners, name)
		if err != nil {
			t.Fatal(err)
		}
		sources[name] = string(text)
	}
	tally := check(t, run(t, sources, workDir(t)), analyzerUnderTest(t))
	if t.Log(tally); tally.Failed+tally.Panics+tally.Broken == 0 {
		t.Error("no operation failed, so none could be wrongly proved")
	}
}
