package lint

import (
	"maps"
	"strings"
	"testing"

	"needlint/internal/repo/snapshot"
)

func TestEditsThatOnlySomeFactsShow(t *testing.T) {
	for _, c := range []struct{ name, path, source, old, replacement, want string }{
		{
			"a library's flag", "lock.py", "import os\ndef run(name):\n    return os.open(name, os.O_RDONLY)\n",
			"O_RDONLY", "O_RDWR", "warning stale-record",
		},
		{
			"the sides of a loop's bound", "lock.js", "export function run(name) {\n  for (let i = 0; i < name.length; i++) tick(i);\n}\n",
			"i < name.length", "name.length > i", "note stale-record",
		},
		{
			"the sides of a member and an enumerator", "lock.cpp", "enum class Mode { Shared };\nstruct Lock {\n  Mode mode_;\n  int run(int name) { return mode_ == Mode::Shared ? name : 0; }\n};\n",
			"mode_ == Mode::Shared", "Mode::Shared == mode_", "note stale-record",
		},
	} {
		before := snapshot.Memory{
			c.path:           c.source,
			"docs/index.rst": ".. spec:: Lock\n   :id: SPEC_LOCK\n   :source_doc: " + c.path + "\n   :source_symbol: run\n\n   Works on ``name``.\n",
		}
		after := maps.Clone(before)
		after[c.path] = strings.Replace(c.source, c.old, c.replacement, 1)
		if got, messages := summarise(lintMemory(t, before, after)); got != c.want {
			t.Errorf("%s: got %q, want %q:\n%s", c.name, got, c.want, messages)
		}
	}
}

func TestDiffFollowsAMentionOfOtherCode(t *testing.T) {
	before := snapshot.Memory{
		"lock.py":        "def hold(name): return name\n",
		"jobs.py":        "def run_jobs(): ...\n",
		"docs/index.rst": ".. spec:: Lock\n   :id: SPEC_LOCK\n   :source_doc: lock.py\n   :source_symbol: hold\n\n   Holds ``name``. Safe inside ``run_jobs``.\n",
	}
	if got, messages := summarise(lintMemory(t, nil, before)); got != "" {
		t.Fatal(messages)
	}
	after := maps.Clone(before)
	after["jobs.py"] = "def start_jobs(): ...\n"
	if got, messages := summarise(lintMemory(t, before, after)); got != "warning backtick-symbol" {
		t.Errorf("got %q: %s", got, messages)
	}
}
