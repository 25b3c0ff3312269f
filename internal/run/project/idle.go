package project

import (
	"fmt"
	"maps"
	"path"
	"slices"
	"sort"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"needlint/internal/run/config"
	"needlint/internal/source/comments"
	"needlint/internal/source/lang/known"
	"needlint/need"
)

// idleSettings notes the settings that match nothing, and so switch checks off.
// They are no errors: what they name may come with a later commit.
func (p *Project) idleSettings(records *Records) (notes []need.Problem) {
	note := func(key, value, effect, help string) {
		notes = append(notes, need.Problem{
			Pos: p.Config.Places[config.Setting{Key: key, Value: value}], Cause: "setting " + key + " " + value,
			Message: fmt.Sprintf("`%s` in `%s` %s", value, key, effect), Help: help,
		})
	}
	const fromRoot = "correct it, or remove it; paths start at the repository root"
	for _, folder := range p.Config.Docs {
		if p.Code.IsGone(folder) {
			note("docs", folder, "is no folder with files, so no record is read there", fromRoot)
		}
	}
	for _, folder := range p.Config.Citations.Roots {
		if folder != "." && p.Code.IsGone(folder) {
			note("citations.roots", folder, "is no folder with files, so no cited path starts there", fromRoot)
		}
	}
	for _, glob := range p.Config.Code.Include {
		if !p.matchesSource(glob) {
			note("code.include", glob, "matches no source file, so it has nothing checked", fromRoot)
		}
	}
	for _, level := range []config.Setting{{Key: "levels.module", Value: p.Config.Levels.Module}, {Key: "levels.symbol", Value: p.Config.Levels.Symbol}} {
		inCatalog := records.Catalog.Types[level.Value].Pos.Line > 0
		if level.Value != "" && !inCatalog && records.types[level.Value] == 0 {
			help := "correct it, or write the first such record"
			if len(records.types) > 0 {
				help += "; the records have the types `" + strings.Join(slices.Sorted(maps.Keys(records.types)), "`, `") + "`"
			}
			note(level.Key, level.Value, "is the type of no record, so no record is held to that level's demands", help)
		}
	}
	for _, name := range misnamedSettings {
		if p.options.Config == nil && p.Snapshot.Has(name) {
			notes = append(notes, need.Problem{
				Pos: need.Pos{Path: name, Line: 1, Column: 1}, Cause: "setting " + name,
				Message: fmt.Sprintf("%s is not read, so its settings do not apply", name), Help: "put them in " + config.FileName,
			})
		}
	}
	return notes
}

// misnamedSettings lacks needlint.yaml, which is a natural name for a file that --config names.
var misnamedSettings = []string{".needlint.yml", ".needlint.toml", ".needlint.json"}

func (p *Project) matchesSource(glob string) bool {
	paths := p.Snapshot.Paths()
	start, _ := doublestar.SplitPattern(glob)
	if start = path.Clean(start); start != "." {
		paths = paths[sort.SearchStrings(paths, start+"/"):sort.SearchStrings(paths, start+"0")]
	}
	return slices.ContainsFunc(paths, func(file string) bool {
		return config.Globs{glob}.Match(file) && (known.ByPath(file) != nil || comments.StyleOf(file) != "")
	})
}

// typeCounts holds how many of a project's own records have each type.
type typeCounts map[string]int

// count adds each to the counts of the records' types and shapes.
func (r *Records) count(needs []*need.Need, each int) {
	for _, n := range needs {
		if n.External {
			continue
		}
		r.shapes.Count(n.ID, each)
		if r.types[n.Type] += each; r.types[n.Type] == 0 {
			delete(r.types, n.Type)
		}
	}
}
