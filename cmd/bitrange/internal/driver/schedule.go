package driver

import (
	"cmp"
	"math"
	"runtime"
	"slices"
	"sync"

	"github.com/bitrange/bitrange/cmd/bitrange/internal/pacer"
)

// A schedule hands out each unit once its imports are ready, and passes their exports on.
type schedule struct {
	mu      sync.Mutex
	changed sync.Cond
	ready   []*unit // by rising urgency
	waiting int     // units that have not been handed out
	done    int
	memory  int64 // what the units in progress are expected to need, in bytes
}

// processAll processes the units, which are in dependency order.
func (r *run) processAll(units []*unit) {
	s := &r.schedule
	s.changed.L, s.waiting = &s.mu, len(units)
	for _, u := range slices.Backward(units) {
		for _, importer := range u.importers {
			u.urgency = max(u.urgency, importer.urgency)
		}
		u.urgency += len(u.GoFiles)
		if u.role == root {
			pacer.Expect(u.absolute(u.GoFiles))
		}
		if u.unready == 0 {
			s.add(u)
		}
	}
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for u := s.next(); u != nil; u = s.next() {
				r.process(u)
				s.mu.Lock()
				if s.done++; r.Progress != nil {
					r.Progress(s.done, len(units), u.path())
				}
				s.mu.Unlock()
			}
		})
	}
	workers.Wait()
}

func (s *schedule) add(u *unit) {
	i, _ := slices.BinarySearchFunc(s.ready, u, func(a, b *unit) int { return cmp.Compare(a.urgency, b.urgency) })
	s.ready = slices.Insert(s.ready, i, u)
}

// next waits for the most urgent unit that is ready, and returns nil if none is left.
func (s *schedule) next() *unit {
	s.mu.Lock()
	defer s.mu.Unlock()
	for len(s.ready) == 0 {
		if s.waiting == 0 {
			return nil
		}
		s.changed.Wait()
	}
	last := len(s.ready) - 1
	u := s.ready[last]
	s.ready = s.ready[:last]
	s.waiting--
	s.changed.Broadcast()
	return u
}

// publish gives the importers of u its export, or else the path of the package
// that does not build. Only they hold the export, so it lives as long as needed.
func (s *schedule) publish(u *unit, e *export, broken string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, importer := range u.importers {
		if e != nil {
			importer.imported[u.path()] = e
		} else if importer.broken == "" || broken < importer.broken {
			importer.broken = broken
		}
		if importer.unready--; importer.unready == 0 {
			s.add(importer)
		}
	}
	s.changed.Broadcast()
}

// Without GOMEMLIMIT, packages are analysed side by side while they are expected to need less than this.
const defaultMemory = 2 << 30

// reserve waits until a package with so much source can be analysed within
// GOMEMLIMIT, or alone. The caller must call release when it is done.
func (s *schedule) reserve(sourceSize int64) (release func()) {
	limit := pacer.UserLimit
	if limit == math.MaxInt64 {
		limit = defaultMemory
	}
	need := pacer.Need(sourceSize)
	s.mu.Lock()
	defer s.mu.Unlock()
	for s.memory > 0 && s.memory+need > limit {
		s.changed.Wait()
	}
	s.memory += need
	return func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.memory -= need
		s.changed.Broadcast()
	}
}
