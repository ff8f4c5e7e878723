package canvas

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"path/filepath"
	"testing"

	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/greekplot/greekplot/internal/testkit"
	"github.com/greekplot/greekplot/render/internal/typeset"
)

var (
	black = color.NRGBA{A: 255}
	white = color.NRGBA{255, 255, 255, 255}
	red   = color.NRGBA{220, 30, 30, 255}
	green = color.NRGBA{30, 160, 60, 255}
	blue  = color.NRGBA{0, 80, 200, 255}
	serif = typeset.Font{Family: typeset.Serif, Size: 14}
)

// drawn returns a white page, 200 points square, with a drawing on it.
func drawn(drawing func(draw.Canvas)) *Page {
	page := &Page{Width: 200, Height: 200, Background: white}
	drawing(draw.New(page))
	return page
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func saved(t *testing.T, name string, file []byte) string {
	return testkit.Write(t, filepath.Join(t.TempDir(), name), file)
}

func pdfOf(pages ...*Page) []byte { return must(Document{Pages: pages}.PDF()) }

const viewDPI = 144

func viewSVG(t *testing.T, page *Page, file []byte) image.Image {
	size := page.pixels(viewDPI)
	return must(png.Decode(bytes.NewReader(testkit.Run(t, "rsvg-convert", "-w", fmt.Sprint(size.X), "-h", fmt.Sprint(size.Y), saved(t, "page.svg", file)))))
}

func viewPDF(t *testing.T, file []byte, number int) image.Image {
	page := fmt.Sprint(number + 1)
	return must(png.Decode(bytes.NewReader(testkit.Run(t, "pdftoppm", "-png", "-r", fmt.Sprint(viewDPI), "-f", page, "-l", page, saved(t, "page.pdf", file)))))
}

func stockImage(page *Page) *vgimg.Canvas {
	return vgimg.NewWith(vgimg.UseWH(page.Width, page.Height), vgimg.UseDPI(viewDPI))
}

// views show a page in each format, through a reader that is not ours.
var views = map[string]func(*testing.T, *Page) image.Image{
	"png": func(_ *testing.T, page *Page) image.Image {
		return must(png.Decode(bytes.NewReader(page.PNG(viewDPI))))
	},
	"svg": func(t *testing.T, page *Page) image.Image { return viewSVG(t, page, page.SVG()) },
	"pdf": func(t *testing.T, page *Page) image.Image { return viewPDF(t, pdfOf(page), 0) },
	"vgimg": func(_ *testing.T, page *Page) image.Image {
		stock := stockImage(page)
		page.Replay(stock)
		return stock.Image()
	},
	"vgsvg": func(t *testing.T, page *Page) image.Image {
		var file bytes.Buffer
		stock := vgsvg.New(page.Width, page.Height)
		page.Replay(stock)
		must(stock.WriteTo(&file))
		// vgsvg calls its PNG images JPEGs, and rsvg-convert believes it.
		return viewSVG(t, page, bytes.ReplaceAll(file.Bytes(), []byte("image/jpg"), []byte("image/png")))
	},
}

// mismatch is the largest difference, out of 255, between the mean colours of
// two pictures over any square of 6 points. Renderers place edges a part of a
// pixel apart, which stays under alike; a lost dash or letter does not.
func mismatch(a, b image.Image) (worst int) {
	const side = 6 * viewDPI / 72
	for top := 0; top < a.Bounds().Dy(); top += side {
		for left := 0; left < a.Bounds().Dx(); left += side {
			var sums [3]int
			for i := range side * side {
				if at := image.Pt(left+i%side, top+i/side); at.In(a.Bounds()) {
					p, q := straight(a.At(at.X, at.Y)), straight(b.At(at.X, at.Y))
					sums = [3]int{sums[0] + int(p.R) - int(q.R), sums[1] + int(p.G) - int(q.G), sums[2] + int(p.B) - int(q.B)}
				}
			}
			for _, sum := range sums {
				worst = max(worst, max(sum, -sum)/(side*side))
			}
		}
	}
	return worst
}

const alike = 40

// checkViews compares every view of a page with a picture.
func checkViews(t *testing.T, page *Page, want image.Image) {
	for name, view := range views {
		t.Run(name, func(t *testing.T) {
			if off := mismatch(view(t, page), want); off > alike {
				t.Errorf("a part of the picture is off by %d of 255", off)
			}
		})
	}
}
