package finding

import (
	"errors"
	"path"
	"slices"
	"strings"
)

// Globs is a list of patterns for file names, one to a line.
//
// A pattern is relative to the module's root, and its elements are separated by
// slashes. Each is as for [path.Match], but "**" stands for any number of
// directories. A pattern that ends in a plain name also matches all below it.
type Globs string

func (g *Globs) String() string { return string(*g) }

// Set implements [flag.Value] by adding a pattern.
func (g *Globs) Set(pattern string) error {
	elements := globElements(pattern)
	switch {
	case strings.TrimSpace(pattern) == "" || strings.Contains(pattern, "\n"):
		return errors.New("want one pattern, such as internal/gen/** or **/*.pb.go")
	case path.IsAbs(pattern) || slices.Contains(elements, ".."):
		return errors.New("want a pattern below the module's root, and relative to it")
	}
	for _, element := range elements {
		if _, err := path.Match(element, ""); err != nil {
			return errors.New("malformed pattern: a [ is not closed, or a \\ escapes nothing")
		}
	}
	if *g != "" {
		*g += "\n"
	}
	*g += Globs(pattern)
	return nil
}

// Match reports whether any pattern matches a slash-separated name.
func (g Globs) Match(name string) bool {
	for pattern := range strings.Lines(string(g)) {
		if matchElements(globElements(strings.TrimSuffix(pattern, "\n")), strings.Split(name, "/")) {
			return true
		}
	}
	return false
}

// globElements splits a pattern, and spells out its shorthands with "**".
func globElements(pattern string) []string {
	var elements []string
	for element := range strings.SplitSeq(pattern, "/") {
		switch {
		case element == "" || element == ".":
		case element == "**" || element == "...":
			elements = append(elements, "**")
		case strings.HasPrefix(element, "**"):
			elements = append(elements, "**", element[1:])
		default:
			elements = append(elements, element)
		}
	}
	if last := len(elements) - 1; last < 0 || strings.HasSuffix(pattern, "/") || !strings.ContainsAny(elements[last], "*?[") {
		elements = append(elements, "**")
	}
	return elements
}

func matchElements(pattern, name []string) bool {
	// matched[n] says whether the pattern so far matches the first n elements of name.
	matched := make([]bool, len(name)+1)
	matched[0] = true
	for _, element := range pattern {
		if element == "**" {
			for n := range name {
				matched[n+1] = matched[n+1] || matched[n]
			}
			continue
		}
		for n := range slices.Backward(name) {
			ok, _ := path.Match(element, name[n])
			matched[n+1] = matched[n] && ok
		}
		matched[0] = false
	}
	return matched[len(name)]
}
