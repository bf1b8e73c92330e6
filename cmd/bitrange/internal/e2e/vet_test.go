package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// In layers, top imports mid, which imports base.
const layers = `
-- base/p.go --
package base

func Narrow(n int) uint8 { return uint8(n) } // reported

//go:noinline
func Small(n int) int { return n & 15 }
-- mid/p.go --
package mid

import "example.com/m/base"

func Narrow(n int) uint8 { return uint8(n) } // reported

//go:noinline
func Small(n int) int { return base.Small(n) }
-- top/p.go --
package top

import "example.com/m/mid"

func Narrow(n int) uint8 { return uint8(n) } // reported
func Proved(n int) uint8 { return uint8(mid.Small(n)) }
`

const (
	inPackageTest = "package base\n\nvar _ = Narrow\n"
	externalTest  = "package base_test\n\nimport \"example.com/m/base\"\n\nvar _ = base.Narrow\n"
)

// TestVetCache checks that no order of earlier runs loses or doubles a finding.
func TestVetCache(t *testing.T) {
	t.Parallel()
	for name, files := range map[string]string{
		"no tests":        "",
		"in-package test": "-- base/p_test.go --\n" + inPackageTest,
		"external test":   "-- base/x_test.go --\n" + externalTest,
		"excluded test":   "-- base/p_test.go --\n//go:build never\n\n" + inPackageTest,
		"workspace": "-- go.work --\ngo 1.26\nuse (\n.\n./base\n)\n" +
			"-- go.mod --\nmodule example.com/m\ngo 1.26\n-- base/go.mod --\nmodule example.com/m/base\ngo 1.26\n",
	} {
		for _, order := range [][]string{{"top", "mid", "base"}, {"base", "top"}} {
			t.Run(name+"/"+strings.Join(order, ","), func(t *testing.T) {
				t.Parallel()
				tr := newTree(t, layers+files)
				for i, pkg := range order {
					own := map[string]string{"base": tr.marked[0], "mid": tr.marked[1], "top": tr.marked[2]}[pkg]
					result := tr.vet("./" + pkg).exits(1).complains(own)
					if i == 0 || order[0] == "top" {
						result.reports(own) // go vet replays only packages that were once named
					}
				}
				tr.vet("work").exits(1).reports(tr.marked...)
				tr.vet("-x", "work").exits(1).reports(tr.marked...).omits("vet.cfg")
			})
		}
	}
}

func TestVetCacheWhenTestsComeAndGo(t *testing.T) {
	t.Parallel()
	gains := newTree(t, layers)
	gains.vet("./...").reports(gains.marked...)
	gains.write("base/p_test.go", inPackageTest)
	gains.vet("./...").reports(gains.marked...)

	loses := newTree(t, layers+"-- base/p_test.go --\n"+inPackageTest)
	loses.vet("./...").reports(loses.marked...)
	loses.must(os.Remove(filepath.Join(loses.dir, "base/p_test.go")))
	loses.vet("./...").reports(loses.marked...)
}

// A change in base alters the facts of mid, but not its compiled form.
func TestVetSeesChangedFacts(t *testing.T) {
	t.Parallel()
	tr := newTree(t, layers)
	tr.vet("./top").reports("top/p.go:5")
	tr.write("base/p.go", strings.Replace(tr.read("base/p.go"), "& 15", "& 1023", 1))
	tr.vet("./top").reports("top/p.go:5", "top/p.go:6")
}

func TestVetCachesCleanImports(t *testing.T) {
	t.Parallel()
	tr := newTree(t, strings.Replace(layers, "uint8(n) } // reported", "0 }", 2))
	tr.vet("-x", "./top").reports(tr.marked...).complains("vet.cfg")
	tr.vet("-x", "./top").reports(tr.marked...).omits("vet.cfg")
}

func TestVetFlags(t *testing.T) {
	t.Parallel()
	tr := newTree(t, layers)
	tr.agree(nil, "-conversion=off", "./...")
	tr.agree(nil, "-level=certain", "./...")
	tr.agree(tr.marked, "-level=off", "-conversion=all", "./...")
	tr.vet("-level=loud", "./base").exits(1).complains("want off, certain, likely, plausible, possible or all")
	tr.vet("-json", "./top").exits(0).prints(`"category": "conversion"`).omits("base/p.go")
}

func TestStaleIgnores(t *testing.T) {
	t.Parallel()
	const body = `
func A(n int) uint8 {
	//bitrange:ignore no longer needed
	return uint8(n & 15)
}

func B(n int) uint8 { return uint8(n) } //bitrange:ignore still needed

func C(n int) uint8 { return uint8(n & 15) } // #nosec G115
`
	tr := newTree(t, "-- lib/p.go --\npackage lib\n"+body+"-- p.go --\npackage p\n\nimport _ \"example.com/m/lib\"\n"+body)
	before := tr.read("lib/p.go")
	tr.agree(nil, "./...")
	tr.agree([]string{"p.go:6", "p.go:12"}, "-stale-ignores", ".")
	tr.agree([]string{"p.go:6", "p.go:12"}, "-stale-ignores", "-level=off", ".")

	want := strings.Replace(tr.read("p.go"), "\t//bitrange:ignore no longer needed\n", "", 1)
	tr.vet("-stale-ignores", "-fix", ".").exits(0)
	if got := tr.read("p.go"); got != want {
		t.Errorf("after the fix:\n%s\nwant:\n%s", got, want)
	}
	if tr.read("lib/p.go") != before {
		t.Error("the fix changed a package that was not named")
	}
}
