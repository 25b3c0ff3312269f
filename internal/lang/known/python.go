package known

import "needlint/internal/lang/python"

func init() { languages = append(languages, python.Language) }
