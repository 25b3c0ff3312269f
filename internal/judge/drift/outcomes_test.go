package drift

import (
	"strings"
	"testing"

	"needlint/internal/judge/claim"
	"needlint/internal/judge/verdict"
	"needlint/need"
)

func concernsOf(t *testing.T, before, after Version, prose string) []Concern {
	t.Helper()
	read := claim.Read([]need.Passage{{Lines: []need.Line{{Text: strings.ReplaceAll(prose, "'", "``"), Pos: need.Pos{Line: 1, Column: 1}}}}})
	judge := func(v Version) []verdict.Verdict {
		return verdict.Judge(verdict.Subject{Program: v.Program, Scope: v.Scope, Symbols: v.Scope.Symbols}, read)
	}
	return Differ(before, after).Concerns(judge(before), judge(after))
}

// revision is a change to a body under some prose. says is a part of its first concern, and "" for none.
type revision struct{ body, prose, says string }

func same(body string) revision { return revision{body: body} }

func revise(t *testing.T, path, frame string, revisions ...revision) {
	t.Helper()
	for _, r := range revisions {
		text, whole := strings.CutPrefix(r.body, "!")
		if !whole {
			text = strings.Replace(frame, "@", r.body, 1)
		}
		was, now := sides(text)
		got := ""
		if concerns := concernsOf(t, behaviourOf(t, path, was).Version, behaviourOf(t, path, now).Version, r.prose); len(concerns) > 0 {
			got = concerns[0].Says
		}
		if (got == "") != (r.says == "") || !strings.Contains(got, r.says) {
			t.Errorf("%s\nunder %q gives %q, want %q", r.body, r.prose, got, r.says)
		}
	}
}

func TestOutcomesInPython(t *testing.T) {
	revise(t, "a.py", "def f(a, b):\n @\n",
		same("if «a:\n  if b¦a and b»:\n   return 1\n return 0"),
		same("«if a > 3:\n  return True\n return False¦return a > 3»"),
		same("«if a:\n  g()\n else:\n  h()¦if not a:\n  h()\n  return\n g()»"),
		same("«¦log.debug('at %s', a.describe())\n »return g(a)"),
		same("raise Full(«'no room left'¦_('no room is left')»)"),
		same("return «'%s and %s' % (a, b)¦f'{a} and {b}'»"),
		same("return «'{} and {}'.format(a, b)¦f'{a} and {b}'»"),
		same("«¦assert a is not None\n »return a.size"),
		same("return «¦cast(int, »g(a)«¦)»"),
		same("return «len(a) == 0¦not len(a)»"),
		same("if a «== 1 or a == 2¦in (1, 2)»:\n  g()"),
		same("g(«x=a, y=b¦y=b, x=a»)"),
		same("«x = []\n for i in a:\n  x.append(i)\n return x¦out = []\n for item in a:\n  out.append(item)\n return out»"),
		same("!def f(«a¦size»):\n return «a¦size» > 3"),
		same("!class K:\n def __init__(self):\n  self.«n¦_n» = 0\n def f(self):\n  self.«n¦_n» += 1"),
		same("!class K:\n def __init__(self):\n  self.«n¦count» = 0\n def f(self):\n  self.«n¦count» += 1"),
		same("!class K:\n «¦n: int\n »def __init__(self):\n  self.n = 0\n def f(self):\n  return self.n"),
		same("!«¦def check(a):\n if a > 9:\n  raise Full()\n»def f(a):\n «if a > 9:\n  raise Full()¦check(a)»\n g(a)"),
		revision{"g(a«¦, quiet=False»)", "Hands 'a' to 'g'.", ""},
		revision{"g(a«¦, quiet=True»)", "Hands 'a' to 'g'.", "now has `g(a, quiet=True)` (was `g(a)`)"},
		revision{"g(a«, quiet=True¦»)", "Hands 'a' on, and keeps quiet.", "now has `g(a)` (was `g(a, quiet=True)`)"},
		revision{"raise Full(«'no room left'¦'it is full'»)", `Fails with "no room".`, "it is full"},
		revision{"«log.warning('too low')\n ¦»g(a)", "Logs a warning.", "no longer has `log.warning('too low')`"},
		revision{"«¦open('audit.log').close()\n »g(a)", "", "touches the filesystem"},
		revision{"«a.wait(100)¦a.wait(50)»", "", "now has `a.wait(50)` (was `a.wait(100)`)"},
		revision{"«¦if b:\n  raise Full()\n »g(a)", "", "now has `raise Full()` when `b`"},
		revision{"if a > «3¦4»:\n  g()", "", "now has `g()` when `a > 4` (was when `a > 3`)"},
		revision{"return f'{a}«:¦,»{b}'", "", "now has"},
		revision{"return [x for x in a if x «>¦>=» 3]", "", "x >= 3"},
		revision{"!def f(a, b=«3¦5»):\n return a * b", "", "now has `b = 5` (was `b = 3`)"},
		revision{"!LIMIT = «9¦12»\ndef f(a):\n return a > LIMIT", "Compares 'a' with 'LIMIT'.", ""},
		revision{"!LIMIT = «9¦12»\ndef f(a):\n return a > LIMIT", "Compares 'a' with 'LIMIT', which is 9.", "now has `LIMIT = 12` (was `LIMIT = 9`)"},
		revision{"!LIMIT = «9¦12»\ndef f(a):\n return a > LIMIT", "", "now has `LIMIT = 12`"},
		revision{"!def «_old¦_new»(a):\n g(a)\ndef f(a):\n «_old¦_new»(a)", "Calls '_old'.", "now has `_new` (was `_old`)"},
		revision{"!def _each(a):\n return a + «1¦2»\ndef f(a):\n return map(_each, a)", "", "a + 2"},
		revision{"«a.x = 1\n g()¦g()\n a.x = 1»", "", ""},
		revision{"«a.mode = 1\n flush()¦flush()\n a.mode = 1»", "Sets the mode before it flushes.", "now has `flush()` before `a.mode = 1`"},
	)
}

func TestOutcomesInC(t *testing.T) {
	revise(t, "a.c", "int f(ctx_t *c, int n) { @ }",
		same("«if (n < 0) return -1; g(c); return 0;¦int rc = 0; if (n < 0) { rc = -1; } else { g(c); } return rc;»"),
		same("if (g(c) < 0) «{ h(c); return -1; }¦goto out;» return 0; «¦out: h(c); return -1;»"),
		same("if («c == NULL¦!c») return -1; return n «>= 10¦> 9»;"),
		same("if («c->lo < c->hi¦c->hi > c->lo») return 1; return 0;"),
		same("«if (n == 1) return 5; else if (n == 2) return 7; return 0;¦switch (n) { case 1: return 5; case 2: return 7; default: return 0; }»"),
		same(`if (n > 9) { «¦if (c->debug) { fprintf(stderr, "big %d: %s", n, strerror(errno)); }» return -1; } return 0;`),
		same(`if (c->debug) «printf("at %d", n)¦fprintf(stderr, "now at %d", n)»; return g(c);`),
		same("«int¦unsigned int» i; for (i = 0; i < n; i++) c->buf[i] = 0; return «n¦(int) n»;"),
		same("«int i; for (i¦for (int i» = 0; i < n; «i++¦++i») c->buf[i] = 0; return n;"),
		same("c->buf = «(uint8_t *) ¦»malloc(n); return 0;"),
		same("«c->a = 1; c->b = 2;¦c->b = 2; c->a = 1;» return 0;"),
		same("return c->«¦state.»size + n;"),
		same("int rc«¦ = 0»; rc = g(c); return rc;"),
		same("if (n > «125¦MAX») return -1; return 0; }\n«¦#define MAX 125»\nvoid other(void) {"),
		same("!int «read_all¦mb_read_all»(int n) { return n * 2; }\nint f(int n) { return «read_all¦mb_read_all»(n) + 1; }"),
		same("!typedef struct { int «fd¦sock»; } ctx_t;\nint f(ctx_t *c) { return close(c->«fd¦sock»); }"),
		same("!int f(«¦const »uint8_t *p, «int¦size_t» n) { return p[n]; }"),
		same("!static int g(int a«¦, int unused») { return send(a); }\nint f(int n) { return g(n«¦, 0»); }"),
		revision{"«¦if (c == NULL) { errno = EINVAL; return -1; }» return g(c);", "", "now has `return -1` when `c == NULL`"},
		revision{"errno = «EINVAL¦ERANGE»; return -1;", "", "now has `errno = ERANGE` (was `errno = EINVAL`)"},
		revision{"if (g(c) < 0) { «¦close(c->s);» return -1; } return 0;", "", "now has `close(c->s)`"},
		revision{"return open(c->path, «O_RDONLY¦O_RDWR»);", "", "O_RDWR"},
		revision{"return open(c->path, O_RDWR«¦ | O_EXCL»);", "Opens the path.", "O_EXCL"},
		revision{"return c->«src¦dst».addr;", "", "c->dst.addr"},
		revision{"int s = 0; for (int i = 0; i < n; i++) s «+=¦^=» c->buf[i]; return s;", "", "^="},
		revision{"for (int i = «0¦1»; i < n; i++) c->buf[i] = 0; return 0;", "", "1"},
		revision{"for (int i = 0; i «<¦<=» n; i++) c->buf[i] = 0; return 0;", "", "`n >= i` (was when `n > i`)"},
		revision{"int x; «¦again:» x = g(c); «¦if (x < 0) goto again;» return x;", "", "now has"},
		revision{"\n#ifdef WIN\n g(c, «1¦2»);\n#else\n h(c);\n#endif\n return 0;", "", "g(c, 2)"},
		revision{"if (n > «9¦7») return -1; return 0;", "Returns -1 when 'n' exceeds 9.", "n > 7"},
	)
}

func TestOutcomesInRust(t *testing.T) {
	revise(t, "a.rs", "impl S { pub fn f(&mut self, a: Option<u32>, n: usize) -> Result<u32, Error> { @ } }",
		same("«match a { Some(x) => Ok(x), None => Err(Error::Gone) }¦a.ok_or(Error::Gone)»"),
		same("«let x = match a { Some(x) => x, None => return Err(Error::Gone) };¦let Some(x) = a else { return Err(Error::Gone) };» Ok(x)"),
		same("«match a { Some(x) => self.g(x), None => () }¦if let Some(x) = a { self.g(x) }» Ok(0)"),
		same("«match a { Some(x) => self.g(x), None => {} };¦if let Some(x) = a { self.g(x); }» Ok(0)"),
		same("let x = «match self.g() { Ok(x) => x, Err(e) => return Err(e) }¦self.g()?»; Ok(x)"),
		same("«return Ok(1);¦Ok(1)»"),
		same("«self.g(n)?; Ok(())¦self.g(n)»"),
		same("if self.buf.«len() == 0¦is_empty()» { return Err(«Error¦crate::Error»::Empty) } Ok(1)"),
		same("if n «> 0¦!= 0» { self.g() } Ok(1)"),
		same("if «n >= 2 && n <= 5¦(2..=5).contains(&n)» { self.g() } Ok(1)"),
		same("let b = «match self.k { K::A | K::B => true, _ => false }¦matches!(self.k, K::A | K::B)»; if b { self.g() } Ok(1)"),
		same("match «self.k { K::A(ref x)¦&self.k { K::A(x)» => self.g(x), _ => {} } Ok(1)"),
		same("match «self { &S::A¦*self { S::A» => Ok(1), _ => Ok(2) }"),
		same("self.p = «S¦Self» { a«: a¦», n«: n¦» }; Ok(1)"),
		same(`«¦net_trace!("{}: at {}", self.meta.handle(), self.name());» self.g(); Ok(1)`),
		same(`«net_debug!("at {}", n)¦tcp_trace!("is at {n}")»; self.g(); Ok(1)`),
		same(`«¦debug_assert!(n > 0);» self.g(); Ok(1)`),
		same("«¦#[cfg(feature = \"x\")]\n» self.g(); Ok(1)"),
		same("Ok(«n as u32¦u32::from(n)»)"),
		same("Ok(«cmp::min(n, 4)¦n.min(4)»)"),
		same("for x in «self.all.iter()¦&self.all» { g(x) } Ok(1)"),
		same("self.g(«&¦»self.buf«[..]¦»); Ok(1)"),
		same("self.g(n).«unwrap()¦expect(\"is there\")»; Ok(1)"),
		same("self.«¦inner.»count += 1; Ok(1)"),
		same("self.g(«¦self.cx, »n)?; Ok(1)"),
		same("!pub struct C { rate: u8 }\nimpl C { pub fn rate(&self) -> u8 { self.rate } }\npub fn f(c: &C) -> bool { c.«rate¦rate()» > 1 }"),
		same("!impl S { «¦#[inline]» pub «¦const »fn f(&self) -> u8 { self.0 } }"),
		same("!pub struct S { «n¦count»: u8 }\nimpl S { pub fn f(&self) -> bool { self.«n¦count» > 1 } }"),
		same("!pub fn f(«now: u64¦cx: &Context») -> bool { «now¦cx.now» > 5 }"),
		revision{"if n > 4 { return Err(Error::«Long¦Bad») } Ok(1)", "", "Error::Bad"},
		revision{"«¦assert!(n > 0);» Ok(1)", "", "when `n"},
		revision{"let x = «a.unwrap()¦a.ok_or(Error::Gone)?»; Ok(x)", "", "Gone"},
		revision{"match self.k { K::A «¦| K::B» => self.g(), _ => {} } Ok(1)", "", "K.B"},
		revision{"self.n = self.n.«wrapping_add¦saturating_add»(1); Ok(1)", "", "saturating_add"},
		revision{"self.g(); «¦self.timer = None;» Ok(1)", "", "now has `self.timer = None`"},
		revision{"Ok(self.all.iter().filter(|x| «¦!»x.is_up()).count())", "", "is_up"},
		revision{"self.p = P { a, n: «0¦1» }; Ok(1)", "", "n: 1"},
		revision{"!pub fn f(n: u8) -> «Result<u8, E>¦Option<u8>» { if n > 1 { return «Err(E)¦None» } «Ok¦Some»(n) }", "", "E"},
	)
}

func TestMessagesShowWhatDiffers(t *testing.T) {
	long := "bake(recipe_name, oven_settings, tray_position, number_of_trays, door_state, minutes: "
	if was, now := contrast(long+"int)", long+"float)"); !strings.HasSuffix(was, "minutes: int)`") || !strings.HasSuffix(now, "minutes: float)`") {
		t.Errorf("got %s and %s", was, now)
	}
}

func TestStoredOutcomes(t *testing.T) {
	for body, isSame := range map[string]bool{
		"if «a:\n  if b¦a and b»:\n   return 1": true, "«¦log.info('a b')\n »g(a)": true,
		"if a «>¦>=» b:\n  return 1": false, "«g()\n h()¦h()\n g()»": false, "g(«1¦2»)": false, "return [x for x in a if x > «1¦2»]": false,
	} {
		was, now := sides("def f(a, b):\n " + body + "\n")
		before, after := Outcomes(behaviourOf(t, "a.py", was).Version, ""), Outcomes(behaviourOf(t, "a.py", now).Version, "")
		if before == "" || (before == after) != isSame {
			t.Errorf("%s: got %q and %q", body, before, after)
		}
	}
}
