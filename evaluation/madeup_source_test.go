package evaluation

import (
	"fmt"
	"strings"
)

// dialect is how one language writes the generated functions. Each field is a format.
type dialect struct {
	path, head, tail string
	// fault defines an error from its name and number, and faultName spells it in prose after verb.
	fault, faultName, verb   string
	function, helper, called string
	ifThen, orElse, end, and string
	returns, fails           string
	declare, assign, field   string
	choose, arm, chosen      string
}

var braces = dialect{
	ifThen: "if (%s) {", orElse: "} else {", end: "}", and: " && ", returns: "return %s;", declare: "int %s = %s;", assign: "%s = %s;", field: "gate.level",
	choose: "switch (%s) {", arm: "case %d:\n%s", chosen: "default:\nbreak;\n}", called: "%s(%s);", fails: "throw new %sError();", faultName: "%sError", verb: "throw",
}

func (d dialect) with(change func(*dialect)) dialect {
	change(&d)
	return d
}

func ecmascript(path, number, object string) dialect {
	return braces.with(func(d *dialect) {
		d.path, d.fault, d.declare = path, "export class %[1]sError extends Error {}", "let %s = %s;"
		d.function = "export function %s(gate" + object + ", speed" + number + ", load" + number + ", mode" + number + ") {\n%s}\n"
		d.helper = "function %s(value" + number + ") {\n%s}\n"
	})
}

var dialects = map[string]dialect{
	"C": braces.with(func(d *dialect) {
		d.path, d.head, d.fault, d.faultName, d.verb = "act.c", "struct gate { int level; };\n", "enum { ERR_%[2]s = -%[3]d };", "ERR_%s", "return"
		d.function, d.helper = "int %s(struct gate *gate, int speed, int load, int mode) {\n%s}\n", "static int %s(int value) {\n%sreturn 0;\n}\n"
		d.called, d.fails, d.field = "{\nint rc = %s(%s);\nif (rc != 0) return rc;\n}", "return ERR_%s;", "gate->level"
	}),
	"C++": braces.with(func(d *dialect) {
		d.path, d.head, d.fault, d.fails = "act.cpp", "#include <exception>\nstruct Gate { int level; };\n", "struct %[1]sError : std::exception {};", "throw %sError();"
		d.function, d.helper = "int %s(Gate &gate, int speed, int load, int mode) {\n%s}\n", "static void %s(int value) {\n%s}\n"
	}),
	"Java": braces.with(func(d *dialect) {
		d.path, d.head, d.tail, d.fault = "Act.java", "public class Act {\nstatic class Gate { int level; }\n", "}\n", "static class %[1]sError extends RuntimeException {}"
		d.function, d.helper = "public static int %s(Gate gate, int speed, int load, int mode) {\n%s}\n", "private static void %s(int value) {\n%s}\n"
	}),
	"JavaScript": ecmascript("act.js", "", ""),
	"TypeScript": ecmascript("act.ts", ": number", ": { level: number }"),
	"Go": {
		path: "act.go", head: "package main\nimport \"errors\"\ntype Gate struct{ level int }\n", fault: "var Err%[1]s = errors.New(\"%[3]d\")", faultName: "Err%s", verb: "return",
		function: "func %s(gate *Gate, speed, load, mode int) (int, error) {\n%s}\n", helper: "func %s(value int) (int, error) {\n%sreturn 0, nil\n}\n",
		called: "if _, err := %s(%s); err != nil {\nreturn 0, err\n}", ifThen: "if %s {", orElse: "} else {", end: "}", and: " && ", returns: "return %s, nil", fails: "return 0, Err%s",
		declare: "%s := %s", assign: "%s = %s", field: "gate.level", choose: "switch %s {", arm: "case %d:\n%s", chosen: "}",
	},
	"Rust": {
		path: "src/lib.rs", head: "pub struct Gate { level: i32 }\npub enum Fault { " + strings.Join(faultNames, ", ") + " }\n", faultName: "Fault::%s", verb: "return",
		function: "pub fn %s(gate: &mut Gate, speed: i32, load: i32, mode: i32) -> Result<i32, Fault> {\n%s}\n", helper: "fn %s(value: i32) -> Result<(), Fault> {\n%sOk(())\n}\n",
		called: "%s(%s)?;", ifThen: "if %s {", orElse: "} else {", end: "}", and: " && ", returns: "return Ok(%s);", fails: "return Err(Fault::%s);",
		declare: "let mut %s = %s;", assign: "%s = %s;", field: "gate.level", choose: "match %s {", arm: "%d => {\n%s\n}", chosen: "_ => {}\n}",
	},
	"Python": {
		path: "act.py", fault: "class %[1]sError(Exception): ...", faultName: "%sError", verb: "raise", function: "def %s(gate, speed, load, mode): {\n%s}\n", helper: "def _%s(value): {\n%s}\n",
		called: "_%s(%s)", ifThen: "if %s: {", orElse: "} else: {", end: "}", and: " and ", returns: "return %s", fails: "raise %sError()",
		declare: "%s = %s", assign: "%s = %s", field: "gate.level", choose: "match %s: {", arm: "case %d: {\n%s\n}", chosen: "}",
	},
}

// firstResult sets the results apart from every bound.
const firstResult = 20

func (d dialect) nameOf(e effect) string {
	if name := faultNames[e.number%len(faultNames)]; d.path != "act.c" {
		return name
	}
	return strings.ToUpper(faultNames[e.number%len(faultNames)])
}

// writer writes one function and its helpers.
type writer struct {
	dialect
	name    string
	helpers strings.Builder
	locals  int
}

func (c comparison) String() string {
	return fmt.Sprintf("%s %s %d", parameters[c.parameter], c.op, c.bound)
}

func (w *writer) ending(e effect) string {
	if e.kind == "fail" {
		return fmt.Sprintf(w.fails, w.nameOf(e))
	}
	return fmt.Sprintf(w.returns, fmt.Sprint(firstResult+e.number))
}

func (w *writer) branch(test, then, rest string) string {
	if rest != "" {
		then += "\n" + w.orElse + "\n" + rest
	}
	return fmt.Sprintf(w.ifThen, test) + "\n" + then + "\n" + w.end
}

func (w *writer) block(body []statement) string {
	var lines []string
	for _, s := range body {
		lines = append(lines, w.statement(s))
	}
	return strings.Join(lines, "\n")
}

func (w *writer) statement(s statement) string {
	if s.kind == "end" {
		return w.ending(s.effects[0])
	}
	w.locals++
	c, local := s.tests[0], fmt.Sprintf("result%d", w.locals)
	set := func(place string, value any) string { return fmt.Sprintf(w.assign, place, fmt.Sprint(value)) }
	switch s.kind {
	case "clamp":
		return fmt.Sprintf(w.declare, local, parameters[c.parameter]) + "\n" + w.branch(fmt.Sprintf("%s > %d", local, c.bound), set(local, c.bound), "") + "\n" + set(w.field, local)
	case "switch":
		return fmt.Sprintf(w.choose+"\n"+w.arm+"\n"+w.arm+"\n"+w.chosen, parameters[c.parameter], c.bound, w.ending(s.effects[0]), s.tests[1].bound, w.ending(s.effects[1]))
	case "status":
		second := w.branch(local+" == 0"+w.and+s.tests[1].String(), set(local, firstResult+s.effects[1].number), "")
		return strings.Join([]string{
			fmt.Sprintf(w.declare, local, "0"), w.branch(c.String(), set(local, firstResult+s.effects[0].number), ""), second, w.branch(local+" != 0", fmt.Sprintf(w.returns, local), ""),
		}, "\n")
	case "helper":
		name := fmt.Sprintf("vet%s_%d", w.name, w.locals)
		fmt.Fprintf(&w.helpers, w.helper, name, w.branch(fmt.Sprintf("value %s %d", c.op, c.bound), w.ending(s.effects[0]), "")+"\n")
		return fmt.Sprintf(w.called, name, parameters[c.parameter])
	}
	var tests []string
	for _, test := range s.tests {
		tests = append(tests, test.String())
	}
	return w.branch(strings.Join(tests, w.and), w.block(s.then), w.block(s.rest))
}

func (d dialect) source(functions []*function) string {
	var out strings.Builder
	out.WriteString(d.head)
	for i, name := range faultNames {
		if d.fault != "" {
			out.WriteString(strings.NewReplacer("%[1]s", name, "%[2]s", strings.ToUpper(name), "%[3]d", fmt.Sprint(i+1)).Replace(d.fault) + "\n")
		}
	}
	for _, f := range functions {
		w := &writer{dialect: d, name: f.name}
		body := w.block(f.body) + "\n"
		fmt.Fprintf(&out, "%s"+d.function, w.helpers.String(), f.name, body)
	}
	if d.path == "act.py" {
		return indented(out.String())
	}
	return out.String() + d.tail
}

// indented turns braces into Python's indentation.
func indented(source string) string {
	var out strings.Builder
	depth := 0
	for line := range strings.Lines(source) {
		line, closes := strings.CutPrefix(strings.TrimSpace(line), "}")
		if closes {
			depth--
		}
		line, opens := strings.CutSuffix(strings.TrimSpace(line), " {")
		if line != "" {
			out.WriteString(strings.Repeat("    ", depth) + line + "\n")
		}
		if opens {
			depth++
		}
	}
	return out.String()
}

var comparisonWords = map[string][]string{
	"<": {"is less than", "is below"}, "<=": {"is at most", "does not exceed"}, ">": {"exceeds", "is greater than"},
	">=": {"is at least", "is greater than or equal to"}, "==": {"is", "equals"}, "!=": {"is not", "differs from"},
}

// sentence words a claim, in one of several styles.
func (d dialect) sentence(c claim, style int) string {
	var tests []string
	for _, test := range c.tests {
		tests = append(tests, fmt.Sprintf("``%s`` %s %d", parameters[test.parameter], comparisonWords[test.op][style%2], test.bound))
	}
	verb, object := "return", fmt.Sprint(firstResult+c.effect.number)
	switch c.effect.kind {
	case "fail":
		verb, object = d.verb, "``"+fmt.Sprintf(d.faultName, d.nameOf(c.effect))+"``"
	case "set":
		verb, object = "set", fmt.Sprintf("``%s`` to %d", d.field, c.effect.number)
	}
	return fmt.Sprintf([]string{
		"If %s, the function shall %s %s.", "When %s, it %ss %s.", "It %[2]ss %[3]s when %[1]s.",
	}[style%3], strings.Join(tests, " and "), verb, object)
}
