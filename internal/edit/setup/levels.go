package setup

import (
	"fmt"
	"slices"
	"strings"

	"needlint/need"
)

// level is the type of one of the two levels, with what its records must carry.
type level struct {
	name string
	// avoided is the usual name, when the project means something else by it.
	avoided string
	// link leads to a record's parent.
	link string
}

func (s *survey) own() []*need.Need {
	return slices.DeleteFunc(slices.Clone(s.records.Graph.Needs()), func(n *need.Need) bool { return n.External })
}

// inCatalog reports whether a catalog file, and not the default, has the type.
func (s *survey) inCatalog(needType string) bool {
	return s.records.Catalog.Types[needType].Pos.Line > 0
}

func (s *survey) chooseLevels() {
	catalog, set := s.records.Catalog, s.Config.Levels
	s.symbol = s.chooseType(set.Symbol, true, "impl", "impl_symbol", "code_unit")
	s.module = s.chooseType(set.Module, false, "task", "module", "impl_module", "narrative")
	if catalog.TwoLevel() && s.inCatalog(catalog.SymbolType()) {
		s.symbol = level{name: catalog.SymbolType()}
		if module := catalog.Types[catalog.ModuleType()]; s.inCatalog(catalog.ModuleType()) &&
			slices.Contains(slices.Concat(module.RequiredFields, module.OptionalFields), "source_doc") {
			s.module = level{name: catalog.ModuleType()}
		}
	}
	s.module.link = s.chooseLink(s.module.name, s.symbol.name, "satisfies", "realizes", "realises", "fulfils", "fulfills", "implements")
	s.symbol.link = s.chooseLink(s.symbol.name, s.module.name, "implements", "realizes", "realises", "refines")
}

// chooseType returns the type that records of a level have already, or else the
// first of names that the project does not use for something else.
func (s *survey) chooseType(set string, ofSymbol bool, names ...string) level {
	if set != "" {
		return level{name: set}
	}
	fitting, others := map[string]int{}, map[string]int{}
	for _, n := range s.own() {
		if n.Field("source_doc") != nil && (n.Field("source_symbol") != nil) == ofSymbol {
			fitting[n.Type]++
		} else {
			others[n.Type]++
		}
	}
	for _, name := range commonest(fitting) {
		// Any other type that cites a file has its prose checked, and must keep that.
		if fitting[name] > others[name] && !s.inCatalog(name) && (ofSymbol || slices.Contains(names, name)) {
			return level{name: name}
		}
	}
	for i := 0; ; i++ {
		name := names[min(i, len(names)-1)]
		if i >= len(names) {
			name += fmt.Sprint(i - len(names) + 2)
		}
		switch {
		case others[name] > 0 || s.inCatalog(name) || name == s.symbol.name:
		case i == 0:
			return level{name: name}
		default:
			return level{name: name, avoided: names[0]}
		}
	}
}

// chooseLink returns the link that the type's records use most, else the first of
// names that the project has, else the first of names. A link that only the other
// level's records use says nothing about this one.
func (s *survey) chooseLink(needType, otherLevel string, names ...string) string {
	if demands := s.records.Catalog.Types[needType]; s.inCatalog(needType) {
		return append(slices.Concat(demands.RequiredLinks, demands.OptionalLinks), "links")[0]
	}
	byType, byOther, all := map[string]int{}, map[string]int{}, map[string]int{}
	for _, n := range s.own() {
		for _, link := range n.Links {
			if all[link.Type]++; n.Type == needType {
				byType[link.Type]++
			} else if n.Type == otherLevel {
				byOther[link.Type]++
			}
		}
	}
	if len(byType) > 0 {
		return commonest(byType)[0]
	}
	for i, name := range names {
		if i > 0 && all[name] > 0 && all[name] == byOther[name] {
			continue
		}
		if all[name] > 0 || s.home != nil && slices.Contains(s.home.LinkTypes, name) {
			return name
		}
	}
	// A name that is a plain field here cannot be a link too.
	free := slices.DeleteFunc(names, func(name string) bool { return s.home != nil && s.home.AnyType.Fields[name] != nil })
	return append(free, "links")[0]
}

// lifecycle returns the statuses that the project declares or uses, or nil when
// its workflow gives them.
func (s *survey) lifecycle() []string {
	if s.records.Catalog.Lifecycle(s.symbol.name).Workflow {
		return nil
	}
	if s.home != nil && len(s.home.Statuses) > 0 {
		return s.home.Statuses
	}
	used := map[string]int{}
	for _, n := range s.own() {
		if n.Status != "" {
			used[n.Status]++
		}
	}
	states := []string{"open", "in_progress", "implemented"}
	if len(used) > 1 {
		states = nil
	}
	for _, status := range commonest(used) {
		if !slices.Contains(states, status) {
			states = append(states, status)
		}
	}
	return states
}

const catalogHeader = "# What each type of record must carry. Types that are not listed here are free.\n\n"

// catalogEntries returns those of the two types that no catalog file has.
func (s *survey) catalogEntries() string {
	// Only a person can choose a file's requirement, so a draft has none.
	moduleLink := "  # Make this required_links once each has its requirement; `needlint scaffold --parent ID` writes the link.\n" +
		"  optional_links: " + yamlList(s.module.link)
	module := "  required_fields: [id, title, status, source_doc]\n  optional_fields: [tags]\n" + moduleLink
	symbol := "  required_fields: [id, title, status, source_doc, source_symbol]\n  optional_fields: [tags]\n  required_links: " + yamlList(s.symbol.link)
	var entries []string
	add := func(name, comment, demands string) {
		if states := s.lifecycle(); states != nil {
			demands += "  lifecycle: " + yamlList(states...)
		}
		if !s.inCatalog(name) {
			entries = append(entries, "# "+comment+"\n"+yamlWord(name)+":\n"+demands)
		}
	}
	if s.module.name == s.symbol.name {
		add(s.symbol.name, "A source file or, with source_symbol, one function or class.",
			"  required_fields: [id, title, status, source_doc]\n  optional_fields: [source_symbol, tags]\n  optional_links: "+yamlList(slices.Compact([]string{s.module.link, s.symbol.link})...))
		return strings.Join(entries, "")
	}
	add(s.module.name, "What a source file is for. The file must exist; the prose is free.", module)
	add(s.symbol.name, "What one function or class does. The prose is checked against the code.", symbol)
	return strings.Join(entries, "\n")
}

func yamlList(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = yamlWord(word)
	}
	return "[" + strings.Join(quoted, ", ") + "]\n"
}

// links returns the links that the two levels use.
func (s *survey) links() []string {
	links := []string{s.module.link, s.symbol.link}
	for _, name := range []string{s.module.name, s.symbol.name} {
		if s.inCatalog(name) {
			links = append(links, s.records.Catalog.Types[name].RequiredLinks...)
		}
	}
	for i, name := range links {
		links[i] = strings.TrimSuffix(name, "_back")
	}
	slices.Sort(links)
	return slices.Compact(links)
}
