package lint

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"needlint/checks"
	"needlint/internal/repo/snapshot"
	"needlint/internal/report"
	"needlint/internal/run/project"
)

// A slotted project is text in which each «a|b|c» is a choice. An edit changes
// choices, so the project stays plausible while facts travel between its files.
var slotted = map[string]string{
	".needlint.yaml": "«||granularity: {min_paths: 3}|code: {exclude: [src/app/web.py]}|rules: {missing-marker: off}»\n",
	"docs/parents.rst": `
.. req:: «Keep data|Keep all data»
   :id: «REQ_KEEP|REQ_KEEP|REQ_HOLD»

   «Nothing is lost.|Raises Lost.|Names Gone and Full.»

.. req:: Serve
   :id: «REQ_SERVE|REQ_SERVE|REQ_KEEP»
`,
	"docs/store.rst": `
.. task:: Store
   :id: «TASK_STORE|TASK_STORE|TASK_STOCK»
   :status: «open|open|odd»
   :source_doc: src/app/store.py«|, src/app/web.py»
   :satisfies: REQ_KEEP

«|.. needlint: ignore exception-raised, dead-link -- known»

.. impl:«:|:|» Put
   :id: IMPL_PUT
   :status: open
   :source_doc: src/app/«store|store|old/store».py
   :source_symbol: «put|put|Shelf.put|Shelf|_check»
   :implements: TASK_STORE

   «Raises ''Full''|Raises ''AppError''|Never raises ''Full''|Is robust» when ''size'' exceeds «10|20».
   «|Calls ''audit''.|See ''REQ_KEEP''.|''Row'' is a dataclass.»
`,
	"docs/web.rst": `
.. impl:: Serve
   :id: IMPL_SERVE
   :status: open
   :source_doc: src/app/web.py
   :source_symbol: «serve|serve|relay»
   :implements: «TASK_STORE|TASK_STORE|TASK_WEB»

   Raises ''«Full|Gone|Lost»'' for a bad ''request''.
`,
	"docs/named.rst": `
.. spec:: Weigh
   :id: «SPEC_WEIGH_1|SPEC_WEIGH_1|SPEC_WEIGH_2|RULE_WEIGH|SPEC_SCALE»
   «:source_file: src/app/scale.py|:source_doc: ../src/app/scale.py|:api_signature: weigh(grams)|:links: REQ_KEEP»

.. spec:: Tare
   :id: «SPEC_TARE_1|SPEC_TARE_1|SPEC_WEIGH_ALL»
`,
	"src/app/scale.py":    "# «Implements: SPEC_WEIGH_1|See RULE_TARE and SPEC_MOST_1.|@req SPEC_TARE_1, SPEC_SCALE|As SPEC_WEIGH says.»\ndef «weigh|weigh|measure»(grams): return grams\n",
	"src/app/units.py":    "«SPEC_MOST_1|MOST» = 1\n",
	"tests/test_scale.py": "@verifies(\"«SPEC_WEIGH_1|SPEC_TARE_1|RULE_TARE»\")\ndef test_weighs(): ...\n",
	"scale.yaml":          "# «SPEC_TARE_1|SPEC_WEIGH_2|»\n",
	"docs/go.rst": `
.. impl:: Admit
   :id: IMPL_ADMIT
   :status: open
   :source_doc: gate/gate.go
   :source_symbol: «Admit|Admit|Count»
   :implements: TASK_STORE

   Returns ''ErrClosed'' when ''n'' exceeds 3.
`,
	"src/app/__init__.py": "«from .errors import Full as Stuffed|from .errors import Gone as Stuffed|from queue import Full as Stuffed|from .errors import *»\n",
	"src/app/errors.py": `
class AppError(Exception): ...
«class Full(AppError): ...|class Full(Exception): ...|from queue import Full|Full = AppError»
«class Gone(AppError): ...|class Gone(Full): ...|»
class Lost(Exception): ...
def make(): return «Lost()|Gone()|ValueError()»
`,
	"src/app/limits.py": "«MOST = 10|MOST = 20|MOST = compute()»\n«from subprocess import run|from math import floor as run»\n",
	"src/app/rows.py":   "import dataclasses, attrs\n«@dataclasses.dataclass|@attrs.define|»\nclass Row: ...\n",
	"src/app/audit.py": `
from . import errors
def «audit|audit|inspect»(x):
    «raise errors.Lost()|raise errors.Gone()|return x|raise errors.make()»
`,
	"src/app/store.py": `
«# @need-ids: TASK_STORE|# @need-ids: REQ_KEEP|»
from app import Stuffed
from .audit import audit
from .errors import Full
from .limits import MOST, run
from .rows import Row

«|# needlint: ignore missing-impl, trigger-condition -- soon»
def «put|put|store»(size):
    «_check(size)|audit(size)|pass»
    return Row()

def _check(size):
    if size «>|>|<=» MOST:
        raise «Full|Stuffed|ValueError»()

def launch(): run(1)

class Shelf:
    def put(self, size): «raise Stuffed()|return size|return 1 if size else 2»
`,
	"src/app/old/store.py": "def put(size): «return size|raise KeyError»\n",
	"src/app/site.py":      "def «serve|serve|relay»(request): return 1 if request else 2\n",
	"src/app/web.py": `
from . import store, errors
def serve(request): «store.put(request)|relay(request)|request.shelf.put(1)|?? !»
def relay(request): «store.put(request)|raise errors.make()|pass»
`,
	"go.mod":       "module example.test/app\n",
	"gate/gate.go": "package gate\n\nfunc «Admit|Admit|Allow»(n int) error { return «check(n)|nil» }\n\nfunc Count(n int) int { return clamp(n) }\n",
	"gate/check.go": "package gate\n\nimport \"errors\"\n\nvar «ErrClosed|ErrClosed|ErrShut» = errors.New(\"closed\")\n\n" +
		"func check(n int) error {\n\tif n > «3|4» {\n\t\treturn «ErrClosed|nil»\n\t}\n\treturn nil\n}\n\n" +
		"func clamp(n int) int {\n\t«if n > 9 { return 9 }|»\n\treturn n\n}\n",
}

// state holds a choice per slot of each file that exists.
type state map[string][]int

func firstState(slotted map[string]string) state {
	first := state{}
	for path, text := range slotted {
		first[path] = make([]int, strings.Count(text, "«")+1)
	}
	return first
}

func (s state) render(slotted map[string]string) snapshot.Memory {
	files := snapshot.Memory{}
	for path, choices := range s {
		var text strings.Builder
		for i, piece := range strings.Split(slotted[path], "«") {
			if slot, rest, isSlot := strings.Cut(piece, "»"); isSlot {
				options := strings.Split(slot, "|")
				piece = options[choices[i]%len(options)] + rest
			}
			text.WriteString(piece)
		}
		files[path] = strings.ReplaceAll(text.String(), "''", "``")
	}
	return files
}

// edited changes a few slots, or adds or removes a file.
func (s state) edited(slotted map[string]string, random *rand.Rand) state {
	next, paths := maps.Clone(s), slices.Sorted(maps.Keys(slotted))
	for range 1 + random.IntN(2) {
		path := paths[random.IntN(len(paths))]
		switch choices, exists := next[path]; {
		case !exists:
			next[path] = make([]int, strings.Count(slotted[path], "«")+1)
		case random.IntN(12) == 0:
			delete(next, path)
		default:
			next[path] = slices.Clone(choices)
			next[path][min(1+random.IntN(max(1, len(choices)-1)), len(choices)-1)] = random.IntN(60)
		}
	}
	return next
}

func compare(base, head snapshot.Memory) *snapshot.Comparison {
	c := &snapshot.Comparison{Base: base, Head: head}
	for _, path := range slices.Compact(slices.Sorted(slices.Values(slices.Concat(base.Paths(), head.Paths())))) {
		if base.ID(path) != head.ID(path) {
			c.Changed = append(c.Changed, path)
		}
	}
	return c
}

// lintMemory runs over the change from base to head, or over all of head when base is nil.
func lintMemory(t testing.TB, base, head snapshot.Memory) []checks.Finding {
	t.Helper()
	p, err := project.Open(head, project.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var result *report.Result
	if base == nil {
		result, err = Full(p, nil)
	} else {
		result, err = Diff(p, compare(base, head), nil)
	}
	if err != nil {
		t.Fatal(err)
	}
	return result.Findings
}

func byFingerprint(findings []checks.Finding) map[string]checks.Finding {
	index := map[string]checks.Finding{}
	for _, f := range findings {
		// These two compare with the base, which a full run does not have.
		if f.Rule != "stale-record" && f.Rule != "suspect-link" {
			index[f.Fingerprint] = f
		}
	}
	return index
}

var seeds = flag.Uint64("seeds", 25, "how many sequences of edits to try")

func TestDiffReportsAllThatIsNewAndNothingElse(t *testing.T) {
	const steps = 40
	introduced, usual := map[string]bool{}, mostFollowed
	defer func() { mostFollowed = usual }()
	for seed := range *seeds {
		random, now := rand.New(rand.NewPCG(seed, 1)), firstState(slotted)
		// Every other sequence gives up following names early, as a wide change does.
		mostFollowed = []int{usual, 2}[seed%2]
		searchForCallers(t, seed%3 > 0)
		before := byFingerprint(lintMemory(t, nil, now.render(slotted)))
		for step := range steps {
			next := now.edited(slotted, random)
			base, head := now.render(slotted), next.render(slotted)
			after, reported := byFingerprint(lintMemory(t, nil, head)), byFingerprint(lintMemory(t, base, head))
			for fingerprint, f := range after {
				if _, old := before[fingerprint]; !old && reported[fingerprint].Rule == "" {
					t.Fatalf("seed %d, step %d: the diff misses %s: %s\n%s", seed, step, f.Rule, f.Message, describe(base, head))
				} else if !old {
					introduced[f.Rule] = true
				}
			}
			for fingerprint, f := range reported {
				// Only the base shows that a word which is like no other id was one.
				if after[fingerprint].Rule == "" && !strings.HasPrefix(f.Message, "the code names") {
					t.Fatalf("seed %d, step %d: only the diff has %s: %s\n%s", seed, step, f.Rule, f.Message, describe(base, head))
				}
			}
			// Most edits are taken back, or the project would soon be too broken to have much to lose.
			if random.IntN(4) == 0 {
				now, before = next, after
			}
		}
	}
	if len(introduced) < 18 {
		t.Errorf("the edits brought findings of only %d rules: %v", len(introduced), slices.Sorted(maps.Keys(introduced)))
	}
}

func describe(base, head snapshot.Memory) (text string) {
	for _, path := range compare(base, head).Changed {
		text += fmt.Sprintf("--- %s before\n%s\n--- after\n%s\n", path, base[path], head[path])
	}
	return text
}

func TestAnOldNoteIsNotNewBesideAnotherOldFinding(t *testing.T) {
	base := snapshot.Memory{
		"a.rst": ".. req:: Keep\n   :id: REQ_KEEP\n   :links: REQ_NOWHERE\n\n   .. needlint: ignore weasel-word -- hides nothing\n",
		"b.rst": ".. req:: Other\n   :id: REQ_OTHER\n",
	}
	head := maps.Clone(base)
	head["b.rst"] += "\n   More.\n"
	if all, reported := lintMemory(t, nil, head), lintMemory(t, base, head); len(all) != 2 || len(reported) > 0 {
		t.Errorf("both are old: %v\nbut the diff says: %v", all, reported)
	}
}
