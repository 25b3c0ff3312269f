package baseline

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"maps"
	"slices"
	"strings"

	"needlint/checks"
	"needlint/code"
)

// Project is what matching needs to know of the project under check.
type Project struct {
	Code code.Program
	// Moves says where files that are gone are now, as far as git knows.
	Moves func(paths []string) map[string]string
}

// Holds reports whether a baseline can hold a finding. It holds none that
// `needlint accept` answers, since that would hide every later change too.
func Holds(f *checks.Finding) bool {
	return !f.Suppressed && f.Rule != "stale-record" && f.Rule != "suspect-link" && f.Rule != "unused-suppression"
}

// Match returns, per finding, the entry that hides it, or nil. An entry hides one finding at most.
func (b *File) Match(findings []checks.Finding, p Project) []*Entry {
	hiding := make([]*Entry, len(findings))
	if len(b.Entries) == 0 {
		return hiding
	}
	open := make(map[string]int, len(findings))
	for i := range findings {
		if Holds(&findings[i]) {
			open[findings[i].Fingerprint] = i
		}
	}
	for i := range b.Entries {
		if found, ok := open[b.Entries[i].Fingerprint]; ok {
			hiding[found] = &b.Entries[i]
		}
	}
	strays := map[subject][]int{}
	for i := range findings {
		if f := &findings[i]; hiding[i] == nil && f.Need == "" && Holds(f) {
			key := subject{f.Rule, f.Symbol, claimDigest(f)}
			strays[key] = append(strays[key], i)
		}
	}
	if len(strays) == 0 {
		return hiding
	}
	var orphans []*Entry
	for i := range b.Entries {
		e := &b.Entries[i]
		if _, inPlace := open[e.Fingerprint]; !inPlace && len(strays[e.subject()]) > 0 {
			orphans = append(orphans, e)
			// A merge may have left the line twice.
			open[e.Fingerprint] = -1
		}
	}
	p.follow(orphans, strays, findings, hiding)
	return hiding
}

// subject is what a finding without a record keeps when its code moves to another file.
type subject struct{ rule, symbol, claim string }

func (e *Entry) subject() subject { return subject{e.Rule, e.Symbol, e.Claim} }

// follow gives an entry whose code has left its file to the same finding in the
// file that git says it became, or else in the one file that has that very code.
func (p Project) follow(orphans []*Entry, strays map[subject][]int, findings []checks.Finding, hiding []*Entry) {
	type key struct {
		subject
		where string
	}
	byPath, byCode, indexed := map[key]int{}, map[key][]int{}, map[subject]bool{}
	gone := map[string]bool{}
	for _, e := range orphans {
		if p.Code.IsGone(e.Place) {
			gone[e.Place] = true
		}
		if about := e.subject(); !indexed[about] {
			indexed[about] = true
			for _, i := range strays[about] {
				same := key{about, p.codeDigest(&findings[i])}
				byPath[key{about, findings[i].Path}], byCode[same] = i, append(byCode[same], i)
			}
		}
	}
	var moves map[string]string
	if len(gone) > 0 {
		moves = p.Moves(slices.Sorted(maps.Keys(gone)))
	}
	for _, e := range orphans {
		i, found := byPath[key{e.subject(), moves[e.Place]}]
		if same := byCode[key{e.subject(), e.Code}]; !found && len(same) == 1 && p.hasLeft(e, cmp.Or(moves[e.Place], e.Place)) {
			i, found = same[0], true
		}
		if found && hiding[i] == nil {
			hiding[i] = e
		}
	}
}

// hasLeft tells a move from a copy: the entry's code is no longer in the file at path.
func (p Project) hasLeft(e *Entry, path string) bool {
	if p.Code.IsGone(path) {
		return true
	}
	if e.Symbol == "" {
		return false
	}
	file, err := p.Code.File(path)
	return err == nil && len(file.Unparsed) == 0 && len(file.Match(e.Symbol)) == 0
}

// Entry returns the entry that hides a finding.
func (p Project) Entry(f *checks.Finding) Entry {
	e := Entry{Place: f.Need, Rule: f.Rule, Symbol: f.Symbol, Fingerprint: f.Fingerprint}
	if f.Need == "" {
		e.Place, e.Claim, e.Code = f.Path, claimDigest(f), p.codeDigest(f)
	}
	return e
}

func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:digestLength/2])
}

// claimDigest leaves out the file's own path, which some claims repeat.
func claimDigest(f *checks.Finding) string { return digest(strings.ReplaceAll(f.Claim, f.Path, "")) }

// codeDigest covers the finding's symbol, else its file's functions, else the
// whole file; so the imports that a move must change are not in it. Nor is white space.
func (p Project) codeDigest(f *checks.Finding) string {
	file, err := p.Code.File(f.Path)
	if err != nil {
		return digest(f.Path)
	}
	symbols := file.Symbols
	if f.Symbol != "" {
		symbols = file.Match(f.Symbol)
	}
	var parts []string
	for _, s := range symbols {
		for _, span := range s.Spans {
			if f.Symbol != "" || s.Kind == code.Function {
				parts = append(parts, file.Text[span.Start:span.End])
			}
		}
	}
	if parts == nil {
		parts = []string{file.Text}
	}
	return digest(strings.Join(strings.Fields(strings.Join(parts, "")), ""))
}
