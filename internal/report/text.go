package report

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/fatih/color"

	"needlint/checks"
	"needlint/internal/support/visible"
)

// minGutter keeps the arrows of most findings in one column.
const minGutter = 2

// textReport writes for a terminal. Each of its lines starts with words of its
// own, never with the project's, so that none can be a workflow command.
type textReport struct {
	w           io.Writer
	lines       lineReader
	severity    [checks.Error + 1]*color.Color
	bold, frame *color.Color
	good        *color.Color
}

func writeText(w io.Writer, r *Result, options Options) {
	style := func(attributes ...color.Attribute) *color.Color {
		c := color.New(attributes...).Add(color.Bold)
		if options.Color {
			c.EnableColor()
		} else {
			c.DisableColor()
		}
		return c
	}
	t := textReport{w: w, lines: lineReader{source: r.Source}, bold: style(), frame: style(color.FgBlue), good: style(color.FgGreen)}
	t.severity = [...]*color.Color{t.bold, style(color.FgCyan), style(color.FgYellow), style(color.FgRed)}

	shown, folded := foldNotes(r, options)
	for i := range shown {
		t.finding(&shown[i])
	}
	if r.Summary.Needs == 0 {
		t.heading(checks.Warning, "warning", noRecords(r))
		fmt.Fprintf(w, "  %s %s\n\n", t.bold.Sprint("help:"), noRecordsHelp)
	}
	if folded != "" {
		fmt.Fprintf(w, "%s: %s\n", t.severity[checks.Note].Sprint("notes"), folded)
	}
	fmt.Fprintf(w, "%s: %s\n", visible.Line(checked(r)), t.outcomeStyle(r).Sprint(outcome(r)))
}

func (t *textReport) outcomeStyle(r *Result) *color.Color {
	found := tallyOf(r.Findings)
	switch {
	case found[checks.Error] > 0:
		return t.severity[checks.Error]
	case found[checks.Warning] > 0 || r.Summary.Needs == 0:
		return t.severity[checks.Warning]
	}
	return t.good
}

func (t *textReport) heading(severity checks.Severity, label, message string) {
	fmt.Fprintf(t.w, "%s%s\n", t.severity[severity].Sprint(label), t.bold.Sprint(": "+visible.Line(message)))
}

func (t *textReport) finding(f *checks.Finding) {
	t.heading(f.Severity, f.Severity.String()+"["+f.Rule+"]", f.Message)
	number := strconv.Itoa(f.Line)
	gutter := strings.Repeat(" ", max(len(number), minGutter))
	arrow := gutter + t.frame.Sprint("-->")
	if f.Path != "" {
		fmt.Fprintln(t.w, arrow, visible.Line(place(f.Path, f.Line, f.Column)))
	}
	if line, ok := t.lines.line(f.Path, f.Line); ok && strings.TrimSpace(line) != "" {
		text, indent, width := underline(line, f.Column, f.Length)
		bar := t.frame.Sprint("|")
		fmt.Fprintln(t.w, gutter, bar)
		fmt.Fprintln(t.w, t.frame.Sprint(gutter[len(number):]+number), bar, text)
		fmt.Fprintln(t.w, gutter, bar, strings.Repeat(" ", indent)+t.severity[f.Severity].Sprint(strings.Repeat("^", width)))
	}
	for _, related := range f.Related {
		fmt.Fprintln(t.w, arrow, visible.Line(describe(related)))
	}
	if f.Help != "" {
		fmt.Fprintln(t.w, gutter+t.bold.Sprint("help:"), visible.Line(f.Help))
	}
	fmt.Fprintln(t.w)
}

// lineReader finds lines by number. It keeps one file, since findings come sorted by path.
type lineReader struct {
	source func(path string) (string, bool)
	path   string
	lines  []string
}

func (l *lineReader) line(path string, number int) (string, bool) {
	if l.source == nil || path == "" {
		return "", false
	}
	if path != l.path {
		l.path, l.lines = path, nil
		if text, ok := l.source(path); ok {
			l.lines = strings.Split(text, "\n")
		}
	}
	if number < 1 || number > len(l.lines) {
		return "", false
	}
	return l.lines[number-1], true
}
