package main

import (
	"fmt"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/run/project"
	"needlint/internal/source/lang/known"
	"needlint/internal/support/parallel"
	"needlint/internal/support/progress"
	"needlint/internal/support/suggest"
)

// target is a source file with the symbols that PATH[::SYMBOL] selects in it.
type target struct {
	file    *code.File
	symbols []*code.Symbol
	// err says why the file could not be read; file then has only its path.
	err error
}

// targets resolves PATH[::SYMBOL] arguments. A folder stands for the sources in
// it that records are meant to cover, or, unless it is the root, for all of them
// when that is none.
func (s *invocation) targets(p *project.Project, args []string) ([]target, error) {
	var all []target
	for _, arg := range args {
		name, symbol, _ := strings.Cut(arg, "::")
		path, err := s.inRepository(name)
		if err != nil {
			return nil, err
		}
		found, err := targetsAt(p, path)
		if err == nil && symbol != "" {
			found, err = narrow(found, path, symbol)
		}
		if err != nil {
			return nil, err
		}
		all = append(all, found...)
	}
	return mergeTargets(all), nil
}

func targetsAt(p *project.Project, path string) ([]target, error) {
	sources := p.Code.Sources(path)
	switch {
	case p.Code.IsGone(path):
		return nil, fmt.Errorf("`%s` is no file or folder of the project (files that git ignores are not part of it)", path)
	case len(sources) == 0:
		var endings []string
		for _, language := range known.All() {
			endings = append(endings, language.Extensions...)
		}
		return nil, fmt.Errorf("`%s` has no source in a language that needlint reads (%s)", path, strings.Join(endings, " "))
	}
	progress.Step("reading the sources", 0, 0)
	// Parsing here keeps all cores busy. Later, one would read a file's neighbours while the others wait.
	covered := parallel.Map(sources, func(source string) bool {
		included := p.Code.Included(source)
		if included {
			_, _ = p.Code.File(source)
		}
		return included
	})
	if slices.Contains(covered, true) || path == "." {
		all := sources
		sources = nil
		for i, source := range all {
			if covered[i] {
				sources = append(sources, source)
			}
		}
	}
	return parallel.Map(sources, func(source string) target {
		file, err := p.Code.File(source)
		if err != nil {
			return target{file: &code.File{Path: source}, err: err}
		}
		public := p.Code.Public(file)
		// A function that a selected file defines is listed there, not at its declaration.
		public = slices.DeleteFunc(public, func(s *code.Symbol) bool {
			return s.Declared && slices.ContainsFunc(p.Code.Twins(s), func(twin *code.Symbol) bool {
				_, selected := slices.BinarySearch(sources, twin.File.Path)
				return selected && !twin.Declared
			})
		})
		return target{file: file, symbols: public}
	}), nil
}

// narrow keeps the named symbol, or the public members of the named type.
func narrow(targets []target, path, name string) (narrowed []target, err error) {
	var labels, names []string
	for _, t := range targets {
		for _, s := range t.file.Symbols {
			names = append(names, s.Label(), s.Short())
		}
		for _, named := range t.file.Match(name) {
			labels = append(labels, t.file.Path+"::"+named.Label())
			symbols := []*code.Symbol{named}
			if named.Kind == code.Type {
				symbols = slices.DeleteFunc(slices.Clone(t.symbols), func(s *code.Symbol) bool { return !strings.HasPrefix(s.Qualified(), named.Qualified()+".") })
			}
			narrowed = append(narrowed, target{file: t.file, symbols: symbols})
		}
	}
	switch near := suggest.Nearest(name, names); {
	case len(labels) > 1:
		return nil, fmt.Errorf("`%s` may mean %s; give one of those", name, strings.Join(labels, ", "))
	case len(labels) == 0 && near != "":
		return nil, fmt.Errorf("%s has no symbol `%s`; did you mean `%s`?", path, name, near)
	case len(labels) == 0:
		return nil, fmt.Errorf("%s has no symbol `%s`; `needlint decide %s` lists the public ones", path, name, path)
	}
	return narrowed, nil
}

// mergeTargets sorts targets by path, with each file and symbol once.
func mergeTargets(all []target) (merged []target) {
	slices.SortStableFunc(all, func(a, b target) int { return strings.Compare(a.file.Path, b.file.Path) })
	for _, t := range all {
		if len(merged) == 0 || merged[len(merged)-1].file.Path != t.file.Path {
			merged = append(merged, t)
			continue
		}
		last := &merged[len(merged)-1]
		last.symbols = slices.Concat(last.symbols, t.symbols)
		slices.SortStableFunc(last.symbols, func(a, b *code.Symbol) int { return a.NameSpan.Start - b.NameSpan.Start })
		last.symbols = slices.Compact(last.symbols)
	}
	return merged
}
