package junit

import (
	"path"
	"slices"
	"strings"

	"needlint/internal/trace/reference"
)

// Results finds cases by test and by record. The nil Results has none.
type Results struct {
	// byPart and byWord find cases by each part and each word of their names, and byID by each id in their properties.
	byPart, byID map[string][]*Case
	byWord       map[string][]*Case
}

// NewResults indexes cases.
func NewResults(cases []Case) *Results {
	r := &Results{map[string][]*Case{}, map[string][]*Case{}, map[string][]*Case{}}
	add := func(index map[string][]*Case, keys []string, c *Case) {
		slices.Sort(keys)
		for _, key := range slices.Compact(keys) {
			index[key] = append(index[key], c)
		}
	}
	for i := range cases {
		c := &cases[i]
		add(r.byPart, parts(c.Name), c)
		add(r.byWord, strings.Fields(c.Name), c)
		add(r.byID, reference.InValues(c.Values), c)
	}
	return r
}

// Naming returns the cases that have an id in a property.
func (r *Results) Naming(id string) []*Case {
	if r == nil {
		return nil
	}
	return r.byID[id]
}

// parts splits a name at the signs that runners put between modules, classes,
// tests and their instances, and leaves out the parameters.
func parts(name string) []string {
	if i := strings.IndexAny(name, "[({"); i > 0 {
		name = name[:i]
	}
	return strings.FieldsFunc(name, func(r rune) bool { return strings.ContainsRune("./:$ ", r) })
}

// Test is a test as its source shows it.
type Test struct {
	Path, Language string
	// Name is the dotted name within the file, or the title of a test that has no symbol.
	Name   string
	Titled bool
	// Package is the Java package, the Go import path or the Rust crate. It may be "" when that is not known.
	Package string
}

// Of returns the cases of a test. The name alone is not enough: a test must not
// take the result of its namesake in another file.
func (r *Results) Of(t Test) (cases []*Case) {
	if r == nil || strings.TrimSpace(t.Name) == "" {
		return nil
	}
	own := strings.Split(t.Name, ".")
	candidates := r.byPart[own[len(own)-1]]
	switch {
	case t.Titled:
		candidates = r.byWord[strings.Fields(t.Name)[0]]
	case t.Language == "python":
		candidates = slices.Concat(candidates, r.byPart[stem(t.Path)])
	}
	for _, c := range candidates {
		if (c.File == "" || mayBeFile(c.File, t.Path)) && t.is(c, own) && !slices.Contains(cases[max(0, len(cases)-1):], c) {
			cases = append(cases, c)
		}
	}
	return cases
}

func stem(file string) string { return strings.TrimSuffix(path.Base(file), path.Ext(file)) }

// mayBeFile compares a path as a runner saw it, from a build folder or another machine, with one of the repository.
func mayBeFile(seen, file string) bool {
	return overlap(strings.Split(strings.TrimLeft(path.Clean(seen), "./"), "/"), strings.Split(file, "/"))
}

// overlap reports whether the shorter of two lists is the end of the other.
func overlap(a, b []string) bool {
	n := min(len(a), len(b))
	return n > 0 && slices.Equal(a[len(a)-n:], b[len(b)-n:])
}

func (t Test) is(c *Case, own []string) bool {
	class, name := parts(c.Class), parts(c.Name)
	if t.Titled {
		// A class that is a path names the file, and the groups' titles come first.
		isPath := strings.Contains(c.Class, "/") && path.Ext(c.Class) == path.Ext(t.Path)
		return (!isPath || mayBeFile(c.Class, t.Path)) && (c.Name == t.Name || strings.HasSuffix(c.Name, " "+t.Name) || strings.HasPrefix(c.Name, t.Name+"/"))
	}
	switch t.Language {
	case "python":
		module := strings.Split(strings.TrimSuffix(t.Path, ".py"), "/")
		if c.Class == "" {
			// A module that could not be imported, or was skipped, is one case.
			return c.Result != Passed && overlap(name, module)
		}
		whole := slices.Concat(class, name)
		return len(whole) > len(own) && overlap(whole, slices.Concat(module, own))
	case "go":
		inPackage := c.Class == t.Package || strings.HasSuffix(t.Package, "/"+c.Class) || t.Package == "" && path.Base(c.Class) == path.Base(path.Dir(t.Path))
		// A method of a test suite runs as a subtest.
		return inPackage && (name[0] == t.Name || len(own) > 1 && slices.Contains(name[1:], own[len(own)-1]))
	case "rust":
		return t.isRust(class, name, own)
	case "java":
		return slices.Equal(slices.Concat(class, name[:1]), slices.Concat(parts(t.Package), own))
	}
	// GoogleTest puts an instance's prefix before the suite, and its index after the suite or the test. CTest has all in the name.
	whole := slices.DeleteFunc(slices.Concat(class, name), func(part string) bool { return strings.Trim(part, "0123456789") == "" })
	if len(own) < 2 {
		return name[len(name)-1] == own[0]
	}
	suite := slices.Index(whole, own[len(own)-2])
	return suite >= 0 && slices.Contains(whole[suite+1:], own[len(own)-1])
}

// isRust knows cargo-nextest's names: the class is `crate` or `crate::binary`, and the name the path of modules.
func (t Test) isRust(class, name, own []string) bool {
	if len(class) == 0 || t.Package != "" && strings.ReplaceAll(class[0], "-", "_") != strings.ReplaceAll(t.Package, "-", "_") {
		return false
	}
	folders := strings.Split(strings.TrimSuffix(t.Path, ".rs"), "/")
	if last := folders[len(folders)-1]; last == "lib" || last == "main" || last == "mod" {
		folders = folders[:len(folders)-1]
	}
	// Which folders are modules depends on the target. An attribute such as rstest adds a last part.
	for end := len(own); end <= len(name); end++ {
		if !slices.Equal(name[end-len(own):end], own) {
			continue
		}
		modules := name[:end-len(own)]
		if len(modules) > len(folders) || !slices.Equal(folders[len(folders)-len(modules):], modules) {
			continue
		}
		target := folders[:len(folders)-len(modules)]
		switch {
		case len(target) == 0:
		case len(class) == 1 || class[1] == "bin":
			if last := target[len(target)-1]; last == "src" || last == class[len(class)-1] {
				return true
			}
		case target[len(target)-1] == class[len(class)-1], len(modules) > 0 && target[len(target)-1] == "tests":
			return true
		}
	}
	return false
}
