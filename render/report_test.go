package render

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/report"
	"github.com/greekplot/greekplot/render/internal/canvas"
)

func set(t *testing.T, blocks ...report.Block) (doc canvas.Document, pages [][]canvas.Text) {
	t.Helper()
	laidOut, err := SetReport(t.Context(), report.Report{Title: "Title", Paper: report.A4, Blocks: blocks}, 0)
	if err != nil {
		t.Fatal(err)
	}
	doc = laidOut.(*document).pdf
	for i, page := range doc.Pages {
		texts := page.Inventory().Texts
		if folio := texts[len(texts)-1].Line.Text; folio != fmt.Sprintf("%d of %d", i+1, len(doc.Pages)) {
			t.Errorf("page %d is numbered %q", i+1, folio)
		}
		for _, fault := range laidOut.Pages()[i].Collisions(28, 1.2) {
			t.Errorf("page %d: %s", i+1, fault)
		}
		pages = append(pages, texts[:len(texts)-2])
	}
	return doc, pages
}

func numbered(rows int) report.Table {
	table := chart.Table{Columns: []chart.Column{{Header: "Header"}}}
	for i := range rows {
		table.Rows = append(table.Rows, chart.TextRow(fmt.Sprint("row ", i)))
	}
	return report.Table{Table: table}
}

func TestLongTableRepeatsItsHeader(t *testing.T) {
	_, pages := set(t, numbered(150))
	next := 0
	for i, texts := range pages {
		if i == 0 {
			texts = texts[1:]
		}
		if texts[0].Line.Text != "Header" {
			t.Errorf("page %d starts with %q", i+1, texts[0].Line.Text)
		}
		for _, text := range texts[1:] {
			if text.Line.Text != fmt.Sprint("row ", next) {
				t.Fatalf("%q comes in place of row %d", text.Line.Text, next)
			}
			next++
		}
	}
	if next != 150 || len(pages) < 3 {
		t.Errorf("%d rows on %d pages", next, len(pages))
	}
}

func TestRandomReportsHaveFullPagesAndTrueLinks(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	panel := chart.Panel{Plot: chart.Lines{Curves: []chart.Curve{{X: []float64{0, 1}, Y: []float64{0, 1}}}}}
	for trial := range 25 {
		blocks := []report.Block{report.Contents{}}
		for i := range 3 + random.IntN(12) {
			blocks = append(blocks, report.Heading{Text: fmt.Sprint("Heading ", i)}, []report.Block{
				report.Paragraph{Text: strings.Repeat("Some words of prose. ", 1+random.IntN(150))},
				numbered(1 + random.IntN(40)),
				report.Figure{Chart: chart.Figure{Title: "Picture", Panels: slices.Repeat([]chart.Panel{panel}, 1+random.IntN(6))}, Caption: "Caption."},
			}[random.IntN(3)])
		}
		doc, pages := set(t, blocks...)
		for i, texts := range pages {
			last := texts[len(texts)-1]
			if strings.HasPrefix(last.Line.Text, "Heading") || strings.HasPrefix(last.Line.Text, "Figure") || texts[0].Line.Text == "Caption." {
				t.Errorf("trial %d: page %d runs from %q to %q", trial, i+1, texts[0].Line.Text, last.Line.Text)
			}
			if i+1 < len(pages) && last.Origin.Y.Points() > 0.5*report.A4.Height {
				t.Errorf("trial %d: page %d of %d ends at %.0f, before %q", trial, i+1, len(pages), last.Origin.Y, pages[i+1][0].Line.Text)
			}
		}
		if len(pages) >= contentsFrom != (len(doc.Links) > 0) {
			t.Errorf("trial %d: %d pages have %d links", trial, len(pages), len(doc.Links))
		}
		for _, mark := range doc.Bookmarks {
			if !slices.ContainsFunc(pages[mark.Target.Page], func(text canvas.Text) bool {
				return text.Line.Text == mark.Title && text.Origin.Y < mark.Target.Y && text.Origin.Y > mark.Target.Y-40
			}) {
				t.Errorf("trial %d: %q is not at %+v", trial, mark.Title, mark.Target)
			}
		}
	}
}
