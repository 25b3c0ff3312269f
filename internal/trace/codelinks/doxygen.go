package codelinks

import (
	"maps"
	"slices"
	"strings"

	"needlint/internal/records/sphinx"
	"needlint/internal/repo/snapshot"
	"needlint/internal/repo/text"
	"needlint/internal/source/comments"
	"needlint/internal/support/parallel"
	"needlint/internal/trace/citation"
	"needlint/internal/trace/codelinks/marker"
)

// Doxygen projects write RST, and with it records, between these words. They need no settings.
var doxygenReaders = []*project{
	{name: "doxygen", dir: ".", style: comments.CPP, syntax: marker.Syntax{RST: &marker.BlockStyle{Start: "@rst", End: "@endrst"}}},
	{name: "doxygen", dir: ".", style: comments.CPP, syntax: marker.Syntax{RST: &marker.BlockStyle{Start: `\rst`, End: `\endrst`}}},
}

// mayHoldDoxygen reports whether a file is searched for such records. A project's own settings come first.
func (s *Settings) mayHoldDoxygen(file string) bool {
	return comments.StyleOf(file) == comments.CPP && s.Owns != nil && s.Owns(file) &&
		!slices.ContainsFunc(s.projects, func(p *project) bool { return p.concerns(file) && p.syntax.RST != nil })
}

// doxygenBlocks returns the blocks of a file that define a record.
func (s *Settings) doxygenBlocks(files snapshot.Snapshot, file string) (traced sphinx.Traced) {
	if _, plain := s.Plain.Load(files.ID(file)); plain {
		return traced
	}
	content, _ := text.Read(files, file)
	if !strings.Contains(content, ":id:") {
		s.Plain.Store(files.ID(file), true)
		return traced
	}
	for _, p := range doxygenReaders {
		found := p.scan(file, content)
		for _, m := range found.markers {
			if len(idsOf(&m)) > 0 {
				traced.Blocks = append(traced.Blocks, found.lines(m.Body))
			}
		}
		for _, fault := range found.faults {
			problem := found.problem(fault)
			// Nobody asked for these blocks to be read, so one that cannot be is no error.
			problem.Malformed = false
			traced.Problems = append(traced.Problems, problem)
		}
	}
	return traced
}

// doxygen returns the records of the files to which docs is the nearest documentation project.
func (t *tracer) doxygen(docs *sphinx.Project) (all sphinx.Traced) {
	if t.doxygenFiles == nil {
		t.searched.Store(true)
		files := slices.DeleteFunc(slices.Clone(t.snapshot.Paths()), func(file string) bool { return !t.mayHoldDoxygen(file) })
		t.doxygenFiles = map[string]sphinx.Traced{}
		for i, traced := range parallel.Map(files, func(file string) sphinx.Traced { return t.doxygenBlocks(t.snapshot, file) }) {
			if !isEmpty(traced) {
				t.doxygenFiles[files[i]] = traced
				t.gave.Store(files[i], true)
			}
		}
	}
	for _, file := range slices.Sorted(maps.Keys(t.doxygenFiles)) {
		// What is left of the way to the file, once it has climbed far enough.
		distance := func(dir string) int { return len(strings.TrimLeft(citation.From(dir, file), "./")) }
		if !slices.ContainsFunc(t.homes, func(dir string) bool { return distance(dir) < distance(docs.Dir) }) {
			join(&all, t.doxygenFiles[file])
			delete(t.doxygenFiles, file)
		}
	}
	return all
}
