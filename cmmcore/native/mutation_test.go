package native

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// mutants stands in for the domain's transfer function, and breaks the operator that $MUTANT names.
const mutants = `package domain

import "os"

var mutant = os.Getenv("MUTANT")

func (o Operation) Exact(x, y Range) Range {
	r := o.exactAsWritten(x, y)
	_, single := r.Single()
	switch {
	case mutant != o.Op.String() || single || r.IsEmpty():
		return r
	case o.Op == Xor:
		o.Op = Or
		return o.exactAsWritten(x, y)
	}
	return r.AtMost(r.Hi().Sub(Int64(1)))
}
`

// TestDifferentialCatchesBrokenDomain builds the differential test against a
// patched copy of the domain, and expects it to fail.
func TestDifferentialCatchesBrokenDomain(t *testing.T) {
	if testing.Short() {
		t.Skip("compiles a second test binary")
	}
	t.Parallel()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	scratch, overlay := t.TempDir(), make(map[string]string)
	domain, err := filepath.Abs("../internal/domain")
	must(err)
	replace := func(name string, content []byte) {
		overlay[filepath.Join(domain, name)] = filepath.Join(scratch, name)
		must(os.WriteFile(filepath.Join(scratch, name), content, 0o666))
	}
	files, err := filepath.Glob(filepath.Join(domain, "*.go"))
	must(err)
	for _, file := range files {
		content, err := os.ReadFile(file)
		must(err)
		if before, after, ok := bytes.Cut(content, []byte(" Operation) Exact(")); ok {
			replace(filepath.Base(file), []byte(string(before)+" Operation) exactAsWritten("+string(after)))
		}
	}
	replace("mutants.go", []byte(mutants))
	config, err := json.Marshal(map[string]any{"Replace": overlay})
	must(err)
	configFile, binary := filepath.Join(scratch, "overlay.json"), filepath.Join(scratch, "mutant.exe")
	must(os.WriteFile(configFile, config, 0o666))
	if out, err := exec.Command("go", "test", "-c", "-vet=off", "-overlay", configFile, "-o", binary).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}

	for _, op := range []string{"xor", "and", "add", "shr", "rem"} {
		cmd := exec.Command(binary, "-test.run=^TestDifferential$")
		cmd.Env = append(os.Environ(), "MUTANT="+op)
		if out, err := cmd.CombinedOutput(); err == nil || !bytes.Contains(out, []byte(": seed ")) {
			t.Errorf("a broken %s went unnoticed: %v\n%s", op, err, out)
		}
	}
}
