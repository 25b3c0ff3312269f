package known

import "needlint/internal/lang/golang"

func init() { languages = append(languages, golang.Language) }
