package native_test

import (
	"encoding/binary"
	"fmt"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/bitrange/bitrange/cmmcore/native"
)

func TestErrors(t *testing.T) {
	const decls = "var u : uint_8; var w : uint_16; var n : nat; var b : boolean; var A : nat[2]; const k : nat = 1;\n"
	// Each program has one error, at the "@".
	for _, test := range []struct{ src, want string }{
		{"u := @w", "w has type uint_16 but u has type uint_8; write (uint_8) w"},
		{"u := @w + 1", "write (uint_8) (w + 1)"},
		{"w := @u + w", `the operands of "+" must have one type, but u has type uint_8 and w has type uint_16; write (uint_16) u`},
		{"w := @w + u", "write (uint_16) u"},
		{"u := @u << w", "write (uint_8) w"},
		{"u := @256", "256 does not fit uint_8, which holds [0, 255]"},
		{"b := u < @-1", "-1 does not fit uint_8"},
		{"u := (1 + @300) * u", "300 does not fit uint_8"},
		{"n := @-1", "-1 does not fit nat"},
		{"n := @-n", "write (nat) -n"},
		{"n := @n + -1", "write (nat) (n + -1)"},
		{"b := @1", "write (boolean) 1"},
		{"n := @b", "write (nat) b"},
		{"n := 1 + @b", `"+" needs a number, but b has type boolean; write (integer) b`},
		{"if @u then nop", `"if" needs a boolean, but u has type uint_8; compare it, or write (boolean) u`},
		{"b := not @1", `"not" needs a boolean`},
		{"@b++", `"++" needs a number`},
		{"@k := 2", "cannot change k, which is a constant"},
		{"--@k", "cannot change k"},
		{"@A := 1", "A is an array; write A[i] for one of its elements"},
		{"@n[0] := 1", "n is not an array"},
		{"A[@b] := 1", "an index needs a number"},
		{"@A[0]++", "not to an element of an array"},
		{"{ var t : nat } @t := t + 1", "t is not declared"},
		{"var t : nat = @t", "t is not declared"},
		{"input i : uint_8 in [0, @256]", "256 does not fit uint_8"},
		{"input i : nat in [@2, 1]", "the range of i is empty"},
		{"input i : boolean in [@0, 1]", "a boolean input has no range"},
		{"var t : @uint_7 = 1; t := 2", "positive multiple of 8, not 7"},
		{"var t : @int = 1; t := 2", `expected a type`},
		{"var t : nat @:= 1", `with "=", not ":="`},
		{"const t : nat@; n := t", "the constant's value"},
		{"var B : nat[@0]; B[0] := 1", "at least 1"},
		{"var @if : nat", `expected a name, found "if"`},
		{"n @= 1", `an assignment is written ":="`},
		{"n := 1@\nn := 2", `missing ";"`},
		{"n := 1 @n := 2", `expected ";", found "n"`},
		{"n := (1 + 2@", `expected ")", found the end of the file`},
		{"n := @0x", "malformed number"},
		{"n := @1_000", "malformed number"},
		{"n := @$", "unexpected character U+0024 '$'"},
		{"n := 2 @− 1", `"−" is not an operator; write "-"`},
		{"b := b @&& b", `write "and"`},
		{"b := 1 < n @< 3", "comparisons do not chain"},
		{"n := @nat(u)", "a cast is written (nat) x"},
		{"if b @{ n := 1 } else { n := 2 }", `expected "then", found "{"`},
		{"if b then nop; @else nop", `this "else" follows no "if"`},
		{"while b do @var t : nat", "a declaration cannot stand alone"},
		{"while b do @{ nop", `this "{" has no closing "}"`},
		{"nop @}", `this "}" closes no "{"`},
		{"nop @/* nop", "no closing */"},
		{"var caf@\xe9 : nat", "save the file as UTF-8"},

		{"var t : @uint_4104", "wider than the limit of 4096 bits"},
		{"var t : @sint_99999999999999999999", "wider than the limit"},
		{"var B : nat[@99999999999999999999]", "longer than the limit of 16777216 elements"},
		{"n := @" + strings.Repeat("9", 10_001), "longer than the limit of 10000 digits"},
		{strings.Repeat("{", 2000) + "@" + strings.Repeat("{", 1e6), "deeper than the limit of 2000 levels"},
		{"n := " + strings.Repeat("(", 1999) + "@" + strings.Repeat("(", 1e6), "deeper than the limit"},
		{"n := " + strings.Repeat("~", 1999) + "@" + strings.Repeat("~", 1e6), "deeper than the limit"},
		{"b := " + strings.Repeat("not ", 1999) + "@" + strings.Repeat("not ", 1e6), "deeper than the limit"},
	} {
		before, after, _ := strings.Cut(test.src, "@")
		_, err := native.Parse("f.cmm", []byte(decls+before+after))
		if err == nil {
			t.Errorf("%.60s: no error", test.src)
			continue
		}
		lines := strings.Split(err.Error(), "\n")
		place := fmt.Sprintf("f.cmm:2:%d: ", len(before)+1)
		if len(lines) != 3 || !strings.HasPrefix(lines[0], place) || !strings.Contains(lines[0], test.want) {
			t.Errorf("%.60s: got\n%v\nwant one error: %s...%s", test.src, err, place, test.want)
		}
	}
}

func TestSeveralErrors(t *testing.T) {
	_, err := native.Parse("f.cmm", []byte("var x : nat = true;\nif x > then {\n\tx := 1 +; // \x1b[2J\n}\nx := -1"))
	const want = `f.cmm:1:15: true has type boolean but x has type nat; write (nat) true
	var x : nat = true;
	              ^
f.cmm:2:8: expected an expression, found "then"
	if x > then {
	       ^
f.cmm:3:10: expected an expression, found ";"
		x := 1 +; // �[2J
		        ^
f.cmm:5:6: -1 does not fit nat, which holds [0, +inf]
	x := -1
	     ^`
	if err == nil || err.Error() != want {
		t.Errorf("got\n%v\nwant\n%s", err, want)
	}

	_, err = native.Parse("f.cmm", []byte(strings.Repeat("$;", 1e6)))
	if text := fmt.Sprint(err); len(text) > 1e5 || !strings.HasSuffix(text, "f.cmm: too many errors") {
		t.Errorf("a million errors gave %d bytes, ending in %q", len(text), text[max(0, len(text)-40):])
	}
}

func TestSavedForms(t *testing.T) {
	const clean = "// café\nvar x : nat = 0;\n/* “é” */ x := 1 / x\n"
	encode := func(order binary.ByteOrder, units any) string {
		data, err := binary.Append(nil, order, units)
		if err != nil {
			t.Fatal(err)
		}
		return string(data)
	}
	marked := []rune("\ufeff" + clean)
	for form, content := range map[string]string{
		"byte-order mark":   string(marked),
		"CRLF":              strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR":                strings.ReplaceAll(clean, "\n", "\r"),
		"DOS end of file":   clean + "\x1a",
		"UTF-16LE":          encode(binary.LittleEndian, utf16.Encode(marked)),
		"UTF-16BE":          encode(binary.BigEndian, utf16.Encode(marked)),
		"unmarked UTF-16LE": encode(binary.LittleEndian, utf16.Encode(marked[1:])),
		"unmarked UTF-16BE": encode(binary.BigEndian, utf16.Encode(marked[1:])),
		"UTF-32LE":          encode(binary.LittleEndian, marked),
		"Windows-1252":      strings.NewReplacer("é", "\xe9", "“", "\x93", "”", "\x94").Replace(clean),
	} {
		if got := mustParse(t, "f.cmm", content).Text(); got != clean {
			t.Errorf("%s: decoded as %q", form, got)
		}
	}
	for _, space := range []string{"\t", "\u00a0", "\xa0", "\u202f", "\u3000"} {
		if got := outcome("f.cmm", strings.ReplaceAll("var x : nat = 1 + 2", " ", space)); got != "x = 3" {
			t.Errorf("with %q for spaces: %s", space, got)
		}
	}
	for content, want := range map[string]string{
		"nop;\n\x00\x00":              "f.cmm:2:1: the file holds a NUL character",
		"\xff\xfen\x00o":              "f.cmm:1:2: the file ends in the middle of a character",
		strings.Repeat(" ", 16<<20+1): "f.cmm:1:1: the file is larger than the limit of 16 MiB",
	} {
		if got := outcome("f.cmm", content); !strings.Contains(got, want) {
			t.Errorf("%.20q: got %s, want %s", content, got, want)
		}
	}
}
