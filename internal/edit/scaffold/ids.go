package scaffold

import (
	"cmp"
	"fmt"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"needlint/code"
	"needlint/internal/expr/pyregex"
	"needlint/need"
)

// sphinxPattern is what sphinx-needs demands of an id when needs_id_regex is not set.
const sphinxPattern = `^[A-Z0-9_]{5,}`

// ids hands out free ids in the project's convention.
type ids struct {
	*Drafter
	// taken holds ids in upper case, since Sphinx's anchors ignore case. A dead
	// link's target is among them: a new record must not bring it to life.
	taken map[string]bool
	// highest holds the highest number in use after each prefix.
	highest map[string]int
	// counted holds how far each template, known by its first id, has been used.
	counted map[string]int
	pattern *pyregex.Regexp
	styles  map[string]style
}

// style is a way to form an id: a prefix, and then a number or words.
type style struct {
	prefix string
	// digits is the width of the number, and 0 for words.
	digits    int
	lower     bool
	separator string
}

func newIDs(d *Drafter) *ids {
	all := &ids{Drafter: d, taken: map[string]bool{}, highest: map[string]int{}, counted: map[string]int{}, styles: map[string]style{}}
	// A pattern that does not compile is reported by id-format, and binds nothing here.
	all.pattern, _ = pyregex.Compile(cmp.Or(d.home.IDPattern, sphinxPattern))
	for _, n := range d.graph.Needs() {
		all.take(n.ID)
		for _, link := range n.Links {
			all.take(link.ID)
		}
		if d.home.IDPattern == "" && all.pattern != nil && !n.External {
			if fits, _ := all.pattern.Match(n.ID); !fits {
				// The project sets its pattern where needlint cannot read it.
				all.pattern = nil
			}
		}
	}
	return all
}

func (all *ids) take(id string) {
	all.taken[strings.ToUpper(id)] = true
	prefix := strings.TrimRight(id, "0123456789")
	if number, err := strconv.Atoi(id[len(prefix):]); err == nil {
		all.highest[prefix] = max(all.highest[prefix], number)
	}
}

// next returns a free id for a record of that type. names holds what to call it, the best first.
func (all *ids) next(needType string, names []string) string {
	preferred, known := all.styles[needType]
	if !known {
		preferred = all.choose(needType)
		all.styles[needType] = preferred
	}
	id := all.form(preferred, names)
	if !all.fits(needType, id) {
		// This name is at fault, such as by its length, or else no style fits.
		if i := slices.IndexFunc(variations(preferred), func(s style) bool { return all.fits(needType, all.form(s, names)) }); i >= 0 {
			id = all.form(variations(preferred)[i], names)
		} else if formed := all.fromPattern(needType, id, names[0]); formed != "" {
			id = formed
		} else {
			all.remark(fmt.Sprintf("no id could be formed that matches the pattern for type `%s`; choose the drafts' ids yourself", needType))
		}
	}
	all.take(id)
	return id
}

// mostMisfits is how many ids of a template may fail another pattern before it is given up.
const mostMisfits = 100

// fromPattern forms an id from the patterns themselves, for when no usual style fits. It may return "".
func (all *ids) fromPattern(needType, usual, name string) string {
	patterns := []string{all.home.IDPattern}
	own := all.catalog.IDPattern(&need.Need{Type: needType, ID: usual})
	if own != nil {
		patterns = []string{own.Text, all.home.IDPattern}
	}
	for _, pattern := range patterns {
		if id := all.firstFree(templateOf(pattern, needType, name), needType); id != "" {
			return id
		}
	}
	if own == nil || all.home.IDPattern != "" || all.pattern == nil {
		return ""
	}
	// The catalog was written on purpose, so it wins over a default that it contradicts.
	standard := all.pattern
	all.pattern = nil
	id := all.firstFree(templateOf(own.Text, needType, name), needType)
	if all.pattern = standard; id != "" {
		all.remark(fmt.Sprintf("sphinx-needs refuses ids that match `%s` unless `needs_id_regex` allows them", own.Text))
	}
	return id
}

func (all *ids) firstFree(t template, needType string) string {
	first := t.id(0)
	for number, misfits := all.counted[first], 0; misfits < mostMisfits; number++ {
		switch id := t.id(number); {
		case id == "":
			return ""
		case all.taken[strings.ToUpper(id)]:
		case all.fits(needType, id):
			all.counted[first] = number
			return id
		default:
			misfits++
		}
	}
	return ""
}

func (all *ids) form(s style, names []string) string {
	if s.digits > 0 {
		return fmt.Sprintf("%s%0*d", s.prefix, s.digits, all.highest[s.prefix]+1)
	}
	for attempt := 0; ; attempt++ {
		parts := words(names[min(attempt, len(names)-1)])
		if attempt >= len(names) || len(parts) == 0 {
			parts = append(parts, strconv.Itoa(max(attempt-len(names), 0)+2))
		}
		name := strings.ToUpper(strings.Join(parts, s.separator))
		if s.lower {
			name = strings.ToLower(name)
		}
		if !all.taken[strings.ToUpper(s.prefix+name)] {
			return s.prefix + name
		}
	}
}

func (all *ids) fits(needType, id string) bool {
	if pattern := all.catalog.IDPattern(&need.Need{Type: needType, ID: id}); pattern != nil {
		if matches, _ := pattern.Matches(id); !matches {
			return false
		}
	}
	if all.pattern == nil {
		return true
	}
	matches, _ := all.pattern.Match(id)
	return matches
}

// choose returns the style of the type's records, else that of the other records
// with the type's prefix; or the nearest style that the patterns allow.
func (all *ids) choose(needType string) style {
	usual, own := all.habit(needType)
	if !own {
		separator := usual.prefix[len(strings.TrimRight(usual.prefix, "_-")):]
		name := strings.ToUpper(strings.Join(words(needType), "_"))
		if usual.prefix != strings.ToUpper(usual.prefix) {
			name = strings.ToLower(name)
		}
		usual.prefix = cmp.Or(all.declaredPrefix(needType), name+cmp.Or(separator, "_"))
	}
	usual.prefix = cmp.Or(all.catalog.IDPrefix(needType), usual.prefix)
	for _, s := range variations(usual) {
		if all.fits(needType, all.form(s, []string{"some_name"})) {
			return s
		}
	}
	return usual
}

func (all *ids) declaredPrefix(needType string) string {
	records, _ := all.project.Records()
	for _, p := range records.Projects {
		if t := p.TypeOf[needType]; &p.Project == all.home && t != nil && !t.Assumed {
			return t.Prefix
		}
	}
	return ""
}

// habit returns the commonest style among a type's ids and true, or else among all ids.
func (all *ids) habit(needType string) (style, bool) {
	own, others := map[style]int{}, map[style]int{}
	for _, n := range all.graph.Needs() {
		if n.External || n.Field("id") == nil {
			continue
		}
		if s := styleOf(n.ID); n.Type == needType && s.prefix != "" {
			own[s]++
		} else {
			others[s]++
		}
	}
	counts := own
	if len(own) == 0 {
		counts = others
	}
	if len(counts) == 0 {
		return style{separator: "_"}, false
	}
	return slices.MaxFunc(slices.Collect(maps.Keys(counts)), func(a, b style) int {
		return cmp.Or(counts[a]-counts[b], strings.Compare(fmt.Sprint(b), fmt.Sprint(a)))
	}), len(own) > 0
}

func styleOf(id string) style {
	s := style{prefix: strings.TrimRight(id, "0123456789"), separator: "_"}
	rest := ""
	if end := strings.Index(id, "__"); end > 0 {
		rest = id[end+2:]
	} else if end := strings.IndexAny(id, "_-"); end > 0 {
		rest, s.separator = id[end+1:], id[end:end+1]
	}
	// The digits of REQ_SHA256 belong to a word.
	if s.digits = len(id) - len(s.prefix); s.digits > 0 && (rest == "" || strings.HasSuffix(s.prefix, "_") || strings.HasSuffix(s.prefix, "-")) {
		return s
	}
	if s.prefix, s.digits, s.lower = "", 0, rest != strings.ToUpper(rest); rest != "" {
		s.prefix = strings.TrimSuffix(id, rest)
	}
	return s
}

// variations returns s, and then the other styles with its prefix in any common spelling.
func variations(s style) []style {
	all := []style{s}
	stem := strings.TrimRight(s.prefix, "_-")
	prefixes := []string{s.prefix}
	for _, name := range []string{stem, strings.ToUpper(stem), strings.ToLower(stem)} {
		prefixes = append(prefixes, name+"_", name+"-", name+"__", name)
	}
	for _, prefix := range prefixes {
		for _, separator := range []string{"_", "-"} {
			all = append(all, style{prefix, 0, prefix != strings.ToUpper(prefix), separator}, style{prefix, 0, prefix == strings.ToUpper(prefix), separator})
		}
		for _, digits := range []int{3, 4, 2, 5, 6, 1} {
			all = append(all, style{prefix: prefix, digits: digits})
		}
	}
	return all
}

// words splits a name at its signs and capitals, and keeps ASCII letters and digits.
func words(name string) []string {
	var spaced strings.Builder
	runes := []rune(name)
	for i, r := range runes {
		if i > 0 && unicode.IsUpper(r) && (unicode.IsLower(runes[i-1]) || unicode.IsUpper(runes[i-1]) && i+1 < len(runes) && unicode.IsLower(runes[i+1])) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(r)
	}
	return strings.FieldsFunc(spaced.String(), func(r rune) bool { return r > unicode.MaxASCII || !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// moduleNames returns a file's name, and then that with more and more of its folders.
func moduleNames(file string) (names []string) {
	parts := strings.Split(strings.TrimSuffix(file, path.Ext(file)), "/")
	if last := len(parts) - 1; last > 0 && parts[last-1] != "src" && slices.Contains([]string{"__init__", "index", "mod"}, parts[last]) {
		parts = parts[:last]
	}
	for i := range slices.Backward(parts) {
		names = append(names, strings.Join(parts[i:], "_"))
	}
	return append(names, file)
}

func symbolNames(s *code.Symbol) []string {
	names := []string{s.Label()}
	for _, module := range moduleNames(s.File.Path) {
		names = append(names, module+"_"+s.Label())
	}
	return names
}

// Prefix returns how the ids of a type's drafts start.
func (d *Drafter) Prefix(needType string) string { return d.ids.choose(needType).prefix }
