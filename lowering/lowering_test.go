package lowering

import (
	"bytes"
	"encoding/gob"
	"flag"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"

	"github.com/bitrange/bitrange/cmmcore"
)

func noImports(*types.Func) *Summary { return nil }

// load type-checks declarations that import nothing.
func load(t testing.TB, source string) Config {
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "p.go", "package p\n"+source, parser.ParseComments|parser.SkipObjectResolution)
	if err != nil {
		t.Fatal(err)
	}
	info := &types.Info{
		Types:        make(map[ast.Expr]types.TypeAndValue),
		Defs:         make(map[*ast.Ident]types.Object),
		Uses:         make(map[*ast.Ident]types.Object),
		Implicits:    make(map[ast.Node]types.Object),
		Instances:    make(map[*ast.Ident]types.Instance),
		Selections:   make(map[*ast.SelectorExpr]*types.Selection),
		Scopes:       make(map[ast.Node]*types.Scope),
		FileVersions: make(map[*ast.File]string),
	}
	sizes := types.SizesFor("gc", "amd64")
	pkg, err := (&types.Config{Sizes: sizes}).Check("p", fset, []*ast.File{file}, info)
	if err != nil {
		t.Fatal(err)
	}
	return Config{Fset: fset, Files: []*ast.File{file}, Pkg: pkg, Info: info, Sizes: sizes, Import: noImports, Summaries: true}
}

var corpus = flag.String("corpus", "slices go/token encoding/gob", "packages whose lowering is validated, such as 'std cmd'")

// lowerCorpus lowers the corpus, each file after edit has seen it, and checks that the result is valid.
func lowerCorpus(t *testing.T, edit func(*ast.File, *types.Info), visit func(*packages.Package, *Package)) {
	t.Helper()
	pkgs, err := packages.Load(&packages.Config{Mode: packages.LoadSyntax}, strings.Fields(*corpus)...)
	if err != nil || packages.PrintErrors(pkgs) > 0 {
		t.Fatal("cannot load the packages: ", err)
	}
	for _, p := range pkgs {
		if len(p.Syntax) == 0 {
			continue
		}
		for _, file := range p.Syntax {
			edit(file, p.TypesInfo)
		}
		pkg := Analyze(Config{Fset: p.Fset, Files: p.Syntax, Pkg: p.Types, Info: p.TypesInfo, Sizes: p.TypesSizes, Import: noImports, Summaries: true})
		for _, failure := range pkg.Failures {
			t.Errorf("%s: %v", p.Fset.Position(failure.Pos), failure.Err)
		}
		for _, f := range pkg.Funcs {
			if err := f.core.Validate(); err != nil {
				t.Errorf("%s: %v", f.SSA, err)
			}
		}
		visit(p, pkg)
	}
}

func TestRealCodeIsValid(t *testing.T) {
	funcs := 0
	lowerCorpus(t, func(*ast.File, *types.Info) {}, func(_ *packages.Package, pkg *Package) { funcs += len(pkg.Funcs) })
	if funcs == 0 {
		t.Error("nothing was lowered")
	}
}

// faults returns the faults of the first operation of each function.
func faults(pkg *Package) map[string]cmmcore.Fault {
	found := make(map[string]cmmcore.Fault)
	for _, f := range pkg.Funcs {
		if len(f.Operations) > 0 {
			found[f.SSA.Name()] = f.Result.Outcome(f.Operations[0].Value).Faults
		}
	}
	return found
}

// faultySizes makes the analysis of any function that has an int16 panic.
type faultySizes struct{ types.Sizes }

func (s faultySizes) Sizeof(t types.Type) int64 {
	if t == types.Typ[types.Int16] {
		panic("no size")
	}
	return s.Sizes.Sizeof(t)
}

func TestFailureIsConfined(t *testing.T) {
	config := load(t, `
		func narrow(n int) uint8 { return uint8(n) }
		func Small() uint8 { return narrow(1) }
		func Faulty(n int16) uint8 { return narrow(int(n & 1)) }
		func Other(n uint8) int { return int(n) }`)
	if got, want := faults(Analyze(config)), (map[string]cmmcore.Fault{"narrow": 0, "Faulty": 0, "Other": 0}); !reflect.DeepEqual(got, want) {
		t.Errorf("without a failure: got %v, want %v", got, want)
	}
	config.Sizes = faultySizes{config.Sizes}
	pkg := Analyze(config)
	if len(pkg.Failures) != 1 || pkg.Failures[0].Name != "Faulty" || pkg.Failures[0].Err.Error() != "no size" {
		t.Errorf("got failures %v", pkg.Failures)
	}
	// What Faulty passes to narrow is no longer known.
	if got, want := faults(pkg), (map[string]cmmcore.Fault{"narrow": cmmcore.Overflow, "Other": 0}); !reflect.DeepEqual(got, want) {
		t.Errorf("with a failure: got %v, want %v", got, want)
	}
}

func TestAssemblyCanCallAndWrite(t *testing.T) {
	config := load(t, `
		var level = 1
		func narrow(n int) uint8 { return uint8(n) }
		func Level() uint8 { return uint8(level) + narrow(1) }`)
	for assembly, want := range map[string]cmmcore.Fault{"RET": 0, "CALL ·narrow(SB)\nMOVQ AX, ·level(SB)": cmmcore.Overflow} {
		config.Assembly = [][]byte{[]byte(assembly)}
		if got := faults(Analyze(config)); got["narrow"] != want || got["Level"] != want {
			t.Errorf("%q: got %v, want %v", assembly, got, want)
		}
	}
}

func TestPastTheBudgetIsCoarseButSound(t *testing.T) {
	for depth, coarse := range map[int]bool{3: false, 400: true} {
		source := "func F() (sum int) {\n" + repeat(depth, "for i := 0; i < 300; i++ {") + "sum += int(uint8(i))" + strings.Repeat("}", depth) + "\nreturn }"
		pkg := Analyze(load(t, source))
		f := pkg.Funcs[len(pkg.Funcs)-1]
		for _, op := range f.Operations {
			if o := f.Result.Outcome(op.Value); op.Value.Type() == cmmcore.Uint(8) && !cmmcore.Between(cmmcore.Int{}, cmmcore.Int64(299)).Within(o.X) {
				t.Errorf("depth %d: the counter is in %s", depth, o.X)
			}
		}
		if f.Coarse != coarse {
			t.Errorf("depth %d: Coarse is %t", depth, f.Coarse)
		}
	}
}

// Facts cross packages through gob, which drops unexported fields without a word.
func TestSummarySurvivesGob(t *testing.T) {
	config := load(t, `
		type T struct{ N int }
		func Set(t *T, n int) bool { if n&1 == 0 { return false }; t.N = min(n, 9); return true }`)
	for _, summary := range Analyze(config).Summaries {
		var data bytes.Buffer
		decoded := new(Summary)
		if err := gob.NewEncoder(&data).Encode(summary); err != nil {
			t.Fatal(err)
		}
		if err := gob.NewDecoder(&data).Decode(decoded); err != nil {
			t.Fatal(err)
		}
		want, got := summary.Func.Instances[0], decoded.Func.Instances[0]
		if !reflect.DeepEqual(got.Contract, want.Contract) || len(got.Slots) != 3 || !reflect.DeepEqual(decoded.Func.Effects, summary.Func.Effects) {
			t.Errorf("got %+v, want %+v", got, want)
		}
		return
	}
	t.Error("no summary")
}
