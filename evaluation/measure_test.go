package evaluation

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"needlint/checks"
	"needlint/internal/repo/snapshot"
	"needlint/internal/run/lint"
	"needlint/internal/run/project"
)

// overlay is a snapshot with some files replaced, added or removed.
type overlay struct {
	under snapshot.Snapshot
	files snapshot.Memory
	paths []string
}

func overlaid(under snapshot.Snapshot, files edited) *overlay {
	paths := slices.AppendSeq(slices.Clone(under.Paths()), maps.Keys(files))
	slices.Sort(paths)
	o := &overlay{under: under, files: snapshot.Memory(files)}
	o.paths = slices.DeleteFunc(slices.Compact(paths), func(file string) bool { return o.files.Has(file) && files[file] == "" })
	return o
}

func (o *overlay) Paths() []string { return o.paths }

func (o *overlay) Has(file string) bool {
	_, found := slices.BinarySearch(o.paths, file)
	return found
}

func (o *overlay) ID(file string) string {
	switch {
	case !o.Has(file):
		return ""
	case o.files.Has(file):
		return o.files.ID(file)
	}
	return o.under.ID(file)
}

func (o *overlay) Read(file string) ([]byte, error) {
	switch {
	case !o.Has(file):
		return nil, &fs.PathError{Op: "read", Path: file, Err: fs.ErrNotExist}
	case o.files.Has(file):
		return o.files.Read(file)
	}
	return o.under.Read(file)
}

// withRecords gives a project the sample's records in place of any of its own.
func withRecords(code snapshot.Snapshot, s *sample) snapshot.Snapshot {
	files := edited{}
	for _, file := range code.Paths() {
		if slices.Contains([]string{"conf.py", "ubproject.toml", "src_trace.toml", "pharaoh.toml"}, path.Base(file)) || strings.HasPrefix(file, ".pharaoh/") {
			files[file] = ""
		}
	}
	maps.Copy(files, s.documents())
	return overlaid(code, files)
}

// trueRecord is the kind of the outcome that has no change.
const trueRecord = "true record"

// outcome is what needlint said about one true record or one change: the
// errors and warnings that count for it.
type outcome struct {
	where, symbol, language, kind string
	findings                      []checks.Finding
	// alone holds those of a full run after a falsifying change, which knows no history.
	alone []checks.Finding
}

// plan says how much of the evaluation to do.
type plan struct {
	// kinds holds the kinds of change to plant.
	kinds []string
	// Without linting, the outcomes hold no findings. Without diffs, each change gets a full run only.
	linting, diffs bool
}

// measure plants the sample's changes in code.
func measure(code snapshot.Snapshot, s *sample, todo plan) (outcomes []outcome, problems error) {
	var base *baseline
	if todo.linting {
		if base, problems = checkTrueRecords(withRecords(code, s), s); problems != nil {
			return nil, problems
		}
	}
	for _, r := range s.records {
		content, err := code.Read(r.file)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", r.where, err)
		}
		file, err := parseSource(r.file, string(content))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", r.where, err)
		}
		changes, err := plant(file, r, todo.kinds)
		problems = errors.Join(problems, err)
		for _, c := range append(changes, change{where: r.where, kind: trueRecord}) {
			o := outcome{where: c.where, symbol: r.symbol, language: file.language, kind: c.kind}
			if todo.linting {
				if o.findings, o.alone, err = base.judge(r, c, todo.diffs); err != nil {
					return nil, fmt.Errorf("%s: %s: %w", c.where, c.kind, err)
				}
			}
			outcomes = append(outcomes, o)
		}
	}
	return outcomes, problems
}

// baseline is the project before any change.
type baseline struct {
	project  *project.Project
	findings []checks.Finding
}

func checkTrueRecords(files snapshot.Snapshot, s *sample) (*baseline, error) {
	p, err := project.Open(files, project.Options{})
	if err != nil {
		return nil, err
	}
	paths := lint.Paths{recordFolder}
	for _, r := range s.records {
		paths = append(paths, r.file)
	}
	result, err := lint.Full(p, paths)
	if err != nil {
		return nil, err
	}
	// The index holds two more.
	if result.Summary.Needs != len(s.records)+2 {
		return nil, fmt.Errorf("%s: %d records were written, but %d were read", s.repository, len(s.records)+2, result.Summary.Needs)
	}
	return &baseline{p, result.Findings}, nil
}

func (b *baseline) judge(r *record, c change, diffs bool) (findings, alone []checks.Finding, err error) {
	if c.kind == trueRecord {
		return alarms(b.findings, r.id, nil), nil, nil
	}
	comparison := &snapshot.Comparison{Base: b.project.Snapshot, Head: overlaid(b.project.Snapshot, c.files), Changed: slices.Sorted(maps.Keys(c.files))}
	head, err := b.project.Other(comparison.Head, comparison.Changed)
	if err != nil {
		return nil, nil, err
	}
	harmless := slices.Contains(harmlessKinds, c.kind)
	if !harmless || !diffs {
		full, err := lint.Full(head, lint.Paths{r.document()})
		if err != nil {
			return nil, nil, err
		}
		alone = alarms(full.Findings, r.id, b.findings)
	}
	if !diffs {
		return alone, alone, nil
	}
	diff, err := lint.Diff(head, comparison, nil)
	if err != nil {
		return nil, nil, err
	}
	if harmless {
		return alarms(diff.Findings, "", b.findings), nil, nil
	}
	return alarms(diff.Findings, r.id, b.findings), alone, nil
}

// alarms returns the errors and warnings on a record, or on anything when id is
// "", but for those that were there before.
func alarms(findings []checks.Finding, id string, before []checks.Finding) []checks.Finding {
	return slices.DeleteFunc(slices.Clone(findings), func(f checks.Finding) bool {
		return f.Severity < checks.Warning || id != "" && f.Need != id ||
			slices.ContainsFunc(before, func(old checks.Finding) bool { return old.Fingerprint == f.Fingerprint && old.Severity >= f.Severity })
	})
}
