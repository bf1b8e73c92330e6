package suppress

import (
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"strings"
	"testing"

	"github.com/bitrange/bitrange/passes/finding"
)

// load parses the files and asks about each call in them as a conversion and
// as a shift. The callee's name says which of the two should be hidden.
func load(t *testing.T, sources ...string) *Set {
	t.Helper()
	fset := token.NewFileSet()
	var files []*ast.File
	for i, src := range sources {
		file, err := parser.ParseFile(fset, string(rune('a'+i))+".go", src, parser.ParseComments)
		if err != nil {
			t.Fatal(err)
		}
		files = append(files, file)
	}
	set := ForGo(fset, files)
	expected := map[string][2]bool{"both": {true, true}, "conv": {true, false}, "none": {false, false}}
	for _, file := range files {
		for n := range ast.Preorder(file) {
			call, ok := n.(*ast.CallExpr)
			if !ok {
				continue
			}
			want, ok := expected[call.Fun.(*ast.Ident).Name]
			if !ok {
				continue
			}
			pos, end := fset.Position(call.Pos()), fset.Position(call.End())
			got := [2]bool{set.Hides(pos, end, finding.Conversion), set.Hides(pos, end, finding.Shift)}
			if got != want {
				t.Errorf("%v: hides conversion and shift = %v, want %v, in\n%s", pos, got, want, sources)
			}
			if set.Hides(pos, end, finding.Internal) {
				t.Errorf("%v: hides an internal failure", pos)
			}
		}
	}
	return set
}

func inFunc(body string) string { return "package p\n\nfunc f() {\n" + body + "\n}\n" }

func TestForms(t *testing.T) {
	forms := map[string][]string{
		"both": {
			"//bitrange:ignore", "//bitrange:ignore it wraps", "// bitrange:ignore why", "/* bitrange:ignore why */",
			"//nolint:bitrange", "//nolint:errcheck,bitrange // why", "// nolint: gosec, bitrange", "//nolint", "//nolint:all",
			"//nolint // why", "//nolint:lll //bitrange:ignore why",
		},
		"conv": {
			"// #nosec", "//#nosec", "/* #nosec */", "// #nosec G115", "// #nosec G115 -- why", "// #nosec G104 G115",
			"// #nosec G104,G115", "// #nosec: G115", "// #nosec it fits", "// #nosec -- unlike G104", "/* #nosec G115 */",
			"//gosec:disable G115", "//gosec:disable G115 -- why", "//gosec:disable", "//nolint:gosec",
			"//nolint:gosec,errcheck // why", "//nolint:lll // #nosec G115", "/*\n * why\n * #nosec G115\n */",
		},
		"none": {
			"// #nosec G104", "// #nosec G104 -- not G115", "//gosec:disable G104", "// #nosecure", "//nolint:errcheck",
			"//nolint:errcheck // not bitrange", "//nolint:bitranges", "//bitrange:ignored", "// we need no #nosec here",
			"// nolint is not wanted", "// see bitrange:ignore",
		},
	}
	for callee, comments := range forms {
		for _, comment := range comments {
			load(t, inFunc("none()\n"+callee+"() "+comment+"\nnone()"))
			load(t, inFunc("none()\n"+comment+"\n"+callee+"()\nnone()"))
		}
	}
}

func TestPlacement(t *testing.T) {
	for name, src := range map[string]string{
		"block statement":    inFunc("//bitrange:ignore\nif both() {\nboth()\n} else {\nboth()\n}\nnone()"),
		"head of a block":    inFunc("if both() { //bitrange:ignore\nnone()\n}"),
		"else":               inFunc("if none() {\n} else { //bitrange:ignore\nnone()\n}"),
		"end of a block":     inFunc("{\nnone()\n//bitrange:ignore\n}\nnone()"),
		"more comments":      inFunc("//bitrange:ignore\n// because\n\nboth()\nnone()"),
		"case":               inFunc("switch {\ncase none():\n//bitrange:ignore\ncase both():\nboth()\ndefault:\nnone()\n}"),
		"element":            inFunc("_ = T{\na: none(),\n//bitrange:ignore\nb: both(),\nc: none(),\n}"),
		"inner line":         inFunc("none(\nboth(), //bitrange:ignore\nnone(),\n)"),
		"last line":          inFunc("both(\nnone(),\n) //bitrange:ignore"),
		"gosec last line":    inFunc("none()\ng(\nconv(),\n) // #nosec G115\nnone()"),
		"gosec last in file": "package p\nvar a = none()\nvar b = conv() // #nosec\n",
		"gosec last in case": inFunc("switch {\ncase none():\nnone()\nconv() // #nosec\n}"),
		"gosec else":         inFunc("if a {\nnone()\n} else { // #nosec\nnone()\n}"),
		"before code":        inFunc("/* #nosec */ conv()\nnone()"),
		"commented out":      inFunc("// old() // #nosec G115\nnone()"),
		"doc comment":        "package p\n// F is.\n//\n//nolint:bitrange\nfunc F() {\nboth()\n}\nfunc G() { none() }",
		"spec":               "package p\nvar (\na = none()\n// #nosec\nb = conv()\nc = none()\n)",
		"package clause":     "//nolint:gosec\npackage p\nvar a = conv()\nvar b = conv()",
		"line directive":     inFunc("//line x.y:7\nboth() //bitrange:ignore\n//line x.y:7\nnone()"),
		"directive in body":  "package p\n//bitrange:ignore\nfunc F() {\n//line x.y:1\nboth()\n}\nvar a = none()",
		"CRLF":               strings.ReplaceAll(inFunc("both() //bitrange:ignore\nnone()\n//nolint\nboth()"), "\n", "\r\n"),
	} {
		t.Run(name, func(t *testing.T) { load(t, src) })
	}
	load(t, inFunc("both() //bitrange:ignore"), inFunc("none() // the same offsets in another file"))
}

func TestStale(t *testing.T) {
	const noFix = "no fix"
	for _, test := range []struct{ body, name, fixed string }{
		{"both() //bitrange:ignore", "", ""},
		{"g() // #nosec", "", ""},
		{"g() //nolint:gosec", "", ""},
		{"g() //nolint", "", ""},
		{"g() // #nosec G115", "#nosec G115", noFix},
		{"g() //gosec:disable G115", "//gosec:disable G115", noFix},
		{"g() //nolint:gosec // G115: fits", "//nolint:gosec for G115", noFix},
		{"g() //bitrange:ignore see https://example.com", "//bitrange:ignore", "g() "},
		{"\t//bitrange:ignore why\n\tg()", "//bitrange:ignore", "\tg()"},
		{"/* keep */ //bitrange:ignore\ng()", "//bitrange:ignore", "/* keep */ \ng()"},
		{"g() // keep //bitrange:ignore why", "//bitrange:ignore", "g() // keep"},
		{"g() //bitrange:ignore why //nolint:lll", "//bitrange:ignore", "g() //nolint:lll"},
		{"g() //nolint:bitrange // why", "//nolint:bitrange", "g() "},
		{"g() //nolint:lll,bitrange,dupl // why", "//nolint:bitrange", "g() //nolint:lll,dupl // why"},
		{"/* keep\nbitrange:ignore\n*/\ng()", "//bitrange:ignore", "/* keep\n*/\ng()"},
		{"//line x.y:1\ng() //bitrange:ignore", "//bitrange:ignore", noFix},
	} {
		src := inFunc(test.body)
		var name, fixed string
		for _, f := range load(t, src).Stale() {
			name, fixed = name+f.Expr, inFunc(noFix)
			if f.Fix != nil {
				fixed = src[:f.Fix.Pos.Offset] + f.Fix.NewText + src[f.Fix.End.Offset:]
			}
		}
		if name != test.name || name != "" && fixed != inFunc(test.fixed) {
			t.Errorf("%q: stale %q, fixed to %q; want %q, %q", test.body, name, fixed, test.name, inFunc(test.fixed))
		}
	}
}

func TestNew(t *testing.T) {
	at := func(file string, line int) token.Position {
		return token.Position{Filename: file, Line: line, Column: 1}
	}
	set := New([]Comment{
		{Text: "//bitrange:ignore why", Pos: at("a.cmm", 1), First: 2, Last: 3},
		{Text: "// prose", Pos: at("a.cmm", 4), First: 5, Last: 5},
		{Text: "//bitrange:ignore why", Pos: at("a.cmm", 9)},
	})
	var hidden []int
	for line := 1; line < 11; line++ {
		if set.Hides(at("a.cmm", line), token.Position{}, finding.Memory) || set.Hides(at("b.cmm", line+1), token.Position{}, finding.Memory) {
			hidden = append(hidden, line)
		}
	}
	if !slices.Equal(hidden, []int{2, 3}) {
		t.Errorf("hidden lines = %v, want [2 3]", hidden)
	}
	if stale := set.Stale(); len(stale) != 1 || stale[0].Pos.Line != 9 {
		t.Errorf("Stale() = %v, want the comment on line 9", stale)
	}
}

func TestUnexplained(t *testing.T) {
	for comment, want := range map[string]int{
		"//bitrange:ignore": 1, "// bitrange:ignore  ": 1, "//bitrange:ignore: --": 1, "/* bitrange:ignore */": 1,
		"//bitrange:ignore //nolint:lll // long": 1, "//nolint:lll //bitrange:ignore": 1,
		"//bitrange:ignore it wraps": 0, "//bitrange:ignore // it wraps": 0, "//bitrange:ignore 折返": 0,
		"/* bitrange:ignore\nit wraps */": 0, "//nolint:bitrange": 0,
	} {
		if got := load(t, inFunc("both() "+comment)).Unexplained(); len(got) != want {
			t.Errorf("%q: got %v, want %d findings", comment, got, want)
		}
	}
}

func onLine(line int) token.Position { return token.Position{Filename: "a.cmm", Line: line, Column: 1} }

func TestBounds(t *testing.T) {
	for text, want := range map[string][2]bool{ // conversion, bounds
		"//bitrange:ignore":      {true, true},
		"// #nosec":              {true, false},
		"// #nosec G115":         {true, false},
		"// #nosec G602":         {false, true},
		"// #nosec G115 G602":    {true, true},
		"//nolint:gosec // G602": {true, true},
	} {
		set := New([]Comment{{Text: text, Pos: onLine(1), Trailing: true, First: 1, Last: 1}})
		if got := [2]bool{set.Hides(onLine(1), onLine(1), finding.Conversion), set.Hides(onLine(1), onLine(1), finding.Bounds)}; got != want {
			t.Errorf("%q hides %v, want %v", text, got, want)
		}
	}
}

func TestIncludedOperations(t *testing.T) {
	f := finding.Finding{Pos: onLine(1), Check: finding.Overflow, Includes: []finding.Part{{Pos: onLine(2), End: onLine(3), Check: finding.Conversion}}}
	for line, want := range map[int]bool{1: false, 2: true, 3: true, 4: false} {
		set := New([]Comment{{Text: "// #nosec G115", Pos: onLine(line), Trailing: true, First: line, Last: line}})
		if hidden, used := set.HidesFinding(&f), len(set.Stale()) == 0; hidden != want || used != want {
			t.Errorf("on line %d: hidden = %t and used = %t, want %t", line, hidden, used, want)
		}
	}
}
