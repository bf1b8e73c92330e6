package toolchain

import (
	"go/token"
	"go/types"
	"strings"
	"testing"
)

func TestVersions(t *testing.T) {
	for goVersion, newer := range map[string]bool{
		"": false, "go1.21.3": false, ownLanguage + ".99": false,
		"go1.99": true, "go1.99rc1": true, "go1.99.2 X:jsonv2": true, "go1.99.2-X:jsonv2": true, "devel go1.99-abcdef Mon": true,
	} {
		if IsNewer(goVersion) != newer || (Readable(goVersion) == ownLanguage) != newer {
			t.Errorf("%q: IsNewer = %t, Readable = %q", goVersion, IsNewer(goVersion), Readable(goVersion))
		}
	}
	if got := Advice("go1.99.2-X:jsonv2"); !strings.HasSuffix(got, ": GOTOOLCHAIN=go1.99.2 go install ./cmd/bitrange") {
		t.Errorf("the advice is %q", got)
	}
}

func declare(text string) (*types.Package, error) {
	return Declarations("p", token.NewFileSet(), []File{{"p.go", []byte("package p\n" + text)}}, nil, nil)
}

func TestDeclarationsHaveNoHoles(t *testing.T) {
	for text, readable := range map[string]bool{
		"func F() int { return novel() }":       true,
		"var hidden = novel()":                  true,
		"var V = T{novel: 1}; type T struct{}":  true,
		"var V = novel()":                       false,
		"type t struct{ F novel }; var V t":     false,
		"type T int; func (T) M(novel) {}":      false,
		"type T int; func (T) M(n int) -> int;": false,
	} {
		if _, err := declare(text); (err == nil) != readable {
			t.Errorf("%s: error = %v", text, err)
		}
	}
}

func TestTablesKeepTheirTypes(t *testing.T) {
	pkg, err := declare(`
		var Counted, Nested = [...]int{1, 5: 2}, &[...][2]int{{1, 2}, {3, 4}}
		var Sized [len([...]int{1, 2, 3})]byte
		var Picked = map[string][]int{"a": {1}}["a"]`)
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{"Counted": "[6]int", "Nested": "*[2][2]int", "Sized": "[3]byte", "Picked": "[]int"} {
		if got := pkg.Scope().Lookup(name).Type().String(); got != want {
			t.Errorf("%s has type %s, want %s", name, got, want)
		}
	}
}

func TestGenericMethodStillHidesAPromotedOne(t *testing.T) {
	pkg, err := declare(`
		type Inner struct{}
		func (Inner) N(int) int { return 0 }
		type Outer struct{ Inner }
		func (Outer) N[T any](n T) T { return n }
		type I interface{ N(int) int }`)
	if err != nil {
		t.Fatal(err)
	}
	lookup := func(name string) types.Type { return pkg.Scope().Lookup(name).Type() }
	if !types.AssignableTo(lookup("Inner"), lookup("I")) || types.AssignableTo(lookup("Outer"), lookup("I")) {
		t.Error("want Inner to implement I, and Outer not to")
	}
}
