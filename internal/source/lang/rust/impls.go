package rust

import (
	"slices"
	"strings"

	"needlint/code"
	"needlint/internal/source/lang"
	"needlint/internal/support/ident"
)

type implsKey string

// extended returns the members that impl blocks in other files and modules give a type.
func extended(files lang.Files, owner *code.Symbol) (members []*code.Symbol) {
	folder := packageOf(files, owner.File.Path).folder
	impls := files.Memo(implsKey(folder), func() any {
		impls := map[string][]string{}
		for _, source := range files.Below(folder) {
			if !strings.HasSuffix(source, ".rs") || packageOf(files, source).folder != folder {
				continue
			}
			var names []string
			files.Digest(source, &names, func(text string) (any, bool) {
				return slices.Compact(slices.Sorted(slices.Values(implemented(text)))), true
			})
			for _, name := range names {
				impls[name] = append(impls[name], source)
			}
		}
		return impls
	}).(map[string][]string)
	for _, source := range impls[owner.Name] {
		file := files.File(source)
		if file == nil {
			continue
		}
		same := map[string]bool{}
		for _, s := range file.Symbols {
			if ident.Outer(s.Name) != owner.Name || file == owner.File && s.Namespace == owner.Namespace {
				continue
			}
			if _, asked := same[s.Namespace]; !asked {
				same[s.Namespace] = resolve(files, module{file, s.Namespace}, []string{owner.Name}).Symbol == owner
			}
			if same[s.Namespace] {
				members = append(members, s)
			}
		}
	}
	return members
}

// surface implements lang.Language.Surface.
func surface(file *code.File) any {
	names := implemented(file.Text)
	for _, s := range file.Symbols {
		if s.Short() == "from" {
			names = append(names, s.Uses...)
		}
	}
	return names
}

// implemented returns the words that may be the types of a file's impl blocks. It
// reads the text alone, so that few files need parsing.
func implemented(text string) (names []string) {
	const longestHeader = 400
	for at := range code.Tokens(text, "impl") {
		header, _, _ := strings.Cut(text[at:min(len(text), at+longestHeader)], "{")
		before := strings.TrimRight(text[:at], " \t")
		if before != "" && !hasEnding(before, "\n", "unsafe", "{", "}", "]", ";") {
			continue
		}
		for found := range code.Tokens(header, "for") {
			if !strings.HasPrefix(header[found:], "for<") {
				header = header[found:]
				break
			}
		}
		names = append(names, strings.FieldsFunc(header, func(r rune) bool { return strings.ContainsRune(" \t\n<>()[]&*,:+'", r) })...)
	}
	return names
}
