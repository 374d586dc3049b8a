// Package web drives the web app in headless Chromium.
package web

import (
	"bytes"
	"encoding/json"
	"fmt"
	"image"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/go-rod/rod"
	"github.com/go-rod/rod/lib/input"
	"github.com/go-rod/rod/lib/proto"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

type O = testkit.O

func TestMain(m *testing.M) { testkit.Main(m) }

func findBrowser(t *testing.T) string {
	for _, name := range []string{
		"chromium", "chromium-browser", "google-chrome",
		"/Applications/Chromium.app/Contents/MacOS/Chromium", "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
	} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	t.Fatal("these tests need Chromium on the PATH; scripts/setup installs it")
	return ""
}

// launch starts a browser that can resolve no name, and so reaches only the test's own server.
func launch(t *testing.T) *rod.Browser {
	profile, err := os.MkdirTemp("", "guildhall-browser-")
	testkit.Must(t, err)
	// Unlike TempDir, this bears with a child of the browser that is still writing.
	t.Cleanup(func() { _ = os.RemoveAll(profile) })
	args := []string{
		"--headless", "--remote-debugging-port=0", "--user-data-dir=" + profile, "--lang=en-US", "--no-first-run",
		"--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic",
		"--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-startup-window",
		"--disable-gpu", "--disable-dev-shm-usage", "--disable-extensions", "--password-store=basic", "--log-level=3",
		// Each of these starts processes that only slow a small machine down.
		"--disable-site-isolation-trials", "--in-process-gpu",
		"--disable-features=SpareRendererForSitePerProcess,BackForwardCache,WebUIOmniboxPopup,WebUIOmniboxAimPopup",
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox")
	}
	process := testkit.Spawn(t, exec.Command(findBrowser(t), args...))
	browser := rod.New().ControlURL(process.Await(`DevTools listening on (\S+)\n`)).NoDefaultDevice()
	testkit.Must(t, browser.Connect())
	t.Cleanup(func() { _ = browser.Close(); process.Wait() })
	return browser
}

// tab is one visitor's window. It fails the test on any script error or breach of the security policy.
type tab struct {
	t      *testing.T
	page   *rod.Page
	server *testkit.Server
}

// visit opens a window with its own cookies, logged in as who unless they are anonymous.
func visit(t *testing.T, browser *rod.Browser, who *testkit.Client) *tab {
	private, err := browser.Incognito()
	testkit.Must(t, err)
	page, err := private.Page(proto.TargetCreateTarget{})
	testkit.Must(t, err)
	b := &tab{t, page, who.Server}
	b.resize(1200)
	b.watch()
	testkit.Must(t, proto.EmulationSetFocusEmulationEnabled{Enabled: true}.Call(page))
	if who.Token != "" {
		session := &proto.NetworkCookieParam{Name: "kith_session", Value: who.Token, URL: who.Server.URL}
		testkit.Must(t, page.SetCookies([]*proto.NetworkCookieParam{session}))
	}
	return b
}

func (b *tab) watch() {
	var mu sync.Mutex
	var problems []string
	note := func(text string) {
		mu.Lock()
		defer mu.Unlock()
		problems = append(problems, text)
	}
	go b.page.EachEvent(func(e *proto.RuntimeExceptionThrown) {
		note(e.ExceptionDetails.Exception.Description)
	}, func(e *proto.LogEntryAdded) {
		// A refused request or socket is logged too, and tests provoke those.
		refusal := e.Entry.Source == proto.LogLogEntrySourceNetwork &&
			(strings.HasPrefix(e.Entry.Text, "WebSocket") || !strings.Contains(e.Entry.URL, "/static/"))
		if e.Entry.Level == proto.LogLogEntryLevelError && !refusal {
			note(e.Entry.Text + " " + e.Entry.URL)
		}
	}, func(e *proto.PageJavascriptDialogOpening) {
		if e.Type != proto.PageDialogTypeConfirm {
			note("a script opened a dialog: " + e.Message)
		}
		_ = proto.PageHandleJavaScriptDialog{Accept: true}.Call(b.page)
	})()
	b.t.Cleanup(func() {
		mu.Lock()
		defer mu.Unlock()
		for _, problem := range problems {
			b.t.Error("in the browser:", problem)
		}
	})
}

// nextFrame waits for the page to be laid out and drawn.
const nextFrame = `new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn, 0, true)))`

func (b *tab) resize(width int) {
	screen := proto.EmulationSetDeviceMetricsOverride{Width: width, Height: 780, DeviceScaleFactor: 1}
	testkit.Must(b.t, screen.Call(b.page))
	b.until(fmt.Sprintf("innerWidth === %d && %s", width, nextFrame))
}

func (b *tab) open(path string) *tab {
	b.t.Helper()
	b.eval(`window.left = true`)
	testkit.Must(b.t, b.page.Navigate(b.server.URL+strings.TrimPrefix(path, b.server.URL)))
	b.until(`!window.left`)
	return b
}

// openRoom opens a room by its native path and waits for its socket.
func (b *tab) openRoom(room string) *tab {
	b.t.Helper()
	b.open("/app"+room).see("[data-connected]", "")
	return b
}

// eval returns the value of an expression, in which %s stands for an argument. It is null while a page loads.
func (b *tab) eval(expression string, args ...string) testkit.JSON {
	quoted := make([]any, len(args))
	for i, arg := range args {
		quoted[i], _ = json.Marshal(arg)
	}
	result, err := proto.RuntimeEvaluate{
		Expression:    `document.readyState === "complete" && (` + fmt.Sprintf(expression, quoted...) + ")",
		ReturnByValue: true, AwaitPromise: true,
	}.Call(b.page.Timeout(testkit.Patience))
	if err != nil || result.ExceptionDetails != nil {
		return testkit.ParseJSON(b.t, nil)
	}
	return testkit.ParseJSON(b.t, []byte(result.Result.Value.JSON("", "")))
}

// until waits for an expression to be true or to have a value, which it returns.
func (b *tab) until(expression string, args ...string) testkit.JSON {
	b.t.Helper()
	for deadline := time.Now().Add(testkit.Patience); time.Now().Before(deadline); time.Sleep(20 * time.Millisecond) {
		if value := b.eval(expression, args...); !slices.Contains([]string{"null", "false"}, value.String()) {
			return value
		}
	}
	b.t.Fatalf("never true: %s %q\nat %s\n%s", expression, args, b.eval("location.href"), b.eval("document.body.innerText"))
	return testkit.JSON{}
}

// shown finds the last visible element that matches a selector and holds a text.
const shown = `[...document.querySelectorAll(%s)].findLast((e) => e.checkVisibility() && e.innerText.includes(%s))`

// see waits for an element and returns its text.
func (b *tab) see(selector, text string) string {
	b.t.Helper()
	return b.until(shown+"?.innerText", selector, text).Str("")
}

func (b *tab) gone(selector, text string) {
	b.t.Helper()
	b.until("!"+shown, selector, text)
}

// click presses the mouse on an element, once it is at rest with nothing over it.
func (b *tab) click(selector, text string) {
	b.t.Helper()
	at := b.until(`(async (e) => {
		const centre = ([{x, y, width, height}]) => [Math.round(x + width / 2), Math.round(y + height / 2)];
		e.scrollIntoView({block: "nearest"});
		const at = centre(e.getClientRects());
		await `+nextFrame+`;
		const atRest = String(at) === String(centre(e.getClientRects())) && !e.closest("[aria-busy]");
		return atRest && e.contains(document.elementFromPoint(...at)) && at;
	})(`+shown+")", selector, text)
	testkit.Must(b.t, b.page.Mouse.MoveTo(proto.NewPoint(float64(at.Int("0")), float64(at.Int("1")))))
	testkit.Must(b.t, b.page.Mouse.Click(proto.InputMouseButtonLeft, 1))
}

func (b *tab) press(keys ...input.Key) { testkit.Must(b.t, b.page.Keyboard.Type(keys...)) }

func (b *tab) write(text string) { testkit.Must(b.t, b.page.InsertText(text)) }

// fill replaces the text of fields, given as pairs of name and text.
func (b *tab) fill(pairs ...string) {
	b.t.Helper()
	for pair := range slices.Chunk(pairs, 2) {
		b.until(`((e) => (e.focus(), e.select(), true))(`+shown+")", `[name="`+pair[0]+`"]`, "")
		b.write(pair[1])
	}
}

// submit fills fields in and presses the button with that label.
func (b *tab) submit(label string, pairs ...string) {
	b.t.Helper()
	b.fill(pairs...)
	b.click("button", label)
}

// say writes in the message box and presses Enter.
func (b *tab) say(text string) {
	b.t.Helper()
	b.click("#composer textarea", "")
	b.write(text)
	b.press(input.Enter)
}

// use presses one of the tools of the message that holds a text.
func (b *tab) use(tool, text string) {
	b.t.Helper()
	b.click(".message .prose", text)
	b.click(`.message:focus-within [aria-label="`+tool+`"]`, "")
}

// pictureFile writes a PNG that is 240 pixels wide.
func pictureFile(t *testing.T) string {
	var encoded bytes.Buffer
	testkit.Must(t, png.Encode(&encoded, image.NewGray(image.Rect(0, 0, 240, 120))))
	path := filepath.Join(t.TempDir(), "block.png")
	testkit.Must(t, os.WriteFile(path, encoded.Bytes(), 0o600))
	return path
}

// review checks that the page fits a desktop and a phone. If GUILDHALL_TEST_SCREENSHOTS names a folder, it saves a
// picture of each there, the phone's in the dark theme.
func (b *tab) review(name string) {
	b.t.Helper()
	folder := os.Getenv("GUILDHALL_TEST_SCREENSHOTS")
	for _, screen := range []struct {
		name, theme string
		width       int
	}{{"phone", "dark", 390}, {"desktop", "light", 1200}} {
		theme := []*proto.EmulationMediaFeature{{Name: "prefers-color-scheme", Value: screen.theme}}
		testkit.Must(b.t, proto.EmulationSetEmulatedMedia{Features: theme}.Call(b.page))
		b.resize(screen.width)
		wide := b.until(`[...document.querySelectorAll("html, .scroll, dialog, .bar")]
			.filter((e) => e.scrollWidth > e.clientWidth).map((e) => e.tagName + "." + e.className).join()`)
		if wide.Str("") != "" {
			b.t.Errorf("%s on a %s scrolls sideways: %s", name, screen.name, wide)
		}
		if folder != "" {
			picture, err := b.page.Screenshot(false, nil)
			testkit.Must(b.t, err)
			testkit.Must(b.t, os.WriteFile(filepath.Join(folder, screen.name+"-"+name+".png"), picture, 0o600))
		}
	}
}
