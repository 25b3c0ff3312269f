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

// searchForCallers makes even a small project follow a lost error to its callers, or never.
func searchForCallers(t *testing.T, always bool) {
	perFile, few := recordsPerFile, fewRecords
	t.Cleanup(func() { recordsPerFile, fewRecords = perFile, few })
	if recordsPerFile, fewRecords = 0, 0; !always {
		fewRecords = 1 << 30
	}
}

const pythonErrors = "class Jam(Exception): ...\n"

// In each project, the record is about `top`, in the file named so. «a|b» is the change.
var chains = map[string]snapshot.Memory{
	"three calls": {
		"low.py": pythonErrors + "def low(): «raise Jam()|pass»\n",
		"mid.py": "import low\ndef mid(): low.low()\n",
		"up.py":  "from mid import mid\ndef _inner(): mid()\ndef up(): _inner()\n",
		"top.py": "from up import up\ndef top(): up()\n",
	},
	"an alias behind a star": {
		"lift/low.py":      pythonErrors + "def low(): «raise Jam()|pass»\n",
		"lift/names.py":    "from .low import low as sink\n",
		"lift/__init__.py": "from .names import *\n",
		"mid.py":           "import lift\ndef mid(): lift.sink()\n",
		"top.py":           "from mid import mid\ndef top(): mid()\n",
	},
	"an inherited constructor": {
		"low.py":  pythonErrors + "class Door:\n    def __init__(self): «raise Jam()|pass»\n",
		"gate.py": "from low import Door\nclass Gate(Door): ...\n",
		"mid.py":  "from gate import Gate\ndef mid(): Gate()\n",
		"top.py":  "from mid import mid\ndef top(): mid()\n",
	},
	"a method of a result": {
		"low.py":  pythonErrors + "class Door:\n    def shut(self): «raise Jam()|pass»\n",
		"make.py": "from low import Door\ndef door(n) -> Door:\n    if n: return Door()\n    return Door()\n",
		"mid.py":  "from make import door\ndef mid(): door(1).shut()\n",
		"top.py":  "from mid import mid\ndef top(): mid()\n",
	},
	"a value of unknown type": {
		"low.py": pythonErrors + "class Door:\n    def shut(self): «raise Jam()|pass»\n",
		"top.py": "def top(door): door.shut()\n",
	},
	"a hook": {
		"low.py": pythonErrors + "class Door:\n    def __enter__(self): «raise Jam()|pass»\n",
		"top.py": "from low import Door\ndef top(door: Door):\n    with door: pass\n",
	},
	"a decorator": {
		"low.py": pythonErrors + "def guarded(f):\n    def inner(): «raise Jam()|pass»\n    return inner\n",
		"top.py": "from low import guarded\n@guarded\ndef top(): pass\n",
	},
	"default exports": {
		"jam.ts":       "export class Jam extends Error {}\n",
		"low.ts":       "import {Jam} from './jam'\nexport default function low() { «throw new Jam()|» }\n",
		"mid/index.ts": "import sink from '../low'\nexport default () => { sink() }\n",
		"mid/up.ts":    "import step from '.'\nexport function up() { step() }\n",
		"top.ts":       "import {up} from './mid/up'\nexport function top() { up() }\n",
	},
	"a function that is no longer exported": {
		"low.ts": "export class Jam extends Error {}\n«export |»function low() { throw new Jam() }\n",
		"mid.ts": "import * as all from './low'\nexport function mid() { all.low() }\n",
		"top.ts": "import {mid} from './mid'\nexport function top() { mid() }\n",
	},
	"module.exports": {
		"low.js": "class Jam extends Error {}\nexports.sink = function () { «throw new Jam()|» }\n",
		"mid.js": "const {sink} = require('./low')\nmodule.exports = function () { sink() }\n",
		"top.js": "const step = require('./mid')\nexports.top = function () { step() }\n",
	},
	"a helper in another file of the package": {
		"go.mod":     "module example.test/lift\n",
		"low/low.go": "package low\n\nimport \"errors\"\n\nvar Jam = errors.New(\"jam\")\n\nfunc Low() error { return «Jam|nil» }\n",
		"helper.go":  "package lift\n\nimport \"example.test/lift/low\"\n\nfunc sink() error { return low.Low() }\n",
		"top.go":     "package lift\n\nfunc top() error { return sink() }\n",
	},
	"an interface in another file of the package": {
		"go.mod":     "module example.test/lift\n",
		"low/low.go": "package low\n\nimport \"errors\"\n\nvar Jam = errors.New(\"jam\")\n\ntype Door struct{}\n\nfunc (Door) Shut() error { return «Jam|nil» }\n",
		"helper.go":  "package lift\n\nfunc sink() error { return doors[0].Shut() }\n",
		"top.go":     "package lift\n\nfunc top() error { return sink() }\n",
	},
	"a macro in a header": {
		"low.hpp": "struct Jam {};\nvoid low();\n",
		"low.cpp": "#include \"low.hpp\"\nvoid low() { «throw Jam{};|» }\n",
		"mid.hpp": "#include \"low.hpp\"\n#define SINK() low()\n",
		"top.cpp": "#include \"mid.hpp\"\nvoid top() { SINK(); }\n",
	},
	"a base class of a default export": {
		"jam.ts":  "export class Jam extends Error {}\n",
		"kind.ts": "import {Jam} from './jam'\nexport default class Stuck extends «Jam|Error» {}\n",
		"low.ts":  "import Trouble from './kind'\nexport function low() { throw new Trouble() }\n",
		"top.ts":  "import {low} from './low'\nexport function top() { low() }\n",
	},
}

func TestALostErrorIsFollowedToEachKindOfCaller(t *testing.T) {
	searchForCallers(t, true)
	for name, files := range chains {
		t.Run(name, func(t *testing.T) { checkIsFollowed(t, files, "Raises ''Jam''.", "exception-raised") })
	}
}

// checkIsFollowed gives `top` a record with some prose, which the change in files makes false.
func checkIsFollowed(t *testing.T, files snapshot.Memory, prose, rule string) {
	slots := map[string]string(maps.Clone(files))
	cited := files.Paths()[slices.IndexFunc(files.Paths(), func(path string) bool { return strings.HasPrefix(path, "top.") })]
	slots["index.rst"] = fmt.Sprintf(".. impl:: Top\n   :id: IMPL_TOP\n   :source_doc: %s\n   :source_symbol: top\n\n   %s\n", cited, prose)
	before, after := firstState(slots), firstState(slots)
	for _, choices := range after {
		choices[len(choices)-1] = 1
	}
	base, head := before.render(slots), after.render(slots)
	isBrought := func(f checks.Finding) bool { return f.Rule == rule && f.Need == "IMPL_TOP" }
	if slices.ContainsFunc(lintMemory(t, nil, base), isBrought) || !slices.ContainsFunc(lintMemory(t, nil, head), isBrought) {
		t.Error("the change should be what makes the record false")
	} else if !slices.ContainsFunc(lintMemory(t, base, head), isBrought) {
		t.Errorf("the diff misses the new %s", rule)
	}
}
