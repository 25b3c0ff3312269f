package settings

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"needlint/internal/records/sphinx/confpy"
	"needlint/need"
)

// Documents says which files are documents, and how they are read.
type Documents struct {
	// Suffixes holds, per suffix of a document, whether it is Markdown.
	Suffixes map[string]bool
	// NoColonFence says that MyST's colon fences are known to be switched off.
	NoColonFence bool
	// Fences holds myst_fence_as_directive.
	Fences []string
	// NoMarkdown says that Sphinx is known to read no Markdown, and RSTInMarkdown that it reads RST's directives there.
	NoMarkdown, RSTInMarkdown bool
	// Exact says that a build reads just the documents that these settings give.
	Exact bool
	// Prolog holds rst_prolog and rst_epilog.
	Prolog []Snippet
	// Unparsed holds the directives whose content the settings say is no markup.
	Unparsed []string

	include, exclude *regexp.Regexp
	// excludeGlobs holds the patterns of ubproject.toml, which work like those of .gitignore.
	excludeGlobs []string
}

// Snippet is RST that stands in a settings file. Pos is its first line.
type Snippet struct {
	Text string
	Pos  need.Pos
}

// documents reads the settings about documents. extensions is nil unless all are known.
func (l *loader) documents(extensions []string) {
	l.Suffixes = map[string]bool{}
	suffixes := l.python("source_suffix")
	if table := asTable(suffixes.value); table != nil {
		for _, suffix := range l.keys(suffixes) {
			switch parser, _ := table[suffix].(string); parser {
			case "", "restructuredtext":
				l.Suffixes[suffix] = parser == "" && isMarkdown(suffix)
			case "markdown", "myst", "myst-nb":
				l.Suffixes[suffix] = true
			}
		}
	} else {
		for _, suffix := range l.texts(suffixes) {
			l.Suffixes[suffix] = isMarkdown(suffix)
		}
	}
	if len(l.Suffixes) == 0 {
		l.Suffixes[".rst"] = false
	}
	if slices.Contains(extensions, "myst_nb") || slices.Contains(extensions, "nbsphinx") {
		l.Suffixes[".ipynb"] = true
	}
	if _, set := l.Suffixes[".md"]; !set && (len(extensions) == 0 || slices.Contains(extensions, "myst_parser") || slices.Contains(extensions, "myst_nb")) {
		l.Suffixes[".md"] = true
	}
	myst := l.python("myst_enable_extensions")
	l.NoColonFence = len(extensions) > 0 && confpy.Known(myst.value) && !slices.Contains(l.texts(myst), "colon_fence")

	l.Fences = l.literalTexts("myst_fence_as_directive")
	other := func(name string) bool { return name == "m2r" || name == "m2r2" || name == "sphinx_mdinclude" }
	l.RSTInMarkdown = slices.ContainsFunc(extensions, other)
	l.Exact = len(extensions) > 0 && confpy.Known([]any{suffixes.value, l.python("exclude_patterns").value, l.python("include_patterns").value})
	_, markdown := l.Suffixes[".md"]
	l.NoMarkdown = l.Exact && !markdown && !l.RSTInMarkdown && !slices.Contains(extensions, "recommonmark")

	l.exclude = patterns(slices.Concat(l.texts(l.python("exclude_patterns")), l.literalTexts("templates_path", "html_static_path", "html_extra_path"),
		[]string{"**/_sources", ".#*", "**/.#*"}))
	if include := l.python("include_patterns"); confpy.Known(include.value) && include.value != nil {
		l.include = patterns(l.texts(include))
	}
	if l.ConfPath == "" {
		l.excludeGlobs = slices.Concat(l.texts(l.TOML.setting("source", "exclude")), l.texts(l.TOML.setting("source", "extend_exclude")))
	}
	directives := l.TOML.setting("parse", "extend_directives")
	for _, name := range l.keys(directives) {
		if directives.key(name).key("parse_content").value == false {
			l.Unparsed = append(l.Unparsed, name)
		}
	}
	for _, name := range []string{"rst_prolog", "rst_epilog"} {
		s := l.python(name)
		if s.value == nil {
			s = l.TOML.setting("parse", name)
		}
		if source, ok := s.value.(string); ok {
			l.Prolog = append(l.Prolog, Snippet{source, firstLine(s, source)})
		}
	}
}

func isMarkdown(suffix string) bool { return suffix == ".md" || suffix == ".markdown" }

// literalTexts returns the strings in lists of conf.py whose computed parts do not matter.
func (l *loader) literalTexts(names ...string) []string {
	var texts []string
	for _, name := range names {
		list, _ := l.python(name).value.([]any)
		for _, item := range list {
			if text, ok := item.(string); ok {
				texts = append(texts, path.Clean(text))
			}
		}
	}
	return texts
}

// firstLine finds where a multi-line string starts, by its first line of text.
func firstLine(s setting, value string) need.Pos {
	trimmed := strings.TrimLeft(value, "\n ")
	first, _, _ := strings.Cut(trimmed, "\n")
	if before, _, ok := strings.Cut(s.source, first+"\n"); ok && first != "" {
		s.pos.Line = max(1, 1+strings.Count(before, "\n")-strings.Count(value[:len(value)-len(trimmed)], "\n"))
	}
	return s.pos
}

// patterns compiles Sphinx's globs, in which `**` crosses folders wherever it stands.
func patterns(globs []string) *regexp.Regexp {
	var alternatives []string
	for _, glob := range globs {
		var b strings.Builder
		for glob != "" {
			size := 1
			switch end := strings.IndexByte(glob[min(2, len(glob)):], ']') + 2; {
			case strings.HasPrefix(glob, "**"):
				b.WriteString(".*")
				size = 2
			case glob[0] == '*':
				b.WriteString("[^/]*")
			case glob[0] == '?':
				b.WriteString("[^/]")
			case glob[0] == '[' && end >= 2:
				class := regexp.QuoteMeta(glob[1:end])
				if class[0] == '!' {
					class = "^/" + class[1:]
				}
				b.WriteString("[" + class + "]")
				size = end + 1
			default:
				b.WriteString(regexp.QuoteMeta(glob[:1]))
			}
			glob = glob[size:]
		}
		// A pattern with a backward range matches nothing.
		if _, err := regexp.Compile(b.String()); err == nil {
			alternatives = append(alternatives, b.String())
		}
	}
	all, _ := regexp.Compile("^(?:" + strings.Join(alternatives, "|") + ")$")
	return all
}

// Docname returns Sphinx's name for a file, given by its path from the source
// folder, and whether it is Markdown. The name is "" for a file of another kind.
func (d *Documents) Docname(file string) (name string, markdown bool) {
	longest := 0
	for suffix, isMarkdown := range d.Suffixes {
		if len(suffix) > longest && strings.HasSuffix(file, suffix) {
			longest, name, markdown = len(suffix), file[:len(file)-len(suffix)], isMarkdown
		}
	}
	return name, markdown
}

// Excluded reports whether the settings leave out a file, given by its path from the source folder.
func (d *Documents) Excluded(file string) bool {
	if d.include != nil && !d.include.MatchString(file) {
		return true
	}
	for at := file; at != "." && at != "/"; at = path.Dir(at) {
		if d.exclude != nil && d.exclude.MatchString(at) {
			return true
		}
		for _, glob := range d.excludeGlobs {
			glob = strings.TrimSuffix(strings.TrimPrefix(glob, "./"), "/")
			if doublestar.MatchUnvalidated(glob, at) || doublestar.MatchUnvalidated(glob, path.Base(at)) {
				return true
			}
		}
	}
	return false
}
