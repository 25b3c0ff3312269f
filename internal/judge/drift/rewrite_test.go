package drift

import (
	"os"
	"strings"
	"testing"
)

// eachListed gives the changes in a file. A line `# PATH|FRAME` says where those after it stand, and `\n` breaks a line.
func eachListed(t *testing.T, name string, try func(path, frame, body string)) {
	t.Helper()
	content, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	var path, frame string
	for line := range strings.Lines(string(content)) {
		line = strings.NewReplacer(`\\`, `\`, `\n`, "\n").Replace(strings.TrimSuffix(line, "\n"))
		if head, isHead := strings.CutPrefix(line, "# "); isHead {
			path, frame, _ = strings.Cut(head, "|")
		} else {
			try(path, frame, line)
		}
	}
}

func TestIdiomsSayTheSame(t *testing.T) {
	eachListed(t, "same.txt", func(path, frame, body string) { revise(t, path, frame, same(body)) })
}

func TestWhatIsNearlyAnIdiomDiffers(t *testing.T) {
	eachListed(t, "different.txt", func(path, frame, body string) { revise(t, path, frame, revision{body, "", " "}) })
}

func TestLibraryCallsForOthers(t *testing.T) {
	const digest = "let mut h = Sha1::new(); h.«input¦update»(b); Ok(h.«result¦finalize»())"
	revise(t, "a.rs", "impl S { pub fn f(&mut self, b: &[u8], n: usize) -> Result<u32, Error> { @ } }",
		revision{digest, "Hashes the bytes.", ""},
		revision{digest, "Hands the bytes to 'input'.", "h.update(b)"},
		same("self.port = Serial::«open(b, n)¦open_on(b, n.reactor())»; Ok(1)"),
		revision{"Ok(n.«wrapping_add(4)¦checked_add(4).unwrap_or_default()»)", "The sum wraps.", "now has"},
		revision{"Ok(n.«wrapping_add(4)¦checked_add(5).unwrap_or_default()»)", "", "now has"},
		revision{"self.buf.«set_len(n)¦resize(n, 0)»; Ok(1)", "", "resize"},
		revision{"if n «>¦>=» 4 { self.h.«input¦update»(b); self.h.«result¦finalize»(); } Ok(1)", "", " "},
		revision{"«self.m.lock().push(n)¦self.m.try_lock().insert(n)»; Ok(1)", "", " "},
		revision{"!pub fn arm(n: u8) { g(n) }\npub fn fire(n: u8) { h(n) }\npub fn f(n: u8) { «arm(n.min(2))¦fire(n.max(2))»; }", "", " "},
	)
	revise(t, "a.py", "def f(a, b):\n @\n",
		same("«for i, x in enumerate(b):\n  a.data[i] = x¦a.data = tuple(b)»"),
		revision{"«for i, x in enumerate(b):\n  if x:\n   a.data[i] = x¦a.data = tuple(b)»", "", " "},
		revision{"!import os\ndef f(a):\n os.«remove(a.lower())¦rmdir(a.upper())»", "", " "},
	)
	revise(t, "a.go", "",
		revision{"!package a\nimport (\n\"bytes\"\n\"crypto/hmac\"\n)\nfunc F(a, b []byte) bool { return «hmac¦bytes».Equal(a, b) }", "Compares with 'hmac.Equal'.", "hmac.Equal"},
	)
}

func TestNamesForTheSame(t *testing.T) {
	revise(t, "a.c", "int f(ctx_t *c, int n) { @ }",
		revision{"if (n > «8¦FRAME_MOST») return -1; return 0;", "Refuses more than 8 bytes.", ""},
		revision{"return wait(c, «0¦FOREVER»);", "", "FOREVER"},
		revision{"g(«8¦FRAME_MOST»); return h(«9¦FRAME_MOST»);", "", "FRAME_MOST"},
		revision{"!#define MOST 9\nint f(int n) { return n > «8¦MOST»; }", "", " "},
		same("!enum step { IDLE, «LOCAL_COPY¦SPARE, UPLOAD_LOCAL_COPY» };\nint f(ctx_t *c) { c->step = «LOCAL_COPY¦UPLOAD_LOCAL_COPY»; return 0; }"),
		revision{"!enum step { IDLE, «COPY¦SPARE, ERASE» };\nint f(ctx_t *c) { c->step = «COPY¦ERASE»; return 0; }", "", "ERASE"},
		revision{"return «write_file¦write_file_sync»(c);", "", "write_file_sync"},
	)
	revise(t, "a.py", "def f(a, b):\n @\n",
		same("for x in a:\n  if b > x.«¦exact.»most:\n   raise Full()"),
		revision{"for x in a:\n  if b > x.most«¦.low»:\n   raise Full()", "", "low"},
		same("!from kiln import «fire as bake¦fire»\ndef f(a):\n «bake¦fire»(a)"),
	)
}

func TestAmountThatNoSentenceGives(t *testing.T) {
	const raised = "!LIMIT = «9000¦12000»\ndef f(a):\n if a > LIMIT:\n  raise Late()"
	revise(t, "a.py", "",
		revision{raised, "Refuses what comes too late.", ""},
		revision{raised, "Refuses what comes after 9 s.", "LIMIT = 12000"},
		revision{raised, "Refuses what comes after nine seconds.", "LIMIT = 12000"},
		revision{"!MODE = «'r'¦'w'»\ndef f(a):\n return a.reopen(MODE)", "Opens it for reading.", "MODE"},
	)
}

func TestLevelsOfLogging(t *testing.T) {
	revise(t, "a.py", "def f(a, b):\n @\n",
		revision{"«log.debug('is sent')\n ¦»g(a)", "Gives a warning when it is late.", ""},
		revision{"«log.debug('is sent')\n ¦»g(a)", "Logs what it sends.", "no longer has"},
		revision{"log.«warning¦info»('is late')\n g(a)", "Gives a warning when it is late.", "log.info"},
		revision{"log.«warning¦info»('is late')\n g(a)", "Logs that it is late.", ""},
	)
	revise(t, "a.c", "int f(ctx_t *c, int n) { @ }",
		revision{`syslog(«LOG_WARNING¦LOG_DEBUG», "is late"); return g(c);`, "Gives a warning when it is late.", "LOG_DEBUG"},
		same("\n«¦say(\"%d bytes are left\", n);»\nreturn g(c);"),
		revision{"\n«¦die(\"%d bytes are left\", n);»\nreturn g(c);", "", "die"},
	)
	revise(t, "a.rs", "impl S { pub fn f(&mut self, n: usize) { @ } }",
		same(`«¦println!("{:?}", n);» self.g();`),
		same("self.buf.reserve(n« + self.spare¦»); self.g();"),
	)
}

func TestUpkeepOfFields(t *testing.T) {
	revise(t, "a.c", "int f(ctx_t *c, int n) { @ }",
		revision{"c->rate = n; c->size = 4; «¦c->spare = NULL;» return 0;", "Starts anew.", ""},
		revision{"c->rate = n; c->size = 4; «¦c->spare = NULL;» return 0;", "Sets the rate and the size.", "spare"},
		revision{"c->rate = n; «¦c->started = clock_now();» return 0;", "Starts anew.", "started"},
		revision{"c->link_rate = n; «c->link_spare = 0;¦» return 0;", "Starts the link.", ""},
		revision{"c->link_rate = n; «c->link_spare = 0;¦» return 0;", "Starts the link with no spare.", "link_spare"},
	)
	revise(t, "a.rs", "",
		revision{"!pub fn f() -> C { C { inner: I { role: Role::Server }, «role: Role::Server¦» } }", "Its role is server.", "role"},
	)
}

func TestTestThatOnlyMoved(t *testing.T) {
	revise(t, "a.rs", "pub fn f(mut r: u16) -> u16 { for _ in 0..8 { @ } r }",
		same("«if r & 1 != 0 { r >>= 1; r ^= 7; } else { r >>= 1; }¦let odd = r & 1 != 0; r >>= 1; if odd { r ^= 7; }»"),
	)
}

func TestLocks(t *testing.T) {
	const deferred = "c.mu.Lock()\n«c.n++\nc.mu.Unlock()\nc.send()¦defer c.mu.Unlock()\nc.n++\nc.send()»"
	revise(t, "a.go", "package a\nfunc F(c *T) {\n@\n}\n",
		revision{deferred, "Counts under the lock, and sends.", ""},
		revision{deferred, "Counts, releases the lock, and sends.", "Unlock"},
	)
}
