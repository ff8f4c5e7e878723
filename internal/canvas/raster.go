package canvas

import (
	"image"
	"image/draw"
	"iter"
	"math"

	xdraw "golang.org/x/image/draw"
	"golang.org/x/image/vector"
)

// raster paints a band of a page into pixels.
type raster struct {
	*image.RGBA
	scale   float64 // pixels per point
	outline vector.Rasterizer
	shape   image.Alpha // scratch for one polygon
	ink     ink
	scaled  map[image.Image]*image.RGBA
	stamps  map[stampKey]*stamp
}

// Pixels returns the size of the page as an image at dpi.
func (p *Page) Pixels(dpi float64) image.Point {
	return image.Pt(max(1, int(math.Round(p.Width*dpi/72))), max(1, int(math.Round(p.Height*dpi/72))))
}

// Rasterize paints the page as an image.
func (p *Page) Rasterize(dpi float64) *image.RGBA {
	picture := image.NewRGBA(image.Rectangle{Max: p.Pixels(dpi)})
	for band := range p.bands(dpi) {
		copy(picture.Pix[picture.PixOffset(0, band.Rect.Min.Y):], band.Pix)
	}
	return picture
}

// bands paints the page from the top, a few rows at a time into one buffer. It
// stays in the processor's cache, and memory does not grow with the image.
func (p *Page) bands(dpi float64) iter.Seq[*image.RGBA] {
	const bandHeight, slack = 96, 2 // pixels
	return func(yield func(*image.RGBA) bool) {
		size := p.Pixels(dpi)
		buffer := image.NewRGBA(image.Rect(0, 0, size.X, min(size.Y, bandHeight)))
		r := &raster{
			scale: dpi / 72, ink: ink{coverage: make([]uint8, len(buffer.Pix)/4)},
			stamps: map[stampKey]*stamp{}, scaled: map[image.Image]*image.RGBA{},
		}
		for top := 0; top < size.Y; top += bandHeight {
			rows := image.Rect(0, top, size.X, min(top+bandHeight, size.Y))
			r.RGBA, r.ink.bounds = &image.RGBA{Pix: buffer.Pix[:rows.Dy()*buffer.Stride], Stride: buffer.Stride, Rect: rows}, rows
			draw.Draw(r.RGBA, rows, image.NewUniform(p.Background), image.Point{}, draw.Src)
			for _, m := range p.marks {
				if m.reach.Bottom*r.scale+slack >= float64(top) && m.reach.Top*r.scale-slack <= float64(rows.Max.Y) {
					m.paint(r)
				}
			}
			if !yield(r.RGBA) {
				return
			}
		}
	}
}

func (r *raster) toPixels(p Point) Point { return Point{p.X * r.scale, p.Y * r.scale} }

// snap rounds to the pixel grid. The nudge keeps a coordinate that lies exactly
// between two pixels on one side whatever its last bit.
func snap(pixels float64) int { return int(math.Floor(pixels + 0.5 + 1e-6)) }

func (r *raster) snapped(area Rect) image.Rectangle {
	return image.Rect(snap(area.Left*r.scale), snap(area.Top*r.scale), snap(area.Right*r.scale), snap(area.Bottom*r.scale))
}

// blend paints a row of pixels, each as strongly as its coverage says.
func (r *raster) blend(x, y int, coverage []uint8, color Color) {
	if y < r.Rect.Min.Y || y >= r.Rect.Max.Y {
		return
	}
	row := r.Pix[r.PixOffset(0, y):][:r.Stride]
	for i := max(0, -x); i < min(len(coverage), r.Rect.Max.X-x); i++ {
		if coverage[i] == 0 {
			continue
		}
		alpha := uint32(coverage[i]) * uint32(color.A) / 255
		pixel := (*[4]uint8)(row[4*(x+i):])
		mix := func(over, under uint8) uint8 {
			return uint8((uint32(over)*alpha + uint32(under)*(255-alpha) + 127) / 255)
		}
		*pixel = [4]uint8{mix(color.R, pixel[0]), mix(color.G, pixel[1]), mix(color.B, pixel[2]), mix(255, pixel[3])}
	}
}

func (r *raster) blendMask(mask *image.Alpha, at image.Point, color Color) {
	for y := range mask.Rect.Dy() {
		r.blend(at.X, at.Y+y, mask.Pix[y*mask.Stride:][:mask.Rect.Dx()], color)
	}
}

func (r *raster) paintPixels(area image.Rectangle, color Color) {
	draw.Draw(r.RGBA, area, image.NewUniform(color), image.Point{}, draw.Over)
}

func (r *raster) box(area Rect, color Color) { r.paintPixels(r.snapped(area), color) }

func (r *raster) rule(from, to Point, pen Pen) {
	exact := pen.Width * r.scale
	thickness := max(1, snap(exact))
	if exact < 1 {
		pen.Color.A = uint8(float64(pen.Color.A) * max(exact, 0.5))
	}
	// Dashes of whole pixels all come out alike.
	dash := make([]float64, len(pen.Dash))
	for i, length := range pen.Dash {
		dash[i] = float64(max(1, snap(length*r.scale))) / r.scale
	}
	eachDash([]Point{from, to}, dash, func(a, b Point) {
		area := r.snapped(Around(a, b))
		if from.Y == to.Y {
			area.Min.Y = snap(from.Y*r.scale - float64(thickness)/2)
			area.Max.Y = area.Min.Y + thickness
		} else {
			area.Min.X = snap(from.X*r.scale - float64(thickness)/2)
			area.Max.X = area.Min.X + thickness
		}
		r.paintPixels(area, pen.Color)
	})
}

func (r *raster) stroke(points []Point, pen Pen) {
	eachDash(points, pen.Dash, func(a, b Point) {
		r.ink.addSegment(r.toPixels(a), r.toPixels(b), pen.Width*r.scale/2)
	})
	r.ink.drain(func(x, y int, coverage []uint8) { r.blend(x, y, coverage, pen.Color) })
}

func (r *raster) fill(polygon []Point, color Color, edge Pen) {
	bounds := r.snapped(Around(polygon...)).Inset(-1).Intersect(r.Rect)
	if bounds.Empty() {
		return
	}
	r.outline.Reset(bounds.Dx(), bounds.Dy())
	for i, p := range polygon {
		x, y := float32(p.X*r.scale-float64(bounds.Min.X)), float32(p.Y*r.scale-float64(bounds.Min.Y))
		if i == 0 {
			r.outline.MoveTo(x, y)
		} else {
			r.outline.LineTo(x, y)
		}
	}
	r.outline.ClosePath()
	r.traceInto(&r.shape)
	r.blendMask(&r.shape, bounds.Min, color)
	if edge.Width > 0 {
		r.stroke(append(polygon[:len(polygon):len(polygon)], polygon[0]), edge)
	}
}

// traceInto turns the current outline into coverage, reusing mask's memory.
func (r *raster) traceInto(mask *image.Alpha) {
	size := r.outline.Size()
	if cap(mask.Pix) < size.X*size.Y {
		mask.Pix = make([]uint8, size.X*size.Y)
	}
	mask.Pix, mask.Stride, mask.Rect = mask.Pix[:size.X*size.Y], size.X, r.outline.Bounds()
	r.outline.DrawOp = draw.Src
	r.outline.Draw(mask, mask.Rect, image.Opaque, image.Point{})
}

func (r *raster) image(area Rect, picture image.Image) {
	target := r.snapped(area)
	indexed, ok := picture.(*image.Paletted)
	if !ok {
		if r.scaled[picture] == nil {
			r.scaled[picture] = image.NewRGBA(target)
			xdraw.BiLinear.Scale(r.scaled[picture], target, picture, picture.Bounds(), draw.Src, nil)
		}
		draw.Draw(r.RGBA, target, r.scaled[picture], target.Min, draw.Over)
		return
	}
	// A field's colours stand for numbers, so they are picked, never mixed.
	var palette [256][4]uint8
	for i, c := range indexed.Palette {
		red, green, blue, alpha := c.RGBA()
		palette[i] = [4]uint8{uint8(red >> 8), uint8(green >> 8), uint8(blue >> 8), uint8(alpha >> 8)}
	}
	visible := target.Intersect(r.Rect)
	columns := make([]int, visible.Dx())
	for i := range columns {
		columns[i] = (2*(visible.Min.X+i-target.Min.X) + 1) * indexed.Rect.Dx() / (2 * target.Dx())
	}
	for y := visible.Min.Y; y < visible.Max.Y; y++ {
		source := indexed.Pix[(2*(y-target.Min.Y)+1)*indexed.Rect.Dy()/(2*target.Dy())*indexed.Stride:]
		row := r.Pix[r.PixOffset(visible.Min.X, y):]
		for i, column := range columns {
			if pixel := palette[source[column]]; pixel[3] != 0 {
				*(*[4]uint8)(row[4*i:]) = pixel
			}
		}
	}
}
