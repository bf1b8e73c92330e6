package pacer

import (
	"runtime/debug"
	"testing"
)

func TestLimit(t *testing.T) {
	current := func() int64 { return debug.SetMemoryLimit(-1) }
	before := current()
	t.Setenv("GOGC", "100")
	Start()
	if allow(1 << 30); current() != before {
		t.Errorf("with GOGC set, the limit became %d", current())
	}

	t.Setenv("GOGC", "")
	UserLimit = 2 << 30
	Start()
	for _, step := range []struct{ allowed, want int64 }{{1 << 30, 1 << 30}, {1 << 20, 1 << 30}, {3 << 30, UserLimit}} {
		if allow(step.allowed); current() != step.want {
			t.Errorf("after allowing %d, the limit is %d; want %d", step.allowed, current(), step.want)
		}
	}
}
