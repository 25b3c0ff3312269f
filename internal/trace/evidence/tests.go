package evidence

import (
	"cmp"
	"path"
	"regexp"
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/support/ident"
	"needlint/internal/support/memo"
	"needlint/internal/support/wordset"
	"needlint/internal/trace/junit"
	"needlint/internal/trace/reference"
)

var (
	testFolders = wordset.Of(`test tests unittest unittests unit_test unit_tests integration_test integration_tests __tests__ e2e`)
	testName    = memo.Regexp(`^(test[_-].*|tests?|conftest|.*[_.-](tests?|unittest|spec|UT|ut)|.*[a-z](Tests?|IT))\.\w+$|\.(feature|robot|bats)$`)
)

// IsTestPath reports whether a file's name or folder is one for tests.
func IsTestPath(file string) bool {
	return isInTestFolder(file) || testName().MatchString(path.Base(file))
}

func isInTestFolder(file string) bool {
	folder, _, _ := strings.Cut(path.Dir(file)+"/", "src/main/")
	return slices.ContainsFunc(strings.Split(strings.ToLower(folder), "/"), testFolders.Has)
}

// Written is a test as a file has it.
type Written struct {
	// Name is a symbol's qualified name, or else a title.
	Name   string
	Symbol *code.Symbol
	Span   code.Span
	// Group is set for a title over several tests.
	Group bool
}

// TestsOf returns the tests of a file, and whether the file is there for tests alone.
func TestsOf(f *code.File) (tests []Written, onlyTests bool) {
	named, placed := testName().MatchString(path.Base(f.Path)), isInTestFolder(f.Path)
	for _, s := range f.Symbols {
		if isTest(s, named || placed) {
			tests = append(tests, Written{Name: s.Qualified(), Symbol: s, Span: s.Spans[0]})
		}
	}
	if named || placed {
		for _, titled := range reference.TitledTests(f.Path, f.Text) {
			tests = append(tests, Written{Name: titled.Title, Span: titled.Span, Group: titled.Group})
		}
	}
	slices.SortStableFunc(tests, func(a, b Written) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	// A device's self_test.c is part of the product.
	return tests, placed || named && (len(tests) > 0 || len(f.Symbols) == 0 || f.Language != "c" && f.Language != "cpp")
}

func isTest(s *code.Symbol, inTestFile bool) bool {
	if s.Kind != code.Function || s.Declared {
		return false
	}
	marked := slices.ContainsFunc(s.Decorators, func(name string) bool {
		name = strings.ToLower(ident.Last(name))
		return strings.HasSuffix(name, "test") || name == "test_case" || name == "testfactory"
	})
	switch name := s.Short(); s.File.Language {
	case "rust":
		return marked
	case "go":
		return strings.HasSuffix(s.File.Path, "_test.go") && name != "TestMain" &&
			(strings.HasPrefix(name, "Test") || strings.HasPrefix(name, "Fuzz") || strings.HasPrefix(name, "Example"))
	case "java":
		return marked || inTestFile && strings.HasPrefix(name, "test")
	case "python", "c", "cpp":
		return s.Test || inTestFile && strings.HasPrefix(name, "test")
	}
	return false
}

var (
	goModule  = memo.Regexp(`(?m)^module\s+"?([^\s"]+)`)
	rustCrate = memo.Regexp(`(?m)^\[package\][^\[]*?^name\s*=\s*["']([^"']+)`)
)

// Identify returns a test as a runner would know it.
func (t Written) Identify(f *code.File, program code.Program) junit.Test {
	test := junit.Test{Path: f.Path, Language: f.Language, Name: t.Name, Titled: t.Symbol == nil, Package: f.Package}
	switch f.Language {
	case "go":
		test.Package = ""
		if module, below := declaredAbove(program, f.Path, "go.mod", goModule()); module != "" {
			test.Package = path.Join(module, below)
		}
	case "java":
		test.Name = t.Symbol.Name
	case "rust":
		test.Package, _ = declaredAbove(program, f.Path, "Cargo.toml", rustCrate())
	}
	return test
}

// declaredAbove returns the name in the nearest manifest, and the way from that to the file's folder.
func declaredAbove(program code.Program, file, manifest string, name *regexp.Regexp) (declared, below string) {
	for folder := path.Dir(file); ; folder, below = path.Dir(folder), path.Join(path.Base(folder), below) {
		if f, err := program.File(path.Join(folder, manifest)); err == nil {
			if match := name.FindStringSubmatch(f.Text); match != nil {
				return match[1], below
			}
			return "", ""
		}
		if folder == "." {
			return "", ""
		}
	}
}
