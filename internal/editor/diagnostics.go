package editor

import (
	"cmp"
	"hash/fnv"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"

	"go.lsp.dev/protocol"

	"needlint/checks"
	"needlint/internal/repo/snapshot"
	"needlint/internal/run/config"
)

var severities = map[checks.Severity]protocol.DiagnosticSeverity{
	checks.Error: protocol.DiagnosticSeverityError, checks.Warning: protocol.DiagnosticSeverityWarning, checks.Note: protocol.DiagnosticSeverityInformation,
}

// echoData marks a diagnostic that repeats a finding at its other side.
const echoData = `{"echo":true}`

// otherSide returns the first place in another file that an error or a warning involves, or nil.
func otherSide(f *checks.Finding) *checks.Related {
	for i, related := range f.Related {
		if f.Severity > checks.Note && related.Path != f.Path && related.Path != "" {
			return &f.Related[i]
		}
	}
	return nil
}

// show publishes findings. After a keystroke in the typed files, it looks only at files whose findings may differ.
func (s *server) show(v *view, findings []checks.Finding, typed []string) {
	var affected map[string]bool
	if typed != nil && !s.failed {
		affected = affectedFiles(s.findings, findings, typed)
	}
	wanted := func(path string) bool { return affected == nil || affected[path] }
	all := map[string][]protocol.Diagnostic{}
	for i := range findings {
		f := &findings[i]
		if path := cmp.Or(f.Path, config.FileName); wanted(path) {
			all[path] = append(all[path], v.diagnostic(f))
		}
		if other := otherSide(f); other != nil && wanted(other.Path) {
			echo := v.diagnostic(&checks.Finding{
				Rule: f.Rule, Severity: f.Severity, Message: f.Message, Help: f.Help, Location: other.Location,
				Related: []checks.Related{{Location: f.Location, Message: "reported here"}},
			})
			echo.Data = protocol.LSPAny(echoData)
			all[other.Path] = append(all[other.Path], echo)
		}
	}
	if affected == nil {
		s.publishAll(all)
	}
	for path := range affected {
		s.publish(path, all[path], slices.Contains(typed, path))
	}
	s.findings, s.graph, s.failed = findings, v.input.Graph, false
}

func affectedFiles(before, after []checks.Finding, typed []string) map[string]bool {
	type identity struct {
		checks.Location
		fingerprint, message string
		severity             checks.Severity
	}
	identify := func(f *checks.Finding) identity { return identity{f.Location, f.Fingerprint, f.Message, f.Severity} }
	count, affected := map[identity]int{}, map[string]bool{}
	for _, path := range typed {
		affected[path] = true
	}
	for _, side := range [][]checks.Finding{before, after} {
		for i := range side {
			count[identify(&side[i])]++
		}
	}
	for _, side := range [][]checks.Finding{before, after} {
		for i := range side {
			if f := &side[i]; count[identify(f)] == 1 {
				affected[cmp.Or(f.Path, config.FileName)] = true
				if other := otherSide(f); other != nil {
					affected[other.Path] = true
				}
			}
		}
	}
	return affected
}

func (v *view) diagnostic(f *checks.Finding) protocol.Diagnostic {
	message := f.Message
	if f.Help != "" {
		message += "\nhelp: " + f.Help
	}
	d := protocol.Diagnostic{
		Range: v.location(v.placeOf(f.Location)).Range, Severity: severities[f.Severity],
		Code: protocol.String(f.Rule), Source: protocol.NewOptional("needlint"), Message: protocol.String(valid(message)),
	}
	for _, related := range f.Related {
		if related.Path != "" {
			d.RelatedInformation = append(d.RelatedInformation, protocol.DiagnosticRelatedInformation{Location: v.location(v.placeOf(related.Location)), Message: valid(related.Message)})
		}
	}
	return d
}

func valid(text string) string { return strings.ToValidUTF8(text, "\uFFFD") }

// showFailure replaces all diagnostics with the reason why nothing can be checked. It stands
// where the reason is, and in each open file, which would otherwise look clean.
func (s *server) showFailure(err error) {
	v := s.view
	if v == nil {
		v = &view{workspace: s.workspace, files: snapshot.Memory{}}
	}
	cause := checks.Finding{Rule: "cannot-run", Severity: checks.Error}
	cause.Location, cause.Message = s.locate(err.Error())
	all := map[string][]protocol.Diagnostic{}
	for path := range s.buffers {
		all[path] = []protocol.Diagnostic{v.diagnostic(&checks.Finding{
			Rule: cause.Rule, Severity: checks.Warning, Message: "nothing is checked until this is mended: " + err.Error(), Location: checks.Location{Path: path},
			Related: []checks.Related{{Location: cause.Location, Message: cause.Message}},
		})}
	}
	if cause.Path != "" || len(all) == 0 {
		all[cmp.Or(cause.Path, config.FileName)] = []protocol.Diagnostic{v.diagnostic(&cause)}
	}
	s.publishAll(all)
	s.failed, s.settled = true, nil
}

// locate splits an error of the form "path:line:column: message". The path is "" unless it is a file's.
func (s *server) locate(message string) (at checks.Location, rest string) {
	head, rest, _ := strings.Cut(message, ": ")
	var numbers []int
	for {
		colon := strings.LastIndexByte(head, ':')
		number, err := strconv.Atoi(head[colon+1:])
		if colon < 0 || err != nil {
			break
		}
		head, numbers = head[:colon], append([]int{number}, numbers...)
	}
	head = strings.TrimPrefix(head, "read ")
	if info, err := os.Stat(s.uriOf(head).FsPath()); s.buffers[head] == nil && (err != nil || info.IsDir()) {
		return at, message
	}
	numbers = append(numbers, 0, 0)
	return checks.Location{Path: head, Line: numbers[0], Column: numbers[1]}, rest
}

// publishAll also clears the files that all lacks.
func (s *server) publishAll(all map[string][]protocol.Diagnostic) {
	cleared := maps.Clone(s.shown)
	for path := range all {
		delete(cleared, s.uriOf(path))
	}
	for u := range cleared {
		delete(s.shown, u)
		s.notify("textDocument/publishDiagnostics", &protocol.PublishDiagnosticsParams{URI: u, Diagnostics: []protocol.Diagnostic{}})
	}
	for _, path := range slices.Sorted(maps.Keys(all)) {
		s.publish(path, all[path], false)
	}
}

// publish sends a file's diagnostics if they are new to the editor, or anyway.
func (s *server) publish(path string, diagnostics []protocol.Diagnostic, anyway bool) {
	params := &protocol.PublishDiagnosticsParams{URI: s.uriOf(path), Diagnostics: append([]protocol.Diagnostic{}, diagnostics...)}
	if b := s.buffers[path]; b != nil {
		params.Version = protocol.NewOptional(b.version)
	}
	if digest := digestOf(params); s.shown[params.URI] != digest || anyway {
		if s.shown[params.URI] = digest; digest == 0 {
			delete(s.shown, params.URI)
		}
		s.notify("textDocument/publishDiagnostics", params)
	}
}

// forgotten is no digest of any diagnostics.
const forgotten = 2

// digestOf is 0 for no diagnostics, and otherwise odd.
func digestOf(params *protocol.PublishDiagnosticsParams) uint64 {
	if len(params.Diagnostics) == 0 {
		return 0
	}
	data, _ := protocol.Marshal(params)
	digest := fnv.New64a()
	digest.Write(data)
	return digest.Sum64() | 1
}
