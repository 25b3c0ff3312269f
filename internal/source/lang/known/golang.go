package known

import "needlint/internal/source/lang/golang"

func init() { languages = append(languages, golang.Language) }
