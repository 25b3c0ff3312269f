package settings

import (
	"errors"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"needlint/internal/records/sphinx/confpy"
	"needlint/internal/repo/snapshot"
	"needlint/internal/repo/text"
	"needlint/need"
)

// maxExtends is how long a chain of `extend` may be.
const maxExtends = 20

// Resolve returns the repository path that target names from the folder dir,
// and false if it lies outside the repository.
func Resolve(dir, target string) (string, bool) {
	target = strings.ReplaceAll(target, `\`, "/")
	joined := path.Join(dir, target)
	absolute := path.IsAbs(target) || len(target) > 1 && target[1] == ':'
	return joined, !absolute && joined != ".." && !strings.HasPrefix(joined, "../")
}

// TOML is a settings file with everything that it extends.
type TOML struct {
	// Tables holds the merged tables. Tables merge key by key; any other value replaces.
	Tables map[string]any
	// Files holds the file itself, then those that it extends.
	Files []TOMLFile
}

// TOMLFile is one file of a TOML.
type TOMLFile struct {
	Path   string
	Tables map[string]any
	text   string
}

// ReadTOML reads a settings file and follows its `extend`.
func ReadTOML(s snapshot.Snapshot, file string) (*TOML, error) {
	t := &TOML{}
	for {
		source, err := text.Read(s, file)
		if err != nil {
			return nil, err
		}
		f := TOMLFile{Path: file, text: source}
		if err := toml.Unmarshal([]byte(source), &f.Tables); err != nil {
			line := 1
			if place := (*toml.DecodeError)(nil); errors.As(err, &place) {
				line, _ = place.Position()
			}
			return nil, fmt.Errorf("%s:%d: %s; correct the TOML there", file, line, strings.TrimPrefix(err.Error(), "toml: "))
		}
		t.Files, t.Tables = append(t.Files, f), merge(f.Tables, t.Tables)
		if f.Tables["extend"] == nil {
			return t, nil
		}
		base, isText := f.Tables["extend"].(string)
		next, inside := Resolve(path.Dir(file), base)
		why := ""
		switch {
		case !isText:
			why = "is no path"
		case !inside:
			why = "is outside the repository"
		case !s.Has(next):
			why = "does not exist"
		case slices.ContainsFunc(t.Files, func(f TOMLFile) bool { return f.Path == next }):
			why = "leads back to this file"
		case len(t.Files) == maxExtends:
			why = fmt.Sprintf("passes the limit of %d files in a chain", maxExtends)
		}
		if why != "" {
			return nil, fmt.Errorf("%s:%d: `extend` names `%v`, which %s; name a settings file, relative to this one",
				file, locate(source, 1, "extend"), f.Tables["extend"], why)
		}
		file = next
	}
}

func merge(base, over map[string]any) map[string]any {
	merged := make(map[string]any, len(base)+len(over))
	maps.Copy(merged, base)
	for key, value := range over {
		below, wasTable := merged[key].(map[string]any)
		if above, isTable := value.(map[string]any); wasTable && isTable {
			value = merge(below, above)
		}
		merged[key] = value
	}
	return merged
}

// dig follows keys through nested tables, and returns nil where they end.
func dig(value any, keys ...string) any {
	for _, key := range keys {
		table, _ := value.(map[string]any)
		value = table[key]
	}
	return value
}

// setting is a value and the place that gives it.
type setting struct {
	// name is the setting as that file spells it.
	name   string
	value  any
	pos    need.Pos
	source string
}

func (t *TOML) setting(keys ...string) setting {
	if t != nil {
		for _, f := range t.Files {
			if dig(f.Tables, keys...) != nil {
				pos := need.Pos{Path: f.Path, Line: locate(f.text, 1, keys...), Column: 1}
				return setting{strings.Join(keys, "."), dig(t.Tables, keys...), pos, f.text}
			}
		}
	}
	return setting{}
}

// at returns the place of an entry within the setting.
func (s setting) at(key string) need.Pos {
	return need.Pos{Path: s.pos.Path, Line: locate(s.source, s.pos.Line, key), Column: 1}
}

// locate returns the line of the last of keys, looking for each from the one
// before. Neither parser keeps positions, and a near line serves a message.
func locate(source string, from int, keys ...string) int {
	number, found := 0, from
	for line := range strings.Lines(source) {
		if number++; number < from || strings.HasPrefix(strings.TrimSpace(line), "#") {
			continue
		}
		for len(keys) > 0 && hasKey(line, keys[0]) {
			keys, found = keys[1:], number
		}
		if len(keys) == 0 {
			break
		}
	}
	return found
}

func hasKey(line, key string) bool {
	before, after, ok := strings.Cut(line, key)
	return ok && (before == "" || strings.ContainsAny(before[len(before)-1:], "[.{(\"' \t,")) &&
		strings.IndexAny(strings.TrimLeft(after, "\"' \t"), "=.]:") == 0
}

func readConf(s snapshot.Snapshot, file string) (*confpy.File, string, error) {
	source, err := text.Read(s, file)
	if err != nil {
		return nil, "", err
	}
	conf, err := confpy.Parse(source)
	if syntax := (*confpy.SyntaxError)(nil); errors.As(err, &syntax) {
		return nil, "", fmt.Errorf("%s:%d: %s; correct the Python there", file, syntax.Line, syntax.Message)
	}
	return conf, source, err
}
