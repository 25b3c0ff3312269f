package code

import "iter"

// Program is the source code of one snapshot, read on demand. Its methods are
// safe for concurrent use, and callers must not change what they return. Only
// needlint implements it, so later releases may add methods.
type Program interface {
	// File returns the facts of any file. The error wraps fs.ErrNotExist when
	// there is no such file, and otherwise says why it cannot be read.
	File(path string) (*File, error)
	// IsFolder reports whether path is a folder with files in it.
	IsFolder(path string) bool
	// IsGone reports whether path is neither a file nor a folder.
	IsGone(path string) bool
	// Included reports whether path is source that records are meant to cover.
	Included(path string) bool
	// Similar returns the files that a missing path may have meant or moved to.
	Similar(path string) []string
	// Mentioning yields, sorted, the source files in which word is a whole token.
	Mentioning(word string) iter.Seq[string]

	// Public returns the public functions and constants that f defines, or declares
	// for another file to define.
	Public(f *File) []*Symbol
	// Defined is Public without the declarations, whose definitions are costly to find.
	Defined(f *File) []*Symbol
	// Twins returns s and its declarations and definitions in other files.
	Twins(s *Symbol) []*Symbol
	// Owners returns the types around s, in its file and in the companions of that.
	Owners(s *Symbol) []*Symbol
	// Companions returns f and the files that may hold twins of its symbols.
	Companions(f *File) []*File
	// Scope returns the joint scope of symbols.
	Scope(symbols ...*Symbol) *Scope
	// FileScope returns the scope of whole files.
	FileScope(files ...*File) *Scope
	// Raises returns the raises of FileScope that stand in f itself, at less cost.
	Raises(f *File) []Raise
	// Resolve says what a name means inside s: a project symbol, or else a
	// qualified library name, or else nothing known.
	Resolve(s *Symbol, name string) (target *Symbol, library string)
	// Beyond returns the raises of the project functions that a scope calls,
	// directly or not. Their Via names the function that the scope calls.
	Beyond(s *Scope) []Raise
	// Implicit reports whether the language itself may raise the named error in
	// a scope, as a failed lookup or division does.
	Implicit(s *Scope, name string) bool
	// IsStandard reports whether name is an error of the standard library of f's language.
	IsStandard(f *File, name string) bool
}
