package catalog

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2"

	"needlint/internal/expr/pyregex"
	"needlint/need"
)

func (c *Catalog) readPharaoh(file, text string) error {
	var settings struct {
		Pharaoh struct {
			IDScheme     struct{ Pattern string } `toml:"id_scheme"`
			Traceability struct {
				RequiredLinks any `toml:"required_links"`
			}
		}
	}
	if err := toml.Unmarshal([]byte(text), &settings); err != nil {
		line := 1
		if decode, ok := errors.AsType[*toml.DecodeError](err); ok {
			line, _ = decode.Position()
		}
		return fmt.Errorf("%s:%d: %s; correct the TOML there", file, line, strings.TrimPrefix(err.Error(), "toml: "))
	}

	places := tomlPlaces(file, text)
	links := settings.Pharaoh.Traceability.RequiredLinks
	chains, isList := links.([]any)
	if !isList && links != nil {
		chains = []any{links}
	}
	for _, written := range chains {
		chain := fmt.Sprint(written)
		pos := places(chain, "required_links")
		types := strings.Split(chain, "->")
		for i := range types {
			types[i] = strings.TrimSpace(types[i])
			if len(types) < 2 || len(strings.Fields(types[i])) != 1 {
				return fmt.Errorf("%s:%d: `%s` is no link chain; write two types, as in `spec -> req`", file, pos.Line, chain)
			}
			if i > 0 {
				c.Chains = append(c.Chains, Chain{From: types[i-1], To: types[i], Pos: pos})
			}
		}
	}

	if template := settings.Pharaoh.IDScheme.Pattern; template != "" {
		pos := places(template, "pattern")
		re, err := pyregex.Compile(schemePattern(template))
		if err != nil {
			return fmt.Errorf("%s:%d: %w", file, pos.Line, err)
		}
		c.ids.scheme = &IDPattern{Text: template, Pos: pos, Scheme: true, regexp: re}
	}
	return nil
}

// schemePattern turns a template such as {TYPE}-{NUMBER} into a regular expression.
func schemePattern(template string) (pattern string) {
	for {
		before, rest, _ := strings.Cut(template, "{")
		placeholder, after, closed := strings.Cut(rest, "}")
		if !closed {
			return pattern + pyregex.QuoteMeta(template)
		}
		pattern, template = pattern+pyregex.QuoteMeta(before), after
		if placeholder == "NUMBER" {
			pattern += `\d+`
		} else {
			pattern += `\w+`
		}
	}
}

// tomlPlaces finds where a string value is written, or else its key, since the
// decoder keeps no positions.
func tomlPlaces(file, text string) func(value, key string) need.Pos {
	first := map[string]need.Pos{}
	for i, line := range strings.Split(text, "\n") {
		line, _, _ = strings.Cut(line, "#")
		column := 1
		for piece := range strings.SplitSeq(strings.NewReplacer("'", `"`, "=", `"`).Replace(line), `"`) {
			if word := strings.TrimSpace(piece); first[word].Line == 0 {
				first[word] = need.Pos{Path: file, Line: i + 1, Column: column}
			}
			column += utf8.RuneCountInString(piece) + 1
		}
	}
	return func(value, key string) need.Pos {
		for _, word := range []string{strings.TrimSpace(value), key} {
			if pos, ok := first[word]; ok && word != "" {
				return pos
			}
		}
		return need.Pos{Path: file, Line: 1, Column: 1}
	}
}
