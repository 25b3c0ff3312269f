//go:build unix

package benchmark

import (
	"fmt"
	"runtime"
	"strings"
	"time"
)

// target is a bound on a ratio, and the value that is aimed for. The zero target is none.
type target struct {
	bound, aim float64
	atLeast    bool
}

func atMost(bound, aim float64) target  { return target{bound, aim, false} }
func atLeast(bound, aim float64) target { return target{bound, aim, true} }

func (t target) judge(value float64) string {
	meets := func(limit float64) bool { return value == limit || value > limit == t.atLeast }
	text := fmt.Sprint("at most ", t.bound)
	if t.atLeast {
		text = fmt.Sprint("at least ", t.bound)
	}
	switch {
	case t.bound == 0:
		return "none"
	case !meets(t.bound):
		return text + ": **missed**"
	case t.aim == 0:
		return text + ": met"
	case meets(t.aim):
		return fmt.Sprintf("%s: met, and the aim of %v", text, t.aim)
	}
	return fmt.Sprintf("%s: met, but not the aim of %v", text, t.aim)
}

var tables strings.Builder

func startTable(title string, columns ...string) {
	fmt.Fprintf(&tables, "\n### %s\n\n", title)
	addRow(columns...)
	fmt.Fprintln(&tables, strings.Repeat("|---", len(columns))+"|")
}

func addRow(cells ...string) { fmt.Fprintln(&tables, "| "+strings.Join(cells, " | ")+" |") }

func startComparison(title, other, ratio string) {
	startTable(title, "case", "needlint", "peak memory", other, ratio, "target")
}

// addComparison gives how many times faster needlint is where that is the target,
// and otherwise how many times slower.
func addComparison(name string, ours, theirs usage, t target) {
	value := ratio(ours, theirs)
	if t.atLeast {
		value = 1 / value
	}
	addRow(name, ours.duration(), ours.memory(), theirs.duration(), times(value), t.judge(value))
}

func times(value float64) string {
	if value >= 20 {
		return fmt.Sprintf("%.0f x", value)
	}
	return fmt.Sprintf("%.2f x", value)
}

func (u usage) duration() string {
	if u.Time < time.Second {
		return fmt.Sprintf("%d ms", u.Time.Round(time.Millisecond).Milliseconds())
	}
	return fmt.Sprintf("%.1f s", u.Time.Seconds())
}

func (u usage) memory() string { return fmt.Sprintf("%.0f MB", u.Megabytes) }

func printTables() {
	if tables.Len() > 0 {
		fmt.Printf("\n%s/%s, %d cores, %s\n%s", runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), runtime.Version(), &tables)
	}
}
