package codelinks

import (
	"errors"
	"fmt"
	"path"
	"slices"
	"sort"
	"strings"
	"sync"

	"github.com/bmatcuk/doublestar/v4"

	"needlint/internal/repo/snapshot"
	"needlint/internal/repo/text"
	"needlint/internal/source/comments"
)

// maxAlternatives bounds the `{a,b}` groups of a pattern, whose cost multiplies.
const maxAlternatives = 8

// pattern is a line of an ignore file. `include` and `exclude` have the same syntax.
type pattern struct {
	glob string
	// anchored is matched against the whole path, any other against its last name.
	anchored, negated, foldersOnly bool
}

func parsePattern(line string) (p pattern, err error) {
	if !strings.HasSuffix(line, `\ `) {
		line = strings.TrimRight(line, " \t")
	}
	line, p.negated = strings.CutPrefix(line, "!")
	line, p.foldersOnly = strings.CutSuffix(line, "/")
	p.glob, p.anchored = strings.TrimPrefix(line, "/"), strings.Contains(line, "/")
	if strings.HasSuffix(p.glob, "/**") {
		// It means what is in a folder, and not the folder itself.
		p.glob += "/*"
	}
	if name, anywhere := strings.CutPrefix(p.glob, "**/"); anywhere && !strings.Contains(name, "/") {
		p.glob, p.anchored = name, false
	}
	switch {
	case strings.Count(p.glob, "{") > maxAlternatives:
		return pattern{}, fmt.Errorf("has over %d `{...}` groups; split it into several patterns", maxAlternatives)
	case !doublestar.ValidatePattern(p.glob):
		return pattern{}, errors.New("is no valid pattern; close its brackets")
	}
	return p, nil
}

// lastMatch returns the last of patterns that matches a path, or nil.
func lastMatch(patterns []pattern, file string, isFolder bool) *pattern {
	name := file[strings.LastIndexByte(file, '/')+1:]
	for i := len(patterns) - 1; i >= 0; i-- {
		p, subject := &patterns[i], name
		if p.anchored {
			subject = file
		}
		if (isFolder || !p.foldersOnly) && doublestar.MatchUnvalidated(p.glob, subject) {
			return p
		}
	}
	return nil
}

// ignoreNames holds the names of ignore files. Any of the first wins over all of the second.
var ignoreNames = []string{".ignore", ".gitignore"}

// ignoreFiles reads each ignore file once.
type ignoreFiles struct {
	snapshot snapshot.Snapshot
	// inForce holds, per folder, its []ignoreFile.
	inForce sync.Map
}

type ignoreFile struct {
	dir      string
	rank     int
	patterns []pattern
}

// in returns the ignore files in and above a folder, the one that wins first.
func (g *ignoreFiles) in(dir string) []ignoreFile {
	if known, ok := g.inForce.Load(dir); ok {
		return known.([]ignoreFile)
	}
	var files []ignoreFile
	for rank, name := range ignoreNames {
		if !g.snapshot.Has(path.Join(dir, name)) {
			continue
		}
		// Like git, pass over a file or a line that cannot be read.
		source, _ := text.Read(g.snapshot, path.Join(dir, name))
		file := ignoreFile{dir: dir, rank: rank}
		for line := range strings.SplitSeq(source, "\n") {
			if p, err := parsePattern(line); err == nil && p.glob != "" && line[0] != '#' {
				file.patterns = append(file.patterns, p)
			}
		}
		files = append(files, file)
	}
	if dir != "." {
		files = append(files, g.in(path.Dir(dir))...)
	}
	slices.SortStableFunc(files, func(a, b ignoreFile) int { return a.rank - b.rank })
	g.inForce.Store(dir, files)
	return files
}

func (g *ignoreFiles) ignores(file string, isFolder bool) bool {
	for _, f := range g.in(path.Dir(file)) {
		rest, _ := within(f.dir, file)
		if p := lastMatch(f.patterns, rest, isFolder); p != nil {
			return !p.negated
		}
	}
	return false
}

// within returns the path of file from dir, and whether it is in there.
func within(dir, file string) (string, bool) {
	if dir == "." {
		return file, true
	}
	if len(file) > len(dir) && file[len(dir)] == '/' && strings.HasPrefix(file, dir) {
		return file[len(dir)+1:], true
	}
	return "", false
}

// below returns the files under a folder, at any depth.
func below(files snapshot.Snapshot, dir string) []string {
	paths := files.Paths()
	if dir == "." {
		return paths
	}
	// '0' is the byte after '/'.
	return paths[sort.SearchStrings(paths, dir+"/"):sort.SearchStrings(paths, dir+"0")]
}

// admission is the question whether a project's walk from root enters a folder.
type admission struct {
	project   *project
	root, dir string
}

// admits reports whether a project's walk from the folder root comes to a file.
func (s *Settings) admits(p *project, root, file string) bool {
	_, inside := within(root, file)
	return inside && (!p.gitignore && p.overrides == nil || s.enters(p, root, path.Dir(file)) && s.passes(p, root, file, false))
}

func (s *Settings) enters(p *project, root, dir string) bool {
	if dir == root {
		return true
	}
	if known, ok := s.entered.Load(admission{p, root, dir}); ok {
		return known.(bool)
	}
	enters := s.enters(p, root, path.Dir(dir)) && s.passes(p, root, dir, true)
	s.entered.Store(admission{p, root, dir}, enters)
	return enters
}

// passes judges one step of a walk. The project's patterns win over ignore files.
func (s *Settings) passes(p *project, root, file string, isFolder bool) bool {
	rest, _ := within(root, file)
	if match := lastMatch(p.overrides, rest, isFolder); match != nil {
		return !match.negated
	}
	return (isFolder || !p.selective) && (!p.gitignore || !s.ignores.ignores(file, isFolder))
}

// concerns reports whether a file is in the project's folder and of its language.
func (p *project) concerns(file string) bool {
	_, inside := within(p.dir, file)
	if !inside || p.unreadable {
		return false
	}
	style := comments.StyleOf(file)
	return style != "" && (p.style == "" || p.style == style.Family())
}

// discover returns the project's source files under the folder root, sorted.
func (s *Settings) discover(p *project, root string) (files []string) {
	for _, file := range below(s.snapshot, root) {
		if p.concerns(file) && s.admits(p, root, file) {
			files = append(files, file)
		}
	}
	return files
}
