package canvas

import (
	"bytes"
	"encoding/json"
	"fmt"
	"image"
	"image/color"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/internal/output/compare"
	"github.com/greekplot/greekplot/internal/testkit"
	"github.com/greekplot/greekplot/render/internal/geom"
	"github.com/greekplot/greekplot/render/internal/typeset"
)

func written(lines ...typeset.Line) *Page {
	page := &Page{Width: 600, Height: 800}
	for i, line := range lines {
		Write(draw.New(page), Text{Line: line, Origin: geom.Pt(20, 770-30*vg.Length(i))})
	}
	return page
}

func TestPDFTextCanBeSearched(t *testing.T) {
	labels := []string{`AVATAR To (Wave) \ −1,234.50 € é “q”`, "ΔΩμµσ and ∂≤∆", "Łódź Привет 漢字 a😀b 𝛼 \ue000"}
	// More characters than one font holds.
	for _, first := range []rune{'Ā', 'Ġ', 'Ŋ', 'А', 'а', 'Ḁ', 'Ḡ', 'Ẁ'} {
		var label []rune
		for i := range rune(24) {
			label = append(label, first+i)
		}
		labels = append(labels, string(label))
	}
	var lines []typeset.Line
	for _, label := range labels {
		lines = append(lines, serif.Set(label))
	}
	// A ligature, and a cluster of two glyphs, as shaping gives them.
	shaped := serif.Set("oﬁce x^")
	glyphs := shaped.Runs[0].Glyphs
	glyphs[1].Text, glyphs[5].Text, glyphs[6].Text, glyphs[6].Offset = "ffi", "x̂", "", glyphs[5].Offset.Add(image.Pt(0, 400))
	page := written(append(lines, shaped)...)
	page.Background = white
	file := pdfOf(page)
	path := saved(t, "text.pdf", file)
	testkit.Run(t, "qpdf", "--check", path)
	text := string(testkit.Run(t, "pdftotext", path, "-"))
	for _, label := range append(labels, "office x̂") {
		if !strings.Contains(text, label) {
			t.Errorf("%q is not in\n%s", label, text)
		}
	}
	if off := mismatch(viewPDF(t, file, 0), page.Rasterize(viewDPI)); off > alike {
		t.Errorf("the glyphs are off by %d of 255", off)
	}
}

func TestPDFFontsAreNamedSubsets(t *testing.T) {
	subset := regexp.MustCompile(`(?m)^([A-Z]{6})\+LiberationSerif +TrueType +\w+ +yes yes`)
	var tags []string
	for _, label := range []string{"abc", "cab", "abd"} {
		file := pdfOf(written(serif.Set(label)))
		fonts := string(testkit.Run(t, "pdffonts", saved(t, "text.pdf", file)))
		match := subset.FindStringSubmatch(fonts)
		if match == nil || strings.Count(fonts, "\n") != 3 || len(file) > 4000 {
			t.Fatalf("%d bytes hold\n%s", len(file), fonts)
		}
		tags = append(tags, match[1])
	}
	if tags[0] != tags[1] || tags[0] == tags[2] {
		t.Errorf("the tags are %v", tags)
	}
	if sum := fontTable(subsetTrueType([]subsetGlyph{{serif.Set("é").Runs[0].Glyphs[0].Shape, 'é', "eacute"}})).checksum(); sum != 0xB1B0AFBA {
		t.Errorf("a font sums to %#x", sum)
	}
}

func TestPDFPagesDoNotInheritStyles(t *testing.T) {
	first := drawn(func(c draw.Canvas) {
		Curve(c, draw.LineStyle{Color: color.NRGBA{R: 255, A: 60}, Width: 9, Dashes: []vg.Length{5, 25}}, []vg.Point{{}, geom.Pt(200, 200)})
	})
	second := &Page{Width: 200, Height: 100}
	c := draw.New(second)
	c.StrokeLine2(draw.LineStyle{Width: 20}, 20, 20, 180, 80)
	file := pdfOf(first, second)
	second.Background = white
	if off := mismatch(viewPDF(t, file, 1), second.Rasterize(viewDPI)); off > alike {
		t.Errorf("the second page is off by %d of 255", off)
	}
}

func TestPDFLinksAndBookmarks(t *testing.T) {
	document := Document{
		Title: "Δ (😀)", Pages: []*Page{{Width: 300, Height: 400}, {Width: 300, Height: 500}, {Width: 700, Height: 250}},
		Bookmarks: []Bookmark{
			{Title: "One 😀", Target: Place{0, 390}, Children: []Bookmark{{Title: `σ) \`, Target: Place{1, 251}}}},
			{Title: "Two", Target: Place{2, 30}},
		},
		Links: []Link{{Page: 1, Area: geom.Rect(10, 420, 110, 440), Target: Place{2, 200}}},
	}
	path := saved(t, "links.pdf", must(document.PDF()))
	testkit.Run(t, "qpdf", "--check", path)
	type outline struct {
		Title string
		Page  int `json:"destpageposfrom1"`
		Dest  []json.RawMessage
		Kids  []outline
	}
	var read struct {
		Outlines []outline
		Pages    []struct{ Object string }
	}
	if err := json.Unmarshal(testkit.Run(t, "qpdf", "--json", path), &read); err != nil {
		t.Fatal(err)
	}
	var describe func([]outline) string
	describe = func(marks []outline) (text string) {
		for _, m := range marks {
			text += fmt.Sprintf("[%s p%d %s%s]", m.Title, m.Page, m.Dest[3], describe(m.Kids))
		}
		return text
	}
	if got, want := describe(read.Outlines), `[One 😀 p1 390.00[σ) \ p2 251.00]][Two p3 30.00]`; got != want {
		t.Errorf("the bookmarks are %s; want %s", got, want)
	}
	page := string(testkit.Run(t, "qpdf", "--show-object="+strings.Fields(read.Pages[1].Object)[0], path))
	for _, want := range []string{"/Rect [ 10.00 420.00 110.00 440.00 ]", "/Dest [ " + read.Pages[2].Object + " /XYZ 0 200.00 null ]"} {
		if !strings.Contains(page, want) {
			t.Errorf("%s is not in %s", want, page)
		}
	}
	if info := string(testkit.Run(t, "pdfinfo", path)); !strings.Contains(info, document.Title) {
		t.Errorf("the title is not in\n%s", info)
	}
	document.Links[0].Target.Page = 3
	for _, faulty := range []Document{document, {}} {
		if _, err := faulty.PDF(); err == nil {
			t.Errorf("a document of %d pages has no fault", len(faulty.Pages))
		}
	}
}

// field is a paletted picture whose shades rise to the right.
func field(shift uint8) *image.Paletted {
	picture := image.NewPaletted(image.Rect(0, 0, 60, 60), color.Palette{color.NRGBA{}})
	for i := range 200 {
		picture.Palette = append(picture.Palette, color.NRGBA{uint8(i), 90, 200 - uint8(i), 255})
	}
	for i := 600; i < len(picture.Pix); i++ {
		picture.Pix[i] = 1 + uint8(i%60) + shift
	}
	return picture
}

func TestPDFBytesRepeat(t *testing.T) {
	page := drawn(func(c draw.Canvas) {
		for i := range 5 {
			c.DrawImage(geom.Rect(0, 0, 30, 30).Add(geom.Pt(40*vg.Length(i), 0)), field(30*uint8(i)))
		}
		extras(c)
	})
	files := make([][]byte, 12)
	var writers sync.WaitGroup
	for i := range files {
		writers.Go(func() { files[i] = pdfOf(page, page) })
	}
	writers.Wait()
	if len(slices.CompactFunc(slices.Clone(files), bytes.Equal)) != 1 {
		t.Error("the files differ")
	}
	if off := mismatch(viewPDF(t, files[0], 1), page.Rasterize(viewDPI)); off > alike {
		t.Errorf("the page is off by %d of 255", off)
	}
}

func TestCheckToleratesOnlyLastBits(t *testing.T) {
	type drawing struct {
		y, dash, linkY vg.Length
		label          string
		colour         color.NRGBA
		fields         [3]*image.Paletted
		dpi            float64
	}
	files := func(change func(*drawing)) map[string][]byte {
		d := drawing{30.005 - 1e-9, 5, 100, "(0.30) 1", red, [3]*image.Paletted{field(0), field(50), field(100)}, 100}
		change(&d)
		page := drawn(func(c draw.Canvas) {
			Curve(c, draw.LineStyle{Color: d.colour, Width: 1, Dashes: []vg.Length{d.dash, 3}}, []vg.Point{geom.Pt(5, 5), geom.Pt(60, d.y)})
			Write(c, Text{Line: serif.Set(d.label), Origin: geom.Pt(80, 20)})
			for i, picture := range d.fields {
				c.DrawImage(geom.Rect(60*vg.Length(i), 100, 60*vg.Length(i)+50, 150), picture)
			}
		})
		document := Document{Pages: []*Page{page}, Links: []Link{{Target: Place{Y: d.linkY}}}}
		return map[string][]byte{"png": page.PNG(d.dpi), "svg": page.SVG(), "pdf": must(document.PDF())}
	}
	before := files(func(*drawing) {})
	for name, c := range map[string]struct {
		change  func(*drawing)
		differs string
	}{
		"a last bit":     {func(d *drawing) { d.y += 1e-7; d.fields[0].Pix[900]++; d.fields[2].Pix[700]++ }, ""},
		"a moved line":   {func(d *drawing) { d.y += 0.2 }, "png svg pdf"},
		"other dashes":   {func(d *drawing) { d.dash = 6 }, "png svg pdf"},
		"other colour":   {func(d *drawing) { d.colour = blue }, "png svg pdf"},
		"a last digit":   {func(d *drawing) { d.label = "(0.31) 1" }, "png svg pdf"},
		"other field":    {func(d *drawing) { d.fields[1] = field(70) }, "png svg pdf"},
		"swapped fields": {func(d *drawing) { slices.Reverse(d.fields[:]) }, "png svg pdf"},
		"a moved link":   {func(d *drawing) { d.linkY = 90 }, "pdf"},
		"other dpi":      {func(d *drawing) { d.dpi = 100.1 }, "png"},
	} {
		for format, after := range files(c.change) {
			if c.differs == "" && bytes.Equal(before[format], after) {
				t.Errorf("%s leaves the %s as it is", name, format)
			}
			if want := !strings.Contains(c.differs, format); compare.Alike("a."+format, before[format], after) != want {
				t.Errorf("after %s, the %s files being alike is not %v", name, format, want)
			}
		}
	}
	for format, file := range before {
		if compare.Alike("a."+format, file, file[:len(file)/2]) {
			t.Errorf("half a %s is like the whole", format)
		}
	}
}
