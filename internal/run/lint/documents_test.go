package lint

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"needlint/internal/repo/cache"
	"needlint/internal/repo/snapshot"
	"needlint/internal/run/project"
)

// editedDocuments is the slotted documents that change. Their first choices are plain.
var editedDocuments = map[string]string{
	"docs/goals.rst": `
«|Goals
=====
»
.. «req|req|spec»:: «Keep data|Keep all data|»
   :id: «REQ_KEEP|REQ_KEEP|REQ_HOLD|keep»
   :status: «open|closed|odd»
«||||   :owner: REQ_FAR|   :tags: a, b|   :constraints: has_tags»

   «Nothing is lost.|Names Gone.|Keeps :np:` + "`(logs) logs`" + `.»

«||.. req:: Late
   :id: REQ_LATE|.. req:: Again
   :id: REQ_FAR|.. spec:: Mended
   :id: SPEC_MENDED
   :links: REQ_FAR, REQ_NOWHERE»
`,
	"docs/store.rst": `
«|||.. needlint: ignore dead-link -- known»
.. task:: Store
   :id: «TASK_STORE|TASK_STORE|TASK_STOCK»
   :status: open
   :source_doc: «store.py|store.py|old/store.py|web.py»
   :satisfies: «REQ_KEEP|REQ_FAR|REQ_INNER|REQ_GIVEN|REQ_DOCSTRING|REQ_NOWHERE»

.. «impl::|impl::|task::|impl:» Put
   :id: «IMPL_PUT|IMPL_PUT|IMPL_SERVE»
   :status: «open|implemented»
   :source_doc: «store.py|store.py|old/store.py»
«   :source_symbol: put|   :source_symbol: put|   :source_symbol: get|   :tags: none»
   :implements: TASK_STORE

   «Raises ''Full''.|Raises ''Empty''.|Is robust.»

«|.. include:: part.inc»
`,
	"docs/notes.rst": "«Nothing here.|Nor here.|Nor there.|.. req:: Note\n   :id: REQ_NOTE|.. needextend:: REQ_FAR\n   :status: odd|.. include:: goals.rst»\n",
	"README.md":      "«Read me.|Read this.|Or this.|```{req} Loose\n:id: REQ_LOOSE\n```»\n",
	"store.py":       "# @need-ids: TASK_STORE\nclass Full(Exception): ...\ndef put(n):\n    if n > «1|2»: raise Full()\n",
}

// farDocuments stays as it is, but what is found in it depends on the edited ones.
func farDocuments() snapshot.Memory {
	far := `
.. req:: Far
   :id: REQ_FAR
   :status: open

.. task:: Web
   :id: TASK_WEB
   :status: open
   :source_doc: web.py
   :satisfies: REQ_KEEP, REQ_KEEP.logs

.. needlint: ignore dead-link -- comes later
.. task:: Later
   :id: TASK_LATER
   :status: open
   :source_doc: web.py
   :satisfies: REQ_LATE

.. needlint: ignore weasel-word -- hides nothing, beside an old fault
.. task:: Unfinished
   :id: TASK_UNFINISHED

.. needlint: ignore backtick-symbol -- comes later
.. spec:: Foresight
   :id: SPEC_IF
   :source_doc: web.py
   :links: REQ_FAR

   Has ''serve'' for ''REQ_LATE''.
`
	for n := range 7 {
		far += fmt.Sprintf("\n.. req:: Filler\n   :id: REQ_N%d\n   :status: idle\n", n)
	}
	return snapshot.Memory{
		"docs/parents.rst": strings.ReplaceAll(far, "''", "``"),
		"docs/conf.py":     "extensions = ['sphinx_needs']\nneeds_types = [{'directive': 'req'}, {'directive': 'spec'}, {'directive': 'task'}, {'directive': 'impl'}]\n",
		"docs/part.inc":    ".. req:: Part\n   :id: REQ_PART\n",
		"web.py":           "class Gone(Exception): ...\ndef serve(request): raise Gone()\n",
	}
}

const declaredLinks = "needs_links = {'satisfies': {}, 'implements': {}}\n"

const givenRecords = `{"current_version": "1", "versions": {"1": {"needs": {"REQ_GIVEN": {"id": "REQ_GIVEN", "type": "req", "title": "Given"},
"REQ_HOLD": {"id": "REQ_HOLD", "type": "req", "title": "Held"}}}}}`

// entanglements holds each way in which one document can bear on another, as text to add to files.
var entanglements = map[string]snapshot.Memory{
	"none":                   {},
	"no settings":            {"docs/conf.py": ""},
	"an undeclared option":   {"docs/conf.py": "", "docs/store.rst": "\n.. req:: Guess\n   :id: REQ_GUESS\n   :follows: REQ_KEEP\n"},
	"a doubtful option":      {"docs/conf.py": "", "docs/goals.rst": "\n.. req:: Guess\n   :id: REQ_GUESS\n   :follows: REQ_LATE\n"},
	"a later symbol":         {"docs/web.rst": ".. impl:: Serve\n   :id: IMPL_WEB\n   :source_doc: web.py\n   :source_symbol: serve\n"},
	"needextend by id":       {"docs/parents.rst": "\n.. needextend:: REQ_KEEP\n   :status: odd\n"},
	"needextend by filter":   {"docs/parents.rst": "\n.. needextend:: \"all\" in title\n   :+links: REQ_NOWHERE\n"},
	"copy":                   {"docs/parents.rst": "\n.. task:: Copy\n   :id: TASK_COPY\n   :status: [[copy('status', 'REQ_KEEP')]]\n"},
	"an include":             {"docs/parents.rst": "\n.. include:: goals.rst\n"},
	"records from a service": {"docs/parents.rst": "\n.. needservice:: tickets\n"},
	"external records":       {".needlint.yaml": "needs_json: [given.json]\n", "given.json": givenRecords},
	"docstrings":             {"docs/parents.rst": "\n.. autodoxygenfile:: lift.h\n", "docs/conf.py": declaredLinks, "lift.h": "/**\n * .. req:: Doc\n *    :id: REQ_DOCSTRING\n */\n"},
	"a nested project":       {"docs/inner/conf.py": "extensions = ['sphinx_needs']\n", "docs/inner/index.rst": ".. req:: Inner\n   :id: REQ_INNER\n"},
	"an enclosing project":   {"conf.py": "extensions = ['sphinx_needs']\n", "index.rst": ".. spec:: Outer\n   :id: SPEC_OUTER\n   :links: REQ_KEEP\n"},
	"a warning on links":     {"docs/conf.py": "needs_warnings = {'few': \"id == 'REQ_N1' and len([n for n in needs if 'all' in n['title']]) > 0\"}\n"},
	"a warning on a name":    {"docs/conf.py": declaredLinks + "needs_warnings = {'owned': \"id == 'REQ_N1' and not owner\"}\n"},
	"a failed style": {"docs/conf.py": "needs_constraints = {'has_tags': {'check_0': 'len(tags) > 0', 'severity': 'HIGH'}}\n" +
		"needs_constraint_failed_options = {'HIGH': {'on_fail': ['warn'], 'style': ['red'], 'force_style': False}}\n"},
	"a demanded backlink": {".pharaoh/project/artefact-catalog.yaml": "req: {required_links: [satisfies_back]}\n" +
		"task: {required_links: [satisfies], optional_links: [implements], optional_fields: [source_doc, source_symbol]}\n",
		"docs/conf.py": declaredLinks},
	"a chain": {"pharaoh.toml": "[pharaoh.traceability]\nrequired_links = [\"req -> spec\"]\n", "docs/parents.rst": "\n.. req:: Down\n   :id: REQ_DOWN\n   :links: SPEC_IF\n" +
		"\n.. req:: Lower\n   :id: REQ_LOWER\n   :links: SPEC_IF\n\n.. spec:: Up\n   :id: SPEC_UP\n   :links: REQ_N1\n"},
	"a habit of ids":      {"pharaoh.toml": "[pharaoh.id_scheme]\npattern = \"{TYPE}_{NUMBER}\"\n", "docs/parents.rst": numbered(135) + "\n.. req:: Odd\n   :id: ODD\n"},
	"a habit of statuses": {".pharaoh/project/workflows.yaml": "lifecycle_states: [closed]\n", "docs/parents.rst": "\n.. req:: Done\n   :id: REQ_DONE\n   :status: closed\n"},
	"an unused level":     {".needlint.yaml": "levels: {module: unit}\n"},
}

func numbered(count int) (records string) {
	for n := range count {
		records += fmt.Sprintf("\n.. req:: Numbered\n   :id: REQ_%03d\n", n)
	}
	return records
}

// outcome spells the records of head and the findings of a change, and reports
// whether an edit of documents left the others unread. dir holds the cache, if any.
func outcome(t *testing.T, base, head snapshot.Memory, dir string) (text string, reread bool) {
	var options project.Options
	if dir != "" {
		options.Cache = cache.Open(dir, "")
		defer options.Cache.Close(true)
	}
	files := counting{head, &atomic.Int64{}}
	p, err := project.Open(files, options)
	check(t, err)
	result, err := Diff(p, compare(base, head), nil)
	check(t, err)
	input, err := p.Input()
	check(t, err)
	spelled, err := json.Marshal([]any{result.Findings, result.Summary, input.Problems, input.Catalog.TwoLevel(), input.Graph.Needs()})
	check(t, err)
	return string(spelled), files.reads.Load() == 0 && base["store.py"] == head["store.py"]
}

// A run that reads only the edited documents, and compares only the records near
// them, must say what one that reads and compares all does.
func TestRereadingFewDocumentsChangesNoOutput(t *testing.T) {
	for name, added := range entanglements {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			fixed := farDocuments()
			for path, text := range added {
				if fixed[path] += text; text == "" {
					delete(fixed, path)
				}
			}
			render := func(s state) snapshot.Memory {
				files := s.render(editedDocuments)
				for path, text := range fixed {
					files[path] += text
				}
				return files
			}
			dir, rereads := t.TempDir(), 0
			try := func(base, head snapshot.Memory) {
				want, _ := outcome(t, base, head, "")
				got, reread := outcome(t, base, head, dir)
				if got != want {
					t.Fatalf("%s\n%s", firstDifference(got, want), describe(base, head))
				}
				if reread {
					rereads++
				}
			}
			first := firstState(editedDocuments)
			for _, next := range first.neighbours(editedDocuments) {
				for _, sides := range [][2]state{{first, next}, {next, first}} {
					dir = t.TempDir()
					outcome(t, render(sides[0]), render(sides[0]), dir)
					try(render(sides[0]), render(sides[1]))
				}
			}
			if least := map[string]int{"none": 40, "an undeclared option": 24}[name]; rereads < least {
				t.Errorf("only %d runs left the other documents unread", rereads)
			}
			random, now := rand.New(rand.NewPCG(1, 5)), first
			for range *seeds {
				next := now.edited(editedDocuments, random)
				if try(render(now), render(next)); random.IntN(2) == 0 {
					now = next
				}
			}
		})
	}
}

// neighbours returns each state that differs from the first in the text of one choice.
func (s state) neighbours(slotted map[string]string) (all []state) {
	for _, path := range slices.Sorted(maps.Keys(slotted)) {
		for slot, piece := range strings.Split(slotted[path], "«")[1:] {
			text, _, _ := strings.Cut(piece, "»")
			options := strings.Split(text, "|")
			for choice, option := range options {
				if slices.Index(options, option) == choice && choice > 0 {
					next := maps.Clone(s)
					next[path] = slices.Clone(s[path])
					next[path][slot+1] = choice
					all = append(all, next)
				}
			}
		}
	}
	return all
}

func TestTheBaseDoesNotTakeRecordsThatOtherSettingsGave(t *testing.T) {
	base, dir := farDocuments(), t.TempDir()
	base["docs/parents.rst"] += "\n.. only:: slow\n\n   .. spec:: Slow\n      :id: SPEC_SLOW\n      :links: REQ_NOWHERE\n"
	base[".needlint.yaml"] = "tags: [fast]\n"
	head := maps.Clone(base)
	head[".needlint.yaml"] = "tags: [slow]\n"
	output(nil, head, dir, "one")
	if got, hit := output(base, head, dir, "one"); !hit || !strings.Contains(got, "SPEC_SLOW links to") {
		t.Errorf("the dead link is new, and the head's records are cached (%v):\n%.2000s", hit, got)
	}
}
