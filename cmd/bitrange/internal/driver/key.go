package driver

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"sync"

	"github.com/bitrange/bitrange/cmd/bitrange/internal/cache"
)

// programHash identifies the running program, and with it the analyzer.
var programHash = sync.OnceValues(func() ([]byte, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	program, err := os.Open(self)
	if err != nil {
		return nil, err
	}
	defer program.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, program)
	return hash.Sum(nil), err
})

// openCache returns the cache, or nil if it is off or cannot be used safely.
func openCache(env goEnv) (*cache.Cache, error) {
	if _, err := programHash(); err != nil {
		return nil, nil
	}
	return cache.Open(env.GOCACHE)
}

// keys returns the cache keys of the job's export and of its report.
//
// Build tags, GOOS, cgo's settings and overlays count through the files that
// they choose. An import counts through its export, not its source, so an edit
// that leaves that unchanged goes no further.
func (j *job) keys() (export, report cache.Key) {
	hash := sha256.New()
	program, _ := programHash()
	json.NewEncoder(hash).Encode([]any{program, j.env.GOVERSION, j.env.GOARCH, j.path(), j.Standard, j.role == declarations, j.Module, j.ImportMap})
	for _, file := range slices.Concat(j.goFiles, j.otherFiles) {
		fmt.Fprintf(hash, "%q %d\n", file.Name, len(file.Text))
		hash.Write(file.Text)
	}
	for _, path := range slices.Sorted(maps.Keys(j.imported)) {
		fmt.Fprintf(hash, "%q %x\n", path, j.imported[path].Digest)
	}
	hash.Sum(export[:0])
	io.WriteString(hash, "report "+j.Settings)
	hash.Sum(report[:0])
	return export, report
}
