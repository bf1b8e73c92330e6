package declare

import (
	"errors"
	"fmt"
	"go/ast"
	"go/constant"
	"go/parser"
	"go/token"
	"go/types"
	"math/big"
	"regexp"
	"strings"

	"github.com/bitrange/bitrange/cmmcore"
)

const verb = "bitrange:range"

var (
	toolPattern = regexp.MustCompile(`^[a-z]+:[a-z]`)
	formPattern = regexp.MustCompile(`^(?:len\(\s*([\pL\pN_]+)\s*\)|([\pL\pN_]+))\s+in\s*\[(.*)\]$`)
	nearPattern = regexp.MustCompile(`^(?:// |/\*\s*)` + verb + `\s+\S+\s+in\s*\[`)
)

// arguments returns what follows the verb in each directive of a comment. One
// may come after a further "//", unless the comment is prose on a line of its own.
func arguments(comment string, trailing bool) (list []string) {
	body, ok := strings.CutPrefix(comment, "//")
	if !ok || !trailing && !toolPattern.MatchString(body) {
		return nil
	}
	for part := range strings.SplitSeq(body, "//") {
		if rest, ok := strings.CutPrefix(part, verb); ok {
			list = append(list, rest)
		}
	}
	return list
}

// A form is a directive that is well formed.
type form struct {
	name   string
	length bool
	lo, hi string
}

func (f form) subject() string {
	if f.length {
		return "len(" + f.name + ")"
	}
	return f.name
}

func (f form) ends() string { return "[" + f.lo + ", " + f.hi + "]" }

var errForm = errors.New("write it as //" + verb + " NAME in [LOW, HIGH]")

func parse(text string) (form, error) {
	text, _, _ = strings.Cut(text, " -- ") // a reason
	match := formPattern.FindStringSubmatch(strings.TrimSpace(text))
	if match == nil || text[0] != ' ' && text[0] != '\t' {
		return form{}, errForm
	}
	// The parser finds the comma between the ends.
	fset, source := token.NewFileSet(), "f("+match[3]+")"
	expr, err := parser.ParseExprFrom(fset, "", source, parser.SkipObjectResolution)
	call, ok := expr.(*ast.CallExpr)
	if err != nil || !ok || len(call.Args) != 2 || call.Ellipsis.IsValid() || fset.Position(call.Lparen).Offset != 1 {
		return form{}, errForm
	}
	for n := range ast.Preorder(call) {
		if _, ok := n.(*ast.FuncLit); ok {
			return form{}, errors.New("a function literal is not a constant")
		}
	}
	end := func(e ast.Expr) string { return source[fset.Position(e.Pos()).Offset:fset.Position(e.End()).Offset] }
	return form{match[1] + match[2], match[1] != "", end(call.Args[0]), end(call.Args[1])}, nil
}

// evaluate returns the value of one end of a range, in the scope at pos.
func evaluate(fset *token.FileSet, pkg *types.Package, pos token.Pos, end string) (cmmcore.Int, error) {
	switch end {
	case "-inf":
		return cmmcore.Integer.Range().Lo(), nil
	case "+inf":
		return cmmcore.Integer.Range().Hi(), nil
	}
	result, err := types.Eval(fset, pkg, pos, end)
	if typeErr, ok := errors.AsType[types.Error](err); ok {
		hint := ""
		if strings.EqualFold(strings.TrimLeft(end, "+- "), "inf") {
			hint = "; write -inf or +inf"
		} else if strings.Contains(end, ".") && strings.HasPrefix(typeErr.Msg, "undefined: ") && !strings.Contains(typeErr.Msg, ".") {
			hint = "; this file does not import it"
		}
		return cmmcore.Int{}, fmt.Errorf("%s%s", typeErr.Msg, hint)
	}
	if err != nil || result.Value == nil {
		return cmmcore.Int{}, fmt.Errorf("%s is not a constant", end)
	}
	switch n := constant.Val(constant.ToInt(result.Value)).(type) {
	case int64:
		return cmmcore.Int64(n), nil
	case *big.Int:
		return cmmcore.BigInt(n), nil
	}
	return cmmcore.Int{}, fmt.Errorf("%s is not an integer", end)
}
