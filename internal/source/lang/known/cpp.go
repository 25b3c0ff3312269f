package known

import "needlint/internal/source/lang/cpp"

func init() { languages = append(languages, cpp.C, cpp.PlusPlus) }
