package variables

// A test for equality stops a counter that cannot step over it.

type Retry struct {
	tries, skips, late, queued int
	names                      []string
}

func (r *Retry) Step() {
	if r.tries == 30 || r.skips == 31 || len(r.names) == 200 {
		return
	}
	r.tries++
	r.skips += 2
	r.names = append(r.names, "")
}

func (r *Retry) Wrap() {
	next := r.queued + 1
	if next == 100 {
		next = 0
	}
	r.queued = next
}

func (r *Retry) Late() bool {
	r.late++
	return r.late == 30
}

func (r *Retry) Read() {
	println(uint8(r.tries), uint8(len(r.names)), uint8(r.queued))
	println(uint8(r.skips)) // want `conversion`
	println(uint8(r.late))  // want `conversion`
}

// A value that is replaced before anything can see it does not count.

type Wheel struct{ next, atLeast, seen, risky, aliased int }

func (r *Wheel) Advance() {
	r.next++
	if r.next == 256 {
		r.next = 0
	}
	r.atLeast += 3
	if r.atLeast >= 256 {
		r.atLeast -= 256
	}
}

func (r *Wheel) Announce(f func()) {
	r.seen++
	if r.seen >= 256 {
		f()
		r.seen = 0
	}
}

func (r *Wheel) Panic(s []int) {
	r.risky++
	if r.risky >= 256 {
		r.risky = s[0] & 1
	}
}

func (r *Wheel) Alias(other *Wheel) {
	r.aliased++
	if r.aliased >= 256 {
		r.aliased = int(uint8(other.aliased)) // want `conversion`
	}
}

func (r *Wheel) Read() {
	println(uint8(r.next), uint8(r.atLeast))
	println(uint8(r.seen))  // want `conversion`
	println(uint8(r.risky)) // want `conversion`
}
