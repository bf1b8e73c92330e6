// Package baseline records the findings that a team has accepted for now, so
// that only new ones are reported.
//
// An entry holds no line number and no path of the checkout. It matches a
// finding of the same check on the same expression in the same function of the
// same package, unless the finding has become graver. Each entry matches one
// operation at most, so a new copy of an old finding is still new. A finding
// that stands for several operations is accepted through any of them.
package baseline

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bitrange/bitrange/cmd/bitrange/internal/excerpt"
	"github.com/bitrange/bitrange/passes/finding"
)

// A Baseline is a sorted list of accepted findings.
type Baseline struct {
	entries []entry
	ranking int // by which the entries got their levels
}

// ranking numbers the rules that decide levels. It must go up when they change
// so much that unchanged code becomes graver. The first release wrote none.
const ranking = 1

// Outdated reports whether an earlier bitrange wrote the baseline. That one had
// fewer checks, and its levels cannot be compared with today's.
func (b *Baseline) Outdated() bool { return b.ranking < ranking }

type entry struct {
	Package  string        `json:"package,omitempty"`
	File     string        `json:"file"` // the base name, if there is a package
	Function string        `json:"function,omitempty"`
	Check    finding.Check `json:"check"`
	Expr     string        `json:"expr"`
	Level    string        `json:"level"`
	Code     string        `json:"code"` // the finding's line, to tell equal expressions apart

	level finding.Level
}

// An identity is what an entry and a finding must have in common.
type identity struct {
	scope, function string
	check           finding.Check
	expr            string
}

func entryFor(f finding.Finding, files *excerpt.Files) entry {
	e := entry{
		Package:  f.Package,
		File:     filepath.Base(f.Pos.Filename),
		Function: f.Function,
		Check:    f.Check,
		Expr:     f.Expr,
		Level:    f.Level.String(),
		level:    f.Level,
	}
	if f.Package == "" || f.Package == "command-line-arguments" {
		e.Package, e.File = "", filepath.ToSlash(files.Name(f.Pos.Filename))
	}
	if line, ok := files.Excerpt(f.Pos.Line, f.Pos, f.End); ok {
		line = line.Clip()
		e.Code = strings.ToValidUTF8(strings.Join(strings.Fields(line.Before+line.Marked+line.After), " "), "?")
	}
	return e
}

func (e entry) identity() identity {
	// gofmt changes the spaces in an expression when its surroundings change.
	return identity{cmp.Or(e.Package, e.File), e.Function, e.Check, strings.Join(strings.Fields(e.Expr), "")}
}

// New returns the baseline that accepts findings.
// It never accepts a failure of the analyzer, which hides unknown findings.
func New(findings []finding.Finding, files *excerpt.Files) *Baseline {
	b := &Baseline{ranking: ranking}
	for _, f := range findings {
		if f.Check != finding.Internal {
			b.entries = append(b.entries, entryFor(f, files))
		}
	}
	slices.SortFunc(b.entries, func(a, b entry) int {
		return cmp.Or(
			cmp.Compare(a.Package, b.Package),
			cmp.Compare(a.File, b.File),
			cmp.Compare(a.Function, b.Function),
			cmp.Compare(a.Check, b.Check),
			cmp.Compare(a.Expr, b.Expr),
			cmp.Compare(a.Level, b.Level),
			cmp.Compare(a.Code, b.Code))
	})
	return b
}

// Len returns the number of accepted findings.
func (b *Baseline) Len() int { return len(b.entries) }

// Filter returns the findings that the baseline does not accept.
func (b *Baseline) Filter(findings []finding.Finding, files *excerpt.Files) []finding.Finding {
	unused := make(map[identity][]entry)
	for _, e := range b.entries {
		unused[e.identity()] = append(unused[e.identity()], e)
	}
	type operation struct {
		entry
		finding int // its index
		matched bool
	}
	var own, included []operation
	for i, f := range findings {
		own = append(own, operation{entry: entryFor(f, files), finding: i})
		for _, part := range f.Includes {
			f.Pos, f.End, f.Check, f.Expr = part.Pos, part.End, part.Check, part.Expr
			included = append(included, operation{entry: entryFor(f, files), finding: i})
		}
	}
	operations := append(own, included...)

	covers := func(old, now entry) bool { return old.level >= now.level || b.ranking != ranking }
	accepted := make([]bool, len(findings))
	// The closest matches go first, so that of several copies the new one is left.
	for _, matches := range []func(old, now entry) bool{
		func(old, now entry) bool { return old == now },
		func(old, now entry) bool { return old.Code == now.Code && covers(old, now) },
		func(old, now entry) bool { return old.level == now.level },
		covers,
	} {
		for i, op := range operations {
			id := op.identity()
			if j := slices.IndexFunc(unused[id], func(old entry) bool { return matches(old, op.entry) }); j >= 0 && !op.matched {
				unused[id] = slices.Delete(unused[id], j, j+1)
				operations[i].matched, accepted[op.finding] = true, true
			}
		}
	}
	var kept []finding.Finding
	for i, f := range findings {
		if !accepted[i] {
			kept = append(kept, f)
		}
	}
	return kept
}

// Fingerprints returns a distinct name for each finding that, like an entry,
// survives moved lines and another checkout path.
func Fingerprints(findings []finding.Finding, files *excerpt.Files) []string {
	prints := make([]string, len(findings))
	copies := make(map[identity]int)
	for i, f := range findings {
		id := entryFor(f, files).identity()
		copies[id]++
		sum := sha256.Sum256(fmt.Appendf(nil, "%q %q %q %q", id.scope, id.function, id.check, id.expr))
		prints[i] = fmt.Sprintf("%x:%d", sum[:16], copies[id])
	}
	return prints
}
