// Package needsjson reads and writes sphinx-needs' needs.json.
package needsjson

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Record is a need as the file holds it. Whole numbers are int64.
type Record map[string]any

// Text returns a value that is a string, else "".
func (r Record) Text(key string) string {
	text, _ := r[key].(string)
	return text
}

// File is one version of a needs.json.
type File struct {
	// Records is sorted by id.
	Records []Record
	// Links holds the keys that the file shows to be link types.
	Links map[string]bool

	source string
	// keys leads from the top of source to the records.
	keys []string
}

// Object decodes a JSON object. Its error names the file, the line and the cause.
func Object(name, source string) (map[string]any, error) {
	value, err := decode(name, source)
	object, ok := value.(map[string]any)
	if err == nil && !ok {
		err = fmt.Errorf("%s:1: the file holds no JSON object; make it one", name)
	}
	return object, err
}

func decode(name, source string) (any, error) {
	decoder := json.NewDecoder(strings.NewReader(source))
	decoder.UseNumber()
	var value any
	if err := decoder.Decode(&value); err != nil {
		offset := len(source)
		if syntax := (*json.SyntaxError)(nil); errors.As(err, &syntax) {
			offset = min(int(syntax.Offset), offset)
		}
		return nil, fmt.Errorf("%s:%d: %w; correct the JSON there, or build the file again", name, 1+strings.Count(source[:offset], "\n"), err)
	}
	return plain(value), nil
}

// plain replaces each json.Number with an int64 or a float64.
func plain(value any) any {
	switch v := value.(type) {
	case json.Number:
		if n, err := v.Int64(); err == nil {
			return n
		}
		x, _ := v.Float64()
		return x
	case []any:
		for i := range v {
			v[i] = plain(v[i])
		}
	case map[string]any:
		for key := range v {
			v[key] = plain(v[key])
		}
	}
	return value
}

// Read decodes a needs.json, versioned or flat. version "" is the current one.
func Read(name, source, version string) (*File, error) {
	value, err := decode(name, source)
	if err != nil {
		return nil, err
	}
	file := &File{Links: map[string]bool{}, source: source}
	data, _ := value.(map[string]any)
	if versions, ok := data["versions"].(map[string]any); ok {
		names := slices.Sorted(maps.Keys(versions))
		if current, _ := data["current_version"].(string); version == "" {
			if version = current; len(names) == 1 {
				version = names[0]
			}
		}
		if data, ok = versions[version].(map[string]any); !ok {
			return nil, fmt.Errorf("%s:1: there is no version `%s`; name one of `%s`", name, version, strings.Join(names, "`, `"))
		}
		file.keys = []string{"versions", version}
	}
	if data["needs"] != nil {
		value, file.keys = data["needs"], append(file.keys, "needs")
	}
	if !file.add(value) {
		return nil, fmt.Errorf("%s:1: the file holds no `needs` or `versions`; give a needs.json that sphinx-needs wrote", name)
	}
	slices.SortStableFunc(file.Records, func(a, b Record) int { return strings.Compare(a.Text("id"), b.Text("id")) })
	schema, _ := data["needs_schema"].(map[string]any)
	properties, _ := schema["properties"].(map[string]any)
	for key, property := range properties {
		property, _ := property.(map[string]any)
		if property["field_type"] == "links" {
			file.Links[key] = true
		}
		// A file may leave out the values that equal the schema's default.
		if list, isList := property["default"].([]any); property["default"] != nil && (!isList || len(list) > 0) && property["field_type"] != "core" {
			for _, r := range file.Records {
				if _, given := r[key]; !given {
					r[key] = property["default"]
				}
			}
		}
	}
	return file, nil
}

// add takes records by id or in a list, and reports whether needs is either.
func (f *File) add(needs any) bool {
	list, isList := needs.([]any)
	byID, isObject := needs.(map[string]any)
	for id, value := range byID {
		if r, ok := value.(map[string]any); ok {
			r["id"], list = id, append(list, r)
		}
	}
	for _, value := range list {
		r, _ := value.(map[string]any)
		if Record(r).Text("id") == "" {
			continue
		}
		if Record(r).Text("content") == "" && r["description"] != nil {
			r["content"] = r["description"]
			delete(r, "description")
		}
		for key := range r {
			if link, ok := strings.CutSuffix(key, "_back"); ok && r[link] != nil {
				f.Links[link] = true
			}
		}
		f.Records = append(f.Records, r)
	}
	return isList || isObject && (len(byID) == 0 || len(f.Records) > 0)
}

// Has reports whether the file has a record of that id.
func (f *File) Has(id string) bool {
	_, found := slices.BinarySearchFunc(f.Records, id, func(r Record, id string) int { return strings.Compare(r.Text("id"), id) })
	return found
}

// AsWritten returns the records in the order of the file, which it reads again.
// Those of a list stay sorted.
func (f *File) AsWritten() []Record {
	decoder, keys := json.NewDecoder(strings.NewReader(f.source)), f.keys
	rank := map[string]int{}
	for opening, _ := decoder.Token(); opening == json.Delim('{') && decoder.More(); {
		token, _ := decoder.Token()
		key, _ := token.(string)
		if len(keys) > 0 && key == keys[0] {
			keys = keys[1:]
			opening, _ = decoder.Token()
			continue
		}
		if decoder.Decode(new(json.RawMessage)) != nil {
			break
		}
		if len(keys) == 0 {
			rank[key] = len(rank)
		}
	}
	return slices.SortedStableFunc(slices.Values(f.Records), func(a, b Record) int { return rank[a.Text("id")] - rank[b.Text("id")] })
}
