package probe

import (
	"hash/fnv"
	"math/rand/v2"
	"reflect"
	"runtime"
)

const (
	runs = 100 // of each function in a round

	// A run is cut off after so many calls and iterations. The first few
	// that need it get enough to take a counter past eight bits.
	longRuns            = 2
	longFuel, shortFuel = 700, 40
)

var fuel = 1 << 30

// Tick begins every function and every iteration.
func Tick() {
	if fuel--; fuel < 0 {
		halt()
	}
}

// halt ends the run in a way that the program cannot recover from. What its
// deferred calls and other goroutines do before their next Tick is not recorded.
func halt() {
	fuel = -1
	runtime.Goexit()
}

type entry struct {
	name     string
	function reflect.Value
	hints    []uint64
}

var entries []entry

// Register adds a function for Run to call. The hints are constants from its source, as bit patterns.
func Register(name string, function any, hints ...uint64) {
	entries = append(entries, entry{name, reflect.ValueOf(function), hints})
}

// Run calls each function many times, as another package could. It goes over
// them twice, so that each sees what the others leave in package variables.
func Run() {
	runtime.GOMAXPROCS(1) // only one goroutine is ever ready, and waking a thread for it is slow
	for round := range uint64(2) {
		for _, e := range entries {
			e.run(round)
		}
	}
}

func (e entry) run(round uint64) {
	seed := fnv.New64()
	seed.Write([]byte(e.name))
	in := inputs{rand: rand.New(rand.NewPCG(seed.Sum64(), round)), hints: e.hints}
	f, exhausted := e.function, 0
	for range runs {
		in.made = in.made[:0]
		args := make([]reflect.Value, f.Type().NumIn())
		for i := range args {
			args[i] = reflect.New(f.Type().In(i)).Elem()
			in.fill(args[i])
		}
		if fuel = shortFuel; exhausted < longRuns {
			fuel = longFuel
		}
		call(f, args)
		if fuel < 0 {
			exhausted++
		}
	}
}

func call(f reflect.Value, args []reflect.Value) {
	done := make(chan struct{})
	go func() {
		defer close(done)
		defer func() { notePanic(recover()) }()
		f.Call(args)
	}()
	<-done
}
