package lint

import (
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"needlint/checks"
	"needlint/internal/repo/cache"
	"needlint/internal/repo/snapshot"
	"needlint/internal/run/project"
)

// tiers has each level of records in a document of its own, so that a cached run reads only one.
var tiers = map[string]string{
	"docs/index.rst": "«Start here.|Start there.|Start here.|See :need:`goal__one`.|See :need:`part__two.lid`.»\n",
	"docs/goals.rst": `
.. goal:: «One|First|It shall»
   :id: «goal__one|goal__one|goal__uno»
   :safety: «B|QM|B|Z»
«||   :refines: part__one»

.. goal:: Two
   :id: goal__two
   :safety: «B|QM»
`,
	"docs/aims.rst": `
.. «aim|aim|part»:: One
   :id: aim__one
   :safety: «B|QM»
   :refines: «goal__one|goal__two|goal__one, goal__two|part__two»

«||.. aim:: Two
   :id: aim__two
   :safety: B
   :refines: goal__two»
`,
	"docs/parts.rst": `
.. part:: One
   :id: part__one
   :safety: «B|QM»
   :refines: «aim__one|aim__one|aim__two|goal__two»

.. part:: Two
   :id: part__two
   :safety: B
   :refines: aim__one

   «Has :np:` + "`(lid) a lid`" + `.|Is open.»
`,
}

const tiersConf = `extensions = ["sphinx_needs"]
needs_types = [dict(directive="goal", title="G", prefix="G"), dict(directive="aim", title="A", prefix="A"), dict(directive="part", title="P", prefix="P")]
needs_id_regex = "[a-z]"
needs_fields = {"safety": {"schema": {"type": "string", "enum": ["QM", "B"]}}}
needs_links = {"refines": {}}
safe = {"local": {"properties": {"safety": {"const": "B"}, "title": {"maxLength": 5}}}}
`

// policies holds, per rule that it must bring to light, a policy that reads other records than the one that it is about.
var policies = map[string]snapshot.Memory{
	"schema, one link": {"docs/conf.py": `needs_schema_definitions = {"schemas": [{"validate": {"network": {"refines": {"items": safe}}}},
  {"validate": {"network_back": {"refines": {"contains": safe, "minContains": 0, "maxContains": 1}}}}]}`},
	"schema, two links": {"docs/conf.py": `needs_schema_definitions = {"schemas": [
  {"validate": {"network": {"refines": {"items": {"network": {"refines": {"items": safe}}}}}}},
  {"validate": {"network_back": {"refines": {"items": {"network": {"refines": {"items": safe}}}}}}}]}`},
	"required-link": {".pharaoh/project/artefact-catalog.yaml": "goal: {required_links: [refines]}\naim: {required_links: [refines]}\npart: {required_links: [refines]}\n"},
	"metamodel": {".needlint.yaml": "catalog: model.yaml\n", "model.yaml": `
needs_types_base_options: {mandatory_options: {safety: ^(QM|B)$}}
prohibited_words_checks: {titles: {title: [shall]}}
needs_types:
  goal: {title: G, parts: 2}
  aim: {title: A, parts: 2, mandatory_links: {refines: goal}}
  part: {title: P, parts: 2, mandatory_links: {refines: aim}}
graph_checks:
  safe: {explanation: Safe., needs: {exclude: goal, condition: safety == B}, check: {refines: safety == B}}
`},
}

func TestDiffFollowsAPolicyToTheRecordsThatItAffects(t *testing.T) {
	for name, policy := range policies {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			render := func(s state) snapshot.Memory {
				files := s.render(tiers)
				files["docs/conf.py"] = tiersConf
				for path, text := range policy {
					files[path] += text
				}
				return files
			}
			dir, random, now := t.TempDir(), rand.New(rand.NewPCG(1, 15)), firstState(tiers)
			elsewhere := map[string]bool{}
			for range 6 * *seeds {
				next := now.edited(tiers, random)
				base, head := render(now), render(next)
				before, after := byFingerprint(lintMemory(t, nil, base)), byFingerprint(lintMemory(t, nil, head))
				cachedDiff(t, base, base, dir)
				for _, reported := range []map[string]checks.Finding{byFingerprint(lintMemory(t, base, head)), byFingerprint(cachedDiff(t, base, head, dir))} {
					for fingerprint, f := range after {
						if _, old := before[fingerprint]; !old && reported[fingerprint].Rule == "" {
							t.Fatalf("the diff misses %s: %s\n%s", f.Rule, f.Message, describe(base, head))
						} else if !old && base[f.Path] == head[f.Path] {
							elsewhere[f.Rule] = true
						}
					}
					for fingerprint, f := range reported {
						if after[fingerprint].Rule == "" {
							t.Fatalf("only the diff has %s: %s\n%s", f.Rule, f.Message, describe(base, head))
						}
					}
				}
				if random.IntN(3) == 0 && len(next) == len(tiers) {
					now = next
				}
			}
			if rule, _, _ := strings.Cut(name, ","); !elsewhere[rule] {
				t.Errorf("in documents that did not change, the edits brought only %v", slices.Sorted(maps.Keys(elsewhere)))
			}
		})
	}
}

func cachedDiff(t *testing.T, base, head snapshot.Memory, dir string) []checks.Finding {
	options := project.Options{Cache: cache.Open(dir, "")}
	defer options.Cache.Close(true)
	p, err := project.Open(head, options)
	check(t, err)
	result, err := Diff(p, compare(base, head), nil)
	check(t, err)
	return result.Findings
}
