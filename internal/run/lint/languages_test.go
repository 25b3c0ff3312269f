package lint

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"needlint/checks"
	"needlint/internal/repo/snapshot"
)

// specimen is one function in one language. admit refuses a load above 630 with
// a project error, and otherwise returns it.
type specimen struct {
	path, symbol, claim string
	others              snapshot.Memory
	// source has the slots HELPERS, NAME, GUARD and STEP.
	source, guard string
	// helper does what guard does, and callHelper stands in guard's place.
	helper, callHelper string
	// touchFile is a step that crosses a boundary.
	touchFile string
}

var specimens = map[string]specimen{
	"python": {
		path: "lift.py", symbol: "admit", claim: "raises ``Overload``",
		source: "import os\nclass Overload(Exception): ...\nHELPERS\ndef NAME(load: int) -> int:\nGUARD\nSTEP\n    return load\n",
		guard:  "    if load > 630:\n        raise Overload()",
		helper: "def _check(weight):\n    if weight > 630:\n        raise Overload()", callHelper: "    _check(load)",
		touchFile: "    os.remove('lift.lock')",
	},
	"c": {
		path: "lift.c", symbol: "admit", claim: "returns ``LIFT_ERR_OVERLOAD``",
		others:     snapshot.Memory{"codes.h": "#define LIFT_ERR_OVERLOAD (-2)\n"},
		source:     "#include <stdio.h>\n#include \"codes.h\"\nHELPERS\nint NAME(int load) {\nGUARD\nSTEP\n  return load;\n}\n",
		guard:      "  if (load > 630) return LIFT_ERR_OVERLOAD;",
		helper:     "static int check(int weight) {\n  if (weight > 630) return LIFT_ERR_OVERLOAD;\n  return 0;\n}",
		callHelper: "  int rc = check(load);\n  if (rc < 0) return rc;", touchFile: "  remove(\"lift.lock\");",
	},
	"c++": {
		path: "lift.cpp", symbol: "admit", claim: "throws ``Overload``",
		source: "#include <filesystem>\nnamespace lift {\nstruct Overload {};\nHELPERS\nint NAME(int load) {\nGUARD\nSTEP\n  return load;\n}\n}\n",
		guard:  "  if (load > 630) throw Overload{};",
		helper: "namespace {\nvoid check(int weight) { if (weight > 630) throw Overload{}; }\n}", callHelper: "  check(load);",
		touchFile: "  std::filesystem::remove(\"lift.lock\");",
	},
	"rust": {
		path: "src/lib.rs", symbol: "admit", claim: "returns ``LiftError::Overload``",
		others:     snapshot.Memory{"Cargo.toml": "[package]\nname = \"lift\"\n"},
		source:     "pub enum LiftError { Overload }\nHELPERS\npub fn NAME(load: u32) -> Result<u32, LiftError> {\nGUARD\nSTEP\n    Ok(load)\n}\n",
		guard:      "    if load > 630 { return Err(LiftError::Overload); }",
		helper:     "fn check(weight: u32) -> Result<(), LiftError> {\n    if weight > 630 { return Err(LiftError::Overload); }\n    Ok(())\n}",
		callHelper: "    check(load)?;", touchFile: "    let _ = std::fs::remove_file(\"lift.lock\");",
	},
	"go": {
		path: "lift.go", symbol: "Admit", claim: "returns ``ErrOverload``",
		others:     snapshot.Memory{"go.mod": "module example.test/lift\n", "errors.go": "package lift\n\nimport \"errors\"\n\nvar ErrOverload = errors.New(\"overload\")\n"},
		source:     "package lift\n\nimport \"os\"\n\nHELPERS\n\nfunc NAME(load int) (int, error) {\nGUARD\nSTEP\n\treturn load, nil\n}\n",
		guard:      "\tif load > 630 {\n\t\treturn 0, ErrOverload\n\t}",
		helper:     "func check(weight int) error {\n\tif weight > 630 {\n\t\treturn ErrOverload\n\t}\n\treturn nil\n}",
		callHelper: "\tif err := check(load); err != nil {\n\t\treturn 0, err\n\t}", touchFile: "\t_ = os.Remove(\"lift.lock\")",
	},
	"java": {
		path: "lift/Lift.java", symbol: "admit", claim: "throws ``Overload``",
		others: snapshot.Memory{"lift/Overload.java": "package lift;\npublic class Overload extends RuntimeException {}\n"},
		source: "package lift;\nimport java.io.File;\npublic class Lift {\nHELPERS\n  public int NAME(int load) {\nGUARD\nSTEP\n    return load;\n  }\n}\n",
		guard:  "    if (load > 630) throw new Overload();",
		helper: "  private void check(int weight) { if (weight > 630) throw new Overload(); }", callHelper: "    check(load);",
		touchFile: "    new File(\"lift.lock\").delete();",
	},
	"typescript": {
		path: "lift.ts", symbol: "admit", claim: "throws ``Overload``",
		source: "import { rmSync } from 'node:fs';\nexport class Overload extends Error {}\nHELPERS\nexport const NAME = (load: number): number => {\nGUARD\nSTEP\n  return load;\n};\n",
		guard:  "  if (load > 630) throw new Overload();",
		helper: "function check(weight: number): void { if (weight > 630) throw new Overload(); }", callHelper: "  check(load);",
		touchFile: "  rmSync('lift.lock');",
	},
	"javascript": {
		path: "lift.js", symbol: "admit", claim: "throws ``Overload``",
		source: "const fs = require('fs');\nclass Overload extends Error {}\nHELPERS\nexports.NAME = function (load) {\nGUARD\nSTEP\n  return load;\n};\n",
		guard:  "  if (load > 630) throw new Overload();",
		helper: "function check(weight) { if (weight > 630) throw new Overload(); }", callHelper: "  check(load);",
		touchFile: "  fs.rmSync('lift.lock');",
	},
}

// project fills the slots, with the given pairs first.
func (s specimen) project(slots ...string) snapshot.Memory {
	slots = append(slots, "NAME", s.symbol, "GUARD", s.guard, "HELPERS", "", "STEP", "")
	files := snapshot.Memory{
		s.path: strings.NewReplacer(slots...).Replace(s.source),
		"docs/index.rst": fmt.Sprintf(".. spec:: Admit a load\n   :id: SPEC_ADMIT\n   :source_doc: %s\n   :source_symbol: %s\n\n   It %s when ``load`` exceeds 630.\n",
			s.path, s.symbol, s.claim),
	}
	for path, text := range s.others {
		files[path] = text
	}
	return files
}

func TestScenariosInEveryLanguage(t *testing.T) {
	guard := func(old, replacement string) func(specimen) []string {
		return func(s specimen) []string { return []string{"GUARD", strings.Replace(s.guard, old, replacement, 1)} }
	}
	scenarios := []struct {
		name  string
		edit  func(specimen) []string
		want  string
		words string
	}{
		{"reformatted", guard("load > 630", "((load) >   0x276)"), "", ""},
		{"swapped sides", guard("load > 630", "630 < load"), "at most a note", ""},
		{"rename", func(s specimen) []string { return []string{"NAME", s.symbol + "Load"} }, "error source-symbol-resolves", "Load`"},
		{"lost error", func(specimen) []string { return []string{"GUARD", ""} }, "error exception-raised, warning stale-record", "no longer has"},
		{"changed condition", guard("630", "800"), "error trigger-condition, warning stale-record", " 800` (was when `load "},
		{"inverted condition", guard(">", "<="), "error trigger-condition, warning stale-record", "opposite"},
		{"extracted helper", func(s specimen) []string { return []string{"GUARD", s.callHelper, "HELPERS", s.helper} }, "note stale-record", "helpers"},
		{"new boundary", func(s specimen) []string { return []string{"STEP", s.touchFile} }, "warning stale-record", "touches the filesystem"},
	}
	for language, s := range specimens {
		if got, messages := summarise(lintMemory(t, nil, s.project())); got != "" {
			t.Errorf("%s: the true record gives %s", language, messages)
		}
		for _, scenario := range scenarios {
			t.Run(language+"/"+scenario.name, func(t *testing.T) {
				got, messages := summarise(lintMemory(t, s.project(), s.project(scenario.edit(s)...)))
				if scenario.want == "at most a note" && (got == "" || got == "note stale-record") {
					return
				}
				if got != scenario.want || !strings.Contains(messages, scenario.words) {
					t.Errorf("got %q, want %q with %q:\n%s", got, scenario.want, scenario.words, messages)
				}
			})
		}
	}
}

// summarise leaves out the advice that follows from a function becoming trivial.
func summarise(findings []checks.Finding) (summary, messages string) {
	var items []string
	for _, f := range findings {
		if f.Severity > checks.Note || f.Rule == "stale-record" {
			items, messages = append(items, f.Severity.String()+" "+f.Rule), messages+f.Message+"; "+f.Help+"\n"
		}
	}
	slices.Sort(items)
	return strings.Join(items, ", "), messages
}
