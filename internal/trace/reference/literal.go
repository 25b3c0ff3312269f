package reference

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/comments"
	"needlint/internal/support/ident"
	"needlint/internal/support/wordset"
)

var (
	// propertyCalls attach a key and a value to the running test.
	propertyCalls = wordset.Of(`RecordProperty record_property record_xml_attribute record_testsuite_property Attr publishEntry`)
	// titledCalls start a test, or a group of tests, that is known by a string.
	titledCalls = wordset.Of(`it test describe suite context specify Run TEST_CASE TEST_CASE_METHOD SCENARIO SECTION SUBCASE`)
	// dataDecorators hold a test's input or a tool's settings, and say nothing of what the code is for.
	dataDecorators = wordset.Of(`parametrize parameterized expand patch dict object given example fixture option argument route
		ValueSource CsvSource EnumSource InlineData TestCase DataRow case test_case values cfg cfg_attr serde arg clap env error
		Value JsonProperty SerializedName Column SuppressWarnings link_name export_name`)
)

// holder is what the strings between two brackets belong to.
type holder struct {
	// reads is set where strings hold references, and refuses where they are data whatever is around them.
	reads, refuses bool
	// cue is the name or key that announces ids there, or "".
	cue string
	// titled is set for a call of which only the leading strings count.
	titled bool
}

var stringSigns = []string{"@", "#[", "[[", "roperty", "mark.", "Attr(", "Run(", "TEST_CASE", "SCENARIO", "publishEntry"}

var isLiteralMark = [256]bool{'(': true, '[': true, '{': true, ')': true, ']': true, '}': true, '=': true, '"': true}

// literals reads the strings of decorators, attributes, test properties and test titles.
func (s *scanner) literals(style comments.Style, spans []code.Span) {
	scripted := style.Family() == comments.TypeScript
	if !scripted && style != comments.CSharp && !slices.ContainsFunc(stringSigns, func(sign string) bool { return strings.Contains(s.text, sign) }) {
		return
	}
	blank := comments.Blank(style, s.text)
	stack := []holder{{}}
	for i := 0; i < len(blank); i++ {
		if !isLiteralMark[blank[i]] {
			continue
		}
		top := &stack[len(stack)-1]
		switch c := blank[i]; c {
		case '(', '[', '{':
			if c == '{' {
				stack = append(stack, holder{reads: top.reads && !top.titled, refuses: top.refuses, cue: top.cue})
			} else {
				stack = append(stack, s.opened(style, blank, i, *top))
			}
		case ')', ']', '}':
			stack = stack[:max(1, len(stack)-1)]
		case '=':
			if top.reads && !top.titled {
				top.cue = s.announcing(nameBefore(blank, i), top.cue)
			}
		case '"':
			end := i + len(blank[i:]) - len(strings.TrimLeft(blank[i:], `"`))
			for len(spans) > 0 && spans[0].End <= i {
				spans = spans[1:]
			}
			if top.reads && (len(spans) == 0 || !spans[0].Contains(i)) {
				s.literal(code.Span{Start: i, End: end}, top)
			}
			i = end - 1
		}
	}
}

// opened returns the holder that the bracket at i starts.
func (s *scanner) opened(style comments.Style, blank string, i int, outer holder) holder {
	name := nameBefore(blank, i)
	last, before := ident.Last(name), strings.TrimRight(blank[:i], " ")
	before = before[:len(before)-len(name)]
	inner := holder{reads: outer.reads && !outer.titled, refuses: outer.refuses, cue: outer.cue}
	switch {
	case blank[i] == '[' && name == "":
		line := strings.TrimRight(before, " \t")
		inner.reads = inner.reads || style == comments.Rust && (strings.HasSuffix(before, "#") || strings.HasSuffix(before, "#!")) ||
			style == comments.CPP && strings.HasSuffix(before, "[") || style == comments.CSharp && (line == "" || strings.HasSuffix(line, "\n"))
	case blank[i] == '[':
	case propertyCalls.Has(last), strings.Contains(name, "mark.") && !dataDecorators.Has(last):
		inner = holder{reads: true, cue: s.announcing(last, "")}
	case (inner.reads || strings.HasSuffix(before, "@")) && dataDecorators.Has(last):
		inner = holder{refuses: true}
	case strings.HasSuffix(before, "@"), inner.reads:
		inner.reads, inner.cue = !inner.refuses, s.announcing(last, inner.cue)
	case isTitled(style, name):
		inner = holder{reads: true, titled: true}
	}
	return inner
}

func isTitled(style comments.Style, name string) bool {
	first, _, _ := strings.Cut(name, ".")
	switch style.Family() {
	case comments.TypeScript:
		return titledCalls.Has(first) && !strings.HasSuffix(name, ".each")
	case comments.Go:
		return name == "t.Run"
	}
	return style == comments.CPP && isUpper(name) && titledCalls.Has(name)
}

// nameBefore returns the dotted name that ends at i, blanks aside.
func nameBefore(blank string, i int) string {
	end := len(strings.TrimRight(blank[:i], " "))
	start := end
	for start > 0 && (ident.IsASCII(blank[start-1]) || blank[start-1] == '.') {
		start--
	}
	return blank[start:end]
}

// announcing returns name if it announces ids, and otherwise the cue in force.
func (s *Syntax) announcing(name, otherwise string) string {
	if isCueWord(name) && name != "id" || s.declares(name) {
		return name
	}
	return otherwise
}

func (s *Syntax) declares(name string) bool {
	return name != "" && slices.ContainsFunc(s.Markers, func(marker string) bool { return strings.Trim(marker, "@:= ") == name })
}

// literal reads a string. One that is only a cue, as a property's key is, announces those after it.
func (s *scanner) literal(span code.Span, in *holder) {
	content := strings.Trim(s.text[span.Start:span.End], "\"'`")
	if key := s.announcing(content, ""); key != "" && !in.titled {
		in.cue = key
		return
	}
	s.matchPatterns(span)
	text := s.text[:span.End]
	for start, end := nextWord(text, span.Start); start < len(text); start, end = nextWord(text, end) {
		m := Mention{Word: text[start:end], Span: code.Span{Start: start, End: end}, Context: Bare, Cue: in.cue}
		switch distinctive := isDistinctive(m.Word); {
		case !distinctive && (in.cue == "" || m.Word != content || len(content) > longestID):
			continue
		case isPartial(text, start, end):
			m.Context = Aside
		case s.declares(in.cue) && distinctive:
			m.Context = Declared
		case in.cue != "":
			m.Context, m.Item = Announced, distinctive
		}
		s.found = append(s.found, m)
	}
}

// Titled is a test, or a group of tests, that is known by a string and not by a symbol.
type Titled struct {
	Title string
	// Span is the call, and the block that follows it.
	Span code.Span
	// Group is set for one that holds other tests.
	Group bool
}

// TitledTests returns such tests of a file, in source order.
func TitledTests(file, text string) (tests []Titled) {
	style := comments.StyleOf(file)
	if style.Family() != comments.TypeScript && (style != comments.CPP || !strings.Contains(text, "TEST_CASE") && !strings.Contains(text, "SCENARIO")) {
		return nil
	}
	blank := comments.Blank(style, text)
	// open holds, per open bracket, the test that it belongs to or -1. awaiting is a test whose block is yet to come.
	var open []int
	awaiting := -1
	for i := range len(blank) {
		switch blank[i] {
		case '(', '[', '{':
			owner := -1
			if blank[i] == '{' {
				owner = awaiting
			} else if name := nameBefore(blank, i); isTitled(style, name) && name != "SECTION" && name != "SUBCASE" {
				start := len(blank) - len(strings.TrimLeft(blank[i+1:], " \t\n"))
				if end := len(blank) - len(strings.TrimLeft(blank[start:], `"`)); end-start > 2 {
					first, _, _ := strings.Cut(name, ".")
					group := first == "describe" || first == "suite" || first == "context" || strings.HasSuffix(name, ".describe")
					owner, tests = len(tests), append(tests, Titled{text[start+1 : end-1], code.Span{Start: i - len(name), End: end}, group})
				}
			}
			open, awaiting = append(open, owner), -1
		case ')', ']', '}':
			if last := len(open) - 1; last >= 0 {
				if owner := open[last]; owner >= 0 {
					if tests[owner].Span.End = i + 1; style == comments.CPP && blank[i] == ')' {
						awaiting = owner
					}
				}
				open = open[:last]
			}
		}
	}
	return tests
}
