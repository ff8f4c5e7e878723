package canvas

import (
	"image"
	"math"

	"golang.org/x/image/draw"
	"golang.org/x/image/math/f64"
	"gonum.org/v1/plot/vg"
)

// scaledKey names a picture at one place, which several bands may need.
type scaledKey struct {
	picture image.Image
	target  image.Rectangle
}

// DrawImage smooths a picture unless it is paletted: a field's colours stand
// for numbers, so they are picked, never mixed.
func (r *raster) DrawImage(area vg.Rectangle, picture image.Image) {
	frame := r.imageFrame(area).after(flip(1))
	target, source := snapped(frame.around(unitSquare)), picture.Bounds()
	indexed, isIndexed := picture.(*image.Paletted)
	// Smoothing takes memory in proportion to how far a picture shrinks or grows.
	const thinnest, mostPages = 0.05, 4
	thickness := math.Abs(frame.determinant()) / max(math.Hypot(frame.a, frame.b), math.Hypot(frame.c, frame.d))
	switch {
	case !target.Overlaps(r.band.Rect) || !(thickness > thinnest):
	case !frame.upright() || target.Dx() > mostPages*r.page.Dx() || target.Dy() > mostPages*r.page.Dy():
		m := frame.perPixel(source.Size()).after(translation(asPoint(source.Min).Scale(-1)))
		var sampler draw.Transformer = draw.BiLinear
		if isIndexed {
			sampler = draw.NearestNeighbor
		}
		sampler.Transform(r.band, f64.Aff3{m.a, m.c, float64(m.shift.X), m.b, m.d, float64(m.shift.Y)}, picture, source, draw.Over, nil)
	case isIndexed:
		r.pick(target, indexed)
	default:
		key := scaledKey{picture, target}
		if r.scaled[key] == nil {
			r.scaled[key] = image.NewRGBA(target.Intersect(r.page))
			draw.BiLinear.Scale(r.scaled[key], target, picture, source, draw.Src, nil)
		}
		draw.Draw(r.band, target, r.scaled[key], target.Min, draw.Over)
	}
}

// pick gives each pixel of target the colour of the nearest in the picture.
func (r *raster) pick(target image.Rectangle, picture *image.Paletted) {
	var palette [256][4]uint8
	for i, c := range picture.Palette {
		red, green, blue, alpha := c.RGBA()
		palette[i] = [4]uint8{uint8(red >> 8), uint8(green >> 8), uint8(blue >> 8), uint8(alpha >> 8)}
	}
	visible := target.Intersect(r.band.Rect)
	columns := make([]int, visible.Dx())
	for i := range columns {
		columns[i] = (2*(visible.Min.X+i-target.Min.X) + 1) * picture.Rect.Dx() / (2 * target.Dx())
	}
	for y := visible.Min.Y; y < visible.Max.Y; y++ {
		source := picture.Pix[(2*(y-target.Min.Y)+1)*picture.Rect.Dy()/(2*target.Dy())*picture.Stride:]
		row := r.band.Pix[r.band.PixOffset(visible.Min.X, y):]
		for i, column := range columns {
			if pixel := palette[source[column]]; pixel[3] == 255 {
				*(*[4]uint8)(row[4*i:]) = pixel
			} else if pixel[3] != 0 {
				r.blend(visible.Min.X+i, y, []uint8{255}, straight(picture.Palette[source[column]]))
			}
		}
	}
}
