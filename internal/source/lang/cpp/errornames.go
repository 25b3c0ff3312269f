package cpp

import (
	"slices"
	"strings"

	"needlint/internal/source/flow"
	"needlint/internal/support/ident"
	"needlint/internal/support/wordset"
)

var (
	errorWords = wordset.Of(`err error errno errc errcode fail failed failure fault exception nok`)
	// troubleWords name an error only where a status is expected: a State may be Invalid too.
	troubleWords = wordset.Of(`invalid inval illegal bad denied unsupported unavailable overflow underflow timeout timedout
		nomem oom notfound corrupt corrupted busy aborted rejected refused exhausted exceeded not`)
	successWords = wordset.Of(`ok okay success successful succeeded none noerror noerr good`)
	// quantityWords mark a name as a measure of errors, not one of them.
	quantityWords = wordset.Of(`max min default num count size len length mask limit level severity log threshold`)
	sentinelWords = wordset.Of(`id index idx handle socket fd pos position offset`)
	// progressWords name the members of a status enum that are neither success nor error.
	progressWords = wordset.Of(`pending continue done more again progress running partial ready finished complete completed
		skip skipped eof end stop idle active unchanged retry warning warn`)
	statusWords = wordset.Of(`status result ret retval rc code hresult ntstatus`)
	// stateWords mark a type whose `Error` member is a value like its others.
	stateWords = wordset.Of(`level severity state kind mode color colour token event category priority class string char
		float double bool void`)
	errnoNames = wordset.Of(`E2BIG EACCES EADDRINUSE EADDRNOTAVAIL EAFNOSUPPORT EAGAIN EALREADY EBADF EBADMSG EBUSY ECANCELED ECHILD
		ECONNABORTED ECONNREFUSED ECONNRESET EDEADLK EDESTADDRREQ EDOM EEXIST EFAULT EFBIG EHOSTUNREACH EILSEQ EINPROGRESS EINTR
		EINVAL EIO EISCONN EISDIR ELOOP EMFILE EMLINK EMSGSIZE ENAMETOOLONG ENETDOWN ENETUNREACH ENFILE ENOBUFS ENODATA ENODEV ENOENT
		ENOEXEC ENOLCK ENOMEM ENOMSG ENOSPC ENOSYS ENOTCONN ENOTDIR ENOTEMPTY ENOTSOCK ENOTSUP ENOTTY ENXIO EOPNOTSUPP EOVERFLOW
		EPERM EPIPE EPROTO EPROTONOSUPPORT ERANGE EROFS ESPIPE ESRCH ETIME ETIMEDOUT EWOULDBLOCK EXDEV`)
	// statusVariables are the names that people give to the result of a fallible call.
	statusVariables = wordset.Of(`err error errno ec rc ret retval rv r res result status st`)
	queryWords      = wordset.Of(`is has get last check count num str string message msg name text describe clear reset`)
	// errorWrappers turn the error that they are given into a result.
	errorWrappers = wordset.Of(`unexpected Unexpected make_unexpected MakeUnexpected makeUnexpected err Err error failure Failure
		make_error_code make_error_condition MakeError make_error makeError FromError error_code system_error_code`)
	errorGetters = wordset.Of(`error get_error getError Error status unwrap_err`)
	exitNames    = wordset.Of(`abort exit _exit _Exit quick_exit terminate longjmp siglongjmp __builtin_trap __builtin_unreachable
		unreachable rethrow_exception errx`)
	exitWords   = wordset.Of(`panic fatal die unreachable`)
	assertWords = wordset.Of(`assert enforce expects ensures precondition postcondition`)
)

// isSuccess reports whether a constant is named as the success code.
func isSuccess(name string) bool {
	words := wordsOf(ident.Last(name))
	if no := slices.Index(words, "no"); no >= 0 && no == len(words)-2 && errorWords.Has(words[no+1]) {
		return true
	}
	return slices.ContainsFunc(words, successWords.Has) && !slices.Contains(words, "not")
}

// isConstantName tells `FULL`, `kFull` and `errc::full` from a variable.
func isConstantName(name string) bool {
	return name != "" && (isUpper(name[0]) || strings.Contains(name[1:], ".") || len(name) > 1 && (name[0] == 'k' || name[0] == 'e') && isUpper(name[1]))
}

// isErrorName reports whether a constant's own name, or its enum's, says that it is an error.
func isErrorName(name string) bool {
	if !isConstantName(name) || isSuccess(name) {
		return false
	}
	short := ident.Last(name)
	if errnoNames.Has(short[strings.LastIndexByte(short, '_')+1:]) || isErrorType(ident.Outer(name)) {
		return true
	}
	words := wordsOf(short)
	at := slices.IndexFunc(words, errorWords.Has)
	if at < 0 || slices.ContainsFunc(words[:at], quantityWords.Has) {
		return false
	}
	return at != len(words)-2 || !quantityWords.Has(words[at+1]) || words[at+1] == "length" || words[at+1] == "size"
}

// isTroubleName reports whether a constant is an error when a status is expected.
func isTroubleName(name string) bool {
	words := wordsOf(ident.Last(name))
	if !isConstantName(name) || isSuccess(name) || len(words) == 0 || isMeasure(name) {
		return false
	}
	return hasWord(ident.Last(name), troubleWords) || slices.Contains(words[:len(words)-1], "e") && isMacroName(ident.Last(name))
}

// isMeasure reports whether a constant is named as a limit, an amount or a position.
func isMeasure(name string) bool {
	words := wordsOf(ident.Last(name))
	if len(words) == 0 {
		return false
	}
	last := words[len(words)-1]
	return slices.ContainsFunc(words, func(w string) bool { return w == "max" || w == "min" || w == "default" }) || quantityWords.Has(last) || sentinelWords.Has(last)
}

// headWord returns the word that says what a type is: "error" for `lift_error_t` and `ErrorCode`.
func headWord(typeName string) string {
	words := wordsOf(ident.Last(typeName))
	for len(words) > 1 && slices.Contains([]string{"t", "e", "type", "code", "codes", "enum", "kind", "blank", "void"}, words[len(words)-1]) {
		words = words[:len(words)-1]
	}
	if len(words) == 0 {
		return ""
	}
	return words[len(words)-1]
}

func isErrorType(name string) bool {
	head := headWord(name)
	return errorWords.Has(head) || head == "errors"
}

// isStatusType reports whether a type only says how an operation went. A
// DoorStatus or a ParseResult may well be data, so those do not count.
func isStatusType(name string) bool {
	switch ident.Last(name) {
	case "Status", "status_t", "StatusCode", "status_code", "Result", "ResultBlank", "HRESULT", "NTSTATUS", "CURLcode":
		return true
	}
	head := headWord(name)
	return isErrorType(name) && head != "exception" || head == "return" || head == "ret"
}

// isPlainType reports whether a type is a number, which has no constructor.
func isPlainType(name string) bool {
	first, _, _ := strings.Cut(strings.TrimPrefix(name, "std."), " ")
	stem := strings.TrimRight(strings.TrimSuffix(strings.ToLower(first), "_t"), "0123456789")
	return builtinTypes.Has(first) || slices.Contains([]string{"int", "uint", "sint", "size", "ssize", "off", "s", "u", "i", "dword"}, stem)
}

func calleeName(n *flow.Node) string {
	if n.Op != flow.Call && n.Op != flow.New {
		return ""
	}
	return n.Kids[0].Text
}

// isWrapper recognises `unexpected(e)` and `{unexpect, e}`.
func isWrapper(n *flow.Node) bool {
	if slices.ContainsFunc(n.Kids, func(kid *flow.Node) bool { return kid.Op == flow.Name && ident.Last(kid.Text) == "unexpect" }) {
		return true
	}
	return len(n.Kids) > 1 && n.Kids[0].Op == flow.Name && errorWrappers.Has(ident.Last(calleeName(n)))
}

func isErrorGetter(n *flow.Node) bool {
	return n.Op == flow.Call && len(n.Kids) == 1 && n.Kids[0].Op == flow.Member && errorGetters.Has(n.Kids[0].Text)
}

// unwrapError implements flow.Dialect.Unwrap.
func unwrapError(n *flow.Node) ([]*flow.Node, bool) {
	switch {
	case n.Op == flow.Operator && n.Text == "-" && len(n.Kids) == 1:
		return n.Kids, true
	case n.Op == flow.Name && (isSuccess(n.Text) || n.Text == "errno"), isErrorGetter(n):
		return nil, true
	case isWrapper(n):
		if first := slices.IndexFunc(n.Kids, func(kid *flow.Node) bool { return ident.Last(kid.Text) == "unexpect" }); first >= 0 {
			return n.Kids[first+1 : min(first+2, len(n.Kids))], true
		}
		return n.Kids[1:2], true
	case n.Op == flow.Call || n.Op == flow.New || n.Op == flow.List:
		// Both count in `Fault(Code::kFull)`, and the constant alone in `fail(ctx, ERR_FULL)`.
		var errors []*flow.Node
		for i, kid := range n.Kids {
			if kid.Op == flow.Name && isErrorName(kid.Text) && (i > 0 || n.Op == flow.List) {
				errors = append(errors, kid)
			}
		}
		if short := ident.Last(calleeName(n)); errors != nil && short != "" && (isErrorType(short) || n.Op == flow.New) && !isMacroName(short) {
			errors = slices.Insert(errors, 0, &flow.Node{Op: n.Op, Kids: n.Kids[:1]})
		}
		return errors, errors != nil
	}
	return nil, false
}
