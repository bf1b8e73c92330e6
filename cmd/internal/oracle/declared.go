package oracle

import (
	"path"
	"regexp"
	"strings"

	"github.com/bitrange/bitrange/cmd/internal/oracle/instrument"
)

// A program with a declared range repeats it in a comment on a line that relies on it:
//
//	_ = uint8(c.Size) // declared in [1, 8]
var declaredRead = regexp.MustCompile(`^\s*_ = uint8\((.*)\) // declared in \[(-?\d+), (-?\d+)\]\n`)

// declaredAt returns the declared range that s reads, or nil.
func declaredAt(s instrument.Site, sources Sources) *span {
	if s.IsLine() {
		return nil
	}
	lineStart := s.Pos.Offset - (s.Pos.Column - 1)
	match := declaredRead.FindStringSubmatch(sources[s.Pos.Filename][lineStart:])
	if match == nil || match[1] != s.Text {
		return nil
	}
	return &span{match[2], match[3]}
}

func (s *site) breaksDeclaration() bool { return s.declared != nil && !s.declared.covers(&s.lo, &s.hi) }

// group names the files that use one declaration. Their names, in whichever
// package, are alike up to the first dot.
func group(file string) string {
	name, _, _ := strings.Cut(path.Base(file), ".")
	return name
}

// warnedGroups returns the groups that have a range finding.
func warnedGroups(findings map[key]*claim) map[string]bool {
	warned := make(map[string]bool)
	for k := range findings {
		if k.check == "range" {
			warned[group(k.file)] = true
		}
	}
	return warned
}

func (t *Tally) countDeclared(s *site, warned bool) {
	if s.declared != nil && s.ran() {
		t.Declared++
		add(&t.Upheld, !warned)
		add(&t.Broken, s.breaksDeclaration())
	}
}
