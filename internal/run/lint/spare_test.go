package lint

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"needlint/internal/repo/snapshot"
	"needlint/internal/run/project"
)

// rechecked returns the ids of the records that a change has checked against the code.
func rechecked(t *testing.T, base, head snapshot.Memory) (ids []string) {
	t.Helper()
	p, err := project.Open(head, project.Options{})
	check(t, err)
	input, err := p.Input()
	check(t, err)
	for _, n := range newDiff(p, input, compare(base, head), nil, false).focus().Citing {
		ids = append(ids, n.ID)
	}
	slices.Sort(ids)
	return ids
}

func valve() snapshot.Memory {
	files := snapshot.Memory{
		"conf.py": "extensions = ['sphinx_needs']\nneeds_id_regex = '^[A-Z]'\nneeds_statuses = [dict(name='open')]\n",
		"valve.py": `from pump import prime

LIMIT = 9

def _clamp(n):
    return min(n, 70)

def widen(n):
    return _clamp(n)

def swing(n):
    return widen(n)

def start(n):
    return prime(n)

def shut(n):
    return n - LIMIT

def rest(n):
    return idle(n)
`,
		"Cargo.toml": "[package]\nname = 'valve'\nversion = '1.0.0'\n", "package.json": `{"name": "valve", "version": "1.0.0"}`,
		"go.mod":  "module valve\n\ngo 1.21\n",
		"pump.py": "import valve\n\ndef prime(n):\n    if n < 0:\n        raise ValueError\n    return valve.widen(n)\n",
	}
	for name, prose := range map[string]string{"widen": "It widens.", "swing": "It swings.", "start": "It starts.", "shut": "It is not ``idle``.", "rest": "It rests."} {
		files["index.rst"] += ".. impl:: Valve\n   :id: " + strings.ToUpper(name) + "\n   :source_doc: valve.py\n   :source_symbol: " + name + "\n\n   " + prose + "\n\n"
	}
	return files
}

func TestAChangeRechecksOnlyTheRecordsThatItBearsOn(t *testing.T) {
	const all = "REST SHUT START SWING WIDEN"
	for _, c := range []struct{ path, old, new, want string }{
		{"valve.py", "70", "80", "SWING WIDEN"},
		{"valve.py", "n - LIMIT", "n + LIMIT", "SHUT"},
		{"valve.py", "idle(n)", "n", "REST SHUT"},
		{"valve.py", "LIMIT = 9", "LIMIT = 8", "SHUT"},
		{"valve.py", "def shut", "# Shuts.\ndef shut", ""},
		{"valve.py", "def shut", "def idle(n): pass\n\ndef shut", "REST SHUT"},
		{"valve.py", "from pump import prime", "from os import prime", "START"},
		{"valve.py", "def shut", "def min(a, b): pass\n\ndef shut", "START SWING WIDEN"},
		{"pump.py", "def prime", "def primed", "START"},
		{"Cargo.toml", "1.0.0", "1.1.0", ""},
		{"Cargo.toml", "valve", "tap", all},
		{"package.json", "1.0.0", "1.1.0", ""},
		{"package.json", "valve", "tap", all},
		{"go.mod", "1.21", "1.22", ""},
		{"go.mod", "valve", "tap", all},
		{"conf.py", "^[A-Z]", "^S", ""},
		{"conf.py", "'open'", "'idle'", all},
		{"conf.py", "needs_id_regex", "default_role = 'code'\nneeds_types = [dict(directive='impl', title='I', prefix='I')]\nneeds_id_regex", all},
	} {
		base := valve()
		head := maps.Clone(base)
		head[c.path] = strings.Replace(base[c.path], c.old, c.new, 1)
		if got := strings.Join(rechecked(t, base, head), " "); got != c.want {
			t.Errorf("%s for %s: got %q, want %q", c.new, c.old, got, c.want)
		}
	}
}

func TestASettingAboutRecordsBringsItsFindings(t *testing.T) {
	base := valve()
	head := maps.Clone(base)
	head["conf.py"] = strings.Replace(base["conf.py"], "^[A-Z]", "^(?!SHUT)", 1)
	findings := lintMemory(t, base, head)
	if len(findings) != 1 || findings[0].Rule != "id-format" || findings[0].Need != "SHUT" {
		t.Errorf("got %v", findings)
	}
}

func TestAnEditBringsTheFindingsOfEachScopeThatHasIt(t *testing.T) {
	const branching = "if n > 1 { return 1 }; if n > 2 { return 2 }; if n > 3 { return 3 }; return n"
	base := snapshot.Memory{
		"index.rst": ".. req:: Top\n   :id: REQ_TOP\n\n.. task:: Gate\n   :id: TASK_GATE\n   :status: open\n   :source_doc: gate/gate.go, gate/count.go\n   :satisfies: REQ_TOP\n\n" +
			".. impl:: Shut\n   :id: IMPL_SHUT\n   :status: open\n   :source_doc: gate/gate.go\n   :source_symbol: Shut\n   :implements: TASK_GATE\n",
		"gate/gate.go":  "package gate\n\nfunc Open(n int) int { return n + 1 }\n\nfunc Shut() {}\n\nfunc clamp(n int) int { return n + 2 }\n",
		"gate/count.go": "package gate\n\nfunc Count(n int) int { return Open(n) }\n\nfunc Limit(n int) int { return clamp(n) }\n",
	}
	for old, want := range map[string]string{"return n + 1": "Open", "return n + 2": "Limit"} {
		head := maps.Clone(base)
		head["gate/gate.go"] = strings.Replace(base["gate/gate.go"], old, branching, 1)
		for _, from := range []snapshot.Memory{base, nil} {
			var got []string
			for _, f := range lintMemory(t, from, head) {
				if f.Rule == "missing-impl" {
					got = append(got, f.Symbol)
				}
			}
			if !slices.Equal(got, []string{want}) {
				t.Errorf("%s: missing-impl on %v, want %s", old, got, want)
			}
		}
	}
}
