package progress

import (
	"fmt"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

// play runs steps beside a line, each half a second after the last, and returns what reached the screen.
func play(t *testing.T, steps ...func(*Line, *strings.Builder)) string {
	var screen strings.Builder
	synctest.Test(t, func(*testing.T) {
		start, ticks := time.Now(), make(chan time.Time)
		line := Start(&screen, start, ticks)
		for i, step := range steps {
			step(line, &screen)
			ticks <- start.Add(time.Duration(i+1) * time.Second / 2)
			synctest.Wait()
		}
		line.Stop()
	})
	return strings.ReplaceAll(screen.String(), "\r", "|")
}

func wait(*Line, *strings.Builder) {}

func TestAShortRunShowsNothing(t *testing.T) {
	if got := play(t, wait); got != "" {
		t.Errorf("got %q", got)
	}
}

func TestALongRunShowsItsStepAndLeavesNothing(t *testing.T) {
	got := play(t, wait, func(*Line, *strings.Builder) { Step("checking", 1, 4) }, func(*Line, *strings.Builder) { Step("ending", 0, 0) })
	if want := "|needlint: checking, 25% (1 s)|needlint: ending (1 s)       |                             |"; got != want {
		t.Errorf("got %q", got)
	}
}

func TestOtherOutputIsNeverOverwritten(t *testing.T) {
	remark := func(text string) func(*Line, *strings.Builder) {
		return func(l *Line, screen *strings.Builder) { fmt.Fprint(l.Beside(screen), text) }
	}
	result := func(l *Line, screen *strings.Builder) { fmt.Fprintln(l.Until(screen), "result") }
	const shown = "|needlint: reading (%d s)|                       |"
	got := play(t, wait, wait, remark("half"), remark(" a line\n"), result, remark("late\n"))
	if want := fmt.Sprintf(shown+"half a line\n"+shown+"result\nlate\n", 1, 2); got != want {
		t.Errorf("got %q", got)
	}
}
