package claim

import (
	"slices"
	"strings"
	"sync"
	"unicode"

	"needlint/internal/support/ident"
	"needlint/internal/support/wordset"
)

var words = wordset.Of

var (
	acronyms = words(`API CSV JSON JSONL REST TOML CLI URL URI HTTP HTTPS XML YAML HTML SQL TCP UDP TLS SSL SSH DNS UUID ASCII
		UTF-8 UTF8 ISO RFC CRC CAN CPU RAM GET POST PUT PATCH DELETE HEAD POSIX MIME JWT PDF UTC EOF`)
	products = words(`GitHub GitLab JavaScript TypeScript OAuth WebSocket WebSockets macOS iOS FlexRay NumPy SciPy PyPI PyTorch
		TensorFlow OpenTelemetry PowerShell DevOps AutoSAR BitBake LaTeX YouTube WiFi ZeroMQ InfluxDB NaN camelCase PascalCase
		CamelCase snake_case KiB MiB GiB kHz MHz GHz x86_64 x86_32`)
	fileEndings = words(`json yaml yml toml txt md rst csv xml html ini cfg conf log lock py js ts go rs c h cpp hpp java sh pdf zip`)
	// Prose names these types and streams whether or not the code spells them.
	vocabulary = words(`bool boolean bytes byte char string String integer float double number Number list dict tuple array Array
		object Object Buffer ArrayBuffer Uint8Array Promise Future Option Optional Result Some Ok(()) error Error Exception self this
		Infinity errno stdin stdout stderr size_t usize isize long short async await const static noexcept unsafe`)
	keywords = words(`true false none null nil nullptr undefined void`)
)

// Dotted returns a name with "::", "->" and "#" written as dots. The "#" of a
// private member, as in this.#count, is part of its name.
func Dotted(name string) string {
	if !strings.ContainsAny(name, ":>#") {
		return name
	}
	return dots().Replace(name)
}

var dots = sync.OnceValue(func() *strings.Replacer { return strings.NewReplacer(".#", ".#", "::", ".", "->", ".", "#", ".") })

// IsProse reports whether a literal is ordinary language or a file name, which
// nobody expects to find in the code.
func IsProse(text string) bool {
	name, ending := strings.TrimSuffix(text, "."+ident.Last(text)), ident.Last(text)
	return len(text) < 4 || acronyms.Has(text) || keywords.Has(strings.ToLower(text)) || name != "" && name != text && fileEndings.Has(ending)
}

// IsVocabulary reports whether a literal is a word of programming at large.
func IsVocabulary(text string) bool { return vocabulary.Has(text) }

// IsCodeLike reports whether a word can only be a name from the code, even
// without backticks: snake_case, camelCase, CamelCase or a::b.
func IsCodeLike(word string) bool {
	if products.Has(word) || strings.ContainsAny(word, "-'") || strings.HasSuffix(word, "_") && !strings.HasPrefix(word, "_") {
		return false
	}
	if strings.Contains(word, "_") || strings.Contains(word, "::") {
		return len(strings.Trim(word, "_")) > 1
	}
	for i := 1; i+1 < len(word); i++ {
		// A hump. PostgreSQL and gRPC have none, and CSVReader has one.
		if isUpper(word[i]) && isLower(word[i+1]) && (isLower(word[i-1]) || i > 1 && word[i+1:] != "s") {
			return true
		}
	}
	return false
}

func isUpper(b byte) bool { return 'A' <= b && b <= 'Z' }
func isLower(b byte) bool { return 'a' <= b && b <= 'z' }

func isTitleCase(word string) bool {
	return len(word) > 1 && isUpper(word[0]) && strings.ContainsFunc(word, unicode.IsLower)
}

var (
	errorParts   = words(`E ERR ERROR EXC FAIL FAILED FAILURE`)
	successParts = words(`OK SUCCESS NONE NO NOERROR`)
	errnos       = words(`EPERM ESRCH EINTR EIO ENXIO E2BIG EBADF ECHILD EAGAIN EACCES EFAULT EBUSY EEXIST EEXISTS EXDEV EISDIR ENFILE EMFILE
		EFBIG ESPIPE EROFS EPIPE EDOM ERANGE EDEADLK ENAMETOOLONG ELOOP EOVERFLOW EILSEQ EMSGSIZE EPROTO EPROTONOSUPPORT EOPNOTSUPP
		EAFNOSUPPORT EADDRINUSE EADDRNOTAVAIL ENETDOWN ENETUNREACH ECONNABORTED ECONNRESET ECONNREFUSED EISCONN ETIMEDOUT
		EHOSTUNREACH EALREADY EINPROGRESS ECANCELED EWOULDBLOCK`)
)

// IsErrno reports whether a name is one of the system's error numbers, or a
// library's own spelling of one, such as NET_EINVAL.
func IsErrno(name string) bool {
	last := ident.Last(name)
	last = last[strings.LastIndexByte(last, '_')+1:]
	return errnos.Has(last) || last == strings.ToUpper(last) && (strings.HasPrefix(last, "ENO") && last != "ENOUGH" || strings.HasPrefix(last, "EINVAL"))
}

// IsErrorName reports whether a dotted name is spelt as errors are: QuotaError,
// ErrFull, DepotError.Full, E_FULL, EINVAL.
func IsErrorName(name string) bool {
	if name == "io.EOF" || name == "context.Canceled" || name == "context.DeadlineExceeded" {
		return true
	}
	last := ident.Last(name)
	if last == strings.ToUpper(last) {
		parts := strings.Split(last, "_")
		if slices.ContainsFunc(parts, successParts.Has) {
			return false
		}
		if IsErrno(last) || len(parts) > 1 && slices.ContainsFunc(parts, errorParts.Has) {
			return true
		}
	}
	if successParts.Has(strings.ToUpper(strings.TrimPrefix(last, "k"))) {
		return false
	}
	for part := range strings.SplitSeq(name, ".") {
		sentinel := len(part) > 3 && (part[:3] == "Err" || part[:3] == "err") && isUpper(part[3])
		suffixed := strings.HasSuffix(part, "Error") || strings.HasSuffix(part, "Exception") || strings.HasSuffix(part, "Errc") ||
			part != last && (strings.HasSuffix(part, "ErrorCode") || strings.HasSuffix(part, "ErrorKind"))
		if sentinel || suffixed && (isUpper(part[0]) && name != "Error" && name != "Exception") {
			return true
		}
	}
	return false
}

// isName reports whether a token is a name from the code: alone in backticks,
// or spelt as only names are.
func (t Token) isName() bool {
	if t.Kind != Word || strings.ContainsAny(t.Text, "-'") {
		return false
	}
	if t.Literal != nil {
		return t.Literal.tokens == 1 && !keywords.Has(strings.ToLower(t.Text))
	}
	return t.Called || IsCodeLike(t.Text)
}

// isShouted reports whether a plain word is in capitals, as constants are.
func (t Token) isShouted() bool {
	return len(t.Text) > 2 && t.Text == strings.ToUpper(t.Text) && isUpper(t.Text[0]) && !acronyms.Has(t.Text)
}

// isQualified reports whether a plain word is like os.remove, not like "e.g".
func (t Token) isQualified() bool {
	head, _, isDotted := strings.Cut(t.Text, ".")
	return t.Kind == Word && isDotted && len(head) > 1 && len(ident.Last(t.Text)) > 2 && !IsProse(t.Text) && !strings.ContainsAny(t.Text, "-'")
}
