// Package pacer sets how often the garbage collector runs.
//
// No fixed GOGC suits bitrange. Little stays live from one ordinary package to
// the next, so collecting often wastes time; but a very large package is live
// all at once, and a multiple of that does not fit a small machine. So GOGC is
// high, and a memory limit stays just above the live heap. The limit never
// falls, since it is the peak that has to fit.
package pacer

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
)

// UserLimit is GOMEMLIMIT in bytes, or the largest int64 if it is not set.
var UserLimit = debug.SetMemoryLimit(-1)

var (
	mu    sync.Mutex
	limit int64 // zero unless the pacer is running
)

// Start takes over the pacing, unless the user has set GOGC. It stays within GOMEMLIMIT.
func Start() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(800)
		limit = 544 << 20
		follow(struct{}{})
	}
}

// follow makes room above the live heap, now and after each collection.
func follow(struct{}) {
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	live := int64(min(sample[0].Value.Uint64(), 1<<50))
	allow(live + live/3 + 96<<20)
	runtime.AddCleanup(new(*int), follow, struct{}{})
}

// allow raises the limit to at least so many bytes. If they will be needed in
// any case, that saves the collections on the way there.
func allow(bytes int64) {
	mu.Lock()
	defer mu.Unlock()
	if limit > 0 {
		limit = max(limit, bytes)
		debug.SetMemoryLimit(min(limit, UserLimit))
	}
}

// Need estimates the memory for analysing a package with so many bytes of source.
func Need(source int64) int64 { return 120 * min(source, 1<<40) }

// Expect allows for the analysis of a package with these Go files.
func Expect(files []string) {
	var size int64
	for _, file := range files {
		if info, err := os.Stat(file); err == nil {
			size += info.Size()
		}
	}
	allow(Need(size))
}
