package known

import "needlint/internal/lang/cpp"

func init() { languages = append(languages, cpp.C, cpp.PlusPlus) }
