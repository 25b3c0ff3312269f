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
		same("if a:\n  return«¦ None»\n return g(b)"),
		same("g(a)«¦\n return None»"),
		revision{"if a:\n  return «None¦0»\n return g(b)", "", "now has `return 0` (was `return None`)"},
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
		revision{"!LIMIT = «9¦12»\ndef f(a):\n return a > LIMIT", "Holds above 9.", "now has `LIMIT = 12`"},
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

func TestRewritesInC(t *testing.T) {
	revise(t, "a.c", "int f(ctx_t *c, int n) { @ }",
		same("\n#ifdef WIN\n return g(c, «¦(char *) »&n);\n#else\n return h(c);\n#endif\n"),
		same("int rc;\n«¦#ifdef WIN\n rc = g((char *) c);\n#else\n» rc = g(c);\n«¦#endif\n» if (rc == -1) return -1; return 0;"),
		same("if (n > 0\n#ifdef WIN\n && c->up\n#endif\n) { g(«¦(long) »n, 21«¦U»); «¦(void) c;» } return 0;"),
		same("c->low = «¦(uint8_t) »n; return 0;"),
		same("struct opt «yes¦on» = {1}; return set(c, &«yes¦on», «¦(int) »sizeof(«yes¦on»));"),
		same("char b[«12¦260»]; b[0] = n; return send(c, b);"),
		same("c->s = accept(n); if (c->s «== -1¦< 0») return -1; return c->s;"),
		same("if (c->debug) { «¦char b[9]; if (name_of(c, b) == NULL) puts_log(c); else» printf(\"at %d\", n); } return g(c);"),
		same("return put(c, «*c->data¦get_word(c->data)»);"),
		same("!int put(int n«¦, int *p»);\nint f(int *p) { g(p); return put(1«¦, p»); }"),
		same("!enum mode { IDLE, «¦ARMED, »RUN };\nint f(ctx_t *c) { c->mode = RUN; return 0; }"),
		revision{"!enum mode { IDLE, «¦ARMED, »RUN };\nint f(ctx_t *c) { c->mode = RUN; return 0; }", "Sets the mode to 1.", "now has `RUN = 2` (was `RUN = 1`)"},
		revision{"\n#ifdef WIN\n return 1;\n#else\n return «2¦3»;\n#endif\n", "", "now has `return 3` (was `return 2`)"},
		revision{"\n#ifdef WIN\n if (n > 1) {\n#else\n if (n > «2¦3») {\n#endif\n g(c); } return 0;", "", "n > 3"},
		revision{"\n«¦#ifndef SMALL\n» flush(c);\n«¦#endif\n» return 0;", "Flushes the line.", "now has `flush(c)` in some builds only (was in all)"},
		revision{"c->low = «(uint8_t) ¦»n; return 0;", "The count wraps around.", "no longer casts to `uint8_t`"},
		revision{"char b[«12¦260»]; b[0] = n; return send(c, b);", "A request has room for 12 bytes.", "no longer has the number 12"},
		revision{"\n«¦canBusOff(c);\n» return 0;", "", "now has `canBusOff(c)`"},
		revision{"«¦if (close_port(c) < 0) perror(\"not closed\");» return 0;", "", "now has `close_port(c)`"},
		revision{"«¦if (n > 0) »put(c, 1); put(c, 2); return 0;", "", "now has `put(c, 1)` only when `n > 0`"},
		revision{"return put(c, «¦!»n ? 1 : 2);", "", "!n ? 1 : 2"},
		revision{"return put(c, n ? «1 : 2¦2 : 1»);", "", "n ? 2 : 1"},
		revision{"return put(c, n ? «c->lo : c->hi¦c->hi : c->lo»);", "", "n ? c->hi : c->lo"},
		revision{"int on = «1¦0»; return set(c, &on);", "", "on = 0"},
		same("addr_t at; at.id = n; return start(c, «¦&»at);"),
		same("int got«¦ = 0»; get(c, &got); return got;"),
		revision{"!void f(void) { fprintf(stderr, \"usage: f\"); «¦fprintf(stderr, \"-v says more\");» }", "", "-v says more"},
	)
}

func TestRewritesInRust(t *testing.T) {
	revise(t, "a.rs", "impl S { pub fn f(&mut self, a: Option<u32>, n: usize) -> Result<u32, Error> { @ } }",
		same("let x = «try!(self.g())¦self.g()?»; Ok(x)"),
		same(`write!(self.out, "«AT_{}", n¦AT_{n}"»)?; Ok(1)`),
		same("self.all«[n].as_mut()¦.get_mut(n)».unwrap().reset(); Ok(1)"),
		same("if self.all.«get(0)¦first()» == Some(&1) { self.g() } Ok(1)"),
		same("self.b = Bytes::«from_owner¦from»(self.take()); Ok(1)"),
		same("self.login = Some(«(a, n)¦Login::new(a, n)»); Ok(1)"),
		same("self.tx.«send¦send_async»(n)«¦.await»?; Ok(1)"),
		same("!pub «¦async »fn f() { g()«¦.await»; }"),
		same("!pub fn f(h: H) { h.«input¦update»(1); }\npub fn g(h: H) { h.«input¦update»(2); }"),
		same("!pub struct R { up: u8 }\n«¦impl R { pub fn is_up(&self) -> bool { self.up > 1 } }»\npub fn f(all: V) -> usize { all.position(|r| «r.up > 1¦r.is_up()») }"),
		same("!impl S { pub fn tick(&mut self) { self.g(); self.n += 1; } pub fn g(&mut self) { h(self.k); } pub fn f(&mut self) { «self.g(); self.n += 1;¦self.tick();» } }"),
		revision{"!pub «¦async »fn f() { g()«¦.await»; }", "It is synchronous.", "now has `await async`"},
		revision{"!pub fn f(h: H) { h.«wrapping_add¦saturating_add»(1); }\npub fn g(h: H) { h.«wrapping_add¦saturating_add»(2); }", "The sum wraps.", "saturating_add"},
		revision{"!pub fn f(h: H) { h.«input¦update»(1); }", "", "now has `h.update(1)`"},
		revision{"fn twice(n: usize) -> usize { n * «2¦3» } Ok(twice(n))", "", "n * 3"},
		revision{"!pub mod dir { pub fn remove(n: u8) { g(n) } }\npub mod file { pub fn remove(n: u8) { h(n) } }\npub fn f(n: u8) { «dir¦file»::remove(n); }", "", "now has `file::remove(n)`"},
		same("!pub fn f(«mut ¦»bytes: &mut B) -> u8 { read(«&mut ¦»bytes) }"),
		revision{"self.g(«¦self.limit, »n)?; Ok(1)", "", "self.limit"},
		revision{"self.g(«n¦n.trailing_zeros()»)?; Ok(1)", "", "trailing_zeros"},
		revision{"self.p = P { rate: 9, size: 4, «¦spare: None» }; Ok(1)", "Starts anew.", ""},
		revision{"self.p = P { rate: 9, size: 4, «¦spare: None» }; Ok(1)", "The rate is 9 and the size 4.", "spare: None"},
		revision{"self.p = P { rate: 9, «¦count: n» }; Ok(n)", "Starts anew.", "count: n"},
		revision{`«¦println!("all is done");» self.g(); Ok(1)`, "", "all is done"},
		revision{`«¦debug!("all is done");» self.g(); Ok(1)`, "Reads the log.", ""},
		revision{"«¦self.log.truncate(n);» Ok(1)", "", "now has `self.log.truncate(n)`"},
		revision{"let (mut x, mut y) = (None, None); for o in self.all() { match o { O::X(v) => x = Some(g()), _ => y = Some(g()) } } self.g(«x¦y»); Ok(1)", "", "self.g(y)"},
		revision{"!pub fn f(c: C) -> «Meter¦Vec<Meter>» { c.recv() }", "", "Vec<Meter>"},
		revision{"self.s = «Idle¦Armed»::new(); Ok(1)", "", "Armed::new()"},
	)
}

func TestWhatOutlivesACall(t *testing.T) {
	revise(t, "a.c", "int f(ctx_t *c, int n) { @ }",
		revision{"static int last = 0; int i = next(c, last); «¦last = i;» return i;", "", "now has `last = i`"},
		revision{"static int calls; «calls++;¦» return g(c);", "", "no longer has `calls++`"},
		same("static int «last¦seen» = 0; int i = next(c, «last¦seen»); «last¦seen» = i; return «¦(int) »i;"),
		same("int last = 0; int i = next(c, last); «¦last = i;» return i;"),
		revision{`!void f(ctx_t *c) { int kb = scaled(c->size); printf("size: %d«¦ flags: %d»", kb«¦, c->flags»); }`, "", "flags"},
		same(`!void f(ctx_t *c) { int kb = scaled(c->size); printf("«size is¦the size is» %d", kb); }`),
		same(`printf("size: %d«¦ flags: %d»", c->size«¦, c->flags»); c->n = n; return 0;`),
	)
	if got := Outcomes(behaviourOf(t, "a.c", "int f(int n) { static int last; int was = last; last = n; return was; }").Version, ""); got != "" {
		t.Errorf("a digest that leaves a static local out is stored: %s", got)
	}
}

func TestHandlerThatNoRowEnters(t *testing.T) {
	const tried = "try:\n  n = len(a)\n except TypeError:\n  n = «1¦2»\n return n"
	revise(t, "a.py", "def f(a, b):\n @\n",
		revision{"«n = len(a)¦try:\n  n = len(a)\n except TypeError:\n  n = 1»\n return n", "", "now has"},
		revision{tried, "", "n = 2"},
		revision{"!def _size(a):\n " + tried + "\ndef f(a):\n return _size(a)", "", "n = 2"},
		revision{"while b:\n  «n = len(a)¦try:\n   n = len(a)\n  except TypeError:\n   n = 1»\n  b = g(n)", "", "now has"},
		same("try:\n  g(len(a))\n except TypeError:\n  «log.info('no size')¦pass»"),
		same("try:\n  len(a)\n except:\n  pass\n if «a:\n  if b¦a and b»:\n   h()"),
	)
	was, _ := sides("def f(a):\n " + tried + "\n")
	if got := Outcomes(behaviourOf(t, "a.py", was).Version, ""); got != "" {
		t.Errorf("a digest that leaves a handler out is stored: %s", got)
	}
}

func TestSelfInACallee(t *testing.T) {
	const fault = "!pub struct Fault { code: u8, at: u8 }\nimpl Fault { pub fn new(code: u8, at: u8) -> Self { Self { code, at } } }\n"
	revise(t, "a.rs", "",
		same(fault+"impl S { pub fn f(&self) -> Result<u8, Fault> { if self.n > 9 { return Err(«Fault { code: 3, at: self.n }¦Fault::new(3, self.n)») } Ok(1) } }"),
		revision{fault + "impl S { pub fn f(&self) -> Result<u8, Fault> { if self.n > 9 { return Err(«Fault { code: 3, at: self.n }¦Fault::new(4, self.n)») } Ok(1) } }", "", "Fault { code: 3"},
	)
}

func TestRewritesInGo(t *testing.T) {
	revise(t, "a.go", "package a\nfunc F(c *T, err error) error {\n@\n}\n",
		same("if «c.Kind() == 3 && c.Level() == 0 {\n} else¦c.Level() != 0 || c.Kind() != 3» {\nc.id = 1\n}\nreturn nil"),
		same("c.last = fmt.Errorf(\"«%s and %s¦%w and %w»\", err, c.cause)\nreturn nil"),
		same("again:\nif g(c) != nil {\nlog.Println(«\"once more\"¦\"again\", c.id»)\ngoto again\n}\nreturn nil"),
		revision{"e := c.plain\nif c.padded {\ne = c.other\n}\nif «¦!»c.strict {\ne = e.Strict()\n}\nreturn e.Decode()", "", "!c.strict"},
		revision{"twice := func(n int) int { return n * «2¦3» }\nc.n = twice(c.n)\nreturn nil", "", "n * 3"},
		revision{"return dial(«¦\"tcp://\" + »c.host)", "", "tcp://"},
		revision{"again:\nif g(c, «1¦2») != nil {\ngoto again\n}\nreturn nil", "", "g(c, 2)"},
		revision{"«c.errors <- err¦select {\ncase c.errors <- err:\ndefault:\n}»\nreturn nil", "", "now has `c.errors <- err` as one case of several"},
		revision{"if !strings.EqualFold(c.head, \"«bearer¦digest» \") {\nreturn err\n}\nreturn nil", "", "digest"},
	)
}

func TestRewritesInClasses(t *testing.T) {
	revise(t, "a.py", "",
		revision{"!class Bus(Exception): pass\nclass Send(Bus): pass\ndef f(a):\n if a:\n  raise «Bus¦Send»()", "Raises 'Bus' when 'a' is set.", ""},
		revision{"!class Bus(Exception): pass\nclass Send(Bus): pass\ndef f(a):\n if a:\n  raise «Send¦Bus»()", "", "raise Bus()"},
		revision{"!async def f(a):\n await a.open()\n «¦await »a.start()", "", "now has `await a.start()` (was `a.start()`)"},
		same("!from modes import Mode\ndef f(a):\n a.set(Mode.FAST«.value¦»)"),
		revision{"!def f(a):\n a.file.write('«time, id¦time, id, flags»')", "Writes the header.", "flags"},
	)
	revise(t, "a.cpp", "",
		same("!«¦static Status Check(int n) { if (n > 9) return Status::Corruption(\"too long\"); return Status::OK(); }\n»"+
			"Status f(int n) { «if (n > 9) return Status::Corruption(\"too long\");¦if (Status s = Check(n); !s.ok()) return s;» return g(n); }"),
		same("!int f(V v) { return count(v, [](int x) { «return late(x);¦if (late(x)) { return true; } return false;» }); }"),
		revision{"!int f(int n) { «std::lock_guard<std::mutex> held(m);¦» return g(n); }", "", "no longer has"},
		same("!int f(B b) { return send(b«¦.data()»); }"),
	)
	revise(t, "A.java", "public class A { @ }",
		same("«public int f(int a) { return g(a); } public int f(Item b) { return h(b); }¦public int f(Item b) { return h(b); } public int f(int a) { return g(a); }»"),
		revision{`public void f() { «¦new java.io.File("audit.log").delete();» }`, "", "touches the filesystem"},
	)
}

// A review file holds these digests, so they must not change.
func TestStoredOutcomesAreStable(t *testing.T) {
	for _, c := range []struct{ path, text, want string }{
		{"a.c", "int f(ctx_t *c, int n) { char b[8]; if (n > 9) return -1; c->low = (uint8_t) n; return send(c, b, sizeof(b)); }", "84ab48d9f6"},
		{"a.rs", "pub fn f(a: &S, n: usize) -> Result<u32, E> { let x = a.all.get(n).unwrap(); if g(x)? { return Err(E::Full) } Ok(1) }", "a12df477c9"},
		{"a.py", "import os\ndef f(a):\n log.info('at the start')\n if not os.getenv(a):\n  raise Gone('it is not set')\n return [x for x in a if x]\n", "d34f971909"},
		{"a.go", "package a\nfunc F(a T) error {\nselect {\ncase a.out <- 1:\ndefault:\n}\nreturn fmt.Errorf(\"at %w\", g(a))\n}\n", "a740b3fd34"},
	} {
		if got := Outcomes(behaviourOf(t, c.path, c.text).Version, ""); got != c.want {
			t.Errorf("%s: got %s, want %s", c.path, got, c.want)
		}
	}
}
