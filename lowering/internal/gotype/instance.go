package gotype

import (
	"go/types"
	"slices"

	"github.com/bitrange/bitrange/cmmcore"
)

// An Instance chooses a type for some type parameters of a generic function.
// A function that is not generic has one instance, which chooses nothing.
type Instance struct {
	Target
	params  *types.TypeParamList
	choices []*types.Basic // by parameter; nil leaves it open
}

// nonInteger stands for all the terms of a type set that are not integers.
var nonInteger = types.Typ[types.Invalid]

// Instances returns instances that together cover the type sets of params.
// Parameters are left open as needed to have no more than limit of them.
func (t Target) Instances(params *types.TypeParamList, limit int) []Instance {
	instances := []Instance{{t, params, make([]*types.Basic, params.Len())}}
	for i := range params.Len() {
		choices := t.IntegerTerms(params.At(i))
		if len(choices) > 0 && !Every(params.At(i), isInteger) {
			choices = append(choices, nonInteger)
		}
		if len(choices) == 0 || len(instances)*len(choices) > limit {
			continue
		}
		var product []Instance
		for _, partial := range instances {
			for _, choice := range choices {
				partial.choices = slices.Clone(partial.choices)
				partial.choices[i] = choice
				product = append(product, partial)
			}
		}
		instances = product
	}
	return instances
}

// IntegerTerms returns one integer term of t's type set for each core type among them.
func (t Target) IntegerTerms(typ types.Type) (terms []*types.Basic) {
	for _, term := range Terms(typ) {
		b, ok := term.(*types.Basic)
		if ok && isInteger(b) && !slices.ContainsFunc(terms, func(c *types.Basic) bool { return t.Integer(c) == t.Integer(b) }) {
			terms = append(terms, b)
		}
	}
	return terms
}

// choice returns what is chosen for t if it is a type parameter, or else its underlying basic type.
func (in Instance) choice(t types.Type) *types.Basic {
	param, ok := types.Unalias(t).(*types.TypeParam)
	if !ok {
		b, _ := t.Underlying().(*types.Basic)
		return b
	}
	for i, choice := range in.choices {
		if in.params.At(i) == param {
			return choice
		}
	}
	return nil
}

// Basic returns the integer type that t stands for, or nil.
func (in Instance) Basic(t types.Type) *types.Basic {
	if b := in.choice(t); b != nil && isInteger(b) {
		return b
	}
	return nil
}

// IsFloat reports whether t stands for a floating-point type.
func (in Instance) IsFloat(t types.Type) bool {
	if in.choice(t) == nonInteger && IsParam(t) {
		return Every(t, func(t types.Type) bool { return isFloat(t) || isInteger(t) })
	}
	return Every(t, isFloat)
}

// IsOpen reports whether t is a type parameter that may be an integer and has no choice.
func (in Instance) IsOpen(t types.Type) bool {
	return IsParam(t) && in.choice(t) == nil && MayBeInteger(t)
}

// Facet returns the core type of a facet of t, if t has that facet.
func (in Instance) Facet(t types.Type, f Facet) (cmmcore.Type, bool) {
	switch b := in.choice(t); {
	case f == Len && IsSequence(t), f == Cap && (IsSlice(t) || IsChannel(t)):
		return in.Length(t), true
	case (f == Up || f == Down) && in.IsFloat(t):
		return cmmcore.Sint(64), true
	case f != Scalar:
	case b != nil && isInteger(b):
		return in.Integer(b), true
	case b != nil && Has(b, types.IsBoolean), IsError(t):
		return cmmcore.Boolean, true
	}
	return cmmcore.Type{}, false
}

// Key names the choices, for [Instance.Matches].
func (in Instance) Key() []string {
	var key []string
	for i, choice := range in.choices {
		if key = append(key, ""); choice != nil {
			key[i] = in.name(in.params.At(i))
		}
	}
	return key
}

func (in Instance) name(t types.Type) string {
	switch b := in.Basic(t); {
	case b != nil:
		return in.Integer(b).String()
	case IsParam(t) && in.choice(t) == nil:
		return "open"
	}
	return "other"
}

// Matches reports whether type arguments, written in this instance,
// select the instance of another function that has the given key.
func (in Instance) Matches(key []string, args []types.Type) bool {
	for i, name := range key {
		if name != "" && (i >= len(args) || in.name(args[i]) != name) {
			return false
		}
	}
	return true
}
