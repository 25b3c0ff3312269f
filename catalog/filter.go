package catalog

import (
	"cmp"
	"path"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/bmatcuk/doublestar/v4"

	"needlint/internal/expr/pyregex"
	"needlint/internal/repo/yamlfile"
)

const (
	kebabStrategy   = "kebab_to_snake_or_pascal"
	globStrategy    = "prefix_glob_expansion"
	importStrategy  = "dotted_import_resolution"
	defaultStrategy = "cross_file_literal_default"
)

// Filter is an entry of code-grounding-filters.yaml: a way in which a literal
// in a record's prose may stand for something that the code spells otherwise.
// Its methods fail only when a regular expression does.
type Filter struct {
	// Name is the project's name for the filter.
	Name string

	strategy string
	token    *pyregex.Regexp
	// stripLeading and typePrefixes serve kebabStrategy.
	stripLeading, typePrefixes []string
	separator                  string
	// patterns holds regular expressions with ${tok}, ${mod} and ${attr} in them.
	patterns []string
	// searchRoot and hintDir serve defaultStrategy.
	searchRoot, hintDir string
}

// Resolves reports whether the filter finds token, in its other spelling, in source.
func (f Filter) Resolves(token, source string) (bool, error) {
	if applies, err := f.token.Match(token); !applies {
		return false, err
	}
	switch f.strategy {
	case kebabStrategy:
		return f.resolvesKebab(token, source), nil
	case globStrategy:
		stem := strings.TrimSuffix(strings.TrimSuffix(token, "*"), f.separator)
		return containsWord(source, stem, true), nil
	case importStrategy:
		if i := strings.LastIndex(token, f.separator); i >= 0 {
			return f.search(source, token, token[:i], token[i+len(f.separator):])
		}
	}
	return false, nil
}

func (f Filter) resolvesKebab(token, source string) bool {
	for _, lead := range f.stripLeading {
		token = strings.TrimPrefix(token, lead)
	}
	if containsWord(source, strings.ReplaceAll(token, "-", "_"), false) {
		return true
	}
	pascal := ""
	for word := range strings.FieldsFuncSeq(token, func(c rune) bool { return c == '-' || c == '_' }) {
		initial, size := utf8.DecodeRuneInString(word)
		pascal += string(unicode.ToUpper(initial)) + word[size:]
	}
	for _, prefix := range f.typePrefixes {
		if containsWord(source, prefix+pascal, false) {
			return true
		}
	}
	return containsWord(source, pascal, false)
}

// containsWord reports whether a name in source is word or, with longer, starts
// with word and goes on. A whole word may be one part of a snake_case name.
func containsWord(source, word string, longer bool) bool {
	alphanumeric := func(c rune) bool { return unicode.IsLetter(c) || unicode.IsDigit(c) }
	for from := 0; word != ""; {
		i := strings.Index(source[from:], word)
		if i < 0 {
			break
		}
		before, _ := utf8.DecodeLastRuneInString(source[:from+i])
		after, _ := utf8.DecodeRuneInString(source[from+i+len(word):])
		if longer && !alphanumeric(before) && before != '_' && (alphanumeric(after) || after == '_') ||
			!longer && !alphanumeric(before) && !alphanumeric(after) {
			return true
		}
		from += i + 1
	}
	return false
}

// SeeksDefaultIn reports whether HoldsDefault looks at the file at that path,
// so that a caller need not read the others.
func (f Filter) SeeksDefaultIn(file string) bool {
	if f.strategy != defaultStrategy || f.searchRoot != "" && !strings.HasPrefix(file, f.searchRoot+"/") {
		return false
	}
	return f.hintDir == "" || doublestar.MatchUnvalidated("**/"+f.hintDir+"/**", file)
}

// HoldsDefault reports whether the file at that path, with that text, has token
// as a default value. That does not ground the token: it says where it lives.
func (f Filter) HoldsDefault(token, file, text string) (bool, error) {
	if !f.SeeksDefaultIn(file) || !strings.Contains(text, token) {
		return false, nil
	}
	if applies, err := f.token.Match(token); !applies {
		return false, err
	}
	return f.search(text, token, "", "")
}

func (f Filter) search(text, token, module, attribute string) (bool, error) {
	for _, pattern := range f.patterns {
		re, err := pyregex.Compile(fill(pattern, token, module, attribute))
		if err != nil {
			return false, err
		}
		if found, err := re.Search(text); found || err != nil {
			return found, err
		}
	}
	return false, nil
}

func fill(pattern, token, module, attribute string) string {
	return strings.NewReplacer(
		"${tok}", pyregex.QuoteMeta(token), "${mod}", pyregex.QuoteMeta(module), "${attr}", pyregex.QuoteMeta(attribute),
	).Replace(pattern)
}

func (c *Catalog) readFilters(file, text string) error {
	f := yamlfile.Parse(file, text)
	refuseSlips(f.Root(), []string{"filters"})
	for _, entry := range f.Root().Get("filters").Items() {
		c.Filters = append(c.Filters, readFilter(entry))
	}
	return f.Err()
}

func readFilter(entry yamlfile.Value) Filter {
	required := func(key string) yamlfile.Value {
		v := entry.Get(key)
		if len(v.Items()) == 0 {
			entry.Fail("this filter has no `%s`; add one", key)
		}
		return v
	}
	folder := func(key string) string {
		return strings.Trim(path.Clean("/"+strings.ReplaceAll(entry.Get(key).Text(), `\`, "/")), "/")
	}
	f := Filter{strategy: required("strategy").OneOf("strategy", []string{kebabStrategy, globStrategy, importStrategy, defaultStrategy})}
	f.Name = cmp.Or(entry.Get("name").Text(), f.strategy)
	token := required("token_regex")
	f.token = compileAt(token, token.Text())

	var patterns []yamlfile.Value
	switch f.strategy {
	case kebabStrategy:
		f.stripLeading, f.typePrefixes = entry.Get("strip_leading").Texts(), entry.Get("morphology_prefixes").Texts()
	case globStrategy:
		f.separator = entry.Get("separator_character").Text()
	case importStrategy:
		f.separator, patterns = cmp.Or(entry.Get("separator").Text(), "."), required("import_patterns").Items()
	case defaultStrategy:
		f.searchRoot, f.hintDir, patterns = folder("search_root"), folder("hint_dir_pattern"), required("field_regex").Items()
		if !doublestar.ValidatePattern(f.hintDir) {
			entry.Get("hint_dir_pattern").Fail("`%s` is no valid glob; close its brackets", f.hintDir)
		}
	}
	for _, pattern := range patterns {
		compileAt(pattern, fill(pattern.Text(), "tok", "mod", "attr"))
		f.patterns = append(f.patterns, pattern.Text())
	}
	return f
}
