package known

import "needlint/internal/source/lang/java"

func init() { languages = append(languages, java.Language) }
