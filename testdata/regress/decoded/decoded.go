// Package decoded has structs whose zero values only a decoder makes.
package decoded

import (
	"encoding/gob"
	"encoding/json"
	"fmt"
	"reflect"
)

type header struct{ Name string }

type (
	promoted struct {
		header
		tries int
	}
	opaque  struct{ parts int }
	text    struct{ width int }
	keyed   struct{ slots int }
	inField struct{ ways int }
	hidden  struct{ rows int }
	generic struct{ lanes int }
	request struct{ pages int }
)

func (t *text) UnmarshalText([]byte) error { return nil }

type document struct {
	Field  *inField
	Keys   map[string]*keyed
	hidden *hidden
}

func Promoted(data []byte) int {
	list := []*promoted{{tries: 3}}
	json.Unmarshal(data, &list)
	return 10 / list[len(list)-1].tries // want `divide`
}

func Opaque(data []byte) int {
	list := []*opaque{{3}}
	json.Unmarshal(data, &list)
	return 10 / list[len(list)-1].parts // want `divide`
}

func Text(data []byte, p *int) int {
	t := &text{3}
	if p == nil {
		t = nil
	}
	json.Unmarshal(data, &t)
	return 10 / t.width // want `divide`
}

func Document(data []byte) int {
	d := &document{Keys: map[string]*keyed{"a": {3}}, hidden: &hidden{3}}
	if len(data) == 0 {
		d.Field = &inField{3}
	}
	json.Unmarshal(data, d)
	return 10/d.hidden.rows +
		10/d.Field.ways + // want `divide`
		10/d.Keys["a"].slots // want `divide`
}

func load[T any](data []byte, v T) T {
	json.Unmarshal(data, &v)
	return v
}

func Generic(data []byte) int {
	list := load(data, []*generic{{3}})
	return 10 / list[len(list)-1].lanes // want `divide`
}

func handle(r *request) int { return 10 / r.pages } // want `divide`

// Route hands a function to code that may decode its argument.
func Route(register func(handler any)) {
	register(handle)
	handle(&request{3})
}

type sharer interface{ Share() int }

type (
	registered struct{ ways int }
	unfillable struct{ ways int }
)

func (r *registered) GobDecode([]byte) error     { return nil }
func (r *registered) GobEncode() ([]byte, error) { return nil, nil }

func (r *registered) Share() int { return 10 / r.ways } // want `divide`

func (u *unfillable) Share() int { return 10 / u.ways }

func Sharers() []sharer {
	all := []sharer{&registered{3}, &unfillable{3}}
	gob.Register(all[0])
	fmt.Println(reflect.TypeOf(all[1]))
	return all
}
