package integration

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// report returns bitrange's report on testdata/shop, which must end with the given status.
func report(t *testing.T, status int, args ...string) []byte {
	t.Helper()
	program := filepath.Join(t.TempDir(), "bitrange.exe")
	if output, err := exec.Command("go", "build", "-C", "..", "-o", program, ".").CombinedOutput(); err != nil {
		t.Fatalf("building bitrange: %v\n%s", err, output)
	}
	var stdout, stderr bytes.Buffer
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = "testdata/shop", &stdout, &stderr
	if err := cmd.Run(); cmd.ProcessState.ExitCode() != status {
		t.Fatalf("%v: %v, want status %d\n%s", cmd, err, status, &stderr)
	}
	return stdout.Bytes()
}

// save writes data to a temporary file, and returns its name.
func save(t *testing.T, name string, data []byte) string {
	t.Helper()
	file := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(file, data, 0o666); err != nil {
		t.Fatal(err)
	}
	return file
}
