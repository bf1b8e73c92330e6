package finding

import (
	"cmp"
	"errors"
	"flag"
)

// A Threshold is the lowest level that a check reports: "off", "certain",
// "likely", "plausible", "possible" or "all". Plausible is possible less the
// unlikely findings. The empty Threshold is unset.
type Threshold string

var lowestLevel = map[Threshold]Level{
	"off":       Certain + 1,
	"certain":   Certain,
	"likely":    Likely,
	"plausible": Possible,
	"possible":  Possible,
	"all":       Deliberate,
}

func (t *Threshold) String() string { return string(*t) }

// Set implements [flag.Value].
func (t *Threshold) Set(text string) error {
	if _, ok := lowestLevel[Threshold(text)]; !ok {
		return errors.New("want off, certain, likely, plausible, possible or all")
	}
	*t = Threshold(text)
	return nil
}

// Options select what is reported. The zero value gives Go's defaults.
type Options struct {
	Level Threshold // for each check that has no threshold of its own

	Conversion, Shift, Divide, Overflow, Bounds, Float, Range Threshold

	Exclude Globs // files in which nothing is reported

	Generated     bool // also report in generated files
	StaleIgnores  bool // report suppressions that hide nothing
	RequireReason bool // report ignore directives that give no reason
	Ranges        bool // fill Report.Operations and Report.Values
}

// Register defines the flags that every driver has.
func (o *Options) Register(flags *flag.FlagSet) {
	flags.Var(&o.Level, "level", "`threshold` of each check that has no flag of its own: off, certain, likely, plausible, possible or all")
	flags.Var(&o.Conversion, "conversion", "`threshold` for conversions that change the value (default plausible)")
	flags.Var(&o.Shift, "shift", "`threshold` for shift counts that are negative or too large (default plausible)")
	flags.Var(&o.Divide, "divide", "`threshold` for division by zero (default likely)")
	flags.Var(&o.Overflow, "overflow", "`threshold` for arithmetic whose result does not fit (default likely)")
	flags.Var(&o.Bounds, "bounds", "`threshold` for indexes, slice bounds, sizes and counts that panic (default likely)")
	flags.Var(&o.Float, "float", "`threshold` for floats that do not fit the integer they are converted to (default likely)")
	flags.Var(&o.Range, "range", "`threshold` for values that leave a declared range (default plausible)")
	flags.BoolVar(&o.Generated, "generated", o.Generated, "also report in generated files")
	flags.BoolVar(&o.StaleIgnores, "stale-ignores", o.StaleIgnores, "report suppressions that hide nothing")
	flags.BoolVar(&o.RequireReason, "require-reason", o.RequireReason, "report each //bitrange:ignore that gives no reason")
	flags.Var(&o.Exclude, "exclude", "report nothing in the files that match `glob`, from the module's root, with ** for any depth; may be repeated")
}

// Selects reports whether a verdict of this check and level is a finding,
// provided that it is not unlikely.
func (o *Options) Selects(check Check, level Level) bool {
	threshold, hasOne := o.threshold(check)
	return !hasOne || level > Safe && level >= lowestLevel[threshold]
}

// SelectsUnlikely reports whether an unlikely verdict of this check is a finding.
func (o *Options) SelectsUnlikely(check Check) bool {
	threshold, _ := o.threshold(check)
	return threshold != "plausible" && o.Selects(check, Possible)
}

func (o *Options) threshold(check Check) (Threshold, bool) {
	switch check {
	case Conversion:
		return cmp.Or(o.Conversion, o.Level, "plausible"), true
	case Shift:
		return cmp.Or(o.Shift, o.Level, "plausible"), true
	case Divide:
		return cmp.Or(o.Divide, o.Level, "likely"), true
	case Overflow:
		return cmp.Or(o.Overflow, o.Level, "likely"), true
	case Bounds:
		return cmp.Or(o.Bounds, o.Level, "likely"), true
	case Float:
		return cmp.Or(o.Float, o.Level, "likely"), true
	case Range:
		return cmp.Or(o.Range, o.Level, "plausible"), true
	case Memory:
		return cmp.Or(o.Level, "possible"), true
	}
	return "", false
}
