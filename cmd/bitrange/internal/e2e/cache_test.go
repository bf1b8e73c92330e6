package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// The driver's own tests see which packages are analysed. These check the findings.
func TestCacheNeverShows(t *testing.T) {
	t.Parallel()
	goCache := t.TempDir()
	tr := newTree(t, layers+`
-- top/word.go --
package top

import "io/fs"

func Word(info fs.FileInfo) int { return int(info.Size()) }
`).with("BITRANGE_CACHE=", "GOCACHE="+goCache, "GOOS=linux", "GOARCH=amd64")
	entries := func() int {
		files, _ := filepath.Glob(filepath.Join(goCache, "bitrange", "*.entry"))
		return len(files)
	}
	uncached := tr.with("BITRANGE_CACHE=off").bitrange("-format=json", "./...").exits(3)
	if entries() != 0 {
		t.Error("the cache is used when it is off")
	}
	tr.bitrange("./top").reports("top/p.go:5")
	for range 2 {
		tr.bitrange("-format=json", "./...").exits(3).prints(uncached.stdout)
	}
	tr.bitrange("-conversion=off", "./...").exits(0)
	tr.bitrange("-exclude=mid", "./mid", "./top").reports("top/p.go:5")
	tr.with("GOARCH=386").bitrange("-conversion=possible", "./top").reports("top/p.go:5", "top/word.go:5")
	tr.bitrange("-conversion=possible", "./top").reports("top/p.go:5")
	tr.write("base/p.go", strings.Replace(tr.read("base/p.go"), "& 15", "& 1023", 1))
	tr.bitrange("./top").reports("top/p.go:5", "top/p.go:6")

	used := entries()
	tr.bitrange("clean").exits(0).complains(goCache)
	if used == 0 || entries() != 0 {
		t.Errorf("the cache had %d entries, and has %d after clean", used, entries())
	}
	tr.with("BITRANGE_CACHE=here").bitrange("./top").exits(1).complains("BITRANGE_CACHE", "absolute path")
}

// Export data cannot hold the types of base, so its importers get them another way.
func TestTypesThatCannotBeCached(t *testing.T) {
	t.Parallel()
	tr := newTree(t, layers+`
-- base/alias.go --
package base

type Field[T any] struct{ rules []Rule[T] }

type Rule[T any] = func(Field[T]) bool

func A() Rule[int] { return nil }
-- mid/alias.go --
package mid

import "example.com/m/base"

var Rule = base.A()
`)
	for range 2 {
		tr.bitrange("./...").exits(3).reports(tr.marked...)
	}
	tr.write("top/p.go", tr.read("top/p.go")+"\nvar _ = mid.Rule\n")
	tr.bitrange("./top").exits(3).reports("top/p.go:5")
	tr.write("base/p.go", strings.Replace(tr.read("base/p.go"), "& 15", "& 1023", 1))
	tr.bitrange("./top").exits(3).reports("top/p.go:5", "top/p.go:6")
}

func TestOverlay(t *testing.T) {
	t.Parallel()
	tr := newTree(t, layers+`
-- overlay.json --
{"Replace": {"base/p.go": "base.txt", "top/added.go": "added.txt", "top/deleted.go": ""}}
-- base.txt --
package base

func Small(n int) int { return n & 1023 }
-- added.txt --
package top

func Added(n int) int8 { return int8(n) }
-- top/deleted.go --
package top

func Deleted(n int) int8 { return int8(n) }
`)
	tr.bitrange("./top").reports("top/p.go:5", "top/deleted.go:3")
	overlaid := tr.with("GOFLAGS=-overlay=overlay.json")
	overlaid.bitrange("./top").reports("top/p.go:5", "top/p.go:6", "top/added.go:3")
	overlaid.vet("./top").reports("top/p.go:5", "top/p.go:6", "added.txt:3")
	overlaid.bitrange("ranges", "-func=Added", "./top").exits(0).prints("3 | func Added")
	tr.must(os.Remove(filepath.Join(tr.dir, "added.txt")))
	overlaid.bitrange("./top").exits(1).complains("added.txt")
}
