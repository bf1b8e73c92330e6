// Package toolchain copes with a go command that is newer than the Go with
// which bitrange was built, and whose parser and type checker it therefore has.
package toolchain

import (
	"fmt"
	"go/version"
	"runtime"
	"runtime/debug"
	"strings"
)

// release returns the "go1.26.8" in what go env GOVERSION prints.
func release(goVersion string) string {
	for word := range strings.FieldsSeq(goVersion) {
		if version.IsValid(word) {
			word, _, _ = strings.Cut(word, "-")
			return word
		}
	}
	return ""
}

var ownLanguage = version.Lang(release(runtime.Version()))

// IsNewer reports whether a version such as "go1.27.3" has a newer language than bitrange knows.
func IsNewer(goVersion string) bool {
	return ownLanguage != "" && version.Compare(version.Lang(release(goVersion)), ownLanguage) > 0
}

// Readable returns the language version in which to read code of goVersion.
// Code that declares a newer one seldom uses what is new, and is an error if it does.
func Readable(goVersion string) string {
	if IsNewer(goVersion) {
		return ownLanguage
	}
	return goVersion
}

// Advice says how to get a bitrange that reads all code of goVersion.
func Advice(goVersion string) string {
	where, install, needed := " in its checkout", "go install ./cmd/bitrange", release(goVersion)
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Sum != "" {
		where, install = "", "go install "+info.Path+"@"+info.Main.Version
	}
	if needed != version.Lang(needed) { // a development version cannot be downloaded
		install = "GOTOOLCHAIN=" + needed + " " + install
	}
	return fmt.Sprintf("this bitrange was built with %s and cannot read all code of %s; rebuild it%s: %s",
		release(runtime.Version()), needed, where, install)
}
