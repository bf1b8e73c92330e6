//go:build unix

package main

import (
	"bytes"
	"crypto/rand"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
)

// A tool is the name of a program under comparison.
type tool string

const (
	bitrange tool = "bitrange"
	release  tool = "release"
	gosec    tool = "gosec"
	floor    tool = "floor"
	goList   tool = "go list"
)

const (
	checkout      = "../.."
	releaseCommit = "741482c"
	gosecPackage  = "github.com/securego/gosec/v2/cmd/gosec@v2.30.0"
)

// A bench is a directory that holds the tools and what they work on.
type bench string

func (b bench) path(name string) string { return filepath.Join(string(b), name) }

// build builds a tool, unless it is there already, and reports whether it can be had.
func (b bench) build(t tool) (ok bool, err error) {
	program := b.path(string(t))
	if _, err := os.Stat(program); err == nil {
		return true, nil
	}
	switch t {
	case bitrange:
		err = b.run(checkout, "go", "build", "-o", program, "./cmd/bitrange")
	case floor:
		err = b.run(".", "go", "build", "-o", program, "./floor")
	case gosec:
		err = b.run(".", "go", "install", gosecPackage)
	case release:
		source, archive := b.path("release-source"), b.path("release.tar")
		if err := b.run(checkout, "git", "archive", "--prefix=release-source/", "-o", archive, releaseCommit); err != nil {
			log.Printf("leaving out the release: %v", err)
			return false, nil
		}
		if err = b.run(string(b), "tar", "-xf", archive); err == nil {
			err = b.run(source, "go", "build", "-o", program, "./cmd/bitrange")
		}
	}
	return err == nil, err
}

func (b bench) run(dir, name string, args ...string) error {
	cmd := exec.Command(name, args...)
	cmd.Dir = dir
	cmd.Env = append(cmd.Environ(), "GOBIN="+string(b))
	if output, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%v: %w: %s", cmd, err, bytes.TrimSpace(output))
	}
	return nil
}

// emptyCache makes bitrange's next run a first run.
func (b bench) emptyCache(tool) error { return os.RemoveAll(b.path("cache")) }

// disguise appends to a program. Go vet knows a tool by its hash, so it then
// has no results for it, while the compiled packages stay in its cache.
func (b bench) disguise(t tool) error { return appendTo(b.path(string(t)), rand.Text()) }

func appendTo(name, text string) error {
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	_, err = file.WriteString(text)
	return errors.Join(err, file.Close())
}
