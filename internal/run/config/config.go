// Package config reads .needlint.yaml, needlint's own optional settings.
package config

import (
	"maps"
	"slices"
	"strings"

	"needlint/internal/repo/yamlfile"
	"needlint/internal/trace/citation"
	"needlint/need"
)

// FileName is the settings file in the repository root.
const FileName = ".needlint.yaml"

// Config is the settings. Paths are clean and relative to the repository root.
type Config struct {
	// Docs holds the documentation folders; with none, they are searched for.
	Docs []string
	// Mounts holds, per documentation folder, globs of the folders that its build takes in.
	Mounts map[string][]string
	// Catalog is the path of the artefact catalog, or "".
	Catalog string
	Code    Code
	Levels  Levels
	// Rules holds "error", "warning", "note" or "off" per rule id.
	Rules       map[string]string
	Granularity Granularity
	// NeedsJSON holds further needs.json files, whose records are link targets.
	NeedsJSON []string
	// Tags holds the active build tags.
	Tags   []string
	Ignore []Ignore
	// Confirmed holds the need types whose every sentence must be confirmed.
	Confirmed []string
	// StaleOnAnyChange makes each change of behaviour a warning, whatever the sentences say.
	StaleOnAnyChange bool
	References       References
	Citations        citation.Style
	// Places says where the values of `docs`, `code.include` and `levels` are written.
	Places map[Setting]need.Pos
}

// Setting is one value of a key, such as "code.include".
type Setting struct{ Key, Value string }

// Code selects the source files.
type Code struct{ Include, Exclude Globs }

// Levels names the need types of the two levels; either may be "".
type Levels struct{ Module, Symbol string }

// Granularity tunes the decision between a record and a marker.
type Granularity struct {
	MinPaths      int
	FollowPrivate bool
	// Boundaries holds further API name patterns per kind: network, filesystem or subprocess.
	Boundaries map[string][]string
}

// Ignore hides the findings of some rules in some files.
type Ignore struct {
	// Paths is empty for every file, and Rules for every rule; never both.
	Paths  Globs
	Rules  []string
	Reason string
	Pos    need.Pos
}

// Covers reports whether the entry hides a finding of that rule in that file.
func (i Ignore) Covers(rule, path string) bool {
	return (len(i.Rules) == 0 || slices.Contains(i.Rules, rule)) && (len(i.Paths) == 0 || i.Paths.Match(path))
}

// Default returns the settings of a project that has no settings file.
func Default() *Config {
	return &Config{Granularity: Granularity{MinPaths: 2, FollowPrivate: true}}
}

// The keys of each mapping. A test holds the JSON Schema to them.
var (
	topKeys         = []string{"docs", "mounts", "catalog", "code", "levels", "rules", "granularity", "needs_json", "tags", "ignore", "confirmed", "stale", "references", "citations"}
	codeKeys        = []string{"include", "exclude"}
	levelKeys       = []string{"module", "symbol"}
	granularityKeys = []string{"min_paths", "follow_private", "boundaries"}
	boundaryKeys    = []string{"network", "filesystem", "subprocess"}
	ignoreKeys      = []string{"paths", "rules", "reason"}
	severities      = []string{"error", "warning", "note", "off"}
)

// Parse reads the text of a settings file, which errors call path. ruleIDs
// holds every valid rule id.
func Parse(path, text string, ruleIDs []string) (*Config, error) {
	file := yamlfile.Parse(path, text)
	root := file.Root().Only(topKeys...)
	code := root.Get("code").Only(codeKeys...)
	levels := root.Get("levels").Only(levelKeys...)
	c := &Config{
		Docs:        readPaths(root.Get("docs")),
		Code:        Code{Include: readGlobs(code.Get("include")), Exclude: readGlobs(code.Get("exclude"))},
		Levels:      Levels{Module: levels.Get("module").Text(), Symbol: levels.Get("symbol").Text()},
		Rules:       readRules(root.Get("rules"), ruleIDs),
		Granularity: readGranularity(root.Get("granularity").Only(granularityKeys...)),
		NeedsJSON:   readPaths(root.Get("needs_json")),
		Tags:        root.Get("tags").Texts(),
	}
	c.References, c.Citations = readReferences(root.Get("references").Only(referenceKeys...)), readCitations(root.Get("citations").Only(citationKeys...))
	c.Confirmed = root.Get("confirmed").Texts()
	if stale := root.Get("stale"); !stale.Empty() {
		c.StaleOnAnyChange = stale.OneOf("value", []string{"outcomes", "any-change"}) == "any-change"
	}
	c.Places = map[Setting]need.Pos{
		{"levels.module", c.Levels.Module}: levels.Get("module").Pos(), {"levels.symbol", c.Levels.Symbol}: levels.Get("symbol").Pos(),
	}
	for key, list := range map[string]yamlfile.Value{"docs": root.Get("docs"), "code.include": code.Get("include"), "citations.roots": root.Get("citations").Get("roots")} {
		for _, item := range list.Items() {
			c.Places[Setting{key, readPath(item)}] = item.Pos()
		}
	}
	maps.DeleteFunc(c.Places, func(s Setting, _ need.Pos) bool { return s.Value == "" })
	if len(c.Places) == 0 {
		c.Places = nil
	}
	for _, e := range root.Get("mounts").Entries() {
		if c.Mounts == nil {
			c.Mounts = map[string][]string{}
		}
		c.Mounts[readPath(e.Key)] = readGlobs(e.Value)
	}
	if catalog := root.Get("catalog"); !catalog.Empty() {
		c.Catalog = readPath(catalog)
	}
	for _, entry := range root.Get("ignore").Items() {
		c.Ignore = append(c.Ignore, readIgnore(entry.Only(ignoreKeys...), ruleIDs))
	}
	if err := file.Err(); err != nil {
		return nil, err
	}
	return c, nil
}

func readRules(v yamlfile.Value, ruleIDs []string) map[string]string {
	rules := map[string]string{}
	for _, e := range v.Entries() {
		id := e.Key.OneOf("rule", ruleIDs)
		// Tools that follow YAML 1.1 rewrite a bare `off` as `false`.
		if strings.EqualFold(e.Value.Text(), "false") {
			rules[id] = "off"
		} else {
			rules[id] = e.Value.OneOf("severity", severities)
		}
	}
	return rules
}

func readGranularity(v yamlfile.Value) Granularity {
	g := Default().Granularity
	if minPaths := v.Get("min_paths"); !minPaths.Empty() {
		g.MinPaths = minPaths.Int(2)
	}
	g.FollowPrivate = v.Get("follow_private").Bool(g.FollowPrivate)
	g.Boundaries = map[string][]string{}
	for _, e := range v.Get("boundaries").Only(boundaryKeys...).Entries() {
		g.Boundaries[e.Key.Text()] = e.Value.Texts()
	}
	return g
}

func readIgnore(entry yamlfile.Value, ruleIDs []string) Ignore {
	ignore := Ignore{Paths: readGlobs(entry.Get("paths")), Reason: strings.TrimSpace(entry.Get("reason").Text()), Pos: entry.Pos()}
	for _, rule := range entry.Get("rules").Items() {
		ignore.Rules = append(ignore.Rules, rule.OneOf("rule", ruleIDs))
	}
	if len(ignore.Paths) == 0 && len(ignore.Rules) == 0 {
		entry.Fail("this `ignore` entry would hide every finding; give it `paths`, `rules` or both")
	}
	if ignore.Reason == "" {
		entry.Fail("this `ignore` entry has no `reason`; say why its findings are acceptable")
	}
	return ignore
}
