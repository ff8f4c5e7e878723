package preview

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"codeberg.org/go-fonts/liberation/liberationmonoregular"
	"github.com/chromedp/chromedp"

	"github.com/greekplot/greekplot/internal/input/yamldoc"
	"github.com/greekplot/greekplot/internal/testkit"
	"github.com/greekplot/greekplot/internal/testkit/browser"
)

func withTitle(title, measure string) []byte {
	return fmt.Appendf(nil, "base: {strike: 100, time: 1y, vol: 30%%}\nfigures:\n- {name: f, title: %s, caption: '<b>%[1]s</b>', x: {param: spot, from: 50, to: 150}, measures: [%s]}\n", title, measure)
}

// serve previews a folder until the test ends, and returns the page's address.
func serve(t *testing.T, folder string) string {
	listener, err := Listen(0)
	if err != nil {
		t.Fatal(err)
	}
	stopped := make(chan error)
	go func() { stopped <- (&Server{Paths: []string{folder}}).Serve(t.Context(), listener) }()
	t.Cleanup(func() {
		if err := <-stopped; err != nil {
			t.Error(err)
		}
	})
	return "http://" + listener.Addr().String()
}

func get(t *testing.T, url, host string) (int, string) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	request, _ := http.NewRequestWithContext(ctx, http.MethodGet, url, nil)
	request.Host = host
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	body, _ := io.ReadAll(response.Body)
	return response.StatusCode, string(body)
}

func TestServesOnlyWhatItRenderedAndOnlyByItsOwnName(t *testing.T) {
	folder := t.TempDir()
	testkit.Write(t, filepath.Join(folder, "s.yaml"), withTitle("First", "delta"))
	address := serve(t, folder)
	for _, c := range []struct {
		path, host string
		want       int
	}{
		{"/", "", 200}, {"/files/s/f.svg", "localhost:1", 200}, {"/files/s/report.pdf", "", 200},
		{"/", "other.example", 403}, {"/files/s/f.svg", "localhost.other.example:80", 403},
		{"/s.yaml", "", 404}, {"/files/s/s.yaml", "", 404}, {"/files/s/..%2Fs.yaml", "", 404}, {"/page.html", "", 404},
	} {
		if got, _ := get(t, address+c.path, c.host); got != c.want {
			t.Errorf("%s at %q gives %d; want %d", c.path, c.host, got, c.want)
		}
	}
	if entries, _ := os.ReadDir(folder); len(entries) != 1 || !strings.HasPrefix(address, "http://127.0.0.1:") {
		t.Errorf("it listens at %s, and the folder has %v", address, entries)
	}
}

func TestBrowserFollowsSaves(t *testing.T) {
	ctx := browser.Open(t)
	folder := t.TempDir()
	path := testkit.Write(t, filepath.Join(folder, "s.yaml"), withTitle("First", "delta"))
	address := serve(t, folder)

	if err := chromedp.Do(ctx, chromedp.Navigate(address)); err != nil {
		t.Fatal(err)
	}
	// It waits until the first figure is drawn with a title, under an error or none.
	expect := func(step, title, fault string) {
		t.Helper()
		script := fmt.Sprintf(`async () => {
			const image = document.querySelector("img"), error = document.querySelector(".errors")?.textContent ?? "";
			const svg = await (await fetch(image.src)).text();
			return image.naturalWidth > 0 && svg.includes("<title>%s</title>") && error.includes(%q) && (error === "") === %t &&
				document.querySelector("figcaption").textContent.includes("<b>%[1]s</b>");
		}`, title, fault, fault == "")
		for {
			shown, err := chromedp.Run(ctx, chromedp.Evaluate[bool]("("+script+")()", chromedp.EvalAwaitPromise))
			if err != nil {
				t.Fatalf("%s: %v", step, err)
			} else if shown {
				return
			}
			time.Sleep(50 * time.Millisecond)
		}
	}
	saveByRenaming := func(content []byte) {
		if err := os.Rename(testkit.Write(t, path+".swap", content), path); err != nil {
			t.Fatal(err)
		}
	}

	expect("at first", "First", "")
	testkit.Write(t, path, withTitle("Second", "delta"))
	expect("after a save in place", "Second", "")
	saveByRenaming(withTitle("Third", "delta"))
	expect("after a save by renaming", "Third", "")
	saveByRenaming(withTitle("Broken", "gama"))
	expect("after a mistake", "Third", `s.yaml:3:102: unknown measure "gama"`)
	saveByRenaming(withTitle("Mended", "gamma"))
	expect("after mending it", "Mended", "")
	testkit.Write(t, filepath.Join(folder, "a.yaml"), withTitle("Added", "vega"))
	expect("after adding a scenario", "Added", "")
}

func TestFollowsDataFiles(t *testing.T) {
	folder := t.TempDir()
	testkit.Write(t, filepath.Join(folder, "s.yaml"), []byte("book: {as_of: 2026-12-18, positions: data/p.csv, market: data/m.csv, limits: [{measure: cash_delta, max: 500}]}"))
	testkit.Write(t, filepath.Join(folder, "data", "m.csv"), []byte("underlying,spot,rate\nACME,100,0\n"))
	testkit.Write(t, filepath.Join(folder, "data", "p.csv"), []byte("underlying,type,quantity\nACME,stock,1\n"))
	address := serve(t, folder)
	_, page := get(t, address, "")
	if strings.Contains(page, "breached") {
		t.Fatal(page)
	}
	testkit.Write(t, filepath.Join(folder, "data", "p.csv"), []byte("underlying,type,quantity\nACME,stock,10\n"))
	for !strings.Contains(page, "limit breached") {
		_, version, _ := strings.Cut(page, `data-version="`)
		version, _, _ = strings.Cut(version, `"`)
		_, page = get(t, address+"/?after="+version, "")
	}
}

func awaitPage(t *testing.T, address, want string) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(20 * time.Millisecond) {
		if _, page := get(t, address, ""); strings.Contains(page, want) {
			return
		} else if time.Now().After(deadline) {
			t.Fatalf("the page lacks %q:\n%s", want, page)
		}
	}
}

func TestRecoversWhenFilesAndFoldersAppear(t *testing.T) {
	root := t.TempDir()
	folder := filepath.Join(root, "chapter")
	testkit.Write(t, filepath.Join(folder, "s.yaml"), append(withTitle("First", "delta"), "style: {font: ../fonts/new/mono.ttf}\n"...))
	address := serve(t, folder)
	awaitPage(t, address, "mono.ttf does not exist")
	testkit.Write(t, filepath.Join(root, "fonts", "new", "mono.ttf"), liberationmonoregular.TTF)
	awaitPage(t, address, "First")

	if err := os.RemoveAll(folder); err != nil {
		t.Fatal(err)
	}
	awaitPage(t, address, "does not exist")
	for _, title := range []string{"Second", "Third"} {
		testkit.Write(t, filepath.Join(folder, "s.yaml"), withTitle(title, "delta"))
		awaitPage(t, address, title)
	}
}

func TestRefusesAnOverrideThatFitsNothing(t *testing.T) {
	folder := t.TempDir()
	testkit.Write(t, filepath.Join(folder, "s.yaml"), withTitle("First", "delta"))
	testkit.Write(t, filepath.Join(folder, "faulty.yaml"), withTitle("First", "nothing"))
	for setting, refused := range map[string]bool{"figures.g.title=A": true, "book.as_of=2026-01-02": true, "base.nothing=1": true, "figures.f.title=A": false} {
		override, _ := yamldoc.ParseOverride(setting)
		if err := (&Server{Paths: []string{folder}, Overrides: []yamldoc.Override{override}}).CheckOverrides(); err != nil != refused {
			t.Errorf("%s gives %v", setting, err)
		}
	}
}
