package fix

import (
	"path"
	"slices"
	"strings"
	"unicode/utf8"

	"needlint/code"
	"needlint/internal/repo/snapshot"
	"needlint/internal/repo/text"
	"needlint/internal/support/memo"
	"needlint/internal/trace/citation"
	"needlint/need"
)

const (
	sourceDoc    = "source_doc"
	sourceSymbol = "source_symbol"
)

// entry is one path or name in an option's value.
type entry struct {
	field *need.Field
	// earlier holds the entries before this one, as written.
	earlier []string
	written string
	// base is the folder that a path starts from, if not the root. written and value are
	// then from the root, and spelt is what the record has.
	base, spelt string
	// value is what the entry is to become.
	value string
	// keep marks a path that another may join but not replace.
	keep bool
	// trail has the evidence for that, and what became of a symbol.
	trail
}

func (e *entry) changed() bool { return e.value != e.written }

func entries(n *need.Need, option string) (all []*entry) {
	field := n.Field(option)
	if field == nil || field.Dynamic {
		return nil
	}
	var earlier []string
	for _, e := range citation.Split(field.Text) {
		all = append(all, &entry{field: field, earlier: earlier, written: e.Written, value: e.Written, spelt: e.Written})
		earlier = append(earlier, e.Written)
	}
	return all
}

// fileEntries returns the entries of :source_doc:, each read from the folder
// in which its file is, or else was before it moved.
func (f *planner) fileEntries(n *need.Need) []*entry {
	docs := entries(n, sourceDoc)
	for _, doc := range docs {
		written := pathOf(doc.written)
		if !f.isMissing(written) || f.moves[written] != "" {
			continue
		}
		bases := f.project.Config.Citations.Bases(n, written)
		at := slices.IndexFunc(bases, func(base string) bool { return !f.isMissing(path.Join(base, written)) })
		if at < 0 {
			at = slices.IndexFunc(bases, func(base string) bool { return f.moves[path.Join(base, written)] != "" })
		}
		if at >= 0 {
			doc.base, doc.written = bases[at], path.Join(bases[at], written)
			doc.value = doc.written
		}
	}
	return docs
}

// newSpelling returns the value with its paths from the entry's folder, where they lie in that or climbed out of it before.
func (e *entry) newSpelling() string {
	if e.base == "" {
		return e.value
	}
	paths := strings.Split(e.value, ", ")
	for i, whole := range paths {
		if from := citation.From(e.base, whole); !strings.HasPrefix(from, "../") || strings.HasPrefix(e.spelt, "../") {
			paths[i] = from
		}
	}
	return strings.Join(paths, ", ")
}

// source is a file that holds records.
type source struct {
	data  []byte
	lines []string
}

func (f *planner) source(path string) *source {
	if f.sources[path] == nil {
		// A file that cannot be read has no lines, so no entry is found in it.
		data, _ := f.project.Snapshot.Read(path)
		content, _, _ := text.Decode(data)
		f.sources[path] = &source{data, strings.Split(content, "\n")}
	}
	return f.sources[path]
}

// filler is what may stand before and between entries: separators, quotes, the
// signs of a YAML list and the marks of a comment.
const filler = " \t,`\"'[]-|>+*/#!\\"

// locate returns where an entry is written. It fails for a value that a default,
// a template or another record supplied.
func (f *planner) locate(e *entry) (need.Pos, bool) {
	at := e.field.ValuePos
	if at.Line == 0 {
		return at, false
	}
	lines := f.source(at.Path).lines
	wanted := append(slices.Clone(e.earlier), e.spelt)
	for ; at.Line <= len(lines); at.Line, at.Column = at.Line+1, 1 {
		line := []rune(lines[at.Line-1])
		for rest := string(line[min(max(at.Column, 1)-1, len(line)):]); rest != ""; {
			step := rest[:1]
			if strings.HasPrefix(rest, wanted[0]) {
				if step, wanted = wanted[0], wanted[1:]; len(wanted) == 0 {
					return at, true
				}
			} else if !strings.Contains(filler, step) {
				return e.field.ValuePos, false
			}
			rest, at.Column = rest[len(step):], at.Column+utf8.RuneCountInString(step)
		}
	}
	return e.field.ValuePos, false
}

// edit returns the edit for a changed entry, or says why there can be none.
func (f *planner) edit(n *need.Need, e *entry) (edit text.Edit, obstacle string) {
	at, found := f.locate(e)
	if !found {
		return edit, "the value is not written out in the record"
	}
	line := f.source(at.Path).lines[at.Line-1]
	edit = text.Edit{Line: at.Line, Column: at.Column, Length: utf8.RuneCountInString(e.spelt), Text: e.newSpelling()}
	if n.InCode && strings.Count(e.value, ",") > strings.Count(e.written, ",") && !strings.Contains(line, ":"+e.field.Name+":") {
		return edit, "a one-line record has no room for a list"
	}
	return edit, f.obstacle(at.Path, edit, e.spelt)
}

// obstacle says why an edit of what is written cannot be made, or "".
func (f *planner) obstacle(path string, edit text.Edit, written string) string {
	lines := f.source(path).lines
	if edit.Line < 1 || edit.Line > len(lines) {
		return "it is not written out in the record"
	}
	whole := []rune(lines[edit.Line-1])
	line := strings.TrimSpace(string(whole))
	switch {
	case !strings.HasPrefix(string(whole[min(max(edit.Column, 1)-1, len(whole)):]), written):
		return "it is not written out in the record"
	case snapshot.OriginOf(f.project.Snapshot, path).Submodule != "":
		return "the record is in a submodule"
	case utf8.RuneCountInString(edit.Text) != edit.Length && needsItsWidth(path, lines, edit.Line-1, line):
		return "the edit would break the table or heading that it stands in"
	}
	return ""
}

// ruler matches the border of a simple table in RST, and a heading's underline.
var ruler = memo.Regexp(`^\s*(=+( +=+)+|={3,}|-{3,}|~{3,}|\^{3,})\s*$`)

// needsItsWidth reports whether a line is the row of a table, or a heading.
func needsItsWidth(path string, lines []string, i int, trimmed string) bool {
	if strings.HasSuffix(path, ".md") {
		return false
	}
	for above := i - 1; above >= 0 && strings.TrimSpace(lines[above]) != ""; above-- {
		if ruler().MatchString(lines[above]) && strings.Contains(lines[above], "= ") {
			return true
		}
	}
	return strings.HasPrefix(trimmed, "|") && strings.HasSuffix(trimmed, "|") || i+1 < len(lines) && ruler().MatchString(lines[i+1])
}

// respell returns the ways to cite a symbol that used to be old and was cited as
// written, the one that is closest to that spelling first.
func respell(written string, old, now *code.Symbol) []string {
	name, parameters := cutParameters(written)
	separator := "."
	if strings.Contains(name, "::") {
		separator = "::"
	} else if strings.Contains(name, "#") {
		separator = "#"
	}
	parts := strings.Split(name, separator)
	if old != nil {
		before, after := strings.Split(old.Qualified(), "."), strings.Split(now.Qualified(), ".")
		for i := 1; i <= min(len(parts), len(before), len(after)); i++ {
			parts[len(parts)-i] = after[len(after)-i]
		}
	}
	return []string{
		strings.Join(parts, separator) + parameters,
		strings.ReplaceAll(now.Label(), ".", separator) + parameters,
		strings.ReplaceAll(now.Qualified(), ".", separator) + parameters,
	}
}

func cutParameters(written string) (name, parameters string) {
	if open := strings.LastIndexByte(written, '('); open > 0 && !strings.HasSuffix(written[:open], "operator") {
		return written[:open], written[open:]
	}
	return written, ""
}
