package e2e

import (
	"archive/zip"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

const module = "github.com/bitrange/bitrange"

// TestInstall runs go install on a version of this checkout, offline and
// outside it, and then go vet with the result.
func TestInstall(t *testing.T) {
	if testing.Short() {
		t.Skip("builds the program twice")
	}
	if _, err := exec.LookPath("git"); err != nil {
		t.Skip(err)
	}
	t.Parallel()
	user := newTree(t, oneFinding)
	repo := &tree{T: t, dir: t.TempDir(), env: []string{"GIT_CONFIG_GLOBAL=" + os.DevNull, "GIT_CONFIG_NOSYSTEM=1"}}
	proxy := &tree{T: t, dir: t.TempDir()}

	proxy.write(module+"/@v/list", "v0.2.0\n")
	proxy.write(module+"/@v/v0.2.0.info", `{"Version":"v0.2.0"}`)
	var zipped strings.Builder
	archive := zip.NewWriter(&zipped)
	for name, text := range moduleFiles(t) {
		repo.write(name, text)
		w, err := archive.Create(module + "@v0.2.0/" + name)
		user.must(err)
		_, err = w.Write([]byte(text))
		user.must(err)
	}
	user.must(archive.Close())
	proxy.write(module+"/@v/v0.2.0.zip", zipped.String())
	proxy.write(module+"/@v/v0.2.0.mod", repo.read("go.mod"))

	repo.run("git", "init").exits(0)
	repo.run("git", "add", ".").exits(0)
	repo.run("git", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-m", "Release").exits(0)
	repo.run("git", "tag", "v0.1.0").exits(0)

	downloads := "file://" + filepath.ToSlash(strings.TrimSpace(user.run("go", "env", "GOMODCACHE").stdout)) + "/cache/download"
	// With -trimpath, what was compiled from the last scratch module cache serves again.
	scratch := user.with("GOMODCACHE="+t.TempDir(), "GOFLAGS=-modcacherw -trimpath", "GOSUMDB=off")
	for version, env := range map[string][]string{
		"v0.1.0": {
			"GOPROXY=" + downloads, "GONOPROXY=" + module, "GIT_ALLOW_PROTOCOL=file", "GIT_CONFIG_COUNT=1",
			"GIT_CONFIG_KEY_0=url.file://" + filepath.ToSlash(repo.dir) + ".insteadOf", "GIT_CONFIG_VALUE_0=https://" + module,
		},
		"v0.2.0": {"GOPROXY=file://" + filepath.ToSlash(proxy.dir) + "," + downloads, "GONOPROXY=none"},
	} {
		bin := t.TempDir()
		scratch.with(env...).with("GOBIN="+bin).run("go", "install", module+"/cmd/bitrange@"+version).exits(0)
		installed, err := exec.LookPath(filepath.Join(bin, "bitrange"))
		user.must(err)
		user.run(installed, "version").exits(0).prints("bitrange " + version + " ")
		user.run("go", "vet", "-vettool="+installed, "./...").exits(1).reports(user.marked...)
	}
}

// moduleFiles returns the files of this checkout that a module zip would hold, by name.
func moduleFiles(t *testing.T) map[string]string {
	checkout := os.DirFS("../../../..")
	files := make(map[string]string)
	err := fs.WalkDir(checkout, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || name == "." || name == "bitrange" || name == "custom-gcl" { // programs built in place
			return err
		}
		if entry.IsDir() {
			if _, err := fs.Stat(checkout, name+"/go.mod"); err == nil || name == ".git" {
				return fs.SkipDir
			}
		} else if entry.Type().IsRegular() && name != ".git" {
			data, err := fs.ReadFile(checkout, name)
			files[name] = string(data)
			return err
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}
