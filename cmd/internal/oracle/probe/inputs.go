package probe

import (
	"math"
	"math/rand/v2"
	"reflect"
	"strconv"
	"strings"
)

// inputs makes arguments: mostly at boundaries, and often aliases of each other.
type inputs struct {
	rand  *rand.Rand
	hints []uint64
	made  []reflect.Value // the variables of this call so far
	last  uint64
}

func (in *inputs) signed() int64 { return int64(in.number()) } //bitrange:ignore keeps the bits

// number returns a bit pattern, which may be read as signed or unsigned.
//
//bitrange:ignore the arithmetic is modulo 2^64
func (in *inputs) number() uint64 {
	near := uint64(in.rand.IntN(3) - 1)
	switch n := in.rand.IntN(20); {
	case n < 7 && len(in.hints) > 0:
		in.last = in.hints[in.rand.IntN(len(in.hints))] + near
	case n < 12:
		in.last = uint64(in.rand.IntN(10) - 1)
	case n < 14:
		in.last += near
	case n < 17:
		limits := [...]int{7, 8, 15, 16, 31, 32, 63, 64}
		in.last = 1<<limits[in.rand.IntN(len(limits))] + near
	case n < 19:
		in.last = in.rand.Uint64() >> in.rand.IntN(64)
	default:
		in.last = -(in.rand.Uint64() >> in.rand.IntN(64))
	}
	return in.last
}

// float returns a special value, or one at or beside an integer.
func (in *inputs) float() float64 {
	whole := float64(in.signed())
	switch in.rand.IntN(10) {
	case 0:
		return math.NaN()
	case 1:
		special := [...]float64{math.Inf(1), math.MaxFloat64, math.MaxFloat32, math.SmallestNonzeroFloat64, 0, 1 << 63, 1 << 64}
		return math.Copysign(special[in.rand.IntN(len(special))], whole)
	case 2:
		return float64(in.number())
	case 3:
		return math.Nextafter(whole, math.Inf(in.rand.IntN(2)-1))
	case 4, 5:
		return whole + float64(in.rand.IntN(7)-3)/4
	}
	return whole
}

func (in *inputs) length() int {
	switch in.rand.IntN(16) {
	case 0:
		return in.rand.IntN(4)
	case 1:
		return int(in.number() % 258)
	}
	return 4 + in.rand.IntN(3)
}

// earlier sometimes returns a variable of type t that is already part of the arguments.
func (in *inputs) earlier(t reflect.Type) (v reflect.Value, ok bool) {
	for _, made := range in.made {
		if made.Type() == t && in.rand.IntN(2) == 0 {
			return made, true
		}
	}
	return v, false
}

func (in *inputs) fill(v reflect.Value) {
	t := v.Type()
	switch other, aliased := in.earlier(t); {
	case v.CanInt():
		v.SetInt(in.signed())
	case v.CanUint():
		v.SetUint(in.number())
	case v.CanFloat():
		v.SetFloat(in.float())
	case v.Kind() == reflect.Bool:
		v.SetBool(in.rand.IntN(2) == 0)
	case v.Kind() == reflect.String:
		v.SetString(in.text())
	case aliased:
		v.Set(other)
	default:
		in.fillComposite(v)
	}
	const maxMade = 32
	if len(in.made) < maxMade {
		in.made = append(in.made, v)
	}
}

func (in *inputs) fillComposite(v reflect.Value) {
	switch t := v.Type(); t.Kind() {
	case reflect.Pointer:
		to, aliased := in.earlier(t.Elem())
		if !aliased {
			to = reflect.New(t.Elem()).Elem()
			in.fill(to)
		}
		v.Set(to.Addr())
	case reflect.Slice, reflect.Array:
		if t.Kind() == reflect.Slice {
			n := in.length()
			v.Set(reflect.MakeSlice(t, n, n+in.rand.IntN(3)))
		}
		for i := range min(v.Len(), 8) {
			in.fill(v.Index(i))
		}
	case reflect.Map:
		v.Set(reflect.MakeMap(t))
		for range in.rand.IntN(4) {
			key, value := reflect.New(t.Key()).Elem(), reflect.New(t.Elem()).Elem()
			in.fill(key)
			in.fill(value)
			v.SetMapIndex(key, value)
		}
	case reflect.Struct:
		for i := range t.NumField() {
			if v.Field(i).CanSet() {
				in.fill(v.Field(i))
			}
		}
	case reflect.Func:
		if scribble := reflect.ValueOf(in.scribble); scribble.Type() == t {
			v.Set(scribble)
		}
	}
}

// scribble changes all the numbers that the caller can reach.
func (in *inputs) scribble() {
	for _, v := range in.made {
		if v.CanInt() || v.CanUint() || v.CanFloat() {
			in.fill(v)
		}
	}
}

func (in *inputs) text() string {
	switch in.rand.IntN(5) {
	case 0:
		return strconv.FormatInt(in.signed(), 10)
	case 1:
		return strconv.FormatUint(in.number(), 10)
	}
	pieces := [...]string{"a", "a", "0", "1", "12", "9", "f", "z", "-", " ", "é", "\xff", "\U0010ffff"}
	if in.rand.IntN(3) == 0 {
		return strings.Repeat(pieces[in.rand.IntN(len(pieces))], in.length())
	}
	var text strings.Builder
	for range in.length() {
		text.WriteString(pieces[in.rand.IntN(len(pieces))])
	}
	return text.String()
}
