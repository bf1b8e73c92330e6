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
//	        settings: {level: likely, stale-ignores: true}
package golangci

import (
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
		value := fmt.Sprint(values[name])
		if err := flags.Set(name, value); err != nil {
			cause := err.Error()
			if _, isThreshold := flags.Lookup(name).Value.(*finding.Threshold); !isThreshold {
				cause = "want true or false"
			}
			return nil, fmt.Errorf("bitrange: invalid value %q for setting %s: %s", value, name, cause)
		}
	}
	return p, nil
}

type plugin struct {
	options finding.Options
}

func (p *plugin) GetLoadMode() string { return register.LoadModeTypesInfo }

func (p *plugin) BuildAnalyzers() ([]*analysis.Analyzer, error) {
	analyzer := bitrange.New(p.options)
	run, leaveNolint := analyzer.Run, insideGolangciLint()
	analyzer.Run = func(pass *analysis.Pass) (any, error) {
		adapted := *pass
		if leaveNolint {
			adapted.Files = withoutNolint(pass.Files)
		}
		adapted.Report = func(d analysis.Diagnostic) {
			// golangci-lint would make an issue of each note, out of the reach of //nolint.
			d.Related = nil
			pass.Report(d)
		}
		return run(&adapted)
	}
	return []*analysis.Analyzer{analyzer}, nil
}
