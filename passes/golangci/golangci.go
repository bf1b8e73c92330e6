// Package golangci registers bitrange as a module plugin of golangci-lint v2.
//
// Its settings are the analyzer's flags:
//
//	linters:
//	  enable: [bitrange]
//	  settings:
//	    custom:
//	      bitrange:
//	        type: module
//	        settings: {level: likely, stale-ignores: true, exclude: ["**/*.pb.go"]}
package golangci

import (
	"errors"
	"flag"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/bitrange/bitrange/passes/bitrange"
	"github.com/bitrange/bitrange/passes/finding"
	"github.com/golangci/plugin-module-register/register"
	"golang.org/x/tools/go/analysis"
)

func init() { register.Plugin("bitrange", New) }

// New returns the plugin for the settings from a .golangci.yml, which may be nil.
func New(settings any) (register.LinterPlugin, error) {
	values, err := register.DecodeSettings[map[string]any](settings)
	if err != nil {
		return nil, fmt.Errorf("bitrange: the settings must map names to values, as in {level: likely}: %w", err)
	}
	p := new(plugin)
	var flags flag.FlagSet
	p.options.Register(&flags)
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if flags.Lookup(name) == nil {
			var known []string
			flags.VisitAll(func(f *flag.Flag) { known = append(known, f.Name) })
			return nil, fmt.Errorf("bitrange: unknown setting %q: want one of %s", name, strings.Join(known, ", "))
		}
		if err := set(flags.Lookup(name), values[name]); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// set gives a flag the value of its setting. A flag that may be repeated takes a list too.
func set(f *flag.Flag, setting any) error {
	items, isList := setting.([]any)
	if _, repeats := f.Value.(*finding.Globs); !repeats || !isList && setting != nil {
		items = []any{setting}
	}
	for _, item := range items {
		value := fmt.Sprint(item)
		err := f.Value.Set(value)
		if _, isMap := item.(map[string]any); isMap && err == nil {
			err = errors.New("want a pattern, or a list of them")
		}
		if _, isBool := f.Value.(interface{ IsBoolFlag() bool }); isBool && err != nil {
			err = errors.New("want true or false")
		}
		if err != nil {
			return fmt.Errorf("bitrange: invalid value %q for setting %s: %w", value, f.Name, err)
		}
	}
	return nil
}

type plugin struct {
	options finding.Options
}

func (p *plugin) GetLoadMode() string { return register.LoadModeTypesInfo }

func (p *plugin) BuildAnalyzers() ([]*analysis.Analyzer, error) {
	analyzer := bitrange.New(p.options)
	run, inside := analyzer.Run, insideGolangciLint()
	analyzer.Run = func(pass *analysis.Pass) (any, error) {
		adapted := *pass
		if inside {
			adapted.Files = withoutNolint(pass.Files)
		}
		adapted.Report = func(d analysis.Diagnostic) {
			// golangci-lint would make an issue of each note, out of the reach of //nolint.
			d.Related = nil
			pass.Report(d)
		}
		return run(&adapted)
	}
	if inside {
		return keyedByTarget(analyzer), nil
	}
	return []*analysis.Analyzer{analyzer}, nil
}
