package sarif

import (
	"fmt"
	"path"
	"strings"

	gosarif "github.com/owenrumney/go-sarif/v2/sarif"

	"needlint/checks"
	"needlint/internal/support/visible"
)

// maxDescription is GitHub's limit for each description of a rule.
const maxDescription = 1024

// descriptor leaves braces single: it takes no arguments, and a viewer that
// does not undo the doubling would show the examples wrongly.
func descriptor(rule checks.Rule) *gosarif.ReportingDescriptor {
	firstParagraph, _, _ := strings.Cut(rule.Reason, "\n\n")
	description := visible.Clip(strings.Join(strings.Fields(firstParagraph), " "), maxDescription)

	text, markdown := rule.Reason+"\n", rule.Reason+"\n"
	for _, example := range []struct{ heading, archive string }{{"Fails", rule.Failing}, {"Passes", rule.Passing}} {
		if example.archive != "" {
			text += "\n" + example.heading + ":\n\n" + example.archive
			markdown += "\n## " + example.heading + "\n" + fencedFiles(example.archive)
		}
	}
	return gosarif.NewRule(rule.ID).
		WithDescription(rule.Summary).
		WithFullDescription(gosarif.NewMultiformatMessageString(description)).
		WithHelp(gosarif.NewMultiformatMessageString(text).WithMarkdown(markdown)).
		WithDefaultConfiguration(&gosarif.ReportingConfiguration{Level: level(rule.Severity)})
}

// fencedFiles shows each file of a txtar archive as its name and a code block.
func fencedFiles(archive string) string {
	fence := "```"
	for strings.Contains(archive, fence) {
		fence += "`"
	}
	var out strings.Builder
	closing := ""
	for line := range strings.Lines(archive) {
		line = strings.TrimSuffix(line, "\n")
		name, opens := strings.CutPrefix(line, "-- ")
		name, closes := strings.CutSuffix(name, " --")
		if opens && closes {
			fmt.Fprintf(&out, "%s\n`%s`\n\n%s%s\n", closing, name, fence, strings.TrimPrefix(path.Ext(name), "."))
			closing = fence + "\n"
		} else {
			fmt.Fprintln(&out, line)
		}
	}
	return out.String() + closing
}
