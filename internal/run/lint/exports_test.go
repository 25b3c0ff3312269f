package lint

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"needlint/checks"
	"needlint/internal/repo/snapshot"
)

// In each project, the change makes `top` test another limit.
var reaches = map[string]snapshot.Memory{
	"a C enum": {
		"low.h": "enum limits { MOST = «10|20» };\n",
		"top.c": "#include \"low.h\"\nint top(int load) { if (load > MOST) return 1; return 2; }\n",
	},
	"an instance": {
		"low.py": "class Limits:\n    MOST = «10|20»\nlimits = Limits()\n",
		"top.py": "from low import limits\ndef top(load): return 1 if load > limits.MOST else 2\n",
	},
	"a subclass": {
		"Low.java": "class Low { static final int MOST = «10|20»; }\n",
		"Mid.java": "class Mid extends Low {}\n",
		"top.java": "class Top extends Mid { int top(int load) { if (load > MOST) return 1; return 2; } }\n",
	},
	"an alias": {
		"Cargo.toml": "[package]\nname = \"lift\"\n[lib]\npath = \"top.rs\"\n",
		"low.rs":     "pub struct Limits;\nimpl Limits { pub const MOST: u32 = «10|20»; }\npub type Bounds = Limits;\n",
		"top.rs":     "mod low;\npub fn top(load: u32) -> u32 { if load > low::Bounds::MOST { 1 } else { 2 } }\n",
	},
	"the import behind a constant": {
		"ten.ts":    "export const LIMIT = 10\n",
		"twenty.ts": "export const LIMIT = 20\n",
		"low.ts":    "import {LIMIT} from './«ten|twenty»'\nexport const MOST = LIMIT\n",
		"top.ts":    "import {MOST} from './low'\nexport function top(load: number) { return load > MOST ? 1 : 2 }\n",
	},
}

func TestAChangedConstantIsFollowedToEachKindOfUser(t *testing.T) {
	for name, files := range reaches {
		t.Run(name, func(t *testing.T) { checkIsFollowed(t, files, "Returns 1 when ''load > 10''.", "trigger-condition") })
	}
	t.Run("a common name", func(t *testing.T) {
		files := maps.Clone(reaches["an instance"])
		for n := range 2 * fewMentions {
			files[fmt.Sprintf("other%d.py", n)] = "MOST = 1\n"
		}
		checkIsFollowed(t, files, "Returns 1 when ''load > 10''.", "trigger-condition")
	})
}

func TestTheImportBehindABaseIsFollowed(t *testing.T) {
	checkIsFollowed(t, snapshot.Memory{
		"low.py": "from «pydantic import BaseModel|typing import TypedDict» as Base\nclass Root(Base): ...\n",
		"top.py": "from low import Root\nclass top(Root): ...\n",
	}, "''top'' is a Pydantic model.", "type-framework")
}

func TestAConstantThatNoLongerParsesIsFollowed(t *testing.T) {
	base := snapshot.Memory{
		"Cargo.toml": "[package]\nname = 'lift'\n",
		"src/lib.rs": "pub mod car;\n\npub enum Fault { Jammed }\n\npub struct Door;\n\nimpl Door {\n    fn open(&mut self, n: u8) {\n        self.push(n);\n    }\n    fn shut(&mut self, n: u8) {\n        self.pull(n);\n    }\n}\n\nimpl Door {\n    fn hold(&self) {}\n}\n",
		"src/car.rs": "use crate::Fault;\n\npub fn start(load: u8) -> Result<(), Fault> {\n    if load > 9 {\n        return Err(Fault::Jammed);\n    }\n    Ok(())\n}\n",
		"index.rst":  ".. impl:: Start\n   :id: START\n   :source_doc: src/car.rs\n   :source_symbol: start\n\n   If ``load`` is over 9, it returns the error ``Fault::Jammed``.\n",
	}
	head := maps.Clone(base)
	head["src/lib.rs"] = strings.Replace(base["src/lib.rs"], "    fn shut(&mut self, n: u8) {\n", "", 1)
	isNote := func(f checks.Finding) bool { return f.Rule == "unverifiable" && f.Need == "START" }
	if before, after, brought := lintMemory(t, nil, base), lintMemory(t, nil, head), lintMemory(t, base, head); slices.ContainsFunc(before, isNote) ||
		!slices.ContainsFunc(after, isNote) || !slices.ContainsFunc(brought, isNote) {
		t.Errorf("before: %v\nafter: %v\nthe diff: %v", before, after, brought)
	}
}
