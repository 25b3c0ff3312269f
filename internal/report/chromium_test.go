//go:build unix

package report

import (
	"bufio"
	"encoding/json"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"syscall"
	"testing"
	"time"
)

// chromium drives one tab over the DevTools protocol. It talks through pipes,
// so the tests need no port and no driver.
type chromium struct {
	t       *testing.T
	send    *os.File
	receive *bufio.Reader
	session string
	lastID  int
	// events holds the events since the page was opened, by name.
	events map[string][]string
}

type params = map[string]any

// browserDeadline turns a hang into a failure.
const browserDeadline = 3 * time.Minute

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func startChromium(t *testing.T) *chromium {
	if os.Getenv("NEEDLINT_BROWSER_TESTS") != "1" {
		t.Skip("set NEEDLINT_BROWSER_TESTS=1, with chromium on PATH")
	}
	cmd := exec.Command("chromium", "--headless", "--remote-debugging-pipe", "--user-data-dir="+t.TempDir(),
		"--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
		"--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND", "--window-size=1280,900")
	if os.Geteuid() == 0 {
		cmd.Args = append(cmd.Args, "--no-sandbox")
	}
	commands, send, err := os.Pipe()
	check(t, err)
	receive, answers, err := os.Pipe()
	check(t, err)
	cmd.ExtraFiles = []*os.File{commands, answers}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	check(t, cmd.Start())
	t.Cleanup(func() {
		_ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL)
		_ = cmd.Wait()
	})
	check(t, commands.Close())
	check(t, answers.Close())
	check(t, receive.SetDeadline(time.Now().Add(browserDeadline)))

	c := &chromium{t: t, send: send, receive: bufio.NewReader(receive), events: map[string][]string{}}
	target := c.call("Target.createTarget", params{"url": "about:blank"})["targetId"]
	c.session = c.call("Target.attachToTarget", params{"targetId": target, "flatten": true})["sessionId"].(string)
	for _, domain := range []string{"Page", "Runtime", "Log", "Network"} {
		c.call(domain+".enable", params{})
	}
	return c
}

// read returns the next message's id and result; an event has id 0.
func (c *chromium) read() (int, params) {
	c.t.Helper()
	data, err := c.receive.ReadBytes(0)
	check(c.t, err)
	var message struct {
		ID            int
		Method        string
		Result        params
		Params, Error json.RawMessage
	}
	check(c.t, json.Unmarshal(data[:len(data)-1], &message))
	if message.Error != nil {
		c.t.Fatalf("%s", message.Error)
	}
	c.events[message.Method] = append(c.events[message.Method], string(message.Params))
	return message.ID, message.Result
}

func (c *chromium) call(method string, arguments params) params {
	c.t.Helper()
	c.lastID++
	command := params{"id": c.lastID, "method": method, "params": arguments}
	if c.session != "" {
		command["sessionId"] = c.session
	}
	data, err := json.Marshal(command)
	check(c.t, err)
	_, err = c.send.Write(append(data, 0))
	check(c.t, err)
	for {
		if id, result := c.read(); id == c.lastID {
			return result
		}
	}
}

func (c *chromium) open(r *Result) {
	c.t.Helper()
	path := filepath.Join(c.t.TempDir(), "report.html")
	check(c.t, os.WriteFile(path, []byte(render(c.t, "html", r, Options{})), 0o600))
	clear(c.events)
	c.call("Page.navigate", params{"url": (&url.URL{Scheme: "file", Path: path}).String()})
	for len(c.events["Page.loadEventFired"]) == 0 {
		c.read()
	}
}

// eval gives an expression's value as a string, once the page has handled what is pending.
func (c *chromium) eval(expression string) string {
	c.t.Helper()
	result := c.call("Runtime.evaluate", params{
		"expression":   "new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn))).then(() => (" + expression + ")).then(String)",
		"awaitPromise": true,
	})
	problems := slices.Concat(c.events["Runtime.exceptionThrown"], c.events["Log.entryAdded"])
	if len(problems) > 0 || result["exceptionDetails"] != nil {
		c.t.Fatalf("%s: %v %v", expression, result["exceptionDetails"], problems)
	}
	return result["result"].(params)["value"].(string)
}

func (c *chromium) expect(expression, want string) {
	c.t.Helper()
	if got := c.eval(expression); got != want {
		c.t.Errorf("%s\n got: %.500q\nwant: %q", expression, got, want)
	}
}

// expectAll compares the texts of the elements that selector finds, joined by "|".
func (c *chromium) expectAll(selector, want string) {
	c.t.Helper()
	c.expect("[...document.querySelectorAll("+strconv.Quote(selector)+")].map((e) => e.textContent).join('|')", want)
}

func (c *chromium) visit(hash string) { c.eval("location.hash = " + strconv.Quote(hash)) }

func (c *chromium) press(key string) {
	event := params{"type": "keyDown", "key": key}
	event["windowsVirtualKeyCode"] = map[string]int{"Tab": 9, "Enter": 13, "ArrowDown": 40}[key]
	if key == "Enter" {
		event["text"] = "\r"
	} else if len(key) == 1 {
		event["text"] = key
	}
	c.call("Input.dispatchKeyEvent", event)
	c.call("Input.dispatchKeyEvent", params{"type": "keyUp", "key": key})
}

// search replaces the search box's text as a user would.
func (c *chromium) search(text string) {
	c.eval("document.activeElement.blur()")
	for _, key := range "/" + text {
		c.press(string(key))
	}
}

// activate presses Tab until the focused element's text starts with text, and then Enter.
func (c *chromium) activate(text string) {
	c.t.Helper()
	for range 50 {
		c.press("Tab")
		if c.eval("document.activeElement.textContent.startsWith("+strconv.Quote(text)+")") == "true" {
			c.press("Enter")
			return
		}
	}
	c.t.Fatalf("the Tab key does not reach %q", text)
}
