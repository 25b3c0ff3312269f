package known

import "needlint/internal/lang/rust"

func init() { languages = append(languages, rust.Language) }
