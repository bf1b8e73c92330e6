package cache

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"time"
)

const (
	maxSize = 1 << 30            // bytes
	maxAge  = 5 * 24 * time.Hour // since the last use

	// A file's modification time is that of its last use, to within this much.
	// The cache is trimmed as often.
	useInterval = time.Hour
)

// trimMark names the file whose modification time is that of the last trim.
const trimMark = "bitrange.trimmed"

// ownName matches entries, unfinished ones, and those of the first release.
// The user chooses the directory, so nothing else in it is ever removed.
var ownName = regexp.MustCompile(`^[0-9a-f]{64}\.(entry(\.\w+)?|types)$`)

// Trim removes what has not been used for some days, and then the least
// recently used files while the cache is too large. It seldom has work to do.
func (c *Cache) Trim() {
	if c == nil || !c.grown.Load() {
		return
	}
	mark := filepath.Join(c.dir, trimMark)
	if info, err := os.Stat(mark); err == nil && time.Since(info.ModTime()).Abs() < useInterval {
		return
	}
	os.Remove(mark)
	os.WriteFile(mark, nil, 0o666)
	c.shrink(maxSize, time.Now().Add(-maxAge))
}

// Clear removes everything.
func (c *Cache) Clear() error { return c.shrink(-1, time.Time{}) }

// shrink keeps the most recent files that fit into size and were used after oldest.
func (c *Cache) shrink(size int64, oldest time.Time) error {
	entries, err := os.ReadDir(c.dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	var files []fs.FileInfo
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && ownName.MatchString(entry.Name()) {
			files = append(files, info)
		}
	}
	slices.SortFunc(files, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	for _, file := range files {
		if size -= file.Size(); size < 0 || file.ModTime().Before(oldest) {
			if failure := os.Remove(filepath.Join(c.dir, file.Name())); err == nil && !errors.Is(failure, fs.ErrNotExist) {
				err = failure
			}
		}
	}
	return err
}
