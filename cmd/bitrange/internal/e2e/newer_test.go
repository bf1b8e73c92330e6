package e2e

import (
	"path/filepath"
	"strings"
	"testing"
)

// A bitrange that believes it was built with Go 1.22 finds today's go command
// newer, and cannot read a range over a function.
func TestNewerGo(t *testing.T) {
	t.Parallel()
	older := filepath.Join(t.TempDir(), "older.exe")
	(&tree{T: t, dir: "../.."}).run("go", "build", "-buildvcs=false", "-ldflags=-X=runtime.buildVersion=go1.22.0", "-o", older, ".").exits(0)
	tr := newTree(t, `
-- plain/p.go --
package plain

import "math/bits"

func Proved(n uint) uint8 { return uint8(bits.Len(n)) }
func Narrow(n int) uint8  { return uint8(n) }
-- novel/p.go --
package novel

type Liar struct{}

func (Liar) Read(p []byte) (int, error) {
	for range func(func() bool) {} {
	}
	return -1, nil
}
-- user/p.go --
package user

import "example.com/m/novel"

func Count(p []byte) uint {
	n, _ := novel.Liar{}.Read(p)
	return uint(n)
}
`)
	vet := func(pkg string) outcome { return tr.run("go", "vet", "-vettool="+older, "-conversion=possible", pkg) }
	const advice = "was built with go1.22.0"

	tr.run(older, "./plain").exits(3).reports("plain/p.go:6").omits(advice)
	vet("./plain").exits(1).reports("plain/p.go:6").omits(advice)

	tr.run(older, "-conversion=possible", "./user").exits(3).reports("user/p.go:7").complains("example.com/m/novel", advice)
	vet("./user").exits(1).reports("user/p.go:7")

	for _, result := range []outcome{tr.run(older, "./..."), vet("./novel")} {
		if result.exits(1).complains("go install ./cmd/bitrange"); strings.Count(result.stderr, advice) != 1 {
			t.Errorf("want the advice once from %v", result)
		}
	}
}
