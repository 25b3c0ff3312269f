package catalog

// @need-ids: TASK_LEVELS

import (
	"cmp"
	_ "embed" // for the default catalog
	"maps"
	"slices"
	"strings"
	"sync"

	"needlint/internal/repo/yamlfile"
	"needlint/need"
)

// Level says what code a record's prose is held against.
type Level int

// The levels.
const (
	// NotGrounded is a record that cites no source file.
	NotGrounded Level = iota
	// ModuleLevel is a module's narrative: its file must exist, and its prose is not grounded.
	ModuleLevel
	// FileLevel is grounded in the files that it cites.
	FileLevel
	// SymbolLevel is grounded in one symbol.
	SymbolLevel
)

const (
	sourceDoc    = "source_doc"
	sourceSymbol = "source_symbol"
)

var moduleTypeNames = []string{"task", "module", "impl_module", "narrative"}

//go:embed default.yaml
var defaultText string

var parsedDefault = sync.OnceValue(func() *yamlfile.File { return yamlfile.Parse("", defaultText) })

func (c *Catalog) defaultTypes() map[string]Type {
	types := readTypes(parsedDefault().Root())
	module, symbol := types["task"], types["impl"]
	module.Pos, symbol.Pos = need.Pos{}, need.Pos{}
	moduleName, symbolName := cmp.Or(c.options.ModuleType, "task"), cmp.Or(c.options.SymbolType, "impl")
	if moduleName != symbolName {
		return map[string]Type{moduleName: module, symbolName: symbol}
	}
	// One type carries both shapes, so it can demand only what they share.
	module.OptionalFields = append(module.OptionalFields, sourceSymbol)
	module.OptionalLinks, module.RequiredLinks = slices.Concat(module.RequiredLinks, symbol.RequiredLinks), nil
	return map[string]Type{moduleName: module}
}

// For returns the catalog in force for these records: c itself, or a copy with
// the embedded default types when there is no catalog file and one of the
// project's own records has a source_symbol.
func (c *Catalog) For(needs []*need.Need) *Catalog {
	if c.written || len(c.Types) > 0 ||
		!slices.ContainsFunc(needs, func(n *need.Need) bool { return !n.External && has(n, sourceSymbol) }) {
		return c
	}
	withDefault := *c
	withDefault.Types, withDefault.builtIn = c.defaultTypes(), true
	return &withDefault
}

func has(n *need.Need, name string) bool {
	f := n.Field(name)
	if f == nil {
		return false
	}
	value, _ := f.Value.(string)
	return strings.TrimSpace(f.Text) != "" || strings.TrimSpace(value) != ""
}

func (t Type) requiresSymbol() bool { return slices.Contains(t.RequiredFields, sourceSymbol) }
func (t Type) allowsSymbol() bool   { return slices.Contains(t.OptionalFields, sourceSymbol) }

// TwoLevel reports whether some type requires or allows source_symbol.
func (c *Catalog) TwoLevel() bool {
	for _, t := range c.Types {
		if t.requiresSymbol() || t.allowsSymbol() {
			return true
		}
	}
	return false
}

// Level returns the level of a record.
func (c *Catalog) Level(n *need.Need) Level {
	switch {
	case !has(n, sourceDoc):
		return NotGrounded
	case has(n, sourceSymbol):
		return SymbolLevel
	case c.isModuleType(n.Type):
		return ModuleLevel
	}
	return FileLevel
}

func (c *Catalog) isModuleType(name string) bool {
	if c.options.ModuleType != "" {
		return name == c.options.ModuleType
	}
	t := c.Types[name]
	return slices.Contains(moduleTypeNames, name) || t.allowsSymbol() && !t.requiresSymbol() && c.namedModuleType() == ""
}

func (c *Catalog) namedModuleType() string {
	for _, name := range moduleTypeNames {
		if _, ok := c.Types[name]; ok {
			return name
		}
	}
	return ""
}

// ModuleType returns the type to give a new record about a module.
func (c *Catalog) ModuleType() string {
	return cmp.Or(c.options.ModuleType, c.namedModuleType(), c.firstType(Type.allowsSymbol), "task")
}

// SymbolType returns the type to give a new record about a symbol.
func (c *Catalog) SymbolType() string {
	return cmp.Or(c.options.SymbolType, c.firstType(Type.requiresSymbol), c.firstType(Type.allowsSymbol), "impl")
}

// firstType returns a type that fits: impl if it does, else the first by name.
func (c *Catalog) firstType(fits func(Type) bool) string {
	for _, name := range append([]string{"impl"}, slices.Sorted(maps.Keys(c.Types))...) {
		if fits(c.Types[name]) {
			return name
		}
	}
	return ""
}
