package known

import "needlint/internal/source/lang/ecmascript"

func init() { languages = append(languages, ecmascript.TypeScript, ecmascript.JavaScript) }
