package cpp

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/lang"
	"needlint/internal/support/ident"
)

// meaning is what a definition shows about a name that its spelling does not.
type meaning uint8

const (
	unknown meaning = iota
	anError
	noError
	// anExit is a function that never returns.
	anExit
)

type (
	rereadKey  string
	successKey struct{ enum *code.Symbol }
)

// reread implements lang.Language.Reread. Whether `return LIFT_JAMMED;` is a
// failure shows only in the header that gives the constant its value.
func reread(files lang.Files, s *code.Symbol) *code.Behaviour {
	if s.Kind != code.Function || s.Declared {
		return nil
	}
	again := files.Memo(rereadKey(s.File.Path), func() any {
		return readAffected(s.File, learn(files, s.File))
	}).(*code.File)
	if again == nil || again.Symbol(s.Qualified()) == nil {
		return nil
	}
	return inFile(again.Symbol(s.Qualified()).Behaviour, s.File)
}

// inFile returns a copy of b whose sites are in file.
func inFile(b code.Behaviour, file *code.File) *code.Behaviour {
	b.Branches, b.Raises, b.Calls = slices.Clone(b.Branches), slices.Clone(b.Raises), slices.Clone(b.Calls)
	b.Comparisons, b.Outcomes = slices.Clone(b.Comparisons), slices.Clone(b.Outcomes)
	for i := range b.Branches {
		b.Branches[i].File = file
	}
	for i := range b.Raises {
		b.Raises[i].File = file
	}
	for i := range b.Calls {
		b.Calls[i].File = file
	}
	for i := range b.Comparisons {
		b.Comparisons[i].File = file
	}
	for i := range b.Outcomes {
		b.Outcomes[i].File = file
	}
	return &b
}

// learn returns the names in a file that mean something else than they seem to.
func learn(files lang.Files, file *code.File) map[string]meaning {
	learned, seen := map[string]meaning{}, map[string]bool{}
	for _, s := range file.Symbols {
		if s.Kind != code.Function {
			continue
		}
		for _, name := range s.Uses {
			if seen[name] {
				continue
			}
			seen[name] = true
			r := resolver{view: visible(files, file.Path)}
			found := r.resolve(ident.Outer(s.Qualified()), strings.Split(strings.TrimPrefix(name, "."), "."))
			switch {
			case found.file == nil:
			case found.Exits && len(found.rest) == 0:
				learned[name] = anExit
			case found.Form == generatedEnum && isErrorType(found.Qualified) && !isErrorName(name) && !isSuccess(name) && len(found.rest) == 1:
				learned[name] = anError
			case isConstantName(name) && (found.Kind == code.Constant || found.Kind == code.Type && len(found.rest) == 1):
				if m := constantMeaning(files, file, s, name); m == anError && !isErrorName(name) || m == noError && (isErrorName(name) || isTroubleName(name)) {
					learned[name] = m
				}
			}
		}
	}
	return learned
}

func constantMeaning(files lang.Files, file *code.File, within *code.Symbol, name string) meaning {
	const mostAliases = 8
	for range mostAliases {
		target := lookup(files, file, within, strings.Split(name, "."))
		s := target.Symbol
		if s != nil && len(target.Rest) == 1 {
			s = s.File.Symbol(s.Qualified() + "." + target.Rest[0])
		}
		switch {
		case s == nil && isErrorName(name):
			return anError
		case s == nil || s.Kind != code.Constant || isSuccess(s.Name):
			return unknown
		case s.Value.Kind != code.Named:
			return valueMeaning(files, s)
		}
		file, within, name = s.File, s, s.Value.Text
	}
	return unknown
}

// valueMeaning judges a constant by its value and by the enum that it is in.
func valueMeaning(files lang.Files, s *code.Symbol) meaning {
	enum := s.File.Symbol(s.Owner())
	switch {
	case s.Value.Kind == code.String:
		return noError
	case enum != nil && isErrorType(enum.Name), isErrorType(s.TypeName):
		return anError
	case isMeasure(s.Name) && !isErrorName(s.Short()):
		return noError
	case s.Value.Kind == code.Number && strings.HasPrefix(s.Value.Text, "-") && !strings.Contains(s.Value.Text, "."):
		return anError
	case enum != nil && (statusWords.Has(headWord(enum.Name)) || isStatusType(enum.Name)) && !hasWord(s.Short(), progressWords) &&
		files.Memo(successKey{enum}, func() any { return hasSuccess(enum) }).(bool):
		return anError
	case s.Value.Text == "0" && enum == nil:
		return noError
	}
	return unknown
}

// hasSuccess reports whether one of an enum's members says that all went well.
func hasSuccess(enum *code.Symbol) bool {
	symbols := enum.File.Symbols
	span := enum.Spans[0]
	first, _ := slices.BinarySearchFunc(symbols, span.Start, func(s *code.Symbol, at int) int { return s.NameSpan.Start - at })
	for _, s := range symbols[first:] {
		if !span.Contains(s.NameSpan.Start) {
			break
		}
		if s.Kind == code.Constant && isSuccess(s.Name) && !strings.Contains(strings.ToLower(s.Short()), "none") {
			return true
		}
	}
	return false
}
