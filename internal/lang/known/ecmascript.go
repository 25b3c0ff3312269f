package known

import "needlint/internal/lang/ecmascript"

func init() { languages = append(languages, ecmascript.TypeScript, ecmascript.JavaScript) }
