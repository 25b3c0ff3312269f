package program

import (
	"path"
	"slices"
	"sort"
	"strings"

	"needlint/code"
	"needlint/internal/repo/snapshot"
	"needlint/internal/source/lang/known"
	"needlint/internal/support/memo"
	"needlint/internal/support/suggest"
)

// below returns the files under a folder, at any depth.
func (p *Program) below(folder string) []string {
	paths := p.snapshot.Paths()
	if folder == "." {
		return paths
	}
	// '0' is the byte after '/'.
	return paths[sort.SearchStrings(paths, folder+"/"):sort.SearchStrings(paths, folder+"0")]
}

// IsFolder implements code.Program.
func (p *Program) IsFolder(folder string) bool { return len(p.below(folder)) > 0 }

// IsGone implements code.Program.
func (p *Program) IsGone(path string) bool { return !p.snapshot.Has(path) && !p.IsFolder(path) }

// Sources returns the files at or under a path that are in a known language.
func (p *Program) Sources(under string) (sources []string) {
	candidates := p.below(under)
	if p.snapshot.Has(under) {
		candidates = []string{under}
	}
	for _, file := range candidates {
		if known.ByPath(file) != nil {
			sources = append(sources, file)
		}
	}
	return sources
}

// Included implements code.Program.
func (p *Program) Included(file string) bool {
	if known.ByPath(file) == nil {
		return false
	}
	if p.options.Included != nil {
		return p.options.Included(file)
	}
	return p.IsOwn(file)
}

// IsOwn reports whether a file is the product's own code, written by hand and
// neither a symlink nor part of a submodule.
func (p *Program) IsOwn(file string) bool {
	return p.IsProductBelow(file, file) && snapshot.OriginOf(p.snapshot, file) == snapshot.Origin{} && !p.IsGenerated(file)
}

// IsGenerated reports whether a file is minified, or a comment at its top says
// that a tool wrote it.
func (p *Program) IsGenerated(file string) bool {
	return memo.Value(&p.lasting, generatedKey(strings.Clone(file)), func() bool { return p.isGenerated(file) })
}

type generatedKey string

func (p *Program) isGenerated(file string) bool {
	const top, minifiedLine = 1500, 1000
	content := ""
	if _, read := p.files.Load(file); !read {
		content, _ = p.text(file)
	} else if f, err := p.File(file); err == nil {
		content = f.Text
	}
	minified := len(content) > 10*minifiedLine && len(content)/(strings.Count(content, "\n")+1) > minifiedLine
	// Few files have the word at all, and looking is far quicker than parsing.
	if !minified && !strings.Contains(strings.ToLower(content[:min(len(content), 2*top)]), "generated") {
		return false
	}
	f, err := p.File(file)
	if err != nil || minified {
		return err == nil
	}
	for _, span := range f.Comments {
		if span.Start > top {
			break
		}
		comment := strings.ToLower(f.Text[span.Start:min(span.End, span.Start+top)])
		warns := strings.Contains(comment, "do not edit") || strings.Contains(comment, "do not modify")
		if strings.Contains(comment, "@generated") || strings.Contains(comment, "generated") && warns {
			return true
		}
	}
	return false
}

// Similar implements code.Program.
func (p *Program) Similar(missing string) []string {
	files := view{p}
	similar := slices.DeleteFunc(slices.Clone(files.Named(path.Base(missing))), func(found string) bool { return !p.snapshot.Has(found) })
	if near := suggest.Nearest(path.Base(missing), bases(files.In(path.Dir(missing)))); near != "" {
		similar = append(similar, path.Join(path.Dir(missing), near))
	}
	return similar
}

func bases(paths []string) []string {
	names := make([]string, len(paths))
	for i, file := range paths {
		names[i] = path.Base(file)
	}
	return names
}

// view is a Program as the languages see it.
type view struct{ *Program }

func (v view) File(path string) *code.File {
	v.see(path, true)
	file, _ := v.Program.File(path)
	return file
}

func (v view) Loaded(path string) *code.File {
	if _, asked := v.files.Load(path); !asked {
		return nil
	}
	return v.File(path)
}

func (v view) Text(path string) (string, bool) {
	v.see(path, true)
	content, err := v.text(path)
	return content, err == nil
}

func (v view) Has(path string) bool { return v.snapshot.Has(path) }

func (v view) Below(folder string) []string { return v.below(folder) }

type inKey string

func (v view) In(folder string) []string {
	return memo.Value(&v.memo, inKey(folder), func() (files []string) {
		prefix := len(folder) + 1
		if folder == "." {
			prefix = 0
		}
		for _, file := range v.below(folder) {
			if !strings.Contains(file[prefix:], "/") {
				files = append(files, file)
			}
		}
		return files
	})
}

func (v view) Memo(key any, build func() any) any { return memo.Value(&v.memo, key, build) }

func (v view) Keep(key any, build func() any) any { return memo.Value(&v.lasting, key, build) }
