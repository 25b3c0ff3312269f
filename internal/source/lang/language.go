// Package lang says what needlint needs from a programming language, and
// builds a file's facts from the definitions that the language finds. Each
// language is one package below this one.
package lang

import "needlint/code"

// Language is everything that is particular to one programming language.
type Language struct {
	// Name is the value of code.File.Language.
	Name string
	// Family is set for languages whose files can use each other's names, and is the same for those.
	Family string
	// Extensions holds the file endings, with their dots.
	Extensions []string
	// Build reads one file, and returns its finished builder. It is a pure
	// function, and fails only past a limit.
	Build func(path, text string) (*Builder, error)
	// Notes returns, as plain data with exported fields, what Build keeps about a file
	// beside its facts. Recall gives that to a file that was not built, with a read that
	// fills a value of the same type. Both are nil, or neither.
	Notes  func(file *code.File) any
	Recall func(file *code.File, read func(into any))
	// Digest returns what Files.Digest would be told of a file that has been built, so that a later run need not skim it. It may be nil.
	Digest func(file *code.File) any
	// Lookup resolves the start of a dotted name that stands in file, inside the
	// symbol within (nil at the top level). It follows imports, aliases and
	// re-exports; the caller walks the members that are left.
	Lookup func(files Files, file *code.File, within *code.Symbol, name []string) Target
	// Companions returns, sorted, the other files with which a file shares its private
	// helpers and the members of its types. The relation is symmetric. It may be nil.
	Companions func(files Files, file *code.File) []string
	// MayHave is false only if a file has no symbol of that qualified name. It is
	// quicker than parsing, and may be nil.
	MayHave func(files Files, path, qualified string) bool
	// Twins returns a symbol's declarations and definitions in other files, without
	// the cost of finding all companions. When nil, they are the symbols of the
	// same name in the companions.
	Twins func(files Files, s *code.Symbol) []*code.Symbol
	// Reread returns a function's behaviour anew when other files change what its
	// code means, and otherwise nil. It may be nil.
	Reread func(files Files, s *code.Symbol) *code.Behaviour
	// Hidden reports whether something outside its own file makes a symbol
	// private. It may be nil.
	Hidden func(files Files, s *code.Symbol) bool
	// Extended returns the members that a type is given outside its own file and
	// companions, or in another namespace. It may be nil.
	Extended func(files Files, owner *code.Symbol) []*code.Symbol
	// Converts returns the errors into which a function turns those that it
	// passes on, with no code of its own that says so. It may be nil.
	Converts func(files Files, function *code.Symbol) []*code.Symbol
	// Surface returns, as plain data, what the functions above take from a file for the sake of
	// another, where an edit within the body of a function can change that. The fields of a
	// symbol that are no part of its Behaviour go without saying, as do its Builds. It may be nil.
	Surface func(file *code.File) any
	// Sealed reports whether a method's name shows that only the calling code's
	// own package can define it. When nil, that is a leading underscore.
	Sealed func(method string) bool
	// WholeModule is the name of what a file exports as a whole, which its users
	// call as they like, or "".
	WholeModule string
	// Manifests holds the names of the files, other than sources, that Lookup reads.
	Manifests []string
	// Gist returns all that Lookup takes from the text of a manifest, so an edit that
	// leaves it deeply equal, such as of a version, changes no name's meaning.
	Gist func(manifest string) any

	// Boundaries holds patterns of library names per kind of boundary. In a
	// pattern, {a,b} is either, * is any characters within one part, ** is any
	// number of parts, a final .* is everything below, and a leading ! excludes.
	Boundaries map[string][]string
	// Constructors holds the methods that calling a type runs, besides one that
	// has the type's own name.
	Constructors []string
	// Ancestors holds the parent of each error type of the standard library.
	Ancestors map[string]string
	// Implicit holds, per error, the entries of code.Behaviour.Operators through
	// which the language itself may raise it; "*" is any code at all.
	Implicit map[string][]string
	// Auxiliary holds the file name patterns of tests, build scripts and
	// generated code, which records are not expected to cover.
	Auxiliary []string
	// BuildScripts holds the patterns of build scripts whose names ordinary modules have too.
	BuildScripts []string
	// PackageFiles holds the names of the files that make their folder a package,
	// and SourceFolders those of the folders that hold packages.
	PackageFiles, SourceFolders []string
	// LineComment starts a comment.
	LineComment string
}

// Shares reports whether a name that a file of l defines can be used in one of other.
func (l *Language) Shares(other *Language) bool {
	return l == other || other != nil && l.Family != "" && l.Family == other.Family
}

// Parse returns the facts of one file.
func (l *Language) Parse(path, text string) (*code.File, error) {
	b, err := l.Build(path, text)
	if err != nil {
		return nil, err
	}
	b.Recycle()
	return b.File, nil
}

// Target is what the start of a name means. The zero Target is "unknown".
type Target struct {
	// Symbol is a definition in the project, and Rest the parts of the name after it.
	Symbol *code.Symbol
	Rest   []string
	// Library is the whole name, qualified, when it belongs to no project file.
	Library string
	// Assumed is set when Library rests only on the project not declaring the
	// name, as it also does not once the name is renamed or deleted.
	Assumed bool
}

// Files is the repository as a Lookup sees it. It is safe for concurrent use.
type Files interface {
	// File returns a source file's facts, or nil.
	File(path string) *code.File
	// Loaded is File for a file that has been asked for already, and otherwise nil.
	Loaded(path string) *code.File
	// Text returns the content of any file.
	Text(path string) (string, bool)
	Has(path string) bool
	IsFolder(path string) bool
	// In returns the files directly in a folder, "." being the root.
	In(folder string) []string
	// Below returns the files under a folder, at any depth.
	Below(folder string) []string
	// Named returns the files and folders whose last element is name, sorted.
	Named(name string) []string
	// Memo returns what build gives, computed once per snapshot and key. build
	// must not ask for its own key, directly or not.
	Memo(key any, build func() any) any
	// Keep is Memo for a key and a value that hold no part of a file or its text.
	// They stay when the files are released.
	Keep(key any, build func() any) any
	// Digest fills what into points to with what build makes of a source's text, in
	// this run or an earlier one. It must depend on the path and the text alone, be
	// plain data with exported fields, and be of one type for a path. whole is false
	// when a limit on time cut it short.
	Digest(path string, into any, build func(text string) (digest any, whole bool))
}
