package cmmcore

import (
	"fmt"
	"strings"
)

// String returns the listing of f.
func (f *Func) String() string {
	var w strings.Builder
	fmt.Fprintf(&w, "func %s\n", f.name)
	for _, b := range f.blocks {
		fmt.Fprintf(&w, "b%d:", b.index)
		if len(b.preds) > 0 {
			w.WriteString(" from")
		}
		for _, p := range b.preds {
			fmt.Fprintf(&w, " b%d", p.index)
		}
		w.WriteByte('\n')
		for _, values := range [][]*Value{b.phis, b.inputs, b.body} {
			for _, v := range values {
				fmt.Fprintf(&w, "\t%s\n", v)
			}
		}
		switch len(b.succs) {
		case 0:
			w.WriteString("\tstop\n")
		case 1:
			fmt.Fprintf(&w, "\tjump b%d\n", b.succs[0].to.index)
		default:
			fmt.Fprintf(&w, "\tif %s then b%d else b%d\n", b.cond.name(), b.succs[0].to.index, b.succs[1].to.index)
		}
	}
	return w.String()
}

func (v *Value) name() string {
	switch {
	case v == nil:
		return "?"
	case v.kind == Const:
		return v.limit.Lo().String()
	}
	return fmt.Sprintf("v%d", v.id)
}

var kindNames = [...]string{"const", "input", "phi", "apply", "assert", "order", "constrain", "observe", "derive"}

// String returns the line of the listing that defines v.
func (v *Value) String() string {
	if v.kind == Const {
		return v.name()
	}
	var words []string
	if v.Type() != (Type{}) {
		words = append(words, v.name(), ":", v.Type().String(), "=")
	}
	if v.kind == Apply {
		words = append(words, v.Op().String())
	} else {
		words = append(words, kindNames[v.kind])
	}
	for _, arg := range v.args {
		words = append(words, arg.name())
	}
	switch {
	case v.operation.Traps != 0:
		words = append(words, "trap", v.operation.Traps.String())
	case v.limit != nil:
		words = append(words, "in", v.limit.String())
	case v.kind == Derive:
		words = append(words, "by", fmt.Sprint(v.function))
	case v.kind == Order:
		words = append(words, fmt.Sprintf("%+d", v.slack))
	case v.kind == Constrain:
		words = append(words, fmt.Sprint(v.contract.Cases))
	}
	return strings.Join(words, " ")
}
