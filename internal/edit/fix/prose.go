package fix

import (
	"fmt"
	"path"
	"slices"
	"strings"
	"unicode/utf8"

	"needlint/code"
	"needlint/internal/repo/text"
	"needlint/internal/support/ident"
	"needlint/internal/support/memo"
	"needlint/need"
)

// renaming is a symbol and what it is now.
type renaming struct{ old, now *code.Symbol }

// dottedName matches a name with its qualifiers in any language's spelling.
var dottedName = memo.Regexp(`[\pL_$][\pL\pN_$]*(?:(?:\.|::|->|#)~?[\pL_$][\pL\pN_$]*)*`)

var qualifier = memo.Regexp(`\.|::|->|#`)

// noteRenaming keeps a followed symbol for the prose, with its type if that is gone too.
func (f *planner) noteRenaming(n *need.Need, r renaming) {
	if r.old == nil || r.old.Name == r.now.Name {
		return
	}
	all := []renaming{r}
	owner, heir := r.old.File.Symbol(r.old.Owner()), r.now.File.Symbol(r.now.Owner())
	if owner != nil && heir != nil && owner.Name != heir.Name && f.now.onlyDefinition(owner.Name).deleted {
		all = append(all, renaming{owner, heir})
	}
	f.own[n] = append(f.own[n], all...)
	f.renamings = append(f.renamings, all...)
}

// renameInProse plans the edits of each record that names a renamed symbol: one that
// cites it, or one whose code has traded the old name for the new.
func (f *planner) renameInProse(graph *need.Graph) {
	if len(f.renamings) == 0 {
		return
	}
	byName := map[string][]renaming{}
	for _, r := range f.renamings {
		byName[r.old.Short()] = append(byName[r.old.Short()], r)
	}
	for _, n := range graph.Needs() {
		if n.External || f.doomed[n] {
			continue
		}
		for _, line := range f.wording(n) {
			for _, at := range dottedName().FindAllStringIndex(line.Text, -1) {
				written := line.Text[at[0]:at[1]]
				if !isMeantAsCode(line.Text, at[0], at[1]) && (line.Text != n.Title || written != n.Title || len(f.own[n]) == 0) {
					continue
				}
				pos := line.Pos
				pos.Column += utf8.RuneCountInString(line.Text[:at[0]])
				f.renameMention(n, written, pos, byName)
			}
		}
	}
}

func (f *planner) renameMention(n *need.Need, written string, pos need.Pos, byName map[string][]renaming) {
	parts := qualifier().Split(written, -1)
	// A member's own renaming comes before that of its type.
	for end := len(parts); end > 0; end-- {
		var spellings []string
		obstacle := ""
		for _, r := range byName[parts[end-1]] {
			if spelling := r.respell(written, end); spelling != "" && spelling != written && f.concerns(n, r) {
				spellings = append(spellings, spelling)
				if end == 1 && f.stillUses(n, r) {
					obstacle = "its code still has that name for something else"
				}
			}
		}
		if spellings = slices.Compact(slices.Sorted(slices.Values(spellings))); len(spellings) == 0 {
			continue
		} else if len(spellings) > 1 {
			obstacle = "it may be `" + strings.Join(spellings, "` or `") + "` now"
		}
		edit := text.Edit{Line: pos.Line, Column: pos.Column, Length: utf8.RuneCountInString(written), Text: spellings[0]}
		if obstacle == "" {
			obstacle = f.obstacle(pos.Path, edit, written)
		}
		if obstacle != "" {
			f.Remarks = append(f.Remarks, Outcome{Need: n.ID, Pos: pos, Why: fmt.Sprintf("the text keeps `%s`, since %s", written, obstacle)})
			return
		}
		f.Reworded = append(f.Reworded, Outcome{Need: n.ID, Pos: pos, Old: written, New: edit.Text, Why: "in the text"})
		f.plan(pos, edit)
		return
	}
}

// wording returns the lines of a record's title and prose.
func (f *planner) wording(n *need.Need) (lines []need.Line) {
	if source := f.source(n.Pos.Path).lines; n.Title != "" && n.Pos.Line > 0 && n.Pos.Line <= len(source) && !n.InCode {
		if before, isTitle := strings.CutSuffix(strings.TrimRight(source[n.Pos.Line-1], " \t"), n.Title); isTitle {
			lines = append(lines, need.Line{Text: n.Title, Pos: need.Pos{Path: n.Pos.Path, Line: n.Pos.Line, Column: utf8.RuneCountInString(before) + 1}})
		}
	}
	for _, passage := range n.Prose {
		lines = append(lines, passage.Lines...)
	}
	return lines
}

// codeWord matches a name that no sentence has as a plain word.
var codeWord = memo.Regexp(`[_$]|\p{Ll}\p{Lu}|::|->|\pL\pL\.\pL\pL`)

// isMeantAsCode tells a name from a word that is spelled the same, from a string's
// content and from a part of a path.
func isMeantAsCode(line string, from, to int) bool {
	before, after := line[:from], line[to:]
	if strings.HasSuffix(before, "/") || strings.HasPrefix(after, "/") || strings.HasSuffix(before, "-") || strings.HasSuffix(before, ".") ||
		strings.HasSuffix(before, `"`) || strings.HasSuffix(before, "'") || before != "" && ident.IsASCII(before[len(before)-1]) {
		return false
	}
	opened := strings.HasSuffix(strings.TrimRight(before, "~&*!"), "`")
	closed := strings.HasPrefix(after, "`") || strings.HasPrefix(after, "<")
	return opened && closed || strings.HasPrefix(after, "(") && !strings.HasPrefix(after, "(s)") || codeWord().MatchString(line[from:to])
}

// respell returns written with the new name in place of its first end parts, or "" when those mean something else.
func (r renaming) respell(written string, end int) string {
	parts, signs := qualifier().Split(written, -1), qualifier().FindAllString(written, -1)
	before, after := strings.Split(r.old.Qualified(), "."), strings.Split(r.now.Qualified(), ".")
	if end < len(parts) && r.old.Kind != code.Type {
		// As in the file name `store.py`.
		return ""
	}
	for back := 1; back <= end; back++ {
		switch part := &parts[end-back]; {
		case back <= len(before) && *part == before[len(before)-back]:
			if back > len(after) {
				parts, signs = parts[end-back+1:], signs[end-back+1:]
				return interleave(parts, signs)
			}
			*part = after[len(after)-back]
		case back == end && (*part == "self" || *part == "this" || *part == "Self" || *part == "cls") && r.old.Owner() != "":
		case back == end && back == len(before)+1 && *part == stem(r.old.File.Path):
			*part = stem(r.now.File.Path)
		default:
			return ""
		}
	}
	return interleave(parts, signs)
}

func interleave(parts, signs []string) string {
	joined := parts[0]
	for i, sign := range signs {
		joined += sign + parts[i+1]
	}
	return joined
}

func stem(file string) string { return strings.TrimSuffix(path.Base(file), path.Ext(file)) }

// concerns reports whether a name in a record's text can be taken for the renamed symbol.
func (f *planner) concerns(n *need.Need, r renaming) bool {
	if slices.ContainsFunc(f.own[n], func(own renaming) bool { return own == r }) {
		return true
	}
	files, symbols := f.cited(n)
	gained := slices.ContainsFunc(symbols, func(s *code.Symbol) bool { return slices.Contains(lexemes(f.now.definition(s)), r.now.Short()) })
	if len(symbols) == 0 {
		gained = slices.ContainsFunc(files, func(file *code.File) bool { return hasName(file, r.now.Short()) })
	}
	return gained && !slices.ContainsFunc(files, func(file *code.File) bool { return hasName(file, r.old.Short()) })
}

// stillUses reports whether the code that a record cites has the old name, as a renamed `read` may call another.
func (f *planner) stillUses(n *need.Need, r renaming) bool {
	_, symbols := f.cited(n)
	return slices.ContainsFunc(symbols, func(s *code.Symbol) bool { return slices.Contains(lexemes(f.now.definition(s)), r.old.Short()) })
}

// cited returns what a record cites once it is mended.
func (f *planner) cited(n *need.Need) ([]*code.File, []*code.Symbol) {
	if mended := f.mended[n]; mended != nil {
		n = mended
	}
	return f.now.checker.Cited(n)
}

func hasName(file *code.File, name string) bool {
	for at := range code.Tokens(file.Text, name) {
		if !file.InComment(at) {
			return true
		}
	}
	return false
}
