package settings

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"needlint/internal/records/sphinx/confpy"
	"needlint/need"
)

// Schema is the need types and their options.
type Schema struct {
	// TypeOf holds the declared and hinted types.
	TypeOf map[string]*Type
	// AnyType holds the options of a type that declares none of its own.
	AnyType *Type
	// InferTypes says that any directive with an :id: is a record, and InferLinks
	// that an undeclared option may be a link.
	InferTypes, InferLinks bool
	// Closed says that no extension can add a directive that takes an :id:.
	Closed bool
	// Stock says that conf.py surely leaves sphinx-needs' types as they come.
	Stock bool
	// Complete says that there is a conf.py, and that no code which is not run adds declarations.
	Complete bool

	IDRequired, IDFromTitle, TitleFromContent, TitleOptional, StrictExtend bool
	IDLength, MaxTitleLength                                               int
}

// Type is a need type.
type Type struct {
	Prefix string
	// Assumed marks a type that the project's own settings do not name.
	// Default marks one of those that Sphinx has all the same: a stock type, or an extension's.
	Assumed, Default bool
	// Ancestors holds the types that it inherits from.
	Ancestors []string
	Fields    map[string]*Field
	// Supplied holds the fields that have a default or are derived, by name.
	Supplied []*Field
	// Required holds those without which Sphinx drops a record.
	Required []*Field
}

// Field is the declaration of an option.
type Field struct {
	Name string
	// Type is "string", "boolean", "integer", "number" or "array", and Item that of an array's items.
	Type, Item string
	Link       bool
	// Typed marks a field whose Type the project's own literals decide.
	Typed bool
	// Copy marks a link type whose targets are also added to `links`.
	Copy bool
	// TargetTypes holds the types that a link may lead to, as declared. Empty means any.
	TargetTypes []string
	// Functions, Variants and Conditions say which syntax its values may use.
	Functions, Variants, Conditions bool
	// NotNull marks a field that is empty, and not null, when it has no value.
	NotNull bool
	// Required marks a field that must have a value.
	Required bool
	// Derived marks a field that the build computes. FilledBy names the extension that does, if any.
	Derived  bool
	FilledBy string
	Schema   need.Schema
	// Default and the values of Predicates may hold confpy.Unknown.
	Default    any
	Predicates []Predicate
}

// Predicate is a default that applies where Filter matches.
type Predicate struct {
	Filter string
	Value  any
}

// NewLink declares a link type with nothing special about it.
func NewLink(name string) *Field {
	return &Field{Name: name, Type: "array", Item: "string", Link: true, Functions: true, Conditions: true}
}

func coreFields() map[string]*Field {
	fields := map[string]*Field{"links": NewLink("links"), "parent_needs": NewLink("parent_needs")}
	for kind, names := range map[string]string{
		"string":  "id status style layout template pre_template post_template",
		"array":   "tags constraints build-tags",
		"boolean": "collapse hide delete jinja_content title_from_content",
	} {
		for name := range strings.FieldsSeq(names) {
			fields[name] = &Field{Name: name, Type: kind, Item: "string", Functions: true}
		}
	}
	return fields
}

var core = coreFields()

func isCore(name string) bool { return core[name] != nil || name == "title" }

// StockIDPattern is what sphinx-needs demands of an id until a project sets needs_id_regex.
const StockIDPattern = "^[A-Z0-9_]{5,}"

// serviceFields are declared by the GitHub services, once one is configured.
const serviceFields = "query specific max_amount max_content_lines id_prefix user created_at updated_at closed_at service url avatar"

func (l *loader) schema(hints Hints) {
	l.IDRequired = l.flag(l.needs("id_required"), false)
	l.IDFromTitle = l.flag(l.needs("id_from_title"), false)
	l.TitleFromContent = l.flag(l.needs("title_from_content"), false)
	l.TitleOptional = l.flag(l.needs("title_optional"), false)
	l.StrictExtend = l.flag(l.needs("needextend_strict"), false)
	l.IDLength = max(l.integer(l.needs("id_length"), 5), 0)
	l.MaxTitleLength = l.integer(l.needs("max_title_length"), -1)
	l.IDPattern = l.text(l.needs("id_regex"))
	l.Unset = map[string]any{}

	fields := coreFields()
	declarations, allOptions := l.options(fields)
	types, allTypes := l.entries(l.needs("types"), "directive")
	types = withStockTypes(types)
	l.Complete = l.ConfPath != "" && !l.partial
	// Where nothing is declared, options may still show themselves to be links. Sphinx has its stock settings then.
	l.Stock = l.Complete && l.Closed && l.loadsNeeds && l.needs("types").value == nil && allOptions && (l.TOML == nil || l.tomlWins)
	l.InferTypes = l.partial || !allTypes || len(types) == 0 && !l.Stock
	l.InferLinks = l.partial || !allOptions || !allTypes || declarations+len(types) == 0
	l.Closed = l.Closed && !l.InferTypes && (l.Stock || !l.sphinxLacksTypes())
	if l.Complete && l.loadsNeeds && l.needs("id_regex").value == nil {
		l.IDPattern = StockIDPattern
	}

	assumed := []string{l.gantt("duration"), l.gantt("completion")}
	if l.needs("services").value != nil {
		assumed = slices.AppendSeq(assumed, strings.FieldsSeq(serviceFields))
	}
	l.codelinks()
	for _, f := range l.addedFields {
		if fields[f.Name] == nil {
			fields[f.Name], l.Unset[f.Name] = f, nil
		}
	}
	for _, name := range hints.Links {
		if fields[name] == nil {
			fields[name] = NewLink(name)
		}
	}
	// The first two are needgantt's, and hold numbers unless something else may declare them.
	for i, name := range slices.Concat(assumed, hints.Fields) {
		if fields[name] == nil && name != "title" && name != "content" {
			fields[name], l.Unset[name] = &Field{Name: name, Type: "string", Functions: true}, nil
			if i < 2 && (!l.InferLinks || l.ConfPath != "" && !l.partial) && !slices.Contains(hints.Fields, name) {
				fields[name].Type = "integer"
			}
		}
	}
	l.AnyType = newType("", fields)
	l.types(types, hints)
	l.publish()
	l.targetTypes()
	l.schemas()
}

// sphinxLacksTypes reports whether any types are in a TOML that conf.py does not name.
func (l *loader) sphinxLacksTypes() bool {
	return l.ConfPath != "" && !l.tomlWins && l.python("needs_types").value == nil
}

func (l *loader) gantt(name string) string { return cmp.Or(l.text(l.needs(name+"_option")), name) }

// options adds the project's fields and links. It returns how many there are,
// and whether that is all of them.
func (l *loader) options(fields map[string]*Field) (count int, all bool) {
	all = true
	functions := l.flag(l.needs("parse_dynamic_functions"), true)
	if enum, pos := l.legacyEnum("statuses"); enum != nil {
		fields["status"].Schema = need.Schema{Value: enum, Pos: pos}
	}
	if enum, pos := l.legacyEnum("tags"); enum != nil {
		fields["tags"].Schema = need.Schema{Value: map[string]any{"items": enum}, Pos: pos}
	}
	for _, kind := range []struct {
		key, nameKey string
		link         bool
	}{{"extra_options", "name", false}, {"fields", "name", false}, {"links", "option", true}, {"extra_links", "option", true}} {
		entries, known := l.entries(l.needs(kind.key), kind.nameKey)
		count, all = count+len(entries), all && known
		for _, e := range entries {
			base := fields[e.name]
			inherits := base != nil
			switch {
			case e.name == "title" && kind.key == "fields":
				base, inherits = &Field{Name: e.name, Type: "string", Functions: true}, true
			case base == nil && kind.link:
				base = NewLink(e.name)
				base.Functions = functions
			case base == nil:
				base = &Field{Name: e.name, Type: "string", Item: "string", Functions: functions}
				if l.Unset[e.name] = nil; kind.key == "extra_options" && e.key("schema").value == nil {
					l.Unset[e.name], base.NotNull = "", true
				}
			}
			fields[e.name] = l.refine(*base, e.setting, inherits)
			fields[e.name].Typed = !kind.link && confpy.Known(e.value)
			if e.name == "status" {
				l.Statuses = l.enum(e.key("schema").key("enum"))
			}
			for typ := range maps.Keys(asTable(e.key("derive_by_type").value)) {
				l.derivedOn = append(l.derivedOn, [2]string{typ, e.name})
			}
		}
	}
	if statuses, known := l.entries(l.needs("statuses"), "name"); known && l.Statuses == nil {
		for _, e := range statuses {
			l.Statuses = append(l.Statuses, e.name)
		}
	}
	for _, name := range l.texts(l.needs("variant_options")) {
		if fields[name] != nil {
			fields[name].Variants = true
		}
	}
	l.globalOptions(fields)
	return count, all
}

func asTable(value any) map[string]any {
	table, _ := value.(map[string]any)
	return table
}

func (l *loader) enum(s setting) []string {
	if !confpy.Known(s.value) {
		return nil
	}
	return l.texts(s)
}

// refine returns f with what a declaration's table says.
// inherits says that its schema need not give a type.
func (l *loader) refine(f Field, s setting, inherits bool) *Field {
	if kind, ok := dig(s.value, "schema", "type").(string); ok && !f.Link && (!isCore(f.Name) || !l.sphinxReads(s)) {
		item, _ := dig(s.value, "schema", "items", "type").(string)
		f.Type, f.Item = kind, cmp.Or(item, f.Item, "string")
	}
	l.declareSchema(&f, s, inherits)
	// The others have a default of their own.
	if canBeNull := !f.Link && f.Name != "title" && (!isCore(f.Name) || f.Type == "string"); canBeNull {
		f.Required = !l.flag(s.key("nullable"), !f.Required)
	} else if !f.Link && s.key("nullable").value == true && l.sphinxReads(s) {
		l.refused(s.at(f.Name), "nullable "+f.Name, "`"+f.Name+"` cannot be made nullable", "remove `nullable`")
	}
	f.Functions = l.flag(s.key("parse_dynamic_functions"), f.Functions)
	f.Variants = l.flag(s.key("parse_variants"), f.Variants)
	f.Conditions = l.flag(s.key("parse_conditions"), f.Conditions)
	f.Copy = l.flag(s.key("copy"), f.Copy) && f.Name != "links"
	f.NotNull = !l.flag(s.key("nullable"), !f.NotNull)
	f.Derived = f.Derived || s.key("derive").value != nil
	if l.flag(s.key("allow_dead_links"), false) && !slices.Contains(l.DeadLinksAllowed, f.Name) {
		l.DeadLinksAllowed = append(l.DeadLinksAllowed, f.Name)
	}
	// Sphinx ignores a `target_types` that is no list.
	if names, _ := s.key("target_types").value.([]any); len(names) > 0 && f.Link {
		if f.TargetTypes = nil; !slices.ContainsFunc(names, func(name any) bool { _, isText := name.(string); return !isText }) {
			f.TargetTypes = l.texts(s.key("target_types"))
		}
	}
	if value := s.key("default").value; value != nil {
		f.Default = value
	}
	if predicates := s.key("predicates"); predicates.value != nil {
		f.Predicates = nil
		for _, item := range l.items(predicates) {
			if pair, _ := item.value.([]any); len(pair) == 2 {
				f.Predicates = append(f.Predicates, Predicate{l.text(item.with(pair[0])), pair[1]})
			} else {
				// Sphinx warns, and builds without them.
				l.gap(s.at(f.Name), "predicates "+f.Name, "the predicates of `"+f.Name+"` are not pairs of a filter and a value, so none is applied",
					"write each as `[filter, value]`")
				f.Predicates = nil
				break
			}
		}
	}
	return &f
}

// globalOptions reads defaults as tables, or in their oldest form: a value, or
// one or more tuples of a value, a filter and perhaps a fallback.
func (l *loader) globalOptions(fields map[string]*Field) {
	globals := l.needs("global_options")
	for _, name := range l.keys(globals) {
		f, s := fields[name], globals.key(name)
		if f == nil {
			f = &Field{Name: name, Type: "string", Functions: true}
		}
		fields[name] = f
		list, isList := s.value.([]any)
		if asTable(s.value) != nil {
			fields[name] = l.refine(*f, s, true)
			continue
		}
		if !isList || len(list) == 0 {
			f.Default = s.value
			continue
		}
		if _, nested := list[0].([]any); !nested {
			list = []any{list}
		}
		for _, item := range list {
			tuple, _ := item.([]any)
			if len(tuple) > 1 {
				f.Predicates = append(f.Predicates, Predicate{l.text(s.with(tuple[1])), tuple[0]})
			}
			if len(tuple) > 2 {
				f.Default = tuple[2]
			}
		}
	}
}

// publish fills in what the rules see.
func (l *loader) publish() {
	options := maps.Clone(l.AnyType.Fields)
	for _, t := range l.TypeOf {
		maps.Copy(options, t.Fields)
	}
	for _, name := range slices.Sorted(maps.Keys(options)) {
		if !l.InferLinks || l.Stock {
			l.Options = append(l.Options, name)
		}
		if options[name].Link && name != "parent_needs" {
			l.LinkTypes = append(l.LinkTypes, name)
		}
	}
	if !l.InferTypes {
		l.Types = slices.Sorted(maps.Keys(l.TypeOf))
	}
	// A project that silences Sphinx's warning has decided that dead links are fine.
	if !l.flag(l.needs("report_dead_links"), true) || l.Suppresses("needs.link_outgoing") {
		l.DeadLinksAllowed = slices.Clone(l.LinkTypes)
	}
}
