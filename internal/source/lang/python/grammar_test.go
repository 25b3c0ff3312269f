package python

import (
	"testing"

	"needlint/internal/source/lang/spantest"
)

func TestOddCodeIsReadAsPythonDoes(t *testing.T) {
	spantest.Alike(t, Language, "a.py", "from re import error\nasync def f(a, b, c):\n    %s\n", [][2]string{
		{"return a ^ b & c", "return a ^ (b & c)"},
		{"return a | b & c ^ a", "return a | ((b & c) ^ a)"},
		{"if n := a if b else c: g(n)", "if n := (a if b else c): g(n)"},
		{"return [*g(a).b + c]", "return [*(g(a).b + c)]"},
		{"return await a ** b", "return (await a) ** b"},
		{"with a if b else c as held: g(held)", "with (a if b else c) as held: g(held)"},
		{"type(a).count = b", "(type(a)).count = b"},
		{"return *[a], *b", "return (*[a], *b)"},
		{"return (a +\nb)", "return a + b"},
		{"if (a and\n# why\n  b): g()", "if a and b: g()"},
		{`return t"{a!r} {g(b)}"`, `return f"{a!r} {g(b)}"`},
		{"try: g()\n    except Cold, Hot: h()", "try: g()\n    except (Cold, Hot): h()"},
		{"try: g()\n    except Cold, error: h()", "try: g()\n    except (Cold, error): h()"},
		{"try: g()\n    except Cold, m.Wet, Hot,: h()", "try: g()\n    except (Cold, m.Wet, Hot): h()"},
		{"try: g()\n    except* Cold, Hot: h()", "try: g()\n    except* (Cold, Hot): h()"},
		// Python 2 names the error so.
		{"try: g()\n    except Cold, e: h()", "try: g()\n    except Cold: h()"},
	})
}

func TestNewerSyntaxParses(t *testing.T) {
	spantest.Parses(t, Language, "a.py",
		"def f[T = int, *Ts = *tuple[int], **P = [int]](a): pass\nclass A[T: int = bool]: pass\ntype B[T = int] = list[T]\n",
		"lazy import json\nlazy from os import path\nlazy = 1\n",
		"a = rt'{b}' T\"c\"\nd = b'\\N\\u'\ne = f[*(1, 2)]\n",
	)
}
