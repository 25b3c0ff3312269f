// Package bazel reads the `docs()` rules of BUILD files, with which Eclipse
// S-CORE's docs-as-code builds one Sphinx project out of several folders.
package bazel

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"needlint/internal/records/sphinx/confpy"
	"needlint/internal/repo/snapshot"
	"needlint/internal/repo/text"
	"needlint/need"
)

// Docs is one `docs()` rule.
type Docs struct {
	Pos need.Pos
	// Dir is its source folder.
	Dir     string
	Bundles []Bundle
	// Metamodel is the file that `metamodel` names, or "".
	Metamodel string
	// Score says that the rule is loaded from docs-as-code, so its meaning is known.
	Score bool
	// Outside names the first thing that may bring in records which are not in the repository, or is "".
	Outside string
}

// Bundle is a folder whose documents the build places below the docname At.
type Bundle struct{ Dir, At string }

type reader struct {
	snapshot snapshot.Snapshot
	packages map[string]*buildFile
	// followed holds the bundles of the rule at hand, as package and name.
	followed map[[2]string]bool
}

type buildFile struct {
	path, text string
	calls      []confpy.Call
}

// Read returns the `docs()` rules of the packages in some folders.
func Read(s snapshot.Snapshot, folders []string) (rules []Docs) {
	r := &reader{snapshot: s, packages: map[string]*buildFile{}}
	for _, folder := range folders {
		file := r.open(folder)
		for _, call := range file.calls {
			dir, literal := call.Arguments["source_dir"].(string)
			if call.Name != "docs" || !literal && call.Arguments["source_dir"] != nil {
				continue
			}
			docs := Docs{
				Pos: need.Pos{Path: file.path, Line: call.Line, Column: 1}, Dir: path.Join(folder, cmp.Or(dir, "docs")),
				Score: strings.Contains(file.text, ":docs.bzl"),
			}
			if label, ok := call.Arguments["metamodel"].(string); ok {
				if pkg, name, local := resolve(folder, label); local {
					docs.Metamodel = path.Join(pkg, name)
				}
			}
			r.followed = map[[2]string]bool{}
			r.follow(&docs, folder, call, "")
			rules = append(rules, docs)
		}
	}
	return rules
}

// open reads a package's BUILD file. One that does not parse has no rules.
func (r *reader) open(folder string) *buildFile {
	if r.packages[folder] == nil {
		file := &buildFile{}
		for _, name := range []string{"BUILD.bazel", "BUILD"} {
			if source, err := text.Read(r.snapshot, path.Join(folder, name)); err == nil {
				if parsed, err := confpy.Parse(source); err == nil {
					file = &buildFile{path.Join(folder, name), source, parsed.Calls}
				}
				break
			}
		}
		r.packages[folder] = file
	}
	return r.packages[folder]
}

// follow adds what a `docs` or `docs_bundle` call brings in, mounted below at.
func (r *reader) follow(docs *Docs, folder string, call confpy.Call, at string) {
	outside := func(what any) {
		if label, isText := what.(string); isText {
			docs.Outside = cmp.Or(docs.Outside, fmt.Sprintf("`%s`", label))
		} else {
			docs.Outside = cmp.Or(docs.Outside, "a computed argument")
		}
	}
	for _, key := range []string{"external_needs", "data", confpy.UnknownKey} {
		for _, item := range items(call.Arguments[key]) {
			outside(item)
		}
	}
	for _, item := range items(call.Arguments["bundles"]) {
		entry, _ := item.(map[string]any)
		label, _ := entry["bundle"].(string)
		pkg, name, local := resolve(folder, label)
		var calls []confpy.Call
		if r.followed[[2]string{pkg, name}] {
			continue
		} else if local {
			calls, r.followed[[2]string{pkg, name}] = r.open(pkg).calls, true
		}
		found := slices.IndexFunc(calls, func(c confpy.Call) bool { return c.Name == "docs_bundle" && c.Arguments["name"] == name })
		if found < 0 {
			outside(entry["bundle"])
			continue
		}
		mountAt, _ := entry["mount_at"].(string)
		mountAt = path.Join(at, mountAt)
		switch dir := calls[found].Arguments["source_dir"].(type) {
		case string:
			docs.Bundles = append(docs.Bundles, Bundle{path.Join(pkg, dir), mountAt})
		case nil:
		default:
			outside(label)
		}
		r.follow(docs, pkg, calls[found], mountAt)
	}
}

func items(value any) []any {
	if list, isList := value.([]any); isList || value == nil {
		return list
	}
	return []any{value}
}

// resolve splits a label that stands in a package. local is false for one of another module.
func resolve(folder, label string) (pkg, name string, local bool) {
	rest, absolute := strings.CutPrefix(strings.TrimPrefix(label, "@"), "//")
	if label == "" || !absolute && label[0] == '@' {
		return "", "", false
	} else if !absolute {
		return folder, strings.TrimPrefix(label, ":"), true
	}
	pkg, name, named := strings.Cut(rest, ":")
	if !named {
		name = path.Base(pkg)
	}
	return path.Clean(pkg), name, true
}
