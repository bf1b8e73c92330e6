package terminal

import (
	"os"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestIs(t *testing.T) {
	for _, name := range []string{os.DevNull, "terminal.go"} {
		file, err := os.Open(name)
		if err != nil {
			t.Fatal(err)
		}
		defer file.Close()
		if Is(file) || PainterFor(file).Colour {
			t.Errorf("%s is taken for a terminal", name)
		}
	}
}

func TestColourOnATerminal(t *testing.T) {
	pty, err := os.OpenFile("/dev/ptmx", os.O_RDWR, 0)
	if err != nil {
		t.Skip(err)
	}
	defer pty.Close()
	for _, test := range []struct {
		noColor, term string
		want          bool
	}{{"", "xterm", true}, {"1", "xterm", false}, {"", "dumb", false}} {
		t.Setenv("NO_COLOR", test.noColor)
		t.Setenv("TERM", test.term)
		if got := PainterFor(pty).Colour; got != test.want {
			t.Errorf("NO_COLOR=%s TERM=%s: colour is %v", test.noColor, test.term, got)
		}
	}
}

func TestProgress(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var out strings.Builder
		p := &Progress{w: &out}
		p.start()
		p.Update(1, 9, "a")
		time.Sleep(progressDelay / 2)
		p.Update(2, 9, "b")
		time.Sleep(progressDelay/2 + progressInterval/2)
		p.Write([]byte("warning\n"))
		time.Sleep(progressInterval)
		p.Stop()
		time.Sleep(progressDelay)
		const shown = eraseLine + "[2/9] b" + eraseLine
		if want := shown + "warning\n" + shown; out.String() != want {
			t.Errorf("got %q, want %q", &out, want)
		}
	})
}
