package drift

import "testing"

func TestConditionsOfBuilds(t *testing.T) {
	const turned = "\n#«ifdef¦ifndef» USE_WATCHDOG\n kick(n);\n#endif\n return 0;"
	revise(t, "a.c", "int f(int n) { @ }",
		revision{turned, "With a watchdog, it kicks.", "now has `#ifndef USE_WATCHDOG` (was `#ifdef USE_WATCHDOG`)"},
		revision{turned, "Returns 0.", ""},
		revision{"\n#«ifdef WATCHDOG¦if defined (WATCHDOG)»\n kick(n);\n#endif\n return 0;", "With a watchdog, it kicks.", ""},
	)
	revise(t, "a.rs", "pub fn f(n: u8) -> Port {\n@\n}",
		revision{"#[cfg(«unix¦all(unix, not(miri))»)]\nreturn open(n);\nother(n)", "On Unix it opens the port.", "not(miri)"},
		revision{"#[cfg(feature = \"«tls¦tls-ring»\")]\nreturn open(n);\nother(n)", "Opens a TLS port.", ""},
		revision{"#[cfg(feature = \"«tls¦ssl»\")]\nreturn open(n);\nother(n)", "With the feature on, opens a port.", "ssl"},
		revision{"Port {\nn,\n«¦#[cfg(unix)]\n»shared: true,\n}", "The port is shared.", "only under `#[cfg(unix)]`"},
		revision{"Port {\nn,\n«¦#[cfg(unix)]\n»shared: true,\n}", "Makes a port.", ""},
	)
}

func TestSwitchChanged(t *testing.T) {
	for head, want := range map[string]bool{"«ifdef¦ifndef» A": true, "«ifdef A¦if defined(A)»": false} {
		was, now := sides("void f(void) {\n#" + head + "\n g();\n#endif\n}")
		if got := SwitchChanged(behaviourOf(t, "a.c", was).Version, behaviourOf(t, "a.c", now).Version); got != want {
			t.Errorf("%s: got %v", head, got)
		}
	}
}

func TestFunctionsOfCInRust(t *testing.T) {
	revise(t, "a.rs", "pub fn f(h: u32) -> Option<u32> { @ }",
		revision{"if unsafe { ReadPin(h) } == 0 { return «None¦Some(0)»; } Some(1)", "", "now has"},
		revision{"if FAILED(poll(h)) { return None; } Some(«1¦2»)", "", "now has"},
		same("set_mode(if h == 1 { «0¦FALSE» } else { «1¦TRUE» }); None"),
		revision{"set_mode(«0¦TRUE»); None", "", "TRUE"},
	)
}

func TestCodeOutOfReachIsCompared(t *testing.T) {
	revise(t, "a.c", "#define SLOW 0\nint f(int n) { @ }",
		revision{"if (SLOW) { wait_ms(«5¦50»); } return n;", "", "wait_ms(50)"},
		same(`if (SLOW) { printf("«at¦now at» %d", n); } return n;`),
	)
}

func TestWhatASentenceSpellsOut(t *testing.T) {
	const usage = `printf("Usage: kiln [--heat]«¦ [--cool]»");`
	revise(t, "a.c", "void f(void) { @ }",
		revision{usage, "Prints the usage with the option heat.", "--cool"},
		revision{usage, "Prints a line.", ""},
	)
	const rows = "!static const int rates[] = {\n 300,\n«¦ 600,\n» 900,\n};\nint f(int n) { return rates[n]; }"
	revise(t, "a.c", "", revision{rows, "Looks 'n' up in 'rates'.", ""}, revision{rows, "Gives one of two speeds.", "600"})
	revise(t, "a.rs", "pub fn f(«¦_»why: u8) { @ }",
		revision{"let q«: Queue<8>¦» = Queue::new(); q.run();", "The queue has 8 places.", "the number 8"},
		revision{`debug!("for {}", «¦_»why); run();`, "Logs 'why'.", ""},
	)
}

func TestTheSameDataInAnotherShape(t *testing.T) {
	revise(t, "a.rs", "pub fn f(a: u8, b: u8, d: Dir) -> S { @ }",
		same("S { a, «b, c: 1¦inner: RefCell::new(T { b, c: 1 })» }"),
		revision{"S { a, «b, c: 1¦inner: RefCell::new(T { b, c: 2 })» }", "", "now has"},
		same("let s = g(a); «drop(d);¦» s"),
		revision{"«drop(d);¦» g(a)", "", "drop(d)"},
		same("g(a«¦, Cache { at: None, used: 0 }»)"),
		revision{"g(a«¦, Cache { at: None, used: 4 }»)", "", "now has"},
		same("g(«a¦Slot { id: a }»)"),
		same("!pub struct H { key: u8 }\npub struct V { «id¦key»: u8 }\npub fn f(v: &[V], n: u8) -> bool { v[0].«id¦key» == n }"),
		revision{"!pub struct V { id: u8, key: u8 }\npub fn f(v: &[V], n: u8) -> bool { v[0].«id¦key» == n }", "", "key"},
		same(`!pub fn f(o: &mut F, n: u8) -> R { write!(o, "rate: {}«¦ »", n) }`),
	)
	revise(t, "a.c", "",
		same("!void f(«int speed, int mode¦conf_t c») { set_speed(«speed¦c.hz»); set_mode(«mode¦c.kind»); }"),
		revision{"!void f(int speed, conf_t c) { set_speed(«speed¦c.hz»); }", "", "c.hz"},
	)
	revise(t, "a.py", "def f(a, b):\n @\n",
		same("g(a.«getRate()¦rate» | b)"),
		revision{"g(a.«getRate()¦size» | b)", "", "a.size"},
	)
	revise(t, "a.go", "package a\nfunc f(c *C, n uint32) error { @ }",
		same("if n > «c.most¦atomic.LoadUint32(&c.most)» { return ErrBig }; return nil"),
		same(`if err := c.send(n); err != nil { return fmt.Errorf("cannot send«"¦: %v", err») }; return nil`),
	)
}
