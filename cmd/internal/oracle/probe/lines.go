package probe

import (
	"path"
	"runtime"
	"strings"
)

var firstSites = make(map[string]int)

// Lines registers a file that has no probes. From first on, each of its lines has a site for each kind of panic.
func Lines(file string, first int) { firstSites[file] = first }

// kinds holds what the runtime says when a bound, a divisor or a count is wrong.
var kinds = [...][]string{{"out of range", "cannot convert slice"}, {"divide by zero"}, {"negative shift"}}

// notePanic records the panic that is under way, if such a file has raised it. A deferred function must call it.
func notePanic(cause any) {
	err, ok := cause.(runtime.Error)
	if !ok {
		return
	}
	var stack [16]uintptr
	const deferredFrames = 3 // Callers, notePanic and its caller
	frames := runtime.CallersFrames(stack[:runtime.Callers(deferredFrames, stack[:])])
	frame, more := frames.Next()
	for more && strings.HasPrefix(frame.Function, "runtime.") {
		frame, more = frames.Next()
	}
	first, ok := firstSites[path.Base(path.Dir(frame.File))+"/"+path.Base(frame.File)]
	for kind, phrases := range kinds {
		for _, phrase := range phrases {
			if ok && strings.Contains(err.Error(), phrase) {
				note(first+(frame.Line-1)*len(kinds)+kind, nil, false)
			}
		}
	}
}
