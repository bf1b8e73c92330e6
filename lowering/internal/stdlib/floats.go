package stdlib

import (
	"go/types"
	"math"
	"time"

	"github.com/bitrange/bitrange/lowering/internal/float"
)

// A FloatModel describes a function that takes or returns a float.
type FloatModel struct {
	Kind FloatKind
	Op   float.Op
	Unit time.Duration
	Set  float.Set
}

// A FloatKind says what such a function does.
type FloatKind uint8

// The kinds. The last four stand for one function of package math each.
const (
	FloatOperation FloatKind = iota // it applies Op
	FloatUnit                       // it counts a Duration in Unit
	FloatSet                        // it returns a member of Set
	FloatPow10
	FloatInf
	FloatIsInf
	FloatIsNaN
)

var floatModels = func() map[string]FloatModel {
	models := map[string]FloatModel{
		"math.Pow10": {Kind: FloatPow10},
		"math.Inf":   {Kind: FloatInf},
		"math.IsInf": {Kind: FloatIsInf},
		"math.IsNaN": {Kind: FloatIsNaN},
		"math.NaN":   {Kind: FloatSet, Set: float.Only(math.NaN())},

		"time.Duration.Seconds": {Kind: FloatUnit, Unit: time.Second},
		"time.Duration.Minutes": {Kind: FloatUnit, Unit: time.Minute},
		"time.Duration.Hours":   {Kind: FloatUnit, Unit: time.Hour},
	}
	for name, op := range map[string]float.Op{
		"Abs": float.Abs, "Floor": float.Floor, "Ceil": float.Ceil, "Trunc": float.Trunc, "Round": float.Round, "RoundToEven": float.RoundToEven,
		"Sqrt": float.Sqrt, "Log": float.Log, "Log2": float.Log2, "Log10": float.Log10, "Exp": float.Exp, "Exp2": float.Exp2,
		"Sin": float.Wave, "Cos": float.Wave, "Pow": float.Pow, "Mod": float.Mod, "Min": float.MathMin, "Max": float.MathMax,
	} {
		models["math."+name] = FloatModel{Op: op}
	}
	for _, prefix := range []string{"math/rand", "math/rand.Rand", "math/rand/v2", "math/rand/v2.Rand"} {
		models[prefix+".Float64"] = FloatModel{Kind: FloatSet, Set: float.Set{Hi: 1 - 0x1p-53}}
		models[prefix+".Float32"] = FloatModel{Kind: FloatSet, Set: float.Set{Hi: 1 - 0x1p-24}}
	}
	return models
}()

// FloatModelOf returns the model of fn, if it has one.
func FloatModelOf(fn *types.Func) (model FloatModel, ok bool) {
	if fn.Pkg() != nil {
		switch fn.Pkg().Path() {
		case "math", "time", "math/rand", "math/rand/v2":
			model, ok = floatModels[Name(fn)]
		}
	}
	return model, ok
}
