package canvas

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"path/filepath"
	"testing"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/internal/testkit"
)

// veiledPage has more see-through shapes than EPS keeps as lines, over a line
// with round ends and an image with a gap. It is wider than vgeps can count.
func veiledPage() *Page {
	p := &Page{Width: 1200, Height: 100, Background: color.NRGBA{250, 240, 230, 255}}
	p.Translate(vg.Point{X: 1000})
	p.StrokeCurve(draw.LineStyle{Color: color.Black, Width: 20}, []vg.Point{{X: 20, Y: 15}, {X: 180, Y: 15}})
	picture := image.NewPaletted(image.Rect(0, 0, 2, 2), color.Palette{color.NRGBA{}, color.NRGBA{200, 0, 0, 255}, color.NRGBA{0, 0, 200, 255}})
	copy(picture.Pix, []uint8{0, 1, 2, 1})
	p.DrawImage(vg.Rectangle{Min: vg.Point{Y: 40}, Max: vg.Point{X: 200, Y: 100}}, picture)
	for i := range mostVeils + 3 {
		p.SetColor(color.NRGBA{uint8(50 * i), uint8(255 - 50*i), uint8(255 * (i % 2)), 80})
		p.Fill(vg.Rectangle{Min: vg.Point{X: vg.Length(30 * (i + 1))}, Max: vg.Point{X: 200, Y: 90}}.Path())
	}
	p.StrokeCurve(draw.LineStyle{Color: color.NRGBA{A: 100}, Width: 10}, []vg.Point{{X: 15, Y: 35}, {X: 50, Y: 35}})
	return p
}

func TestEPSAndPGFMixColoursAsThePNGDoes(t *testing.T) {
	p := veiledPage()
	ours := p.Rasterize(72)
	file := testkit.Write(t, filepath.Join(t.TempDir(), "page.eps"), p.EPS(color.NRGBA{255, 255, 255, 255}))
	document := testkit.LaTeX(t, `\documentclass{article}\usepackage{pgf}`, `\hoffset-1in\voffset-1in\pdfpagewidth1200bp\pdfpageheight100bp\shipout\hbox{`+string(p.PGF())+"}")
	for format, file := range map[string]string{"EPS": file, "PGF": document} {
		theirs, err := png.Decode(bytes.NewReader(testkit.Run(t, "gs", "-q", "-dSAFER", "-dEPSCrop", "-r72", "-sDEVICE=png16m", "-o", "-", file)))
		if err != nil {
			t.Fatal(err)
		}
		for _, y := range []int{5, 20, 45, 65, 85} {
			for x := 1013; x < 1200; x += 30 {
				got, want := straight(theirs.At(x, y)), straight(ours.At(x, y))
				for _, pair := range [][2]uint8{{got.R, want.R}, {got.G, want.G}, {got.B, want.B}} {
					if max(pair[0], pair[1])-min(pair[0], pair[1]) > 4 {
						t.Fatalf("%s has %v at %d, %d; want %v", format, got, x, y, want)
					}
				}
			}
		}
	}
}
