package sarif

import (
	"cmp"
	"fmt"
	"net/url"
	"strings"

	gosarif "github.com/owenrumney/go-sarif/v2/sarif"

	"needlint/checks"
	"needlint/internal/support/visible"
)

const (
	// fingerprintKey is not GitHub's primaryLocationLineHash: its upload action
	// computes that one, and warns about each value that differs from its own.
	fingerprintKey = "needlint/v1"
	// maxRelated and maxText keep one result from crowding out the others.
	maxRelated = 50
	maxText    = 4096
)

func result(f *checks.Finding) *gosarif.Result {
	r := gosarif.NewRuleResult(f.Rule).WithLevel(level(f.Severity))
	r.Locations = []*gosarif.Location{location(f.Location)}
	if f.Symbol != "" {
		r.Locations[0].LogicalLocations = []*gosarif.LogicalLocation{{FullyQualifiedName: &f.Symbol}}
	}
	if f.Fingerprint != "" {
		r.PartialFingerprints = map[string]any{fingerprintKey: f.Fingerprint}
	}
	if f.Need != "" {
		r.Properties = gosarif.Properties{"need": f.Need}
	}

	lines := []string{plain(f.Message)}
	for i, related := range f.Related[:min(len(f.Related), maxRelated)] {
		if related.Path == "" {
			lines = append(lines, plain(related.Message))
			continue
		}
		id := i + 1
		r.RelatedLocations = append(r.RelatedLocations,
			location(related.Location).WithId(id).WithMessage(gosarif.NewTextMessage(plain(related.Message))))
		// GitHub shows a related location only where the message links to it.
		label := escapeBrackets(escapeBraces(visible.Line(fmt.Sprintf("%s:%d", related.Path, max(related.Line, 1)))))
		lines = append(lines, fmt.Sprintf("[%s](%d): %s", label, id, plain(related.Message)))
	}
	if more := len(f.Related) - maxRelated; more > 0 {
		lines = append(lines, fmt.Sprintf("Related places left out: %d", more))
	}
	if f.Help != "" {
		lines = append(lines, "help: "+plain(f.Help))
	}
	return r.WithMessage(gosarif.NewTextMessage(strings.Join(lines, "\n")))
}

func level(s checks.Severity) string {
	if s == checks.Off {
		return "none"
	}
	return s.String()
}

// location names the repository's root for a finding with no path, since GitHub
// refuses a whole log for one result with no location.
func location(l checks.Location) *gosarif.Location {
	region := gosarif.NewRegion().WithStartLine(max(l.Line, 1))
	if l.Column > 0 {
		region.WithStartColumn(l.Column)
		if l.Length > 0 {
			region.WithEndColumn(l.Column + l.Length)
		}
	}
	artifact := gosarif.NewSimpleArtifactLocation(relativeURI(cmp.Or(l.Path, "."))).WithUriBaseId("%SRCROOT%")
	return gosarif.NewLocationWithPhysicalLocation(&gosarif.PhysicalLocation{ArtifactLocation: artifact, Region: region})
}

// relativeURI escapes colons too: one in the first segment would end a scheme.
func relativeURI(path string) string {
	segments := strings.Split(path, "/")
	for i, segment := range segments {
		segments[i] = strings.ReplaceAll(url.PathEscape(segment), ":", "%3A")
	}
	return strings.Join(segments, "/")
}

// plain makes text a message string with no placeholder and no link. Brackets
// that cannot form a link stay as they are, since not every viewer unescapes them.
func plain(text string) string {
	text = escapeBraces(visible.Clip(visible.Line(text), maxText))
	if strings.Contains(text, "](") {
		return escapeBrackets(text)
	}
	return text
}

func escapeBraces(text string) string {
	return strings.ReplaceAll(strings.ReplaceAll(text, "{", "{{"), "}", "}}")
}

func escapeBrackets(text string) string {
	for _, special := range []string{`\`, "[", "]"} {
		text = strings.ReplaceAll(text, special, `\`+special)
	}
	return text
}
