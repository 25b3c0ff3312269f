//go:build unix

package benchmark

import (
	"fmt"
	"runtime"
	"strings"
	"time"
)

var tables strings.Builder

func startTable(title string, columns ...string) {
	fmt.Fprintf(&tables, "\n### %s\n\n", title)
	addRow(columns...)
	fmt.Fprintln(&tables, strings.Repeat("|---", len(columns))+"|")
}

func addTable(title string, rows [][]string, columns ...string) {
	if len(rows) > 0 {
		startTable(title, columns...)
	}
	for _, row := range rows {
		addRow(row...)
	}
}

func addRow(cells ...string) { fmt.Fprintln(&tables, "| "+strings.Join(cells, " | ")+" |") }

// comparison is a table of needlint against another program. Its value is the heading of the ratio.
type comparison string

const (
	timesFaster comparison = "times faster"
	timesAsLong comparison = "times as long"
)

func (c comparison) start(title, other string) {
	startTable(title, "case", "needlint", "peak memory", other, string(c))
}

func (c comparison) add(name string, ours, theirs usage) {
	value := ratio(ours, theirs)
	if c == timesFaster {
		value = 1 / value
	}
	addRow(name, ours.duration(), ours.memory(), theirs.duration(), times(value))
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

func (u usage) withCPU() string { return u.duration() + " (" + usage{Time: u.CPU}.duration() + ")" }

func (u usage) memory() string { return fmt.Sprintf("%.0f MB", u.Megabytes) }

func printTables() {
	if tables.Len() > 0 {
		fmt.Printf("\n%s/%s, %d cores, %s\n%s", runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), runtime.Version(), &tables)
	}
}
