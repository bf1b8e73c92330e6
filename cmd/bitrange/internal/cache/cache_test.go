package cache

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestOpen(t *testing.T) {
	root := t.TempDir()
	for _, test := range []struct{ variable, goCache, want string }{
		{"", root, filepath.Join(root, "bitrange")},
		{root, "off", root},
		{"off", root, ""},
		{"", "off", ""},
		{"relative", root, `BITRANGE_CACHE is "relative", but must be an absolute path or "off"`},
	} {
		t.Setenv(Variable, test.variable)
		var got string
		if c, err := Open(test.goCache); err != nil {
			got = err.Error()
		} else if c != nil {
			got = c.Dir()
		}
		if got != test.want {
			t.Errorf("%+v: got %q", test, got)
		}
	}
}

func TestDamageIsAbsence(t *testing.T) {
	c := &Cache{dir: t.TempDir()}
	c.Put(Key{1}, "value")
	var got string
	if !c.Get(Key{1}, &got) || got != "value" {
		t.Fatalf("got %q back", got)
	}
	good, err := os.ReadFile(c.file(Key{1}))
	must(t, err)
	must(t, os.WriteFile(c.file(Key{2}), good, 0o666))
	must(t, os.Mkdir(c.file(Key{3}), 0o777))
	if c.Get(Key{2}, &got) || c.Get(Key{3}, &got) {
		t.Error("another key's file, or a directory, gives a value")
	}
	for i := range good {
		flipped := slices.Clone(good)
		flipped[i] ^= 1
		for _, damaged := range [][]byte{flipped, good[:i]} {
			must(t, os.WriteFile(c.file(Key{1}), damaged, 0o666))
			if c.Get(Key{1}, &got) {
				t.Errorf("damage at byte %d goes unnoticed", i)
			}
		}
	}
}

func TestSharing(t *testing.T) {
	dir, value := t.TempDir(), strings.Repeat("value", 10_000)
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			c := &Cache{dir: dir}
			for range 20 {
				c.Put(Key{}, value)
				if got := ""; c.Get(Key{}, &got) && got != value {
					t.Error("a reader saw part of a value")
				}
			}
		})
	}
	group.Wait()
	if files, _ := os.ReadDir(dir); len(files) != 1 {
		t.Errorf("files = %v, want one", files)
	}
}

func TestTrim(t *testing.T) {
	c := &Cache{dir: t.TempDir()}
	age := func(file string, by time.Duration) { must(t, os.Chtimes(file, time.Time{}, time.Now().Add(-by))) }
	expect := func(when string, want ...byte) {
		t.Helper()
		var kept []byte
		for i := range byte(4) {
			if _, err := os.Stat(c.file(Key{i})); err == nil {
				kept = append(kept, i)
			}
		}
		if !slices.Equal(kept, want) {
			t.Errorf("%s: kept %v, want %v", when, kept, want)
		}
	}
	foreign := filepath.Join(c.dir, "notes.entry")
	must(t, os.WriteFile(foreign, nil, 0o666))
	age(foreign, 2*maxAge)
	for i, by := range []time.Duration{2 * maxAge, 2 * maxAge, maxAge / 2, time.Minute} {
		key := Key{byte(i % 4)}
		c.Put(key, "value")
		age(c.file(key), by)
	}
	c.Get(Key{1}, new(string))
	c.Trim()
	expect("by age", 1, 2, 3)

	info, err := os.Stat(c.file(Key{1}))
	must(t, err)
	must(t, c.shrink(2*info.Size(), time.Time{}))
	expect("by size", 1, 3)

	must(t, c.Clear())
	expect("cleared")
	if _, err := os.Stat(foreign); err != nil {
		t.Error("a file that is not the cache's was removed")
	}
}
