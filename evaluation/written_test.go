package evaluation

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	sitter "github.com/smacker/go-tree-sitter"
)

// writtenKinds are the changes that need a reader of the code to choose them.
var writtenKinds = []string{"drop-error", "swap-error", "change-condition", "invert-condition", "extract-helper"}

// change is the files after one planted change.
type change struct {
	where, kind string
	files       edited
}

// plant returns a record's changes of some kinds. It refuses one that does not apply
// or that adds a syntax error.
func plant(s *source, r *record, kinds []string) (changes []change, err error) {
	if !wholeWord(r.shortName()).MatchString(s.line(r.line)) {
		return nil, fmt.Errorf("%s: `%s` is not on line %d of %s", r.where, r.shortName(), r.line, r.file)
	}
	t, allowed := target{source: s, record: r, function: s.functionAt(r.line)}, s.syntaxErrors()
	for _, kind := range kinds {
		if generate := generators[kind]; generate != nil {
			if files := generate(t); files != nil && files.parse(allowed) {
				changes = append(changes, change{r.where, kind, files})
			}
		}
	}
	for _, w := range r.written {
		if !slices.Contains(kinds, w.kind) {
			continue
		}
		files, problem := t.apply(w)
		if problem == nil && !files.parse(allowed) {
			problem = errors.New("the edit adds a syntax error")
		}
		if problem != nil {
			err = errors.Join(err, fmt.Errorf("%s: %s: %w", w.where, w.kind, problem))
			continue
		}
		changes = append(changes, change{w.where, w.kind, files})
	}
	return changes, err
}

func (e edited) parse(allowedErrors int) bool {
	for file, text := range e {
		if s, err := parseSource(file, text); err != nil || s.syntaxErrors() > allowedErrors {
			return false
		}
	}
	return true
}

func (t target) apply(w writtenChange) (edited, error) {
	if w.kind == "extract-helper" {
		return t.extractHelper(w.edits)
	}
	var splices []splice
	for edit := range strings.SplitSeq(w.edits, " ;; ") {
		number, rest, _ := strings.Cut(edit, " ")
		line, err := strconv.Atoi(number)
		if err != nil || line < 1 {
			return nil, fmt.Errorf("`%s` is no line number", number)
		}
		var sp splice
		if rest == "" {
			sp, err = t.dropStatement(line)
		} else {
			sp, err = t.replaceToken(line, rest)
		}
		if err != nil {
			return nil, err
		}
		splices = append(splices, sp)
	}
	return t.edit(splices...), nil
}

func (t target) replaceToken(line int, edit string) (splice, error) {
	old, replacement, found := strings.Cut(edit+" ", " ~> ")
	if replacement = strings.TrimSpace(replacement); !found || old == replacement {
		return splice{}, errors.New("write `LINE OLD ~> NEW`, with two different texts")
	}
	text := t.line(line)
	if count := strings.Count(text, old); count != 1 {
		return splice{}, fmt.Errorf("`%s` is %d times on line %d, not once: %s", old, count, line, strings.TrimSpace(text))
	}
	start := t.lineStart(line) + strings.Index(text, old)
	return splice{start, start + len(old), replacement}, nil
}

// dropStatement empties the last simple statement that starts on a line.
func (t target) dropStatement(line int) (splice, error) {
	var statement *sitter.Node
	walk(t.root, func(n *sitter.Node) bool {
		if firstLine(n) == line && (is(n, "raise_statement", "throw_statement", "return_statement", "return_expression") ||
			is(n, "expression_statement") && statement == nil) {
			statement = n
		}
		return firstLine(n) <= line && line <= lastLine(n)
	})
	switch {
	case statement == nil:
		return splice{}, fmt.Errorf("no raise, throw, return or call starts on line %d: %s", line, strings.TrimSpace(t.line(line)))
	case t.language == "Python":
		return replace(statement, "pass"), nil
	}
	return replace(statement, "{}"), nil
}

// extractHelper reads `FIRST-LAST CALL ~> HELPER`, and moves those lines to the `@@` in HELPER.
func (t target) extractHelper(edit string) (edited, error) {
	var first, last int
	lines, rest, _ := strings.Cut(edit, " ")
	call, helper, _ := strings.Cut(rest, " ~> ")
	head, tail, found := strings.Cut(helper, "@@")
	if _, err := fmt.Sscanf(lines, "%d-%d", &first, &last); err != nil || !found || first > last {
		return nil, errors.New("write `FIRST-LAST CALL ~> HELPER`, with `@@` in HELPER where the lines go")
	}
	if t.function == nil || first <= t.record.line || last > lastLine(t.function) {
		return nil, fmt.Errorf("lines %s are not inside the function `%s`", lines, t.record.symbol)
	}
	beside := unitOf(t.function)
	if !wholeWord("self").MatchString(head) && !wholeWord("private").MatchString(head) && !strings.HasPrefix(call, "this.") {
		for !isTopLevel(beside) {
			beside = beside.Parent()
		}
	}
	indent, moved := indentation(t.line(firstLine(beside))), t.text[t.lineStart(first):t.lineStart(last+1)]
	helper = "\n" + indent + strings.TrimSpace(head) + "\n" + moved + indentation(moved) + strings.TrimSpace(tail) + "\n"
	before, place := t.extent(beside)
	if t.language == "C" || t.language == "C++" {
		place = before
	}
	return t.edit(splice{t.lineStart(first), t.lineStart(last + 1), indentation(moved) + call + "\n"}, insert(place, helper)), nil
}
