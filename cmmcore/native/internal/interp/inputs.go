package interp

import (
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/bitrange/bitrange/cmmcore/native/internal/syntax"
)

// ParseInputs reads arguments of the form NAME=VALUE. It is an error unless
// they give each input of prog, and nothing else, one value within its range.
func ParseInputs(prog *syntax.Program, args []string) (map[string]*big.Int, error) {
	var errs []error
	isInput := make(map[string]bool)
	for _, v := range prog.Inputs {
		isInput[v.Name] = true
	}
	given := make(map[string]string)
	for _, arg := range args {
		name, text, ok := strings.Cut(arg, "=")
		switch _, repeated := given[name]; {
		case !ok:
			errs = append(errs, fmt.Errorf("%q is not of the form NAME=VALUE", arg))
		case !isInput[name]:
			errs = append(errs, fmt.Errorf("%s has no input named %q", prog.File.Name, name))
		case repeated:
			errs = append(errs, fmt.Errorf("input %s is given twice", name))
		default:
			given[name] = text
		}
	}

	values := make(map[string]*big.Int)
	for _, v := range prog.Inputs {
		text, ok := given[v.Name]
		err := fmt.Errorf("it has no value; add %s=VALUE", v.Name)
		if ok {
			values[v.Name], err = parseInput(v, text)
		}
		if err != nil {
			errs = append(errs, fmt.Errorf("%s: input %s: %w", prog.File.Position(v.Pos), v.Name, err))
		}
	}
	return values, errors.Join(errs...)
}

func parseInput(v *syntax.Var, text string) (*big.Int, error) {
	if v.Type.Kind == syntax.Boolean {
		if text != "true" && text != "false" {
			return nil, fmt.Errorf("%q is neither true nor false", text)
		}
		return truth(text == "true"), nil
	}
	x, err := syntax.ParseNumber(text)
	switch {
	case err != nil:
		return nil, fmt.Errorf("%.40q: %w", text, err)
	case v.Lo != nil && (x.Cmp(v.Lo.Value) < 0 || x.Cmp(v.Hi.Value) > 0):
		return nil, fmt.Errorf("%s is outside its range [%s, %s]", brief(x), brief(v.Lo.Value), brief(v.Hi.Value))
	case !v.Type.Holds(x):
		return nil, fmt.Errorf("%s is outside the range of %s, %s", brief(x), v.Type, v.Type.Values())
	}
	return x, nil
}
