package baseline

import (
	"bytes"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/bitrange/bitrange/passes/finding"
)

// version is that of the file format.
const version = 1

// Read reads a baseline file.
func Read(file string) (*Baseline, error) {
	data, err := os.ReadFile(file)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("baseline %s does not exist; create it with -write-baseline", file)
	} else if err != nil {
		return nil, fmt.Errorf("reading the baseline: %w", err)
	}
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	damaged := func(err error) error {
		place := file
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			place = fmt.Sprintf("%s:%d", file, 1+bytes.Count(data[:max(0, syntax.Offset-1)], []byte("\n")))
		}
		return fmt.Errorf("%s: damaged baseline: %w; restore it, or write it anew with -write-baseline", place, err)
	}

	// The version comes first, since a newer format may differ in everything else.
	var header struct{ Version int }
	if err := json.Unmarshal(data, &header); err != nil {
		return nil, damaged(err)
	}
	if header.Version > version {
		return nil, fmt.Errorf("%s: baseline version %d is newer than version %d, which this bitrange reads; upgrade bitrange", file, header.Version, version)
	}
	if header.Version < 1 {
		return nil, damaged(errors.New("it has no version"))
	}
	var body struct {
		Ranking  int
		Findings []entry
	}
	if err := json.Unmarshal(data, &body); err != nil {
		return nil, damaged(err)
	}
	if body.Findings == nil {
		return nil, damaged(errors.New("it has no list of findings"))
	}
	for i := range body.Findings {
		if err := body.Findings[i].validate(); err != nil {
			return nil, damaged(fmt.Errorf("finding %d %w", i+1, err))
		}
	}
	return &Baseline{body.Findings, body.Ranking}, nil
}

// validate checks an entry from a file, and sets its level.
func (e *entry) validate() error {
	if e.File == "" || e.Check == "" {
		return errors.New("lacks a file or a check")
	}
	if e.Check == finding.Internal {
		return errors.New("is a failure of the analyzer, which cannot be accepted")
	}
	for e.level = finding.Unreachable; e.level <= finding.Certain; e.level++ {
		if e.level.String() == e.Level {
			return nil
		}
	}
	return fmt.Errorf("has the unknown level %q", e.Level)
}

// Write replaces file with the baseline, all at once or not at all.
func (b *Baseline) Write(file string) error {
	// One line for each finding makes a diff show just what came and went.
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	fmt.Fprintf(&text, "{\n  \"version\": %d,\n  \"ranking\": %d,\n  \"findings\": [", version, b.ranking)
	for i, e := range b.entries {
		if i > 0 {
			text.WriteByte(',')
		}
		text.WriteString("\n    ")
		if err := encoder.Encode(e); err != nil {
			return err
		}
		text.Truncate(text.Len() - len("\n"))
	}
	text.WriteString("\n  ]\n}\n")

	if err := replaceFile(file, text.Bytes()); err != nil {
		if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
			err = pathErr.Err // its path is that of the temporary file
		}
		return fmt.Errorf("writing the baseline %s: %w", file, err)
	}
	return nil
}

func replaceFile(file string, data []byte) error {
	if target, err := filepath.EvalSymlinks(file); err == nil {
		file = target
	}
	old, statErr := os.Stat(file)
	if statErr == nil && !old.Mode().IsRegular() {
		return errors.New("not a regular file")
	}
	temp, err := os.OpenFile(file+"."+rand.Text()+".tmp", os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer os.Remove(temp.Name())
	_, err = temp.Write(data)
	if err == nil && statErr == nil {
		err = temp.Chmod(old.Mode().Perm())
	}
	if err := errors.Join(err, temp.Sync(), temp.Close()); err != nil {
		return err
	}
	return os.Rename(temp.Name(), file)
}
