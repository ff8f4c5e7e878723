package canvas

import (
	"bytes"
	"encoding/binary"
	"encoding/xml"
	"image"
	"image/color"
	"image/png"
	"math"
	"regexp"
	"slices"
	"testing"

	"codeberg.org/go-fonts/latin-modern/lmroman10regular"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"pgregory.net/rapid"

	"github.com/greekplot/greekplot/internal/testkit/property"
	"github.com/greekplot/greekplot/render/internal/geom"
	"github.com/greekplot/greekplot/render/internal/typeset"
)

var _ = []vg.Canvas{&Page{}, &raster{}, &svg{}, &pdf{}}

// quarters is a picture with a different colour in each corner.
func quarters(bounds image.Rectangle) *image.NRGBA {
	picture := image.NewNRGBA(bounds)
	for y := range bounds.Dy() {
		for x := range bounds.Dx() {
			picture.Set(bounds.Min.X+x, bounds.Min.Y+y, []color.NRGBA{red, green, blue, black}[2*x/bounds.Dx()+2*y/bounds.Dy()*2])
		}
	}
	return picture
}

// plainDrawings use vg alone, so gonum's own canvas shows how they should look.
var plainDrawings = map[string]func(draw.Canvas){
	"paths": func(c draw.Canvas) {
		var ring, wave, slice vg.Path
		for _, circle := range [][2]float64{{40, 2 * math.Pi}, {22, -2 * math.Pi}} {
			ring.Move(geom.Pt(50+vg.Length(circle[0]), 150))
			ring.Arc(geom.Pt(50, 150), vg.Length(circle[0]), 0, circle[1])
			ring.Close()
		}
		c.SetColor(nil)
		c.Fill(ring)
		wave.Move(geom.Pt(10, 20))
		wave.QuadTo(geom.Pt(40, 120), geom.Pt(80, 40))
		wave.CubeTo(geom.Pt(120, -20), geom.Pt(130, 160), geom.Pt(190, 30))
		c.SetLineStyle(draw.LineStyle{Color: blue, Width: 9})
		c.Stroke(wave)
		slice.Move(geom.Pt(140, 140))
		slice.Arc(geom.Pt(140, 140), 50, -0.5, 4)
		slice.Close()
		c.SetColor(color.RGBA{R: 128, A: 128})
		c.Fill(slice)
		c.Fill(geom.Rect(60, 60, 150, 150).Path())
		c.StrokeLine2(draw.LineStyle{Width: 0}, 0, 0, 200, 200)
	},
	"dashes": func(c draw.Canvas) {
		c.StrokeLine2(draw.LineStyle{Width: 6, Dashes: []vg.Length{20, 12}}, 10, 180, 190, 180)
		c.StrokeLine2(draw.LineStyle{Width: 6, Dashes: []vg.Length{20, 12}, DashOffs: 10}, 10, 160, 190, 160)
		c.StrokeLines(draw.LineStyle{Color: red, Width: 6, Dashes: []vg.Length{18, 6, 3, 6}, DashOffs: 40}, []vg.Point{geom.Pt(10, 20), geom.Pt(100, 90), geom.Pt(190, 120)})
		c.StrokeLine2(draw.LineStyle{Color: green, Width: 14}, 100, 20, 180, 60)
	},
	"transforms": func(c draw.Canvas) {
		c.SetColor(green)
		c.Push()
		c.Translate(geom.Pt(100, 20))
		c.Rotate(0.6)
		c.Scale(1.5, 0.75)
		c.SetColor(red)
		c.Fill(geom.Rect(0, 0, 50, 30).Path())
		c.Rotate(0.3)
		c.DrawImage(geom.Rect(10, 40, 70, 100), quarters(image.Rect(0, 0, 200, 200)))
		c.Scale(-1, 1)
		c.DrawImage(geom.Rect(-60, 110, -20, 150), quarters(image.Rect(0, 0, 200, 200)))
		c.Pop()
		c.Fill(geom.Rect(10, 10, 30, 40).Path())
		c.DrawImage(geom.Rect(130, 150, 190, 190), quarters(image.Rect(0, 0, 200, 120)))
	},
	"plot": func(c draw.Canvas) {
		p := plot.New()
		p.Title.Text, p.Y.Label.Text = "Vega, $ per point", "σ turned"
		line, points, _ := plotter.NewLinePoints(plotter.XYs{{X: 0, Y: 1}, {X: 1, Y: 4}, {X: 2, Y: 2}})
		line.FillColor, points.Shape, points.Radius = color.Gray{200}, draw.RingGlyph{}, 5
		bars := must(plotter.NewBarChart(plotter.Values{1, 2, 3}, 12))
		bars.Color = blue
		p.Add(line, points, bars)
		p.Legend.Add("line", line)
		p.Draw(c)
	},
}

func TestPlainDrawingsLookAsOnGonumsCanvas(t *testing.T) {
	for name, drawing := range plainDrawings {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			page := drawn(drawing)
			reference := stockImage(page)
			drawing(draw.New(reference))
			checkViews(t, page, reference.Image())
		})
	}
}

func extras(c draw.Canvas) {
	nested := draw.Canvas{Canvas: &c}
	Curve(nested, draw.LineStyle{Color: blue, Width: 3, Dashes: []vg.Length{12, 12}}, []vg.Point{geom.Pt(10, 10), geom.Pt(100, 40), geom.Pt(190, 15)})
	Curve(c, draw.LineStyle{Color: red, Width: 16}, []vg.Point{geom.Pt(175, 60), geom.Pt(175.02, 60)})
	Facet(c, color.NRGBA{0, 160, 0, 100}, draw.LineStyle{Width: 2}, []vg.Point{geom.Pt(40, 50), geom.Pt(140, 60), geom.Pt(100, 90), geom.Pt(50, 80)})
	Write(c, Text{Line: serif.Set(`AVATAR $\frac{\partial V}{\partial S}\sqrt{\tau}$ Łódź 漢😀`), Origin: geom.Pt(25, 175)})
	Write(c, Text{Line: serif.Bolded().Set("Turned, Δ = −0.5"), Origin: geom.Pt(18, 50), Angle: math.Pi / 2, Color: red})
	Write(c, Text{Line: typeset.Font{Family: must(typeset.NewFamily(lmroman10regular.TTF, nil)), Size: 20}.Set("PostScript"), Origin: geom.Pt(30, 145)})
	c.Translate(geom.Pt(40, 100))
	c.Scale(2, 1.2)
	Write(c, Text{Line: serif.Set("Scaled"), Angle: 0.2, Color: blue})
	c.FillString(font.Face{Font: font.Font{Size: 10}}, geom.Pt(45, 0), "no face")
}

func TestExtrasLookAlikeEverywhere(t *testing.T) {
	page := drawn(extras)
	checkViews(t, page, page.Rasterize(viewDPI))
}

func inked(picture image.Image) (area float64) {
	for y := range picture.Bounds().Dy() {
		for x := range picture.Bounds().Dx() {
			area += 1 - float64(straight(picture.At(x, y)).G)/255
		}
	}
	return area * 72 * 72 / viewDPI / viewDPI
}

func TestInkMatchesGeometry(t *testing.T) {
	diagonal := []vg.Point{geom.Pt(10, 10), geom.Pt(70, 90), geom.Pt(130, 170)} // 200 long, across several bands
	dashed := draw.LineStyle{Width: 2, Dashes: []vg.Length{12, 9}}
	for name, c := range map[string]struct {
		draw func(draw.Canvas)
		area float64
	}{
		"round ends":   {func(c draw.Canvas) { Curve(c, draw.LineStyle{Width: 10}, diagonal) }, 2000 + 25*math.Pi},
		"flat ends":    {func(c draw.Canvas) { c.StrokeLines(draw.LineStyle{Width: 10}, append(diagonal, geom.Pt(130.6, 170.8))) }, 2010},
		"hairline":     {func(c draw.Canvas) { Curve(c, draw.LineStyle{Width: 0.2}, diagonal) }, 40},
		"round dashes": {func(c draw.Canvas) { Curve(c, dashed, diagonal) }, 2*119 + 10*math.Pi},
		"flat dashes":  {func(c draw.Canvas) { c.StrokeLines(dashed, diagonal) }, 2 * 119},
		"empty dashes": {func(c draw.Canvas) { c.StrokeLines(draw.LineStyle{Width: 2, Dashes: []vg.Length{0, 0}}, diagonal) }, 400},
		"scaled pen":   {func(c draw.Canvas) { c.Scale(0.5, 0.5); c.StrokeLines(dashed, diagonal) }, 2 * 119 / 4.0},
		"triangle": {func(c draw.Canvas) {
			Facet(c, color.NRGBA{A: 51}, draw.LineStyle{}, []vg.Point{geom.Pt(10, 10), geom.Pt(110, 10), geom.Pt(10, 190)})
		}, 9000.0 / 5},
		"off the page": {func(c draw.Canvas) { c.Fill(geom.Rect(-50, -50, 10, 10).Path()) }, 100},
		"far corners": {func(c draw.Canvas) {
			c.FillPolygon(black, []vg.Point{geom.Pt(-4e5, -4e5), geom.Pt(4e5, 4e5), geom.Pt(4e5, -4e5)})
		}, 20000},
		"thin bar": {func(c draw.Canvas) { c.Fill(geom.Rect(10, 10, 10.2, 110).Path()) }, 20},
	} {
		if got := inked(drawn(c.draw).Rasterize(viewDPI)); math.Abs(got-c.area) > 0.015*c.area {
			t.Errorf("%s covers %.1f; want %.1f", name, got, c.area)
		}
	}
}

func TestDotsShowOnEveryCanvas(t *testing.T) {
	page := drawn(func(c draw.Canvas) {
		Curve(c, draw.LineStyle{Width: 8, Dashes: []vg.Length{0.01, 20}}, []vg.Point{geom.Pt(10, 10), geom.Pt(124, 162)})
	})
	for name, view := range views {
		if got, want := inked(view(t, page)), 10*16*math.Pi; math.Abs(got/want-1) > 0.1 {
			t.Errorf("%s: ten dots cover %.0f; want %.0f", name, got, want)
		}
	}
}

func TestRulesAndBoxesAreCrisp(t *testing.T) {
	picture := drawn(func(c draw.Canvas) {
		c.StrokeLine2(draw.LineStyle{Width: 1.1, Dashes: []vg.Length{3.3, 2.1}}, 10.13, 20.37, 150.61, 20.37)
		c.Rotate(math.Pi / 2)
		c.StrokeLine2(draw.LineStyle{Width: 0.9}, 30.13, -20.37, 150.61, -20.37)
		c.FillPolygon(black, []vg.Point{geom.Pt(50.3, -50.3), geom.Pt(50.3, -90.1), geom.Pt(70.7, -90.1), geom.Pt(70.7, -50.3)})
	}).Rasterize(viewDPI)
	if slices.ContainsFunc(picture.Pix, func(v uint8) bool { return v != 0 && v != 255 }) || inked(picture) < 900 {
		t.Errorf("there is grey, or too little ink: %v", inked(picture))
	}
}

func TestPNGHoldsThePixelsAndTheResolution(t *testing.T) {
	for _, background := range []color.NRGBA{{255, 238, 221, 255}, {}} {
		page := &Page{Width: 61, Height: 75, Background: background}
		Curve(draw.New(page), draw.LineStyle{Color: blue, Width: 3}, []vg.Point{{}, geom.Pt(61, 75)})
		Write(draw.New(page), Text{Line: serif.Set("Δg"), Origin: geom.Pt(30, 30), Angle: 0.4, Color: red})
		file, want := page.PNG(254), page.Rasterize(254)
		got, err := png.Decode(bytes.NewReader(file))
		if err != nil || got.Bounds() != want.Rect {
			t.Fatalf("error %v", err)
		}
		for i := range want.Rect.Dx() * want.Rect.Dy() {
			x, y := i%want.Rect.Dx(), i/want.Rect.Dx()
			a, b := color.RGBAModel.Convert(got.At(x, y)).(color.RGBA), want.RGBAAt(x, y)
			if a.A != b.A || max(a.R, b.R)-min(a.R, b.R) > 1 || max(a.B, b.B)-min(a.B, b.B) > 1 {
				t.Fatalf("pixel %d, %d is %v; want %v", x, y, a, b)
			}
		}
		if _, resolution, _ := bytes.Cut(file, []byte("pHYs")); binary.BigEndian.Uint32(resolution) != 10_000 {
			t.Errorf("254 dpi is recorded as %d a metre", binary.BigEndian.Uint32(resolution))
		}
	}
}

func TestInventoryOfAnIncludedPage(t *testing.T) {
	inner, line := &Page{}, serif.Set("Ag漢")
	points := []vg.Point{geom.Pt(1, 2), geom.Pt(3, 4)}
	Curve(draw.New(inner), draw.LineStyle{Color: red, Width: 2}, points)
	points[0] = geom.Pt(5, 6) // the page has its own copy
	(&draw.Canvas{Canvas: inner}).StrokeLines(draw.LineStyle{Width: 1}, points)
	Write(draw.New(inner), Text{Line: line, Origin: geom.Pt(10, 20)})
	page := drawn(func(c draw.Canvas) {
		c.Translate(geom.Pt(100, 50))
		inner.Replay(c)
	})
	all := page.Inventory()
	if s := all.Strokes; len(s) != 2 || s[0].Points[0] != geom.Pt(101, 52) || !s[0].Round || s[0].Color != red || s[1].Points[0] != geom.Pt(105, 56) || s[1].Round {
		t.Errorf("the strokes are %+v", s)
	}
	if got, want := all.Texts[0].Bounds(), geom.Rect(110, 70-line.Descent, 110+line.Width, 70+line.Ascent); geom.Distance(got.Min, want.Min)+geom.Distance(got.Max, want.Max) > 1e-9 {
		t.Errorf("the text covers %v; want %v", got, want)
	}
	if boxes := all.Texts[0].GlyphBounds(); len(boxes) != 3 || boxes[0].Min.Y != 70 || boxes[0].Max.Y < 79 || boxes[1].Min.Y > 68 {
		t.Errorf("the glyphs cover %v", boxes)
	}
	if missing := MissingCharacters(page, inner); string(missing) != "漢" {
		t.Errorf("%q are missing", missing)
	}
}

func TestSVGGlyphIDsNameOutlines(t *testing.T) {
	definition := regexp.MustCompile(`<path id="(\w+)" d="([^"]+)"`)
	// The same font twice over, and another under the same name.
	renamed := bytes.Clone(lmroman10regular.TTF)
	units := bytes.Index(renamed, []byte("\x5F\x0F\x3C\xF5")) + 6
	binary.BigEndian.PutUint16(renamed[units:], 1200)
	outlines, ids := map[string]string{}, map[string]string{}
	for _, file := range [][]byte{lmroman10regular.TTF, lmroman10regular.TTF, renamed} {
		line := typeset.Font{Family: must(typeset.NewFamily(file, nil)), Size: 9}.Set("abc漢字")
		for _, match := range definition.FindAllSubmatch(drawn(func(c draw.Canvas) { Write(c, Text{Line: line}) }).SVG(), -1) {
			outlines[string(match[1])], ids[string(match[2])] = string(match[2]), string(match[1])
		}
	}
	if len(outlines) != 7 || len(ids) != 7 {
		t.Errorf("%d ids name %d outlines; want 7 of each", len(outlines), len(ids))
	}
}

func TestSVGDropsWhatXMLCannotHold(t *testing.T) {
	page := &Page{Width: 10, Height: 10, Title: "t\x02", Description: "a\x01b\uFFFE<\xff"}
	var read struct {
		Title       string `xml:"title"`
		Description string `xml:"desc"`
	}
	if err := xml.Unmarshal(page.SVG(), &read); err != nil || read.Title != "t" || read.Description != "ab<\uFFFD" {
		t.Errorf("the file has %+v: %v", read, err)
	}
}

func TestAnyCallsGiveWholeFiles(t *testing.T) {
	notANumber := regexp.MustCompile(`NaN|Inf[ "]|\d{12}`)
	property.Check(t, 150, func(t *rapid.T) {
		number := func() float64 {
			return rapid.OneOf(rapid.Float64Range(-5, 45), rapid.Float64Range(-5, 45), rapid.SampledFrom([]float64{0, 1e-300, 1e300, math.NaN(), math.Inf(-1)})).Draw(t, "number")
		}
		length := func() vg.Length { return vg.Length(number()) }
		point := func() vg.Point { return geom.Pt(length(), length()) }
		path := func() (path vg.Path) {
			for range rapid.IntRange(0, 5).Draw(t, "steps") {
				path = append(path, vg.PathComp{
					Type: rapid.IntRange(0, 4).Draw(t, "type"), Pos: point(), Radius: length(), Start: number(), Angle: number(),
					Control: []vg.Point{point(), point()}[:rapid.IntRange(0, 2).Draw(t, "controls")],
				})
			}
			return path
		}
		page := &Page{Width: 40, Height: 40}
		c := draw.New(page)
		calls := []func(){
			c.Push, c.Pop, func() { c.Rotate(number()) }, func() { c.Scale(number(), number()) }, func() { c.Translate(point()) },
			func() { c.SetLineWidth(length()) }, func() { c.SetLineDash([]vg.Length{length()}, length()) },
			func() { c.Stroke(path()) }, func() { c.Fill(path()) },
			func() { c.FillString(font.Face{Font: font.Font{Size: length()}}, point(), "a\xff(") },
			func() { c.DrawImage(vg.Rectangle{Min: point(), Max: point()}, quarters(image.Rect(1, 1, 3, 3))) },
			func() { Curve(c, draw.LineStyle{Width: length()}, []vg.Point{point(), point()}) },
			func() { Facet(c, nil, draw.LineStyle{Width: length()}, []vg.Point{point(), point(), point()}) },
		}
		for _, i := range rapid.SliceOfN(rapid.IntRange(0, len(calls)-1), 4, 12).Draw(t, "calls") {
			calls[i]()
		}
		must(png.Decode(bytes.NewReader(page.PNG(72))))
		pdfOf(page)
		if file := page.SVG(); notANumber.Match(file) {
			t.Fatalf("the SVG is\n%s", file)
		}
	})
}
