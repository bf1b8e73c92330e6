package driver

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// An Overlay maps the absolute names of files to those that the go command
// reads in their place, or to "" if they count as deleted.
type Overlay map[string]string

// ReadFile reads a file as the go command sees it.
func (o Overlay) ReadFile(name string) ([]byte, error) {
	switch actual, replaced := o[name]; {
	case !replaced:
		return os.ReadFile(name)
	case actual == "":
		return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrNotExist}
	default:
		return os.ReadFile(actual)
	}
}

// goFlag matches one word of GOFLAGS, which may be quoted as a whole.
var goFlag = regexp.MustCompile(`"([^"]*)"|'([^']*)'|(\S+)`)

// readOverlay returns the overlay that goFlags names, if any.
func readOverlay(goFlags string) (Overlay, error) {
	var file string
	for _, word := range goFlag.FindAllStringSubmatch(goFlags, -1) {
		if name, value, _ := strings.Cut(strings.Join(word[1:], ""), "="); name == "-overlay" || name == "--overlay" {
			file = value
		}
	}
	if file == "" {
		return nil, nil
	}
	var described struct{ Replace map[string]string }
	data, err := os.ReadFile(file)
	if err == nil {
		err = json.Unmarshal(data, &described)
	}
	if err != nil {
		return nil, fmt.Errorf("reading the overlay %s: %w", file, err)
	}
	overlay := make(Overlay)
	for name, actual := range described.Replace {
		if name, err = filepath.Abs(name); err != nil {
			return nil, err
		}
		overlay[name] = actual
	}
	return overlay, nil
}
