package code

import (
	"strings"
	"sync/atomic"

	"needlint/internal/support/ident"
)

// Kind is the sort of thing that a symbol is.
type Kind int

// The kinds of symbol.
const (
	// Function is a function, method, constructor, accessor or function-like macro.
	Function Kind = iota
	// Type is a class, struct, interface, trait, enum or type alias.
	Type
	// Constant is a constant, enum member or variable outside any function.
	Constant
	// Field is a data member of a type.
	Field
)

// Symbol is a named definition. Overloads, accessors and conditional
// definitions of one name are one Symbol with several Spans.
type Symbol struct {
	File *File
	// Name is "func", "Class" or "Class.method".
	Name string
	// Namespace is the namespace or inline module around the symbol, or "".
	Namespace string
	// Aliases holds other names that a record may cite, such as one it is exported under.
	Aliases []string
	Kind    Kind
	// Private is set when the language hides the symbol from the file's users.
	Private bool
	// Declared is set when the file only declares the symbol and gives no body.
	Declared bool
	// Test is set for code that is only built for tests but shares a file with
	// the product. The scope of its file or type leaves it out.
	Test bool
	// NameSpan is the name in the first definition.
	NameSpan Span
	// Spans holds each definition whole, decorators and attributes included.
	Spans      []Span
	Signatures []Signature
	// Bases holds what a type extends, implements, embeds or is an alias of.
	Bases []string
	// Decorators holds the names of decorators, annotations and attributes.
	Decorators []string
	// TypeName is the type of a constant or field, or the function that made its
	// value, when the code shows it.
	TypeName string
	// Value is a constant's value, when that is a literal or another name.
	Value Value
	Behaviour

	qualified atomic.Pointer[string]
}

// Qualified returns the name with its namespace.
func (s *Symbol) Qualified() string {
	if s.Namespace == "" {
		return s.Name
	}
	// Lookups ask for it again and again.
	known := s.qualified.Load()
	if known == nil || !isJoined(*known, s.Namespace, s.Name) {
		known = new(s.Namespace + "." + s.Name)
		s.qualified.Store(known)
	}
	return *known
}

func isJoined(whole, first, last string) bool {
	return len(whole) == len(first)+1+len(last) && strings.HasPrefix(whole, first) && strings.HasSuffix(whole, last)
}

// Short returns the last part of the name.
func (s *Symbol) Short() string { return ident.Last(s.Name) }

// Owner returns the qualified name of the type or function around s, or "".
func (s *Symbol) Owner() string {
	if !strings.Contains(s.Name, ".") {
		return ""
	}
	qualified := s.Qualified()
	return qualified[:strings.LastIndexByte(qualified, '.')]
}

// Label returns the shortest name that means s alone in its file.
func (s *Symbol) Label() string {
	if s.Namespace == "" || s.File.Symbol(s.Name) == nil && s.File.namesakes[s.Name] == 1 {
		return s.Name
	}
	return s.Qualified()
}

// Site returns the place of the symbol's name.
func (s *Symbol) Site() Site { return Site{File: s.File, Span: s.NameSpan} }

// Signature is what a function takes and gives. Receivers are left out.
type Signature struct {
	Site
	Params []Param
	// Result has no Name, and is zero for a function that declares no result.
	Result Param
}

// Param is a parameter or a result.
type Param struct {
	Name string
	// Type is the declared type, free of formatting, or "".
	Type string
	// Core holds the types left after removing optional, result, promise,
	// pointer, reference and const wrappers: several for a union or for several
	// results, none for void, contexts, errors and types that say nothing.
	Core []string
}

// ValueKind is the sort of a Value.
type ValueKind int

// The kinds of value.
const (
	// NoValue is an expression that is not constant.
	NoValue ValueKind = iota
	// String has the characters between the quotes as its text.
	String
	// Number has the shortest decimal form as its text.
	Number
	// Keyword is "true", "false" or "null".
	Keyword
	// Named is a dotted name that may stand for a constant.
	Named
)

// Value is a literal in a form that does not depend on its spelling.
type Value struct {
	Kind ValueKind
	Text string
}

// String returns the value as a message shows it.
func (v Value) String() string {
	if v.Kind == String {
		return `"` + v.Text + `"`
	}
	return v.Text
}

// TypeName returns the name of the type whose methods p has, or "".
func (p Param) TypeName() string {
	if len(p.Core) == 0 {
		return ""
	}
	core := p.Core[len(p.Core)-1]
	if end := strings.IndexAny(core, "[<({"); end >= 0 {
		return core[:end]
	}
	return core
}
