package cpp

import (
	"strings"

	"needlint/internal/source/lang"
	"needlint/internal/support/wordset"
)

func isUpper(b byte) bool { return 'A' <= b && b <= 'Z' }
func isLower(b byte) bool { return 'a' <= b && b <= 'z' }

// isMacroName reports whether a name is spelled as macros are: in capitals, or
// as one that is reserved for the compiler.
func isMacroName(name string) bool {
	if len(name) < 2 {
		return false
	}
	if name[0] == '_' && (name[1] == '_' || isUpper(name[1])) {
		return true
	}
	for i := range len(name) {
		if isLower(name[i]) || name[i] == '.' {
			return false
		}
	}
	return lang.IsWordByte(name[0])
}

// wordsOf cuts a name at underscores, dots and capitals, and gives it in lower case.
// It is small enough to be inlined, which keeps the list off the heap.
func wordsOf(name string) []string {
	const usualWords = 8
	return appendWords(make([]string, 0, usualWords), name)
}

func appendWords(words []string, name string) []string {
	lower, start := strings.ToLower(name), 0
	if len(lower) != len(name) {
		return append(words, lower)
	}
	for i := 0; i <= len(name); i++ {
		separator := i == len(name) || name[i] == '_' || name[i] == '.'
		hump := !separator && i > start && isUpper(name[i]) && (!isUpper(name[i-1]) || i+1 < len(name) && isLower(name[i+1]))
		if (separator || hump) && i > start {
			words, start = append(words, lower[start:i]), i
		}
		if separator {
			start = i + 1
		}
	}
	return words
}

// hasWord reports whether any word of a name is in a set.
func hasWord(name string, set *wordset.Set) bool {
	for _, w := range wordsOf(name) {
		if set.Has(w) {
			return true
		}
	}
	return false
}

var (
	builtinTypes = wordset.Of(`void bool _Bool char short int long signed unsigned float double _Complex auto
		wchar_t char8_t char16_t char32_t __int64 __int128`)
	// specifiers say how a thing is stored or called, and nothing about its type.
	specifiers = wordset.Of(`static extern inline virtual explicit friend constexpr consteval constinit mutable register
		thread_local _Thread_local typedef _Noreturn noreturn export __inline __inline__ __forceinline __extension__`)
	qualifiers = wordset.Of(`const volatile restrict __restrict __restrict__ struct class union enum typename _Atomic
		_Nonnull _Nullable`)
	// attributeCalls take parentheses without being a function's name.
	attributeCalls = wordset.Of(`__attribute__ __attribute __declspec alignas _Alignas noexcept throw explicit asm __asm __asm__
		_Pragma __pragma`)
	typeCalls = wordset.Of(`decltype typeof __typeof__ __typeof _Atomic`)
	// attributeWords mark a macro as standing for an attribute, not for a type.
	attributeWords = wordset.Of(`api export exported import extern inline static attr attribute decl decls declspec call cdecl
		stdcall winapi callback apientry public private local deprecated nodiscard noreturn unused constexpr noexcept
		visibility dll weak in out inout opt far near const restrict`)
	staticWords = wordset.Of(`static`)
)
