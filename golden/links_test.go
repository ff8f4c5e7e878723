package golden

import (
	"cmp"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/greekplot/greekplot/internal/testkit"
)

// box is an area in points from the top left of a page.
type box struct {
	Left   float64 `xml:"xMin,attr"`
	Top    float64 `xml:"yMin,attr"`
	Right  float64 `xml:"xMax,attr"`
	Bottom float64 `xml:"yMax,attr"`
}

type word struct {
	box
	Text string `xml:",chardata"`
}

// textPage is a page as pdftotext reads it.
type textPage struct {
	Height float64 `xml:"height,attr"`
	Words  []word  `xml:"word"`
}

// line returns the words whose middles are in an area, from left to right.
func (p textPage) line(area box) (texts []string) {
	for _, w := range slices.SortedStableFunc(slices.Values(p.Words), func(a, b word) int { return cmp.Compare(a.Left, b.Left) }) {
		if x, y := (w.Left+w.Right)/2, (w.Top+w.Bottom)/2; x > area.Left && x < area.Right && y > area.Top && y < area.Bottom {
			texts = append(texts, w.Text)
		}
	}
	return texts
}

// place is where a link or bookmark leads; pages count from 0.
type place struct {
	page int
	top  float64
}

type bookmark struct {
	Title string
	Dest  json.RawMessage
	Kids  []bookmark
}

// pdfReport is a file as qpdf and Poppler read it.
type pdfReport struct {
	t        *testing.T
	Pages    []struct{ Object string }
	Outlines []bookmark
	QPDF     [2]map[string]json.RawMessage // a header, and the objects
	text     []textPage
}

func openReport(t *testing.T, path string) *pdfReport {
	r := &pdfReport{t: t}
	var text struct {
		Pages []textPage `xml:"body>doc>page"`
	}
	if err := cmp.Or(json.Unmarshal(testkit.Run(t, "qpdf", "--json=2", path), r), xml.Unmarshal(testkit.Run(t, "pdftotext", "-bbox", path, "-"), &text)); err != nil {
		t.Fatal(err)
	}
	r.text = text.Pages
	return r
}

// resolve decodes a value, which may be given directly or by reference.
func resolve[T any](r *pdfReport, value json.RawMessage) (decoded T) {
	r.t.Helper()
	if object, ok := r.QPDF[1]["obj:"+strings.Trim(string(value), `"`)]; ok {
		return resolve[T](r, resolve[struct{ Value json.RawMessage }](r, object).Value)
	}
	if err := json.Unmarshal(value, &decoded); err != nil && value != nil {
		r.t.Fatalf("%s: %v", value, err)
	}
	return decoded
}

type dictionary = map[string]json.RawMessage

// destination reads an explicit destination (ISO 32000-1, 12.3.2.2).
func (r *pdfReport) destination(value json.RawMessage) place {
	parts := resolve[[]json.RawMessage](r, value)
	if len(parts) < 2 {
		r.t.Fatalf("%s is not a destination", value)
	}
	page := slices.IndexFunc(r.Pages, func(p struct{ Object string }) bool { return strconv.Quote(p.Object) == string(parts[0]) })
	top, ok := map[string]int{"/XYZ": 3, "/FitH": 2, "/FitBH": 2, "/FitR": 5}[resolve[string](r, parts[1])]
	if page < 0 || !ok || top >= len(parts) {
		r.t.Fatalf("%s names no height on a page", value)
	}
	return place{page, r.text[page].Height - resolve[float64](r, parts[top])}
}

// link is a link annotation and the words under it.
type link struct {
	words  []string
	target place
}

func (r *pdfReport) links() (links []link) {
	for i, page := range r.Pages {
		for _, value := range resolve[[]json.RawMessage](r, resolve[dictionary](r, []byte(page.Object))["/Annots"]) {
			annotation := resolve[dictionary](r, value)
			target := annotation["/Dest"]
			if target == nil {
				target = resolve[dictionary](r, annotation["/A"])["/D"]
			}
			// A rectangle is any two opposite corners.
			c, height := resolve[[4]float64](r, annotation["/Rect"]), r.text[i].Height
			area := box{min(c[0], c[2]), height - max(c[1], c[3]), max(c[0], c[2]), height - min(c[1], c[3])}
			links = append(links, link{r.text[i].line(area), r.destination(target)})
		}
	}
	return links
}

var figureLabel = regexp.MustCompile(`^(Figure|Table) \d+`)

// arrive checks that a reader who is taken to a place has the named heading or
// figure in the first line of the window.
func (r *pdfReport) arrive(name string, at place) error {
	const firstLine = 24 // points
	shown := strings.Join(r.text[at.page].line(box{0, at.top, math.Inf(1), at.top + firstLine}), " ")
	// Only a figure's number is compared, since its title may hold mathematics.
	if label := figureLabel.FindString(name); shown == name || label != "" && strings.HasPrefix(shown+".", label+".") {
		return nil
	}
	return fmt.Errorf("shows %q", shown)
}

func TestLinksAndBookmarksLeadToTheirHeadings(t *testing.T) {
	const contentsFrom = 5 // pages
	for _, shown := range shipped(t) {
		t.Run(shown.name, func(t *testing.T) {
			r := openReport(t, shown.reportFile(t))
			var marked []place
			var follow func([]bookmark)
			follow = func(marks []bookmark) {
				for _, mark := range marks {
					at := r.destination(mark.Dest)
					if err := r.arrive(mark.Title, at); err != nil {
						t.Errorf("the bookmark %q leads to %.0f on page %d, which %v", mark.Title, at.top, at.page+1, err)
					}
					marked = append(marked, at)
					follow(mark.Kids)
				}
			}
			follow(r.Outlines)

			links, wanted := r.links(), 0
			if len(r.Pages) >= contentsFrom {
				wanted = len(marked)
			}
			listed := slices.ContainsFunc(r.text[0].Words, func(w word) bool { return w.Text == "Contents" })
			if len(marked) == 0 || len(links) != wanted || listed != (wanted > 0) {
				t.Errorf("%d pages have %d links and %d bookmarks; a contents list: %v", len(r.Pages), len(links), len(marked), listed)
			}
			for _, l := range links {
				name, found := strings.CutSuffix(strings.Join(l.words, " "), " "+strconv.Itoa(l.target.page+1))
				if err := r.arrive(name, l.target); !found || err != nil {
					t.Errorf("the link over %q leads to %.0f on page %d: %v", l.words, l.target.top, l.target.page+1, err)
				}
			}
		})
	}
}
