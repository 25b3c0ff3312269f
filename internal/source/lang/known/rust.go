package known

import "needlint/internal/source/lang/rust"

func init() { languages = append(languages, rust.Language) }
