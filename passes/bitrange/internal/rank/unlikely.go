package rank

import (
	"cmp"
	"fmt"
	"go/token"
	"go/types"
	"slices"

	"github.com/bitrange/bitrange/passes/bitrange/internal/distance"
	"github.com/bitrange/bitrange/passes/bitrange/internal/flow"
	"github.com/bitrange/bitrange/passes/bitrange/internal/origin"
	"github.com/bitrange/bitrange/passes/bitrange/internal/shape"
	"github.com/bitrange/bitrange/passes/finding"
	"github.com/bitrange/bitrange/passes/internal/phrase"
)

// possible returns the verdict on an operation that no rule makes likely.
// It is unlikely if every way to fail needs something extreme.
func (r *Ranker) possible(leads []*Lead, pos token.Pos) Verdict {
	v := Verdict{Level: finding.Possible}
	var excuse string
	if slices.ContainsFunc(leads, func(lead *Lead) bool { _, ok := shape.Blended(&lead.Case); return ok }) {
		excuse = invalidColour
	}
	blends := excuse != ""
	for _, lead := range leads {
		if lead.Distance == distance.Far || blends && lead.Source.Kind != origin.Parsed {
			continue
		}
		if why := r.excuse(lead); why != "" {
			excuse = why
		} else if v.Lead == nil || lead.Source.Kind > v.Lead.Source.Kind {
			v.Lead = lead
		}
	}
	switch {
	case v.Lead == nil && excuse != "":
		v.Unlikely = excuse
	case v.Lead == nil && len(leads) > 0:
		v.Unlikely = extreme(slices.MinFunc(leads, compareReasons))
	case r.InTest(pos):
		v.Unlikely = "it is in a test"
	}
	return v
}

const invalidColour = "it needs a colour that is brighter than its alpha allows"

// excuse says what would have to go wrong for a check in the code to be of no use, or returns "".
func (r *Ranker) excuse(lead *Lead) string {
	if lead.Need.SSA == nil || lead.Need.Length || lead.Place.Block == nil || lead.Check == finding.Float {
		return ""
	}
	if _, ok := shape.ToldWidth(&lead.Case); ok {
		return "it needs the call to return more than it was asked for"
	}
	if _, ok := shape.Digit(&lead.Case); ok {
		return "it needs a number that is far from being a digit"
	}
	if _, ok := shape.SecondCall(&lead.Case); ok {
		return "it needs a second call to differ from the one that was checked"
	}
	if _, ok := shape.Element(&lead.Case); ok {
		return "it needs elements of a wider type than the code expects"
	}
	if _, ok := shape.Validated(r.acceptances)(&lead.Case); ok {
		return "it needs someone to set an exported error variable to nil"
	}
	return ""
}

// compareReasons puts first the lead whose need says most: one that is direct, has a named source, and is least.
func compareReasons(a, b *Lead) int {
	key := func(lead *Lead) (k int) {
		if lead.Source.Kind < origin.Size || lead.Source.Kind > origin.Colour {
			k += 4
		}
		if lead.Need.Wrapped {
			k += 2
		}
		if lead.Need.Side == flow.Low {
			k++
		}
		return k
	}
	return cmp.Or(cmp.Compare(key(a), key(b)), cmp.Compare(a.Need.Bits(), b.Need.Bits()))
}

// extreme words what a far lead needs.
func extreme(lead *Lead) string {
	low := lead.Need.Side == flow.Low
	choose := func(ifLow, ifHigh string) string {
		if low {
			return ifLow
		}
		return ifHigh
	}
	if lead.Need.Failing.IsEmpty() {
		return "nothing in the code makes it NaN"
	}
	switch n := phrase.Number(lead.Need.Nearest()); lead.Source.Kind {
	case origin.Size:
		return choose("it needs a negative size or count", "it needs a length of "+amount(lead.Need))
	case origin.Counter:
		return choose("it needs a negative count", "it needs a count or a total of "+n)
	case origin.Clock:
		return choose("it needs a date before 1970", "it needs a date after 2100")
	case origin.Elapsed:
		return choose("it needs the clock to run backwards", "it needs more than a year to pass")
	case origin.System:
		return "it needs a number that the system does not give"
	case origin.Colour:
		return invalidColour
	case origin.Enum:
		return fmt.Sprintf("it needs a value outside the constants of %s", types.Unalias(lead.Need.SSA.Type()).(*types.Named).Obj().Name())
	default:
		return choose("no source in the code goes as low as ", "no source in the code goes as high as ") + n
	}
}

// amount writes a length to the nearest binary unit.
func amount(need *distance.Need) string {
	n, ok := need.Nearest().Int64()
	if !ok {
		return "8 EiB"
	}
	size := float64(n) / (1 << 20)
	units := []string{"MiB", "GiB", "TiB", "PiB", "EiB"}
	for size >= 1023.5 {
		size, units = size/1024, units[1:]
	}
	return fmt.Sprintf("%.0f %s", size, units[0])
}
