package survey

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"sort"
	"strings"
)

// Syntax holds what the source says and go/ssa loses.
type Syntax struct {
	// GenericConversions is set if a conversion involves a type parameter.
	// Only debug information gives such an instruction a position.
	GenericConversions bool

	// Folded lists conversions such as uint8(len(f())), of an array's length.
	// go/ssa makes them constants, and does not even wrap the value.
	Folded []Folded

	files    []*ast.File
	info     *types.Info
	external map[string]bool // names that the linker, C or assembly can use
	foreign  map[string]bool // functions whose bodies let C write their results

	statements      []statement        // sorted by their starts, the outer first
	reversed        []ast.Expr         // see Reversed; sorted and disjoint
	unevaluated     map[token.Pos]bool // see Unevaluated
	unordered       map[token.Pos]bool // see Unordered
	computedLengths bool               // an initialiser has a length that is constant only to go/ssa
	namesakes       []token.Pos        // variables with the name that go/ssa gives to a temporary
}

var assemblySymbol = regexp.MustCompile(`·([\pL\pN_]+)`)

// ReadSyntax surveys the source of a package, with the text of its assembly files.
func ReadSyntax(files []*ast.File, info *types.Info, assembly [][]byte) *Syntax {
	s := &Syntax{
		files:       files,
		info:        info,
		external:    make(map[string]bool),
		foreign:     make(map[string]bool),
		unevaluated: make(map[token.Pos]bool),
		unordered:   make(map[token.Pos]bool),
	}
	for _, text := range assembly {
		for _, match := range assemblySymbol.FindAllSubmatch(text, -1) {
			s.external[string(match[1])] = true
		}
	}
	for id := range info.Defs {
		if id.Name == "complit" || id.Name == "slicelit" || id.Name == "varargs" {
			s.namesakes = append(s.namesakes, id.Pos())
		}
	}
	slices.Sort(s.namesakes)
	for _, file := range slices.SortedFunc(slices.Values(files), func(a, b *ast.File) int { return cmp.Compare(a.Pos(), b.Pos()) }) {
		s.readDirectives(file)
		s.findStatements(file, -1)
	}
	s.findComputedLengths()
	return s
}

func (s *Syntax) readDirectives(file *ast.File) {
	for _, group := range file.Comments {
		for _, c := range group.List {
			switch verb, rest, _ := strings.Cut(c.Text, " "); verb {
			case "//go:linkname", "//export", "//go:cgo_export_static", "//go:cgo_export_dynamic":
				name, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
				s.external[name] = true
			case "//go:cgo_unsafe_args":
				s.foreign[nextName(file, c.End())] = true
			case "//go:embed", "//go:wasmexport":
				s.external[nextName(file, c.End())] = true
			}
		}
	}
}

// nextName returns the first identifier after pos.
func nextName(file *ast.File, pos token.Pos) string {
	if i := sort.Search(len(file.Decls), func(i int) bool { return file.Decls[i].End() > pos }); i < len(file.Decls) {
		for n := range ast.Preorder(file.Decls[i]) {
			if id, ok := n.(*ast.Ident); ok && id.Pos() >= pos {
				return id.Name
			}
		}
	}
	return ""
}

// builtin returns the name of the built-in function that is called, or "".
func (s *Syntax) builtin(call *ast.CallExpr) string {
	if !s.info.Types[call.Fun].IsBuiltin() {
		return ""
	}
	if qualified, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr); ok {
		return qualified.Sel.Name
	}
	return ast.Unparen(call.Fun).(*ast.Ident).Name
}
