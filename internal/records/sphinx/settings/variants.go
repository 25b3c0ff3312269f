package settings

import (
	"fmt"
	"maps"
	"path"
	"slices"

	"needlint/internal/records/sphinx/confpy"
	"needlint/internal/records/sphinx/needsjson"
	"needlint/internal/repo/text"
)

// variants reads the data that filters and conditions see.
func (l *loader) variants() {
	named, mapping := l.needs("variants"), l.needs("build_mapping")
	l.Variants, l.BuildMapping = map[string]string{}, map[string][]string{}
	for _, name := range l.keys(named) {
		l.Variants[name] = l.text(named.key(name))
	}
	for _, tag := range l.keys(mapping) {
		l.BuildMapping[tag] = l.texts(mapping.key(tag))
	}
	l.FilterData, _ = l.data(l.needs("filter_data"))

	inline, file := l.needs("variant_data"), l.needs("variant_data_file")
	if s := l.needsTOML.setting(slices.Concat(l.table, []string{"variants", "data"})...); s.value != nil {
		inline = s
	}
	if s := l.needsTOML.setting(slices.Concat(l.table, []string{"variants", "data_file"})...); s.value != nil {
		file = s
	}
	data, known := l.data(inline)
	if file.value != nil {
		stored := l.dataFile(file)
		data, known = merge(stored, data), known && stored != nil
	}
	if len(data) > 0 {
		l.VariantData = data
	}
	l.VariantDataUnknown = !known || len(data) == 0 && (l.partial || l.ConfPath == "")
}

// data returns the entries of a table that are literal, and whether all are.
func (l *loader) data(s setting) (map[string]any, bool) {
	table, ok := s.value.(map[string]any)
	if !ok {
		l.wrong(s, "a table")
	}
	table = maps.Clone(table)
	maps.DeleteFunc(table, func(_ string, value any) bool { return !confpy.Known(value) })
	return table, confpy.Known(s.value)
}

func (l *loader) dataFile(s setting) map[string]any {
	name := l.text(s)
	file, inside := Resolve(path.Dir(s.pos.Path), name)
	if name == "" {
		return nil
	}
	if !inside || !l.snapshot.Has(file) {
		l.gap(s.pos, s.name, fmt.Sprintf("the variant data in `%s` is not in the repository", name), "commit the file, or give the data inline")
		return nil
	}
	source, err := text.Read(l.snapshot, file)
	if err == nil {
		var data map[string]any
		if data, err = needsjson.Object(file, source); err == nil {
			return data
		}
	}
	if l.err == nil {
		l.err = err
	}
	return nil
}
