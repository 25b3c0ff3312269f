package known

import (
	"needlint/code"
	"needlint/internal/source/lang"
	"needlint/internal/source/lang/cpp"
	"needlint/internal/source/lang/ecmascript"
	"needlint/internal/source/lang/golang"
	"needlint/internal/source/lang/java"
	"needlint/internal/source/lang/python"
	"needlint/internal/source/lang/rust"
)

var exact = map[string]*lang.Exact{
	"c": cpp.ExactC, "cpp": cpp.ExactPlusPlus, "go": golang.Exact, "java": java.Exact, "python": python.Exact, "rust": rust.Exact,
	"javascript": ecmascript.Exact, "typescript": ecmascript.Exact,
}

// Exact returns the exact lowering of a file's language, or nil.
func Exact(f *code.File) *lang.Exact { return exact[f.Language] }
