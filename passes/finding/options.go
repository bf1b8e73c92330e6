package finding

import (
	"cmp"
	"errors"
	"flag"
)

// A Threshold is the lowest level that a check reports: "off", "certain",
// "likely", "possible" or "all". The empty Threshold is unset.
type Threshold string

var lowestLevel = map[Threshold]Level{
	"off":      Certain + 1,
	"certain":  Certain,
	"likely":   Likely,
	"possible": Possible,
	"all":      Deliberate,
}

func (t *Threshold) String() string { return string(*t) }

// Set implements [flag.Value].
func (t *Threshold) Set(text string) error {
	if _, ok := lowestLevel[Threshold(text)]; !ok {
		return errors.New("want off, certain, likely, possible or all")
	}
	*t = Threshold(text)
	return nil
}

// Options select what is reported. The zero value gives Go's defaults.
type Options struct {
	Level Threshold // for each check that has no threshold of its own

	Conversion, Shift, Divide, Overflow Threshold

	Generated    bool // also report in generated files
	StaleIgnores bool // report suppressions that hide nothing
	Ranges       bool // fill Report.Operations and Report.Values
}

// Register defines the flags that every driver has.
func (o *Options) Register(flags *flag.FlagSet) {
	flags.Var(&o.Level, "level", "`threshold` of each check that has no flag of its own: off, certain, likely, possible or all")
	flags.Var(&o.Conversion, "conversion", "`threshold` for conversions that change the value (default possible)")
	flags.Var(&o.Shift, "shift", "`threshold` for shift counts that are negative or too large (default possible)")
	flags.Var(&o.Divide, "divide", "`threshold` for division by zero (default likely)")
	flags.Var(&o.Overflow, "overflow", "`threshold` for arithmetic whose result does not fit (default likely)")
	flags.BoolVar(&o.Generated, "generated", o.Generated, "also report in generated files")
	flags.BoolVar(&o.StaleIgnores, "stale-ignores", o.StaleIgnores, "report suppressions that hide nothing")
}

// Selects reports whether a verdict of this check and level is a finding.
func (o *Options) Selects(check Check, level Level) bool {
	var threshold Threshold
	switch check {
	case Conversion:
		threshold = cmp.Or(o.Conversion, o.Level, "possible")
	case Shift:
		threshold = cmp.Or(o.Shift, o.Level, "possible")
	case Divide:
		threshold = cmp.Or(o.Divide, o.Level, "likely")
	case Overflow:
		threshold = cmp.Or(o.Overflow, o.Level, "likely")
	case Memory:
		threshold = cmp.Or(o.Level, "possible")
	default:
		return true
	}
	return level > Safe && level >= lowestLevel[threshold]
}
