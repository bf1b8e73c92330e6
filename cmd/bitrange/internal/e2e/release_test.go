package e2e

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// releaseTree returns a copy of testdata/release. The release, commit 741482c,
// wrote the JSON files there, so they must never be regenerated.
func releaseTree(t *testing.T) *tree {
	tr := newTree(t, "")
	tr.must(os.Remove(filepath.Join(tr.dir, "go.mod")))
	tr.must(os.CopyFS(tr.dir, os.DirFS("testdata/release")))
	return tr
}

func TestBaselineOfTheRelease(t *testing.T) {
	t.Parallel()
	tr := releaseTree(t)
	const note = "an earlier version wrote baseline.json"
	tr.bitrange("-baseline=baseline.json", ".", "p.cmm").exits(0).omits(note)
	tr.bitrange("-baseline=baseline.json", "-level=all", "-bounds=off", "-stale-ignores", ".", "p.cmm").exits(0)

	tr.write("q.go", "package p\n\nfunc New(n int) uint8 { return uint8(n) }\n")
	tr.bitrange("-baseline=baseline.json", ".").exits(3).reports("q.go:3").complains(note)
}

func TestFlagsOfTheRelease(t *testing.T) {
	t.Parallel()
	tr := releaseTree(t)
	const analyzer = "-level=all -conversion=possible -shift=likely -divide=certain -overflow=off -generated -stale-ignores -tags=extra "
	for args, status := range map[string]int{
		analyzer + "-test=false -format=sarif -baseline=baseline.json -write-baseline=new.json .": 0,
		analyzer + "-format=html .":                                      3,
		"ranges " + analyzer + "-test=false -format=json -func=Narrow .": 0,
		"run -trace -steps=100 p.cmm n=1":                                0,
	} {
		tr.bitrange(strings.Fields(args)...).exits(status)
	}
	plain := newTree(t, oneFinding)
	plain.agree(plain.marked, strings.Fields(analyzer+".")...)
}

func TestJSONFieldsOfTheRelease(t *testing.T) {
	t.Parallel()
	tr := releaseTree(t)
	for file, args := range map[string]string{
		"findings.json": "-format=json -stale-ignores . ./absent",
		"ranges.json":   "ranges -format=json -func=OffByOne .",
	} {
		var released, now any
		tr.must(json.Unmarshal([]byte(tr.read(file)), &released))
		tr.bitrange(strings.Fields(args)...).decode(&now)
		want, got := make(map[string]bool), make(map[string]bool)
		addFields(want, "", released)
		addFields(got, "", now)
		for field := range want {
			if !got[field] {
				t.Errorf("bitrange %s no longer writes %s", args, field)
			}
		}
	}
}

// addFields adds the path and the type of each leaf of a JSON value.
func addFields(fields map[string]bool, path string, value any) {
	switch value := value.(type) {
	case map[string]any:
		for name, field := range value {
			addFields(fields, path+"."+name, field)
		}
	case []any:
		for _, item := range value {
			addFields(fields, path+"[]", item)
		}
	default:
		fields[fmt.Sprintf("%s as %T", path, value)] = true
	}
}

func TestFirstCommandOfTheREADME(t *testing.T) {
	t.Parallel()
	checkout := &tree{T: t, dir: "../../../.."}
	_, block, _ := strings.Cut(checkout.read("README.md"), "```sh")
	command := regexp.MustCompile(`^\s*go build ./cmd/bitrange && ./bitrange ([^|]*)`).FindStringSubmatch(block)
	if command == nil {
		t.Fatal("the README does not start by building and running bitrange")
	}
	if result := checkout.bitrange(strings.Fields(command[1])...).exits(3); len(result.findings()) == 0 {
		t.Errorf("want findings from %v", result)
	}
}
