// Package reflected makes a zero value by reflection.
package reflected

import "reflect"

type sharer interface{ share() int }

type pie struct{ ways int }

func (p *pie) share() int { return 10 / p.ways } // want `divide`

func Fresh() int {
	var model sharer = &pie{3}
	return reflect.New(reflect.TypeOf(model).Elem()).Interface().(sharer).share()
}
