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

// An operation is what an entry can match: a finding, or a part of one.
type operation struct {
	entry
	match *entry
}

// Filter returns the findings that the baseline does not accept.
func (b *Baseline) Filter(findings []finding.Finding, files *excerpt.Files) []finding.Finding {
	var operations []*operation
	byPart := make(map[finding.Part]*operation)
	add := func(f finding.Finding) {
		op := &operation{entry: entryFor(f, files)}
		operations, byPart[finding.Part{Pos: f.Pos, End: f.End, Check: f.Check, Expr: f.Expr}] = append(operations, op), op
	}
	for _, f := range findings {
		add(f)
	}
	// At a low threshold, a part is also a finding of its own, and needs no second entry.
	for _, f := range findings {
		for _, part := range f.Includes {
			if byPart[part] == nil {
				f.Pos, f.End, f.Check, f.Expr = part.Pos, part.End, part.Check, part.Expr
				add(f)
			}
		}
	}
	b.match(operations)

	var kept []finding.Finding
	for i, f := range findings {
		accepts := func(op *operation) bool { return op.match != nil && b.covers(*op.match, f.Level) }
		if !accepts(operations[i]) && !slices.ContainsFunc(f.Includes, func(part finding.Part) bool { return accepts(byPart[part]) }) {
			kept = append(kept, f)
		}
	}
	return kept
}

// covers reports whether an entry's level is high enough to accept a finding.
func (b *Baseline) covers(e entry, level finding.Level) bool {
	return e.level >= level || b.ranking != ranking
}

// match gives each entry to one operation at most.
func (b *Baseline) match(operations []*operation) {
	unused := make(map[identity][]entry)
	for _, e := range b.entries {
		unused[e.identity()] = append(unused[e.identity()], e)
	}
	// The closest matches go first, so that of several copies the new one is left.
	for _, matches := range []func(old, now entry) bool{
		func(old, now entry) bool { return old == now },
		func(old, now entry) bool { return old.Code == now.Code && b.covers(old, now.level) },
		func(old, now entry) bool { return old.level == now.level },
		func(old, now entry) bool { return b.covers(old, now.level) },
	} {
		for _, op := range operations {
			if op.match != nil {
				continue
			}
			id := op.identity()
			if j := slices.IndexFunc(unused[id], func(old entry) bool { return matches(old, op.entry) }); j >= 0 {
				op.match = new(unused[id][j])
				unused[id] = slices.Delete(unused[id], j, j+1)
			}
		}
	}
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
