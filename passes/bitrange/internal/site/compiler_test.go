package site_test

import (
	"flag"
	"fmt"
	"go/token"
	"go/types"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
	"golang.org/x/tools/go/ssa"

	"github.com/bitrange/bitrange/lowering"
	"github.com/bitrange/bitrange/passes/bitrange/internal/site"
)

var (
	compared = flag.String("bce", "", "compare the proofs of bounds with the compiler's in these `packages`, such as std")
	misses   = flag.String("bce.list", "", "write each index and slice, and who proves it, to this `file`")
)

// lowLevel matches the standard packages that the project's figures leave out.
var lowLevel = regexp.MustCompile(`(^|/)(vendor|runtime|syscall)(/|$)`)

// TestAgainstTheCompiler counts the index and slice expressions that are proved, and those for which
// the compiler leaves no check. It leaves out generic functions, which are compiled only where they
// are used, and constant indexes of arrays, which the type checker decides.
func TestAgainstTheCompiler(t *testing.T) {
	if *compared == "" {
		t.Skip("needs -bce")
	}
	pkgs, err := packages.Load(&packages.Config{Mode: packages.LoadSyntax, Env: withoutCgo()}, strings.Fields(*compared)...)
	if err != nil || packages.PrintErrors(pkgs) > 0 {
		t.Fatal("cannot load the packages: ", err)
	}
	pkgs = slices.DeleteFunc(pkgs, func(p *packages.Package) bool { return len(p.Syntax) == 0 || lowLevel.MatchString(p.PkgPath) })
	kept := checksKept(t, strings.Fields(*compared))

	type verdict struct{ proved, removed bool }
	counts, total := make(map[verdict]int), 0
	var list strings.Builder
	for _, p := range pkgs {
		config := lowering.Config{Fset: p.Fset, Files: p.Syntax, Pkg: p.Types, Info: p.TypesInfo, Sizes: p.TypesSizes, Import: func(*types.Func) *lowering.Summary { return nil }}
		for _, name := range p.OtherFiles {
			if text, err := os.ReadFile(name); err == nil && filepath.Ext(name) == ".s" {
				config.Assembly = append(config.Assembly, text)
			}
		}
		seen := make(map[token.Pos]bool)
		for _, f := range lowering.Analyze(config).Funcs {
			for s := range site.All(f) {
				if s.Access == nil || s.Access.Kind != lowering.Index && s.Access.Kind != lowering.SliceBound || isGeneric(f.SSA) || seen[s.Pos] {
					continue
				}
				where := p.Fset.Position(s.Pos).String()
				v := verdict{!s.MayFail(), !kept[where]}
				seen[s.Pos], total = true, total+1
				counts[v]++
				fmt.Fprintf(&list, "%s\tproved=%t\tremoved=%t\n", where, v.proved, v.removed)
			}
		}
	}
	both, ours, theirs := counts[verdict{true, true}], counts[verdict{true, false}], counts[verdict{false, true}]
	share := func(n int) string { return fmt.Sprintf("%d (%.1f%%)", n, 100*float64(n)/float64(total)) }
	t.Logf("%d packages, %d indexes and slices: bitrange proves %s, the compiler removes %s; only bitrange %d, only the compiler %d",
		len(pkgs), total, share(both+ours), share(both+theirs), ours, theirs)
	if *misses != "" {
		if err := os.WriteFile(*misses, []byte(list.String()), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if ours < theirs {
		t.Error("the compiler proves more")
	}
}

func withoutCgo() []string { return append(os.Environ(), "CGO_ENABLED=0") }

func isGeneric(fn *ssa.Function) bool {
	return fn.TypeParams().Len() > 0 || fn.Parent() != nil && isGeneric(fn.Parent())
}

// checksKept returns the positions at which the compiler leaves a bounds check.
func checksKept(t *testing.T, patterns []string) map[string]bool {
	build := exec.Command("go", append([]string{"build", "-gcflags=-d=ssa/check_bce"}, patterns...)...)
	build.Env = withoutCgo()
	out, err := build.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	kept := make(map[string]bool)
	for line := range strings.Lines(string(out)) {
		if where, _, found := strings.Cut(line, ": Found Is"); found {
			if where, err = filepath.Abs(where); err != nil {
				t.Fatal(err)
			}
			kept[where] = true
		}
	}
	return kept
}
