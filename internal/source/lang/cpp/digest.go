package cpp

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/lang"
)

// digest is the part of a summary that follows from the file's own text. Its fields
// are exported for the cache.
type digest struct {
	Includes     []string
	Usings       []using
	Declarations []declaration
}

// declaration is an entity without its code.
type declaration struct {
	Qualified string
	Kind      code.Kind
	Form      form
	// Declared is set when the definition is to be found elsewhere, and Borrowed
	// when the declaration may be.
	Declared, Borrowed bool
	// Exits is set for a function that never returns, and Static for a macro that holds that keyword.
	Exits, Static bool
	Bases         []string
	// Prefix is how the names of a generated enum's errors start.
	Prefix string
}

// digestOf outlines a file only if it has been neither parsed nor outlined.
func digestOf(files lang.Files, file string) *digest {
	if parsed := files.Loaded(file); parsed != nil {
		if d := notesByFile.Of(parsed).digest; d != nil {
			return d
		}
	}
	d := new(digest)
	files.Digest(file, d, func(text string) (any, bool) {
		o := readOutline(file, text)
		defer o.recycle()
		return *o.digest(), !o.isLate()
	})
	return d
}

func builtDigest(file *code.File) any { return *notesByFile.Of(file).digest }

func (o *outline) digest() *digest {
	d := &digest{Usings: o.usings, Declarations: make([]declaration, len(o.entities))}
	for _, include := range o.includes {
		d.Includes = append(d.Includes, include.Module)
	}
	for i, e := range o.entities {
		d.Declarations[i] = e.declaration()
	}
	return d
}

func (e *entity) declaration() declaration {
	d := declaration{Qualified: e.qualified, Kind: e.Kind, Form: e.form, Bases: e.Bases}
	d.Declared = e.Declared && e.form == ordinary
	d.Borrowed = (!e.Declared || e.outOfLine) && (e.outOfLine || e.form == ordinary && e.Kind != code.Type && !strings.Contains(e.Name, ".") && !e.internal)
	d.Exits = slices.ContainsFunc(e.Decorators, func(name string) bool {
		return strings.Contains(strings.ReplaceAll(strings.ToLower(name), "_", ""), "noreturn")
	})
	d.Static = e.form == macroDefinition && e.code.find(0, "static") < len(e.code)
	if e.form == generatedEnum {
		first, _, _ := strings.Cut(e.code.text(0), "_")
		d.Prefix = first + "_E"
	}
	return d
}
