package suppress

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/bitrange/bitrange/passes/finding"
)

// An audience says whom a directive was written for.
type audience int

const (
	anyTool       audience = iota // it may serve other rules, so it is never stale
	gosecG115                     // it names the rule that bitrange replaces
	bitrangeAlone                 // it names bitrange
)

// A directive is a request for silence, as written in a comment.
type directive struct {
	name        string // for messages, such as "#nosec G115"
	audience    audience
	only        finding.Check // the one check that it silences; empty for all
	lacksReason bool          // it is our own ignore directive, with nothing after it
	alsoBounds  bool          // it names G602, the rule of gosec for slice bounds
	afterNode   bool          // as in gosec, a trailing comment covers all the lines of what it follows
	remainder   string        // the comment without this directive, if anything is worth keeping
}

func (d *directive) silences(check finding.Check) bool {
	switch check {
	case finding.Internal, finding.StaleIgnore, finding.MissingReason:
		return false
	}
	return d.only == "" || check == d.only || check == finding.Bounds && d.alsoBounds
}

// mayHoldDirective is a quick test that rules out nearly every comment.
func mayHoldDirective(comment string) bool {
	return strings.Contains(comment, "#nosec") || strings.Contains(comment, "nolint") ||
		strings.Contains(comment, "bitrange:ignore") || strings.Contains(comment, "gosec:disable")
}

var (
	ignorePattern = regexp.MustCompile(`^bitrange:ignore($|[\s:])`)
	nosecPattern  = regexp.MustCompile(`^(#nosec|gosec:disable)\b`)
	nolintPattern = regexp.MustCompile(`^nolint(?:$|:\s*([\w-]+(?:\s*,\s*[\w-]+)*))`)
	rulePattern   = regexp.MustCompile(`\bG\d{3}\b`)
	toolPattern   = regexp.MustCompile(`^(#nosec|nolint|[a-z]+:[a-z])`) // any tool's directive
)

// parse returns the directives in a comment. A directive starts a line of the
// comment, or follows a further "//" as in "//nolint:lll // #nosec G115".
func parse(comment string, trailing bool) []directive {
	if !mayHoldDirective(comment) {
		return nil
	}
	if body, ok := strings.CutPrefix(comment, "/*"); ok {
		return parseBlock(comment, strings.TrimSuffix(body, "*/"))
	}
	parts := strings.Split(strings.TrimPrefix(comment, "//"), "//")
	if !trailing && !toolPattern.MatchString(strings.TrimSpace(parts[0])) {
		return nil // prose, or code that was commented out along with its directive
	}
	var directives []directive
	for i, part := range parts {
		d, kept, ok := parseOne(part, comment)
		if !ok {
			continue
		}
		rest := slices.Clone(parts)
		if kept != "" {
			rest[i] = kept
		} else {
			// The explanation goes with the directive; the next directive stays.
			end := i + 1
			for end < len(parts) && !toolPattern.MatchString(strings.TrimSpace(parts[end])) {
				end++
			}
			d.lacksReason = d.lacksReason && !hasWords(parts[i+1:end]...)
			rest = slices.Delete(rest, i, end)
		}
		if len(rest) > 0 {
			d.remainder = strings.TrimSpace("//" + strings.Join(rest, "//"))
		}
		directives = append(directives, d)
	}
	return directives
}

func parseBlock(comment, body string) []directive {
	var directives []directive
	for line := range strings.Lines(body) {
		line = strings.TrimLeft(line, " \t*")
		d, kept, ok := parseOne(line, line)
		if !ok {
			continue
		}
		_, following, _ := strings.Cut(body, line)
		d.lacksReason = d.lacksReason && !hasWords(following)
		if kept != "" || strings.Contains(strings.TrimSpace(body), "\n") {
			d.remainder = strings.Replace(comment, line, kept, 1)
		}
		directives = append(directives, d)
	}
	return directives
}

// hasWords reports whether the texts hold more than spaces and punctuation.
func hasWords(texts ...string) bool {
	return strings.ContainsFunc(strings.Join(texts, ""), func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) })
}

// parseOne reads the directive at the start of text, if it concerns bitrange.
// If it names other linters too, kept is text with only those.
func parseOne(text, comment string) (d directive, kept string, ok bool) {
	trimmed := strings.TrimSpace(text)
	if ignorePattern.MatchString(trimmed) {
		reason := strings.TrimPrefix(trimmed, "bitrange:ignore")
		return directive{name: "//bitrange:ignore", audience: bitrangeAlone, lacksReason: !hasWords(reason)}, "", true
	}
	if tag := nosecPattern.FindString(trimmed); tag != "" {
		d, ok = parseNosec(tag, trimmed[len(tag):])
		return d, "", ok
	}
	match := nolintPattern.FindStringSubmatch(trimmed)
	if match == nil {
		return directive{}, "", false
	}
	linters := strings.FieldsFunc(match[1], func(r rune) bool { return r == ',' || r == ' ' || r == '\t' })
	is := func(name string) func(string) bool {
		return func(linter string) bool { return strings.EqualFold(linter, name) }
	}
	switch {
	case slices.ContainsFunc(linters, is("bitrange")):
		if others := slices.DeleteFunc(linters, is("bitrange")); len(others) > 0 {
			kept = strings.Replace(text, match[0], "nolint:"+strings.Join(others, ","), 1)
		}
		return directive{name: "//nolint:bitrange", audience: bitrangeAlone}, kept, true
	case len(linters) == 0 || slices.ContainsFunc(linters, is("all")):
		// golangci-lint hides everything here, and the drivers must agree.
		return directive{name: "//nolint"}, "", true
	case slices.ContainsFunc(linters, is("gosec")):
		rules := rulePattern.FindAllString(comment, -1)
		d = directive{name: "//nolint:gosec", only: finding.Conversion, alsoBounds: slices.Contains(rules, "G602")}
		if slices.Contains(rules, "G115") {
			d.name, d.audience = "//nolint:gosec for G115", gosecG115
		}
		return d, "", true
	}
	return directive{}, "", false
}

// parseNosec reads what follows one of gosec's tags: rules, then "-- reason".
func parseNosec(tag, arguments string) (directive, bool) {
	if tag != "#nosec" {
		tag = "//" + tag
	}
	d := directive{name: tag, only: finding.Conversion, afterNode: true}
	arguments, _, _ = strings.Cut(arguments, "--")
	rules := rulePattern.FindAllString(arguments, -1)
	d.alsoBounds = slices.Contains(rules, "G602")
	switch {
	case slices.Contains(rules, "G115"):
		d.name, d.audience = tag+" G115", gosecG115
	case d.alsoBounds:
		d.only = finding.Bounds
	case len(rules) > 0:
		return directive{}, false
	}
	return d, true
}
