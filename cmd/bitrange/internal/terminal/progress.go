package terminal

import (
	"fmt"
	"io"
	"sync"
	"time"
)

const (
	progressDelay    = 500 * time.Millisecond // a shorter run shows nothing
	progressInterval = 100 * time.Millisecond
	progressWidth    = 72
	eraseLine        = "\r\x1b[K"
)

// A Progress keeps one line of a terminal up to date during a long run.
type Progress struct {
	mu      sync.Mutex
	w       io.Writer
	timer   *time.Timer // nil once stopped, or if w is no terminal
	status  string
	visible bool
}

// StartProgress returns a Progress that shows on w if w is a terminal.
func StartProgress(w io.Writer) *Progress {
	p := &Progress{w: w, status: "loading packages"}
	if understandsEscapes(w) {
		p.start()
	}
	return p
}

func (p *Progress) start() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.timer = time.AfterFunc(progressDelay, p.draw)
}

// Update records that done packages of total are finished, the last being name.
func (p *Progress) Update(done, total int, name string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.status = fmt.Sprintf("[%d/%d] %s", done, total, name)
}

// Write writes text to the underlying writer, out of the way of the progress line.
func (p *Progress) Write(text []byte) (int, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.erase()
	return p.w.Write(text)
}

// Stop erases the line for good.
func (p *Progress) Stop() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.timer != nil {
		p.timer.Stop()
		p.timer = nil
	}
	p.erase()
}

func (p *Progress) draw() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.timer != nil {
		fmt.Fprintf(p.w, "%s%.*s", eraseLine, progressWidth, printable(p.status))
		p.visible = true
		p.timer.Reset(progressInterval)
	}
}

func (p *Progress) erase() {
	if p.visible {
		io.WriteString(p.w, eraseLine)
		p.visible = false
	}
}
