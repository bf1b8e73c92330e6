package site

import (
	"slices"

	"github.com/bitrange/bitrange/cmmcore"
	"github.com/bitrange/bitrange/lowering"
)

// A Breach is a bound that is not proved to hold.
type Breach struct {
	*lowering.Bound
	Always bool // it never holds
}

func breaches(p cmmcore.Point, access *lowering.Access) (found []Breach) {
	for i := range access.Bounds {
		b := &access.Bounds[i]
		x, y, slack := b.Order()
		if b.Memory && fitsMemory(p, b) || !b.Memory && p.AtMost(x, y, slack) || b.Capacity != nil && p.AtMost(x, b.Capacity, slack) {
			continue
		}
		if b.Capacity != nil {
			y = b.Capacity
		}
		found = append(found, Breach{b, (!b.Inexact || b.Capacity != nil) && p.AtMost(y, x, -slack-1)})
	}
	return found
}

// Bound returns the bound that a bounds site is mainly about: one that always fails,
// or else the first that may, or else the last.
func (s *Site) Bound() *lowering.Bound {
	if len(s.Breaches) == 0 {
		return &s.Access.Bounds[len(s.Access.Bounds)-1]
	}
	return s.Breaches[max(0, slices.IndexFunc(s.Breaches, func(b Breach) bool { return b.Always }))].Bound
}

// Passing returns the subjects that keep to a bound at p, whatever its limit is.
func Passing(p cmmcore.Point, b *lowering.Bound) cmmcore.Range {
	_, _, slack := b.Order()
	switch all, limit := cmmcore.Integer.Range(), p.Range(b.Limit.Value); {
	case limit.IsEmpty():
		return all
	case b.Factor != nil && !p.Range(b.Factor).IsEmpty():
		return all.AtMost(quotient(limit.Lo(), p.Range(b.Factor).Hi()))
	case b.High:
		return all.AtMost(limit.Lo().Add(cmmcore.Int64(slack)))
	default:
		return all.AtLeast(limit.Hi().Sub(cmmcore.Int64(slack)))
	}
}

func (s *Site) withinBounds() cmmcore.Range {
	r, subject := cmmcore.Integer.Range(), s.Subject()
	for i := range s.Access.Bounds {
		if b := &s.Access.Bounds[i]; b.Subject.Value == subject {
			r = r.Meet(Passing(s.Point(), b))
		}
	}
	return r
}

func (s *Site) outOfBounds() (low, high cmmcore.Range) {
	r, subject, one := s.Range(), s.Subject(), cmmcore.Int64(1)
	for _, b := range s.Breaches {
		switch passing := Passing(s.Point(), b.Bound); {
		case b.Subject.Value != subject:
		case b.High:
			high = high.Join(r.AtLeast(passing.Hi().Add(one)))
		default:
			low = low.Join(r.AtMost(passing.Lo().Sub(one)))
		}
	}
	return low, high
}
