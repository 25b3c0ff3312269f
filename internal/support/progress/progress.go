// Package progress shows on a terminal what a long run is doing. The work says
// where it is through Step, which costs next to nothing when nobody looks.
package progress

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

type step struct {
	doing       string
	done, total int
}

// current is one for the process, as the terminal is.
var current atomic.Pointer[step]

// Step says what is being done, and how much of it is. total is 0 when unknown.
func Step(doing string, done, total int) { current.Store(&step{doing, done, total}) }

// Line is a line of a terminal that shows the latest Step.
type Line struct {
	terminal io.Writer
	stop     chan struct{}
	drawing  sync.WaitGroup

	mu sync.Mutex
	// width is the length of the text on the line.
	width int
	// covered is set while other output has left the cursor within a line, and
	// for good once the result has started, which sets ended.
	covered, ended bool
}

// Start draws the line at each tick that is a second or more after start.
// The caller must call Stop.
func Start(terminal io.Writer, start time.Time, ticks <-chan time.Time) *Line {
	l := &Line{terminal: terminal, stop: make(chan struct{})}
	Step("reading", 0, 0)
	l.drawing.Go(func() {
		for {
			select {
			case <-l.stop:
				return
			case now := <-ticks:
				if passed := now.Sub(start); passed >= time.Second {
					l.draw(passed)
				}
			}
		}
	})
	return l
}

func (l *Line) draw(passed time.Duration) {
	s := current.Load()
	text := "needlint: " + s.doing
	if s.total > 1 {
		text += fmt.Sprintf(", %d%%", 100*s.done/s.total)
	}
	text += fmt.Sprintf(" (%d s)", int(passed.Seconds()))
	l.mu.Lock()
	defer l.mu.Unlock()
	if !l.covered {
		// Spaces wipe what was there, on a terminal without escape codes too.
		l.width = max(l.width, len(text))
		fmt.Fprintf(l.terminal, "\r%-*s", l.width, text)
	}
}

func (l *Line) erase() {
	if l.width > 0 {
		fmt.Fprint(l.terminal, "\r"+strings.Repeat(" ", l.width)+"\r")
		l.width = 0
	}
}

// Stop erases the line for good.
func (l *Line) Stop() {
	close(l.stop)
	l.drawing.Wait()
	l.mu.Lock()
	defer l.mu.Unlock()
	l.erase()
}

// Beside returns a writer for other output to the same screen, which erases the line first.
func (l *Line) Beside(out io.Writer) io.Writer { return beside{l, out, false} }

// Until is Beside for the result of the run. Once that starts, the line stays
// away: a pager may have taken the screen.
func (l *Line) Until(out io.Writer) io.Writer { return beside{l, out, true} }

type beside struct {
	line  *Line
	out   io.Writer
	final bool
}

func (b beside) Write(data []byte) (int, error) {
	b.line.mu.Lock()
	defer b.line.mu.Unlock()
	if b.line.erase(); len(data) > 0 {
		b.line.ended = b.line.ended || b.final
		b.line.covered = b.line.ended || data[len(data)-1] != '\n'
	}
	return b.out.Write(data)
}
