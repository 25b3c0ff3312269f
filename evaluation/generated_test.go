package evaluation

import (
	"path"
	"slices"
	"strings"

	sitter "github.com/smacker/go-tree-sitter"
)

// target is a record with the code that it cites. function is nil for a class.
type target struct {
	*source
	record   *record
	function *sitter.Node
}

// edited maps paths to their new text; "" removes the file.
type edited map[string]string

// generators give nil where their kind of change has nothing to work on.
var generators = map[string]func(target) edited{
	"rename": target.rename, "move": target.move, "add-boundary": target.addBoundary,
	"reformat": target.reformat, "reorder": target.reorder, "rename-local": target.renameLocal, "swap-sides": target.swapSides,
}

func (t target) edit(splices ...splice) edited {
	if len(splices) == 0 {
		return nil
	}
	return edited{t.path: t.with(splices...)}
}

func (t target) rename() edited {
	name := t.record.shortName()
	return edited{t.path: wholeWord(name).ReplaceAllLiteralString(t.text, name+"Again")}
}

// move takes a free function to a new file. A member or an overload cannot go
// alone, so its whole file moves.
func (t target) move() edited {
	other := path.Join(path.Dir(t.path), "moved_"+path.Base(t.path))
	if t.function == nil || !isTopLevel(unitOf(t.function)) || t.isOverloaded() {
		return edited{t.path: "", other: t.text}
	}
	start, end := t.extent(unitOf(t.function))
	return edited{t.path: t.with(splice{start, end, "\n"}), other: t.packageClause() + t.text[start:end]}
}

func (t target) packageClause() (clause string) {
	walk(t.root, func(n *sitter.Node) bool {
		if is(n, "package_clause") {
			clause = t.text[:n.EndByte()] + "\n"
		}
		return n.Parent() == nil
	})
	return clause
}

func (t target) isOverloaded() bool {
	name, heads := wholeWord(t.record.shortName()), 0
	walk(t.root, func(n *sitter.Node) bool {
		if is(n, "function_signature") && name.MatchString(t.of(n)) ||
			isFunction(n) && name.MatchString(t.text[n.StartByte():n.ChildByFieldName("body").StartByte()]) {
			heads++
		}
		return !isFunction(n)
	})
	return heads > 1
}

// boundary is a statement that touches the outside, and the import that it needs.
type boundary struct{ header, statement string }

var boundaries = map[string][]boundary{
	"Python":     {{"", `open("audit.log", "a").close()`}, {"", `import subprocess; subprocess.run(["sync"])`}, {"", `import socket; socket.create_connection(("audit.test", 514))`}},
	"C":          {{"#include <stdio.h>", `remove("audit.log");`}, {"#include <stdlib.h>", `system("sync");`}},
	"C++":        {{"#include <filesystem>", `std::filesystem::remove("audit.log");`}, {"#include <cstdlib>", `std::system("sync");`}},
	"Rust":       {{"", `let _ = std::fs::remove_file("audit.log");`}, {"", `let _ = std::net::TcpStream::connect("audit.test:514");`}},
	"Go":         {{`import auditos "os"`, `_ = auditos.Remove("audit.log")`}, {`import auditnet "net"`, `_, _ = auditnet.Dial("udp", "audit.test:514")`}},
	"Java":       {{"", `new java.io.File("audit.log").delete();`}, {"", `try { new ProcessBuilder("sync").start(); } catch (java.io.IOException ignored) {}`}},
	"JavaScript": {{"", `require('node:fs').rmSync('audit.log');`}, {"", `fetch('https://audit.test/');`}},
	"TypeScript": {{`import {rmSync as auditRemove} from 'node:fs';`, `auditRemove('audit.log');`}, {"", `void fetch('https://audit.test/');`}},
}

func (t target) addBoundary() edited {
	if t.function == nil || !is(t.function.ChildByFieldName("body"), "block", "statement_block", "compound_statement", "constructor_body") {
		return nil
	}
	body, choices := t.function.ChildByFieldName("body"), boundaries[t.language]
	b := choices[t.record.line%len(choices)]
	step := insert(int(body.StartByte())+1, "\n"+b.statement+"\n")
	if t.language == "Python" {
		// Before the last statement, which keeps a docstring first.
		last := firstLine(body.NamedChild(int(body.NamedChildCount()) - 1))
		step = insert(t.lineStart(last), indentation(t.line(firstLine(body)))+b.statement+"\n")
	}
	if b.header == "" {
		return t.edit(step)
	}
	return t.edit(insert(len(t.packageClause()), b.header+"\n"), step)
}

// reformat puts each argument on a line of its own, widens operators and adds a comment.
func (t target) reformat() edited {
	if t.function == nil {
		return nil
	}
	comment := "// Kept as it is.\n"
	if t.language == "Python" {
		comment = "# Kept as it is.\n"
	}
	splices := []splice{insert(t.lineStart(lastLine(t.function)), "\n"+comment)}
	walk(t.function, func(n *sitter.Node) bool {
		switch {
		case is(n, "(", ",") && is(n.Parent(), "argument_list", "arguments", "parameters", "parameter_list", "formal_parameters"):
			splices = append(splices, insert(int(n.EndByte()), "\n            "))
		case !n.IsNamed() && is(n.Parent(), "binary_expression", "comparison_operator", "boolean_operator"):
			splices = append(splices, insert(int(n.EndByte()), "  "))
		}
		return !strings.Contains(n.Type(), "string") && !strings.HasPrefix(n.Type(), "preproc_")
	})
	return t.edit(splices...)
}

// reorder lets the function change places with the nearest one beside it.
func (t target) reorder() edited {
	if t.function == nil || is(unitOf(t.function).Parent(), "object") {
		return nil
	}
	unit := unitOf(t.function)
	for _, step := range []func(sitter.Node) *sitter.Node{sitter.Node.NextNamedSibling, sitter.Node.PrevNamedSibling} {
		for other := step(*unit); other != nil; other = step(*other) {
			if f := t.functionAt(firstLine(other)); f != nil && unitOf(f).Equal(other) {
				start, end := t.extent(unit)
				otherStart, otherEnd := t.extent(other)
				return t.edit(splice{start, end, t.text[otherStart:otherEnd] + "\n"}, splice{otherStart, otherEnd, t.text[start:end] + "\n"})
			}
		}
	}
	return nil
}

func declaresLocal(n *sitter.Node) bool {
	parent := n.Parent()
	return is(parent, "assignment") && isField(n, "left") || is(parent, "let_declaration") && isField(n, "pattern") ||
		is(parent, "variable_declarator", "var_spec") && isField(n, "name") || is(parent, "init_declarator", "declaration") && isField(n, "declarator") ||
		is(parent, "expression_list") && is(parent.Parent(), "short_var_declaration") && isField(parent, "left")
}

// isPlainUse reports whether a word is a variable, and no member, key or text.
func isPlainUse(n *sitter.Node) bool {
	parent := n.Parent()
	return is(n, "identifier") && !isField(n, "attribute") && !isField(n, "field") &&
		!is(parent, "shorthand_field_initializer", "token_tree", "scoped_identifier", "qualified_identifier") &&
		(!is(parent, "keyword_argument", "method_invocation") || !isField(n, "name")) &&
		(!is(parent, "literal_element") || !is(parent.Parent(), "keyed_element"))
}

// renameLocal renames the first local that the prose does not mention.
func (t target) renameLocal() edited {
	if t.function == nil {
		return nil
	}
	var names []string
	uses := map[string][]*sitter.Node{}
	walk(t.function, func(n *sitter.Node) bool {
		if word := t.of(n); n.ChildCount() == 0 && n.IsNamed() {
			if len(uses[word]) == 0 && word != "_" && is(n, "identifier") && declaresLocal(n) {
				names = append(names, word)
			}
			uses[word] = append(uses[word], n)
		}
		return true
	})
	prose := strings.Join(t.record.prose, " ")
	for _, name := range names {
		interpolated := t.language == "Rust" && strings.Contains(t.of(t.function), "{"+name)
		if interpolated || wholeWord(name).MatchString(prose) || slices.ContainsFunc(uses[name], func(n *sitter.Node) bool { return !isPlainUse(n) }) {
			continue
		}
		var splices []splice
		for _, n := range uses[name] {
			splices = append(splices, replace(n, name+"Kept"))
		}
		return t.edit(splices...)
	}
	return nil
}

var mirrored = map[string]string{"==": "==", "!=": "!=", "===": "===", "!==": "!==", "<": ">", ">": "<", "<=": ">=", ">=": "<="}

// swapSides mirrors every comparison whose order of evaluation cannot matter.
func (t target) swapSides() edited {
	if t.function == nil {
		return nil
	}
	var splices []splice
	walk(t.function, func(n *sitter.Node) bool {
		if !is(n, "binary_expression", "comparison_operator") || n.ChildCount() != 3 || mirrored[n.Child(1).Type()] == "" {
			return !n.IsError()
		}
		left, right := t.of(n.Child(0)), t.of(n.Child(2))
		// Rust reads `x as T < y` as the start of type arguments.
		if !n.HasError() && (!strings.Contains(left, "(") || !strings.Contains(right, "(")) && !strings.Contains(right, " as ") {
			splices = append(splices, replace(n, right+" "+mirrored[n.Child(1).Type()]+" "+left))
		}
		return false
	})
	return t.edit(splices...)
}
