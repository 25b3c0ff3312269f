package known

import "needlint/internal/source/lang/python"

func init() { languages = append(languages, python.Language) }
