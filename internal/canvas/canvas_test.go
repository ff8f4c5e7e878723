package canvas

import (
	"bytes"
	"encoding/binary"
	"image/color"
	"image/png"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/greekplot/greekplot/internal/typeset"
)

func inked(page *Page) (area float64) {
	picture := page.Rasterize(144)
	for i := 3; i < len(picture.Pix); i += 4 {
		area += float64(picture.Pix[i]) / 255 / 4
	}
	return area
}

func TestInkMatchesGeometry(t *testing.T) {
	black := RGB(0)
	diagonal := []Point{{10, 10}, {70, 90}, {130, 170}} // 200 long, across several bands
	for name, c := range map[string]struct {
		draw func(*Page)
		area float64
	}{
		"line":     {func(p *Page) { p.Stroke(diagonal, Pen{Color: black, Width: 2}) }, 400 + math.Pi},
		"hairline": {func(p *Page) { p.Stroke(diagonal, Pen{Color: black, Width: 0.2}) }, 40},
		"dashes":   {func(p *Page) { p.Stroke(diagonal, Pen{Color: black, Width: 2, Dash: []float64{12, 9}}) }, 2*119 + 10*math.Pi},
		"disc":     {func(p *Page) { p.Dot(Point{50, 48}, 10, black) }, 100 * math.Pi},
		"triangle": {func(p *Page) { p.Fill([]Point{{10, 10}, {110, 10}, {10, 190}}, Color{A: 51}, Pen{}) }, 9000.0 / 5},
		"off page": {func(p *Page) { p.Box(Rect{-50, -50, 10, 10}, black) }, 100},
	} {
		page := &Page{Width: 200, Height: 200}
		c.draw(page)
		if got := inked(page); math.Abs(got-c.area) > 0.015*c.area {
			t.Errorf("%s covers %.1f; want %.1f", name, got, c.area)
		}
	}
}

func TestPNGHoldsThePixelsAndTheResolution(t *testing.T) {
	for _, background := range []Color{RGB(0xFFEEDD), {}} {
		page := &Page{Width: 61, Height: 75, Background: background}
		page.Stroke([]Point{{0, 0}, {61, 75}}, Pen{Color: RGB(0x0072B2), Width: 3})
		page.WriteTurned(typeset.Font{Family: typeset.Serif, Size: 20}.Set("Δg"), Point{30, 30}, 0.4, RGB(0x802000))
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

func TestSimplifyAndClipKeepTheShape(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var line []Point
	for i, y := 0, 0.0; i < 5000; i++ {
		y += 0.05 * random.NormFloat64()
		line = append(line, Point{float64(i) / 50, y + 5*math.Sin(float64(i)/300)})
	}
	distance := func(p Point, lines ...[]Point) float64 {
		nearest := math.Inf(1)
		for _, l := range lines {
			for i := 1; i < len(l); i++ {
				nearest = min(nearest, p.DistanceToSegment(l[i-1], l[i]))
			}
		}
		return nearest
	}
	simple, window := Simplify(line, 0.2), Rect{20, -2, 80, 3}
	parts := window.Clip(simple)
	if len(simple) > len(line)/10 || len(parts) < 2 {
		t.Fatalf("%d points remain, in %d parts", len(simple), len(parts))
	}
	for _, p := range line {
		if distance(p, simple) > 0.2 || window.Grown(-0.3).Holds(Around(p)) && distance(p, parts...) > 0.2 {
			t.Fatalf("%v is lost", p)
		}
	}
	for _, part := range parts {
		if !window.Grown(1e-9).Holds(Around(part...)) {
			t.Errorf("a part covers %v", Around(part...))
		}
	}
}

func TestSubsetFontHasItsChecksum(t *testing.T) {
	var shapes []*typeset.Shape
	for _, glyph := range (typeset.Font{Family: typeset.Sans, Size: 9}).Set("é Δ漢").Runs[0].Glyphs {
		shapes = append(shapes, glyph.Shape)
	}
	if sum := fontTable(subsetTrueType(2048, shapes)).checksum(); sum != 0xB1B0AFBA {
		t.Errorf("the file sums to %#x", sum)
	}
}
