package canvas

import (
	"image"
	"image/color"

	"gonum.org/v1/plot/vg"
)

// packSamples compresses a part of a picture, row by row, as add writes each pixel.
func packSamples(picture image.Image, part image.Rectangle, add func(row []byte, c color.NRGBA) []byte) []byte {
	return deflate(func(write func([]byte)) {
		var row []byte
		for y := part.Min.Y; y < part.Max.Y; y++ {
			for x := part.Min.X; x < part.Max.X; x++ {
				row = add(row, straight(picture.At(x, y)))
			}
			write(row)
			row = row[:0]
		}
	})
}

// patch paints what some marks show of an area, finely enough for print.
func patch(marks []mark, area vg.Rectangle, background color.NRGBA) *image.RGBA {
	const dpi, mostPixels = 400, 2400
	page := &Page{Width: area.Size().X, Height: area.Size().Y, Background: background}
	page.Translate(area.Min.Scale(-1))
	for _, m := range marks {
		if _, ok := overlap(m.reach, area); ok {
			m.paint(page)
		}
	}
	return page.Rasterize(min(dpi, mostPixels*72/max(page.Width, page.Height).Points()))
}

// overlap returns what two rectangles share, and whether that has an area.
func overlap(a, b vg.Rectangle) (vg.Rectangle, bool) {
	r := vg.Rectangle{Min: vg.Point{X: max(a.Min.X, b.Min.X), Y: max(a.Min.Y, b.Min.Y)}, Max: vg.Point{X: min(a.Max.X, b.Max.X), Y: min(a.Max.Y, b.Max.Y)}}
	return r, r.Size().X > negligible && r.Size().Y > negligible
}

func (p *Page) area() vg.Rectangle { return vg.Rectangle{Max: vg.Point{X: p.Width, Y: p.Height}} }
