package report

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"needlint/sarif"
)

// Formats names the formats that Write knows.
var Formats = []string{"text", "json", "sarif", "github", "gitlab", "markdown", "html"}

// Options tunes a report.
type Options struct {
	// Color colours the text format.
	Color bool
	// Notes shows each note of a full run in the text, github and markdown
	// formats, which otherwise count them by rule.
	Notes bool
}

// Write writes r to w in one of Formats.
func Write(w io.Writer, format string, r *Result, options Options) error {
	// A bufio.Writer keeps its first error, so the formats need not check each write.
	out := bufio.NewWriter(w)
	var err error
	switch format {
	case "text":
		writeText(out, r, options)
	case "json":
		err = writeJSON(out, r)
	case "sarif":
		err = writeSARIF(out, r)
	case "github":
		writeGitHub(out, r, options)
	case "gitlab":
		err = writeGitLab(out, r)
	case "markdown":
		writeMarkdown(out, r, options)
	case "html":
		err = writeHTML(out, r)
	default:
		return fmt.Errorf("`%s` is no format: use %s", format, strings.Join(Formats, ", "))
	}
	if err != nil {
		return err
	}
	return out.Flush()
}

func writeSARIF(w io.Writer, r *Result) error {
	run := sarif.Run{Version: r.Version, Findings: r.Findings}
	if r.Summary.Needs == 0 {
		run.Warnings = []string{noRecords(r)}
	}
	return sarif.Write(w, run)
}
