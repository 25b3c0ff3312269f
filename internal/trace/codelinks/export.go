package codelinks

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/trace/codelinks/marker"
	"needlint/internal/trace/codelinks/scope"
	"needlint/need"
)

// Export is every marker of a repository, as `codelinks analyse` finds them.
type Export struct {
	// Problems holds the malformed markers and what could not be read.
	Problems []need.Problem
	// Files counts the source files that were searched, and Markers what they hold.
	Files, Markers int

	origin   Origin
	projects []exported
}

type exported struct {
	*project
	sources []scoped
}

// scoped is a source with the scope of each of its markers, if they were asked for.
type scoped struct {
	*source
	scopes []scope.Scope
}

// ExportOptions says what to export.
type ExportOptions struct {
	Origin
	// Scopes asks for what WriteJSON gives as `tagged_scope`, which takes a parse.
	Scopes bool
	// Keep, if set, selects the source files.
	Keep func(file string) bool
}

// Export finds the markers of every project. Without settings, those are the
// references in every source.
func (s *Settings) Export(options ExportOptions) *Export {
	e := &Export{origin: options.Origin, Problems: slices.Clone(s.notes)}
	if len(s.projects) == 0 {
		s = &Settings{snapshot: s.snapshot, projects: []*project{&unconfigured}}
	}
	for _, p := range s.projects {
		paths := slices.DeleteFunc(s.discover(p, p.dir), func(file string) bool { return options.Keep != nil && !options.Keep(file) })
		// sphinx-codelinks sorts by folder, so a/b comes before a-b.
		slices.SortFunc(paths, comparePaths)
		sources := each(s, p, paths, func(found *source) scoped {
			result := scoped{found, make([]scope.Scope, len(found.markers))}
			if options.Scopes && len(found.markers) > 0 {
				marked := make([]code.Span, len(found.markers))
				for i, m := range found.markers {
					marked[i] = m.Comment
				}
				result.scopes = scope.Find(found.style, found.Text, marked)
			}
			return result
		})
		for _, found := range sources {
			e.Problems = append(e.Problems, p.records(found.source, true).Problems...)
			e.limitScopes(found)
			e.Markers += len(found.markers)
		}
		e.Files += len(paths)
		e.projects = append(e.projects, exported{p, sources})
	}
	return e
}

// maxScopeBytes bounds the code that is exported for one file, since each of its
// markers repeats the whole of its scope.
const maxScopeBytes = 32 << 20

func (e *Export) limitScopes(s scoped) {
	total := 0
	for i, around := range s.scopes {
		if total += around.End - around.Start; total > maxScopeBytes {
			clear(s.scopes[i:])
			e.Problems = append(e.Problems, need.Problem{
				Pos: s.pos(s.markers[i].Span.Start), Cause: "scopes " + s.Path, Help: "split the file",
				Message: fmt.Sprintf("from here on `tagged_scope` is null, since the file's scopes pass the limit of %d MB", maxScopeBytes>>20),
			})
			return
		}
	}
}

func comparePaths(a, b string) int {
	for i := range min(len(a), len(b)) {
		switch {
		case a[i] == b[i]:
		case a[i] == '/':
			return -1
		case b[i] == '/':
			return 1
		default:
			return cmp.Compare(a[i], b[i])
		}
	}
	return cmp.Compare(len(a), len(b))
}

// Entry is a marker as a person reads it.
type Entry struct {
	Pos need.Pos
	// Defines tells a record from a reference.
	Defines bool
	IDs     []string
	Title   string
}

// Entries returns the markers that were meant as such, in the order of the export.
func (e *Export) Entries() (entries []Entry) {
	for _, p := range e.projects {
		for _, s := range p.sources {
			for _, m := range s.markers {
				entry := Entry{Pos: s.pos(m.Span.Start), Defines: m.Kind != marker.References}
				for _, id := range idsOf(&m) {
					entry.IDs = append(entry.IDs, id.Text)
				}
				if title := m.Value("title"); title != nil && !m.Stray {
					entry.Title = title.Text
				}
				if entry.IDs != nil || entry.Title != "" {
					entries = append(entries, entry)
				}
			}
		}
	}
	return entries
}

// Needextend returns RST that gives each referenced record the addresses of its
// markers, and the number of references that have no address. They go into field,
// else into the settings' remote_url_field, else into `remote_url`.
func (e *Export) Needextend(field string) (rst string, unaddressed int) {
	type target struct{ id, field string }
	var order []target
	urls := map[target][]string{}
	for _, p := range e.projects {
		address := e.origin.addresser(p.urlPattern)
		for _, s := range p.sources {
			for _, m := range s.markers {
				url := address(s.pos(m.Span.Start))
				for _, id := range m.Cited {
					t := target{id.Text, cmp.Or(field, p.urlField, "remote_url")}
					if url == "" {
						unaddressed++
						continue
					}
					if urls[t] == nil {
						order = append(order, t)
					}
					urls[t] = append(urls[t], url)
				}
			}
		}
	}
	var out strings.Builder
	for _, t := range order {
		out.WriteString(".. needextend:: " + t.id + "\n   :" + t.field + ": " + strings.Join(urls[t], ",") + "\n\n")
	}
	return out.String(), unaddressed
}
