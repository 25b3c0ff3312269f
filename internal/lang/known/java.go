package known

import "needlint/internal/lang/java"

func init() { languages = append(languages, java.Language) }
