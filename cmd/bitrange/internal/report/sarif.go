package report

import (
	"fmt"
	"go/token"
	"io"
	"net/url"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/bitrange/bitrange/cmd/bitrange/internal/baseline"
	"github.com/bitrange/bitrange/passes/finding"
)

// An object is a part of a SARIF log. The format nests deeply and most of its
// kinds appear once, so literals show its shape better than types would.
type object = map[string]any

var sarifLevels = map[finding.Level]string{
	finding.Deliberate: "note",
	finding.Possible:   "warning",
	finding.Likely:     "error",
	finding.Certain:    "error",
}

// GitHub code scanning shows only so many results of a run, and refuses an upload with more than it accepts.
const (
	gitHubShows   = 5_000
	gitHubAccepts = 25_000
)

// SARIFWarning says what GitHub would lose of the log, or is empty if nothing.
func (r *Run) SARIFWarning() string {
	if len(r.Findings) <= gitHubShows {
		return ""
	}
	return fmt.Sprintf("the log has %s, but GitHub code scanning shows only %s and refuses more than %s; raise the thresholds, or use -baseline or -exclude",
		Count(len(r.Findings), "result"), grouped(gitHubShows), grouped(gitHubAccepts))
}

// WriteSARIF writes the findings as a SARIF 2.1.0 log.
func (r *Run) WriteSARIF(w io.Writer) error {
	fingerprints := baseline.Fingerprints(r.Findings, r.Files)
	results := make([]object, len(r.Findings))
	for i, f := range r.Findings {
		results[i] = r.sarifResult(f, fingerprints[i])
	}
	return writeJSON(w, object{
		"$schema": "https://json.schemastore.org/sarif-2.1.0.json",
		"version": "2.1.0",
		"runs": []object{{
			"tool": object{"driver": object{
				"name":           "bitrange",
				"version":        r.Version,
				"informationUri": homePage,
				"rules":          convert(rules, sarifRule),
			}},
			"invocations": []object{{
				"executionSuccessful": len(r.Errors) == 0,
				"toolExecutionNotifications": convert(slices.Compact(slices.Sorted(slices.Values(r.Errors))), func(message string) object {
					return object{"level": "error", "message": sarifText(message)}
				}),
			}},
			"columnKind": "utf16CodeUnits",
			"results":    results,
		}},
	})
}

func sarifRule(rule rule) object {
	tags := []string{"correctness"}
	for _, cwe := range rule.cwe {
		tags = append(tags, "external/cwe/cwe-"+cwe)
	}
	return object{
		"id":                   rule.check,
		"name":                 rule.name,
		"shortDescription":     sarifText(rule.title),
		"fullDescription":      sarifText(rule.description),
		"help":                 sarifText(rule.description + " " + rule.fix),
		"helpUri":              homePage + "/blob/main/docs/checks.md",
		"defaultConfiguration": object{"level": "warning"},
		"properties":           object{"tags": tags},
	}
}

// In a SARIF message, braces mark placeholders (section 3.11.5) and brackets mark links (3.11.6).
var sarifEscaper = strings.NewReplacer("{", "{{", "}", "}}", "[", `\[`, "]", `\]`, `\`, `\\`)

func sarifText(text string) object { return object{"text": sarifEscaper.Replace(text)} }

// sarifMessage returns a finding's message, and below it a link to each cause.
// GitHub shows a related location only through such a link.
func sarifMessage(f finding.Finding) object {
	lines := []string{sarifEscaper.Replace(f.Message)}
	for i, note := range f.Related {
		lines = append(lines, fmt.Sprintf("[%s](%d)", sarifEscaper.Replace(note.Message), i+1))
	}
	return object{"text": strings.Join(lines, "\n")}
}

func (r *Run) sarifProperties(f finding.Finding) object {
	properties := object{"level": f.Level.String()}
	if f.Unlikely != "" {
		properties["unlikely"] = f.Unlikely
	}
	if f.Example != nil {
		properties["example"] = r.jsonExample(f.Example)
	}
	return properties
}

func (r *Run) sarifResult(f finding.Finding, fingerprint string) object {
	result := object{
		"ruleId":              f.Check,
		"ruleIndex":           slices.IndexFunc(rules, func(rule rule) bool { return rule.check == f.Check }),
		"level":               sarifLevels[f.Level],
		"message":             sarifMessage(f),
		"locations":           []object{{"physicalLocation": r.sarifLocation(f.Pos, f.End)}},
		"partialFingerprints": object{"bitrange/v1": fingerprint, "primaryLocationLineHash": fingerprint}, // GitHub reads only the second
		"properties":          r.sarifProperties(f),
	}
	switch {
	case f.Check == finding.StaleIgnore, f.Check == finding.MissingReason, f.Unlikely != "":
		result["level"] = "note"
	case f.Check == finding.Internal:
		result["level"] = "error"
	}
	var related []object
	for i, note := range f.Related {
		related = append(related, object{"id": i + 1, "message": sarifText(note.Message), "physicalLocation": r.sarifLocation(note.Pos, token.Position{})})
	}
	if related != nil {
		result["relatedLocations"] = related
	}
	if fix := f.Fix; fix != nil && fix.Pos.Column > 0 {
		result["fixes"] = []object{{
			"description": sarifText(fix.Message),
			"artifactChanges": []object{{
				"artifactLocation": r.sarifArtifact(fix.Pos.Filename),
				"replacements":     []object{{"deletedRegion": r.sarifRegion(fix.Pos, fix.End), "insertedContent": object{"text": fix.NewText}}},
			}},
		}}
	}
	return result
}

func (r *Run) sarifLocation(pos, end token.Position) object {
	return object{"artifactLocation": r.sarifArtifact(pos.Filename), "region": r.sarifRegion(pos, end)}
}

func (r *Run) sarifArtifact(file string) object {
	name := r.Files.Name(file)
	uri := url.URL{Path: filepath.ToSlash(name)}
	if !filepath.IsAbs(name) {
		return object{"uri": uri.String(), "uriBaseId": "%SRCROOT%"}
	}
	uri.Scheme, uri.Path = "file", "/"+strings.TrimPrefix(uri.Path, "/") // a Windows path starts with its drive
	return object{"uri": uri.String()}
}

func (r *Run) sarifRegion(pos, end token.Position) object {
	region := object{"startLine": max(1, pos.Line)}
	if pos.Column > 0 {
		region["startColumn"] = r.utf16Column(pos)
		if end.Column > 0 && end.Filename == pos.Filename && end.Line >= pos.Line {
			region["endLine"], region["endColumn"] = end.Line, r.utf16Column(end)
		}
	}
	return region
}

// utf16Column converts a column from bytes to SARIF's unit.
func (r *Run) utf16Column(pos token.Position) int {
	line, ok := r.Files.Line(pos.Filename, pos.Line)
	if !ok || pos.Column-1 > len(line) {
		return pos.Column
	}
	return 1 + len(utf16.Encode([]rune(strings.TrimPrefix(line[:pos.Column-1], "\ufeff"))))
}
