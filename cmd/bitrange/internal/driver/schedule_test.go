package driver

import (
	"testing"
	"testing/synctest"

	"github.com/bitrange/bitrange/cmd/bitrange/internal/pacer"
)

func TestPackagesTakeTurnsWithinTheMemoryLimit(t *testing.T) {
	defer func(limit int64) { pacer.UserLimit = limit }(pacer.UserLimit)
	pacer.UserLimit = pacer.Need(10)
	synctest.Test(t, func(t *testing.T) {
		s := new(schedule)
		s.changed.L = &s.mu
		first, second := s.reserve(6), s.reserve(4)
		started := make(chan struct{})
		go func() {
			s.reserve(50)() // too large for the limit, so it must run alone
			close(started)
		}()
		first()
		synctest.Wait()
		select {
		case <-started:
			t.Error("the large package started beside another")
		default:
		}
		second()
		<-started
	})
}
