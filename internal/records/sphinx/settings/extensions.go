package settings

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"needlint/internal/records/sphinx/confpy"
	"needlint/internal/repo/text"
	"needlint/need"
)

// SupplyRecords is the remedy for every source of records that cannot be read.
const SupplyRecords = "give needlint the needs.json of a build, with `--needs-json FILE`"

// inert holds the extensions that are known to add no record, type or option by
// themselves. An entry that ends in a dot stands for a whole namespace.
const inert = `ablog alabaster autoapi. autoclasstoc autodoc2 autodocsumm bokeh.sphinxext. breathe btd.sphinx. changelog click_extra. cliff.
	docxbuilder enum_tools. exhale furo hawkmoth hoverxref. IPython. jupyter_sphinx jupyterlite_sphinx linuxdoc. m2r m2r2
	matplotlib. myst_nb myst_parser nbsphinx notfound. numpydoc pallets_sphinx_themes readthedocs_ext. recommonmark releases
	rinoh. rst2pdf. sphinx-jsonschema sphinx-prompt sphinx-pydantic sphinx. sphinx_ai_index sphinx_argparse_cli
	sphinx_autodoc_annotation sphinx_autodoc_defaultargs sphinx_autodoc_typehints sphinx_autofixture sphinx_automodapi.
	sphinx_autosummary_accessors sphinx_c_autodoc sphinx_carousel. sphinx_changelog sphinx_charts. sphinx_click. sphinx_code_tabs
	sphinx_codeautolink sphinx_codelinks sphinx_collapse sphinx_comments sphinx_contributors sphinx_copybutton sphinx_data_viewer
	sphinx_datatables sphinx_design sphinx_design_elements sphinx_diagrams sphinx_docsearch sphinx_exercise sphinx_external_toc
	sphinx_favicon sphinx_fontawesome sphinx_gallery. sphinx_git sphinx_github_changelog sphinx_github_style sphinx_gitstamp
	sphinx_iconify sphinx_immaterial. sphinx_inline_tabs sphinx_issues sphinx_jupyterbook_latex sphinx_last_updated_by_git
	sphinx_lfs_content sphinx_llm. sphinx_llms_txt sphinx_markdown_builder sphinx_markdown_tables sphinx_material
	sphinx_math_dollar sphinx_mdinclude sphinx_multitoc_numbering sphinx_multiversion sphinx_new_tab_link sphinx_panels
	sphinx_paramlinks sphinx_plotly_directive sphinx_preview sphinx_prompt sphinx_proof sphinx_pyscript sphinx_remove_toctrees
	sphinx_removed_in sphinx_reredirects sphinx_revealjs sphinx_rtd_dark_mode sphinx_rtd_size sphinx_search. sphinx_simplepdf
	sphinx_sitemap sphinx_subfigure sphinx_substitution_extensions sphinx_syntax_example sphinx_tabs. sphinx_tags
	sphinx_terminhtml sphinx_thebe sphinx_timeline sphinx_tippy sphinx_togglebutton sphinx_toggleprompt sphinx_toolbox.
	sphinxarg. sphinxawesome. sphinxcontrib. sphinxcontrib_django sphinxcontrib_trio sphinxemoji. sphinxext. sphinxmermaid
	sphinxprettysearchresults symbolator_sphinx ubt_sphinx versionwarning.`

func isInert(extension string) bool {
	if strings.Contains(extension, "theme") {
		return true
	}
	for known := range strings.FieldsSeq(inert) {
		if extension == known || strings.HasSuffix(known, ".") && strings.HasPrefix(extension+".", known) {
			// Some in a namespace make records, or whole documents.
			return !slices.ContainsFunc([]string{"need", "collections", "datatemplates", "jinja", "doorstop"}, func(word string) bool {
				return strings.Contains(extension, word)
			})
		}
	}
	return false
}

// extensions reads what the extensions and the code of conf.py may add, and
// returns the extensions. It returns nil when there may be others.
func (l *loader) extensions() []string {
	if l.ConfPath == "" {
		l.MaybeJinja = true
		return nil
	}
	s := l.python("extensions")
	names := l.texts(s)
	l.Closed = l.conf.Mentions["add_directive"] == 0
	l.Jinja = l.conf.Mentions["source-read"] > 0
	l.MaybeJinja = l.Jinja
	if !confpy.Known(s.value) {
		l.opaque(l.computed(s))
	}
	// A `setup` among the names is one that was imported or assigned, not defined.
	if line := cmp.Or(l.conf.Wildcard, l.conf.Lines["setup"]); line > 0 {
		l.opaque(l.gap(l.line(line), "wildcard", "conf.py takes settings from code that is never run here", SupplyRecords))
	}
	l.code(func(word string) need.Pos { return l.line(l.conf.Mentions[word]) })
	for _, name := range names {
		l.Docstrings = l.Docstrings || strings.Contains(name, "autodoc") || strings.Contains(name, "api")
		l.Doxygen = l.Doxygen || slices.Contains([]string{"breathe", "exhale", "hawkmoth", "sphinx_c_autodoc"}, name)
		switch {
		case name == "sphinx_needs" || name == "sphinxcontrib.needs":
			l.loadsNeeds = true
		case strings.HasSuffix(name, "test_reports"):
			l.testReports()
		case (name == "score_sphinx_bundle" || name == "score_metamodel") && l.docsAsCode(name):
		case isInert(name):
		case !l.localExtension(name, s.pos):
			l.opaque(l.gap(s.pos, "extension "+name,
				fmt.Sprintf("the extension `%s` may add records, types and options, so a link to an unknown id is not reported", name), SupplyRecords))
		}
	}
	if l.partial {
		return nil
	}
	return append([]string{}, names...)
}

func (l *loader) line(n int) need.Pos { return need.Pos{Path: l.ConfPath, Line: n, Column: 1} }

// opaque records that unread code may do anything.
func (l *loader) opaque(g *Gap) {
	g.Records, l.partial, l.MaybeJinja = true, true, true
}

// code looks for calls of sphinx-needs' API. find returns where a word is, with line 0 if nowhere.
func (l *loader) code(find func(word string) need.Pos) {
	for _, word := range []string{"add_need", "add_external_need", "ingest_need_record", "setup_extension"} {
		if pos := find(word); pos.Line > 0 {
			l.opaque(l.gap(pos, "records", fmt.Sprintf("`%s` may add records when Sphinx runs, so a link to an unknown id is not reported", word), SupplyRecords))
		}
	}
	for _, word := range []string{"add_need_type", "add_field", "add_extra_option"} {
		if pos := find(word); pos.Line > 0 {
			l.partial = true
			l.gap(pos, "declarations", fmt.Sprintf("`%s` adds declarations when Sphinx runs, so types and options are inferred", word),
				"declare them in ubproject.toml or as literals of conf.py")
		}
	}
}

// localExtension reports whether an extension is one module that sits with the
// documents and has nothing to do with records.
func (l *loader) localExtension(name string, pos need.Pos) bool {
	module := strings.ReplaceAll(name, ".", "/") + ".py"
	for _, folder := range []string{".", "_ext", "_exts", "ext", "exts", "_extensions", "extensions", "sphinxext"} {
		file, inside := Resolve(path.Join(path.Dir(pos.Path), folder), module)
		if !inside || !l.snapshot.Has(file) {
			continue
		}
		source, err := text.Read(l.snapshot, file)
		for _, word := range []string{"needs", "source-read", "setup_extension", "nested_parse", "insert_input", ".rst"} {
			if err != nil || strings.Contains(source, word) {
				return false
			}
		}
		l.Closed = l.Closed && !strings.Contains(source, "add_directive")
		return true
	}
	return false
}
