package steps

import (
	"slices"
	"sync"

	"needlint/code"
	"needlint/internal/source/facts"
	"needlint/internal/source/lang"
	"needlint/internal/support/memo"
)

// A helper is in the scope of each of its callers, and mostly has the same form in all.

// asked is what a conversion has asked of its setting.
type asked struct {
	// words holds all that may have been own, and constants each name with the constant that it had.
	words     map[string]bool
	constants map[string]*code.Symbol
	library   []libraryCall
}

type libraryCall struct {
	site code.Site
	name string
}

func (in *setting) isOwn(word string) bool {
	in.asked.words[word] = true
	return in.own[word]
}

func (in *setting) constantNamed(name string) *code.Symbol {
	in.asked.constants[name] = in.constants[name]
	return in.constants[name]
}

func (in *setting) libraryAt(site code.Site) string {
	in.asked.library = append(in.asked.library, libraryCall{site, in.library[site]})
	return in.library[site]
}

// converted is a definition's digested steps. Nothing may change them.
type converted struct {
	root            *step
	locals          int
	members, called []string
	own             map[string]bool
	asked
}

// fits reports whether a setting answers as the one did that c was made in.
func (c *converted) fits(in *setting) bool {
	for _, own := range []map[string]bool{c.own, in.own} {
		for word := range own {
			if c.words[word] && c.own[word] != in.own[word] {
				return false
			}
		}
	}
	for name, constant := range c.constants {
		if in.constants[name] != constant {
			return false
		}
	}
	return !slices.ContainsFunc(c.library, func(call libraryCall) bool { return in.library[call.site] != call.name })
}

// conversions is the forms that one definition has had.
type conversions struct {
	sync.Mutex
	all []*converted
}

type conversionKey struct {
	definition *lang.Definition
	plain      bool
}

// made holds the conversions of definitions, and the forms of scopes.
var made memo.Fleeting

func (in *setting) converted(s *code.Symbol, d *lang.Definition, from *facts.Code, plain bool) *converted {
	const mostKept = 8
	earlier := memo.Value(made.Table(), conversionKey{d, plain}, func() *conversions { return &conversions{} })
	earlier.Lock()
	defer earlier.Unlock()
	if i := slices.IndexFunc(earlier.all, func(c *converted) bool { return c.fits(in) }); i >= 0 {
		return earlier.all[i]
	}
	in.asked = asked{words: map[string]bool{}, constants: map[string]*code.Symbol{}}
	c := in.convert(s, d, from, plain)
	(&digester{}).digest(c.root)
	fresh := &converted{c.root, c.locals, c.members, c.called, in.own, in.asked}
	earlier.all = append(earlier.all[max(0, len(earlier.all)-mostKept):], fresh)
	return fresh
}
