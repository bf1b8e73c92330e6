package stdlib

import (
	"go/types"
	"reflect"

	"github.com/bitrange/bitrange/cmmcore"
)

// KindMask selects the kind from the field of a reflect.Value that KindField returns.
const KindMask = 31

// KindField returns the index of the field that holds the kind, if fn is a method of reflect.Value
// whose result depends on it. The contract relates that result to the kind.
func KindField(fn *types.Func) (field int, contract *cmmcore.Contract) {
	contract = byKind[fn.Name()]
	if contract == nil || Name(fn) != "reflect.Value."+fn.Name() {
		return 0, nil
	}
	if value, ok := fn.Signature().Recv().Type().Underlying().(*types.Struct); ok {
		for i := range value.NumFields() {
			if f := value.Field(i); f.Name() == "flag" && f.Type().Underlying() == types.Typ[types.Uintptr] {
				return i, contract
			}
		}
	}
	return 0, nil
}

// IsKind is the contract of the method Kind itself.
var IsKind = &cmmcore.Contract{Cases: []cmmcore.Case{{Bounds: []cmmcore.Bound{{X: 0, Y: 1}, {X: 1, Y: 0}}}}}

var byKind = map[string]*cmmcore.Contract{
	"Kind": IsKind,
	"Int":  widths(cmmcore.Sint, map[reflect.Kind]int{reflect.Int: 64, reflect.Int8: 8, reflect.Int16: 16, reflect.Int32: 32, reflect.Int64: 64}),
	"Uint": widths(cmmcore.Uint, map[reflect.Kind]int{reflect.Uint: 64, reflect.Uint8: 8, reflect.Uint16: 16, reflect.Uint32: 32, reflect.Uint64: 64, reflect.Uintptr: 64}),
}

func widths(typ func(int) cmmcore.Type, bits map[reflect.Kind]int) *cmmcore.Contract {
	c := new(cmmcore.Contract)
	for kind := range int64(KindMask) {
		if width, ok := bits[reflect.Kind(kind)]; ok {
			n := cmmcore.Int64(kind)
			c.Cases = append(c.Cases, cmmcore.Case{Ranges: []cmmcore.Range{typ(width).Range(), cmmcore.Between(n, n)}})
		}
	}
	return c
}
