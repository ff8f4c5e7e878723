package golden

import (
	"context"
	"flag"
	"fmt"
	"net/url"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/greekplot/greekplot/internal/run"
	"github.com/greekplot/greekplot/internal/testkit"
	"github.com/greekplot/greekplot/internal/testkit/browser"
)

var screenshots = flag.String("screenshots", "", "a `folder` for pictures of the web pages")

// tab is a browser's, which fails its test on a script error or a request.
type tab struct {
	*testing.T
	ctx context.Context
}

func openTab(t *testing.T) tab {
	b := tab{t, browser.Open(t)}
	b.do()
	var mu sync.Mutex
	var faults []string
	b.must(chromedp.Listen(b.ctx, func(event any) {
		mu.Lock()
		defer mu.Unlock()
		switch event := event.(type) {
		case *runtime.EventExceptionThrown:
			faults = append(faults, fmt.Sprintf("%+v", event.ExceptionDetails.Exception))
		case *network.EventRequestWillBeSent:
			if address := event.Request.URL; !strings.HasSuffix(address, "/f.html") && !strings.HasPrefix(address, "data:") {
				faults = append(faults, "a request for "+address)
			}
		}
	}))
	t.Cleanup(func() {
		mu.Lock()
		defer mu.Unlock()
		if faults != nil {
			t.Error(faults)
		}
	})
	return b
}

func (b tab) must(err error) {
	if b.Helper(); err != nil {
		b.Fatal(err)
	}
}

func (b tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	b.must(chromedp.Do(b.ctx, steps...))
}

func (b tab) load(page []byte) {
	address := url.URL{Scheme: "file", Path: testkit.Write(b, filepath.Join(b.TempDir(), "f.html"), page)}
	b.do(chromedp.Navigate(address.String()))
}

func (b tab) prefer(scheme, motion string) {
	_, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{
		{Name: "prefers-color-scheme", Value: scheme}, {Name: "prefers-reduced-motion", Value: motion},
	}})
	b.must(err)
}

const helpers = `const $ = s => document.querySelector(s), shown = () => [...document.querySelectorAll("svg")].find(s => s.clientWidth),
	plain = text => text.replace(/\s+/g, " ").trim();`

func (b tab) read(expression string) string {
	b.Helper()
	text, err := chromedp.Run(b.ctx, chromedp.Evaluate[string]("{"+helpers+" plain(String("+expression+"))}"))
	b.must(err)
	return text
}

// expect waits for an expression to have a value.
func (b tab) expect(expression, want string) {
	b.Helper()
	const tries = 400
	for try := 0; b.read(expression) != want; try++ {
		if try == tries {
			b.Fatalf("%s is %q; want %q", expression, b.read(expression), want)
		}
		b.do(chromedp.Sleep(25e6))
	}
}

// at returns a place on the screen, from shares of a panel's width and height.
func (b tab) at(page []byte, across, down float64) (x, y float64) {
	var left, top, width, height float64
	_, err := fmt.Sscan(b.read(`(r => [r.left, r.top, r.width, r.height].join(" "))(shown().getBoundingClientRect())`), &left, &top, &width, &height)
	b.must(err)
	box := framesOf(b.T, page)[0].Views[0].Boxes[0]
	return left + width*(box[0]+across*box[2]), top + height*(box[1]+down*box[3])
}

func (b tab) screenshot(name string) {
	if *screenshots != "" {
		picture, err := chromedp.Run(b.ctx, chromedp.CaptureScreenshot())
		b.must(err)
		testkit.Write(b, filepath.Join(*screenshots, name+".png"), picture)
	}
}

func TestPagesInABrowser(t *testing.T) {
	const values, stamp, ready = `$(".values").innerText`, `$("input").ariaValueText`, `"ready" in $("main").dataset`
	const markup, html = `</script><img src=x onerror=f()>`, run.Format("html")
	b := openTab(t)
	curves := renderFrames(t, []run.Format{html}, "title: '</title><b>A'", spots, "measures: [delta, gamma]", "style: {theme: [light, dark], columns: 1, height: 6in, width: 6in}",
		"series: [{label: Call}, {label: '"+markup+"', type: put}]", "frames: {param: time, from: 1y, to: 0, points: 3, fps: 20}")["f.html"]
	b.prefer("light", "no-preference")
	b.do(chromedp.EmulateViewport(800, 680))
	b.load(curves)
	b.expect(ready, "true")
	b.expect(`[document.title, document.querySelectorAll("b, img").length, getComputedStyle(document.body).backgroundColor]`, "</title><b>A,0,rgb(255, 255, 255)")

	// N(d₁) is 0.624252 at S = K = 100, with σ = 30%, r = 5% and a year to go, and 0.588589 with half a year.
	x, y := b.at(curves, 0.5, 0.5)
	b.do(chromedp.MouseEvent("mouseMoved", x, y))
	b.expect(values, "Stock price, S 100 Call 0.624252 "+markup+" −0.375748")
	b.screenshot("light")
	b.do(chromedp.KeyEvent(kb.Tab+kb.Tab+kb.Tab), chromedp.KeyEvent(kb.ArrowRight))
	b.expect(stamp, "τ = 0.5 years")
	b.expect(`plain(shown().textContent).includes("0.5 years")`, "true")
	b.expect(values, "Stock price, S 100 Call 0.588589 "+markup+" −0.411411")
	b.do(chromedp.KeyEvent(kb.End), chromedp.Focus(".stage"), chromedp.KeyEvent(kb.PageDown))
	b.expect(values, "Stock price, S 100 Call ∞ "+markup+" ∞")
	b.do(chromedp.KeyEvent(kb.ArrowLeft))
	b.expect(values, "Stock price, S 99.75 Call 0 "+markup+" 0")
	b.do(chromedp.KeyEvent(kb.Escape))
	b.expect(values, "")

	// It plays on at the end, unless the reader prefers less motion.
	b.do(chromedp.KeyEvent(kb.Tab + kb.Enter))
	b.expect(`[$("button").textContent, $("input").value]`, "Pause,2")
	b.expect(`$("input").value < 2`, "true")
	b.prefer("dark", "reduce")
	b.expect(`[$("button").textContent, $("input").value]`, "Play,2")
	b.expect(`[getComputedStyle(document.body).backgroundColor, shown().querySelector("rect").getAttribute("fill")]`, "rgb(13, 17, 23),#0d1117")
	b.do(chromedp.MouseEvent("mouseMoved", x+20, y))
	b.screenshot("dark")

	field := renderFrames(t, []run.Format{html}, "kind: heatmap", "title: Delta", "x: {param: time, from: 365d, to: 5d, points: 37}", fewVols, "measures: [delta]",
		"style: {theme: [dark, light], decimal: comma}", "frames: {param: spot, values: [100, 110]}")["f.html"]
	b.do(chromedp.EmulateViewport(360, 400, chromedp.EmulateMobile, chromedp.EmulateTouch, chromedp.EmulateScale(2)))
	b.load(field)
	b.expect(ready, "true")
	b.do(chromedp.TapXY(b.at(field, 0.005, 0.6)))
	b.expect(values, "Time to expiry, τ (days) 365 Volatility, σ 30% Delta, Δ 0,624252")
	b.expect(`[document.documentElement.scrollWidth, shown().clientWidth, shown().querySelector("rect").getAttribute("fill")]`, "360,360,#0d1117")
	b.screenshot("phone")

	for _, still := range [][]string{{fewSpots, "kind: table"}, {"kind: hedge", "paths: 20"}} {
		b.load(renderFrames(t, []run.Format{html}, still...)["f.html"])
		b.expect(`[`+ready+`, $("input"), shown().clientWidth]`, "true,,360")
	}

	_, err := chromedp.Call(b.ctx, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: true})
	b.must(err)
	b.prefer("light", "no-preference")
	b.load(curves)
	b.expect(`[`+ready+`, $(".controls").hidden, plain(shown().textContent).includes("τ = 1 year")]`, "false,true,true")
	b.screenshot("no-script")
}
