package driver

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"go/token"
	"go/types"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"golang.org/x/tools/go/gcexportdata"
)

// This file keeps the types of standard packages in $GOCACHE/bitrange.
//
// The compiler's export data would serve too, but where the build cache is
// cold, compiling net/http takes many times as long as checking its
// declarations; and where it is warm, asking the go command for the data takes
// longer than all the rest of a small run.
//
// The cache is only an aid: whatever goes wrong with it, source is read instead.

// assignCacheFiles sets the cacheFile of each cacheable unit that a unit of
// another role imports. Its name covers all that the types depend on.
func assignCacheFiles(units []*unit, env goEnv) {
	if !filepath.IsAbs(env.GOCACHE) {
		return // it is off
	}
	keys := make(map[*unit][]byte)
	for _, u := range units {
		if u.role != cacheable {
			for _, imported := range u.imports {
				if imported.role == cacheable {
					imported.cacheFile = filepath.Join(env.GOCACHE, "bitrange", fmt.Sprintf("%x.types", keys[imported]))
				}
			}
			continue
		}
		hash := sha256.New()
		fmt.Fprintln(hash, runtime.Version(), env.GOVERSION, env.GOARCH, u.ImportPath)
		for _, file := range u.absolute(u.GoFiles, u.CgoFiles) {
			if info, err := os.Stat(file); err == nil {
				fmt.Fprintln(hash, file, info.Size(), info.ModTime().UnixNano())
			}
		}
		for _, id := range slices.Sorted(maps.Keys(u.imports)) {
			hash.Write(keys[u.imports[id]])
		}
		keys[u] = hash.Sum(nil)
	}
}

// readCachedTypes loads the cacheable units, all of them or none.
//
// Reading export data adds objects to each package that it mentions, so it must
// be over before any type checker starts.
func readCachedTypes(units []*unit, fset *token.FileSet) {
	packages := make(map[string]*types.Package)
	for _, u := range units {
		if u.cacheFile == "" {
			continue
		}
		data, err := os.ReadFile(u.cacheFile)
		if err != nil || len(data) < sha256.Size {
			return
		}
		sum, data := [sha256.Size]byte(data), data[sha256.Size:]
		if sha256.Sum256(data) != sum {
			return
		}
		if _, err := gcexportdata.Read(bytes.NewReader(data), fset, packages, u.ImportPath); err != nil {
			return
		}
	}
	if len(packages) == 0 {
		return
	}
	for _, u := range units {
		if u.role == cacheable {
			u.types, u.cached = packages[u.ImportPath], true
		}
	}
}

// writeCachedTypes saves the types of u, after their checksum. That exposes a
// file that another run is still writing, so no lock is needed.
func writeCachedTypes(u *unit, fset *token.FileSet) {
	var data bytes.Buffer
	if gcexportdata.Write(&data, fset, u.types) == nil && os.MkdirAll(filepath.Dir(u.cacheFile), 0o777) == nil {
		sum := sha256.Sum256(data.Bytes())
		os.WriteFile(u.cacheFile, append(sum[:], data.Bytes()...), 0o666)
	}
}
