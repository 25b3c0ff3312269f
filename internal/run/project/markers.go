package project

import (
	"path"
	"slices"
	"strconv"
	"strings"

	"needlint/internal/repo/cache"
	"needlint/internal/repo/snapshot"
	"needlint/internal/source/comments"
	"needlint/internal/source/lang"
	"needlint/internal/source/lang/known"
	"needlint/internal/support/parallel"
	"needlint/internal/trace/evidence"
)

// OwnsMarkers reports whether a file's markers speak of this project's records.
// That is more files than records must cover: tests have markers too.
func (p *Project) OwnsMarkers(file string) bool {
	selected := p.Config.Code
	if selected.Exclude.Match(file) {
		return false
	}
	if _, traced := p.Codelinks.Includes(file); traced || len(selected.Include) > 0 {
		return traced || selected.Include.Match(file)
	}
	return !p.isForeign(file, false)
}

// ownsReferences is OwnsMarkers for references. The settings that narrow down the
// code mostly leave out its tests, which verify the same records.
func (p *Project) ownsReferences(file string) bool {
	selected := p.Config.Code
	if p.OwnsMarkers(file) {
		return true
	}
	return !selected.Exclude.Match(file) && !p.isForeign(file, true) && (len(selected.Include) == 0 || evidence.IsTestPath(file) && p.isNearDocuments(file))
}

// isNearDocuments reports whether a file lies below the folder that holds one of those under `docs`.
func (p *Project) isNearDocuments(file string) bool {
	return len(p.Config.Docs) == 0 || slices.ContainsFunc(p.Config.Docs, func(docs string) bool {
		return path.Dir(docs) == "." || strings.HasPrefix(file, path.Dir(docs)+"/")
	})
}

// isForeign reports whether a file lies where other projects are kept, with records of their own.
// With ownExamples, examples among the sources are the project's, as is Java's com/example.
func (p *Project) isForeign(file string, ownExamples bool) bool {
	folder, inSources := path.Dir(file), false
	for name := range strings.SplitSeq(folder, "/") {
		switch name {
		case "testdata", "fixtures", "__fixtures__", "__snapshots__", ".needlint", ".pharaoh":
			return true
		case "data", "example", "examples":
			if !inSources {
				return true
			}
		}
		inSources = inSources || ownExamples && name == "src"
	}
	return lang.IsVendored(folder) || snapshot.OriginOf(p.Snapshot, file) != snapshot.Origin{}
}

// HasReferences reports whether a file has markers that must name records.
func (p *Project) HasReferences(file string) bool {
	return comments.StyleOf(file) != "" && p.OwnsMarkers(file) && p.Codelinks.HasReferences(file)
}

// isMarked spares a run the reading of files such as a package manager's locks. Under settings for markers, the answer rests on more than the content.
func (p *Project) isMarked(file string) bool {
	id := p.Snapshot.ID(file)
	if p.options.Cache == nil || p.Codelinks.Configured() || id == "" {
		return p.Codelinks.HasReferences(file)
	}
	item := cache.NewItem("marked", file, id)
	answer, known := p.options.Cache.Get(item)
	if !known {
		answer = strconv.FormatBool(p.Codelinks.HasReferences(file))
		p.options.Cache.Put(item, []byte(answer))
	}
	return answer == "true"
}

// OtherMarked returns the files with such markers that are in no language with a grammar.
func (p *Project) OtherMarked() []string {
	var candidates []string
	for _, file := range p.Snapshot.Paths() {
		if comments.StyleOf(file) != "" && known.ByPath(file) == nil {
			candidates = append(candidates, file)
		}
	}
	return slices.Concat(parallel.Map(candidates, func(file string) []string {
		if p.OwnsMarkers(file) && p.isMarked(file) {
			return []string{file}
		}
		return nil
	})...)
}
