package markup

import "strings"

// Shape is how a directive reads its block.
type Shape uint8

// The shapes of directive.
const (
	// Unknown is read like a need: a title, options, and markup as content.
	Unknown Shape = iota
	// Object is a Sphinx directive of that same shape whose name projects also
	// give to need types. It takes no :id:, so one that has it is a record.
	Object
	// Titled is a known directive of that shape that is no record.
	Titled
	// Plain has no argument: its content starts on its first line.
	Plain
	// Opaque has content that is not markup, or none, and bears on no record.
	Opaque
	// Command has no markup as content, but its argument or options bear on records.
	Command
	// List is list2need or list-needs.
	List
)

// ShapeOf returns the shape of the directives of docutils, Sphinx, sphinx-needs
// and the extensions that usually come with them.
func ShapeOf(name string) Shape {
	switch name {
	case "list2need", "list-needs":
		return List
	case "include", "needextend", "needimport", "needservice", "src-trace", "autosummary", "mdinclude":
		return Command
	case "code", "code-block", "sourcecode", "literalinclude", "parsed-literal", "line-block", "raw", "math",
		"csv-table", "image", "meta", "contents", "sectnum", "toctree", "index", "highlight", "productionlist",
		"default-role", "default-domain", "tabularcolumns", "doctest", "testcode", "testoutput", "testsetup",
		"testcleanup", "graphviz", "graph", "digraph", "uml", "plantuml", "mermaid", "drawio-image", "code-tab",
		"code-cell", "jupyter-execute", "ipython", "plot", "program-output", "command-output", "prompt", "youtube",
		"vimeo", "video", "bibliography", "needuml", "needarch", "needtable", "needlist", "needflow", "needpie",
		"needbar", "needgantt", "needsequence", "needextract", "needreport", "needfilter":
		return Opaque
	case "note", "warning", "attention", "caution", "danger", "error", "hint", "important", "tip", "seealso",
		"todo", "compound", "epigraph", "highlights", "pull-quote", "glossary", "hlist", "tab-set", "tabs":
		return Plain
	case "admonition", "topic", "sidebar", "container", "rubric", "figure", "table", "list-table", "only",
		"ifconfig", "if", "choose", "when", "otherwise", "versionadded", "versionchanged", "versionremoved",
		"deprecated", "centered", "dropdown", "card", "grid", "grid-item", "grid-item-card", "tab", "tab-item",
		"group-tab", "div", "button-link", "button-ref", "syntax-example", "need-example":
		return Titled
	case "role", "class", "module", "function", "method", "attribute", "property", "data", "type", "exception",
		"decorator", "option", "program", "envvar", "confval", "object", "describe", "title", "date":
		return Object
	}
	if strings.Contains(name, ":") {
		return Titled
	}
	return Unknown
}

// HoldsInline reports whether an Opaque directive's content still has inline markup.
func HoldsInline(name string) bool {
	return name == "csv-table" || name == "parsed-literal" || name == "line-block"
}
