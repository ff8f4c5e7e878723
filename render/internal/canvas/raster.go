package canvas

import (
	"image"
	"image/color"
	imagedraw "image/draw"
	"math"

	"golang.org/x/image/vector"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/render/internal/geom"
)

// raster is a vg.Canvas that paints a band of a page into pixels. Its base
// transform takes points to pixels, with y downward.
type raster struct {
	state
	band    *image.RGBA
	page    image.Rectangle
	outline vector.Rasterizer
	shape   image.Alpha // scratch for one polygon
	ink     ink
	scaled  map[scaledKey]*image.RGBA
	stamps  map[stampKey]*stamp
}

// flatness is how far, in pixels, a curve's straight pieces may stray from it.
const flatness = 0.03

// pixels returns the size of the page as an image at dpi.
func (p *Page) pixels(dpi float64) image.Point {
	return image.Pt(max(1, int(math.Round(float64(p.Width)*dpi/72))), max(1, int(math.Round(float64(p.Height)*dpi/72))))
}

// Rasterize paints the page as an image.
func (p *Page) Rasterize(dpi float64) *image.RGBA {
	picture := image.NewRGBA(image.Rectangle{Max: p.pixels(dpi)})
	paint := p.bandPainter(dpi)
	for top := 0; top < picture.Rect.Max.Y; top += bandHeight {
		copy(picture.Pix[picture.PixOffset(0, top):], paint(top).Pix)
	}
	return picture
}

const bandHeight = 96 // pixels

// bandPainter paints the page a band at a time, from a given row, into one buffer.
// That stays in the processor's cache, and memory does not grow with the image.
func (p *Page) bandPainter(dpi float64) func(top int) *image.RGBA {
	const slack = 2 // pixels
	size, scale := p.pixels(dpi), dpi/72
	buffer := image.NewRGBA(image.Rect(0, 0, size.X, min(size.Y, bandHeight)))
	r := &raster{
		page: image.Rectangle{Max: size}, ink: ink{coverage: make([]uint8, len(buffer.Pix)/4)},
		stamps: map[stampKey]*stamp{}, scaled: map[scaledKey]*image.RGBA{},
	}
	r.Scale(scale, scale)
	r.transform(flip(p.Height))
	return func(top int) *image.RGBA {
		rows := image.Rect(0, top, size.X, min(top+bandHeight, size.Y))
		r.band, r.ink.bounds = &image.RGBA{Pix: buffer.Pix[:rows.Dy()*buffer.Stride], Stride: buffer.Stride, Rect: rows}, rows
		imagedraw.Draw(r.band, rows, image.NewUniform(p.Background), image.Point{}, imagedraw.Src)
		low, high := p.Height-vg.Length(float64(rows.Max.Y+slack)/scale), p.Height-vg.Length(float64(top-slack)/scale)
		for _, m := range p.marks {
			if m.reach.Max.Y >= low && m.reach.Min.Y <= high {
				m.paint(r)
			}
		}
		return r.band
	}
}

// snap rounds to a whole number. The nudge keeps a coordinate that lies exactly
// between two pixels on one side whatever its last bit.
func snap[T ~float64](pixels T) int { return int(math.Floor(float64(pixels) + 0.5 + 1e-6)) }

func snapped(area vg.Rectangle) image.Rectangle {
	return image.Rect(snap(area.Min.X), snap(area.Min.Y), snap(area.Max.X), snap(area.Max.Y))
}

// blend paints a row of pixels, each as strongly as its coverage says.
func (r *raster) blend(x, y int, coverage []uint8, c color.NRGBA) {
	if y < r.band.Rect.Min.Y || y >= r.band.Rect.Max.Y {
		return
	}
	row := r.band.Pix[r.band.PixOffset(0, y):][:r.band.Stride]
	for i, end := max(0, -x), min(len(coverage), r.band.Rect.Max.X-x); i < end; i++ {
		if coverage[i] == 0 {
			continue
		}
		alpha := uint32(coverage[i]) * uint32(c.A) / 255
		pixel := (*[4]uint8)(row[4*(x+i):])
		mix := func(over, under uint8) uint8 {
			return uint8((uint32(over)*alpha + uint32(under)*(255-alpha) + 127) / 255)
		}
		*pixel = [4]uint8{mix(c.R, pixel[0]), mix(c.G, pixel[1]), mix(c.B, pixel[2]), mix(255, pixel[3])}
	}
}

func (r *raster) blendMask(mask *image.Alpha, at image.Point, c color.NRGBA) {
	for y := range mask.Rect.Dy() {
		r.blend(at.X, at.Y+y, mask.Pix[y*mask.Stride:][:mask.Rect.Dx()], c)
	}
}

func (r *raster) paintPixels(area image.Rectangle, c color.NRGBA) {
	if area.Overlaps(r.band.Rect) {
		imagedraw.Draw(r.band, area, image.NewUniform(c), image.Point{}, imagedraw.Over)
	}
}

func (r *raster) Stroke(path vg.Path) {
	path, style := r.placePath(path), r.lineStyle()
	if style.Width == 0 {
		return
	}
	if len(path) == 2 && path[1].Type == vg.LineComp {
		if from, to := path[0].Pos, path[1].Pos; same(from.X, to.X) || same(from.Y, to.Y) {
			r.rule(from, to, style)
			return
		}
	}
	for _, c := range flatten(path, flatness) {
		eachDash(c.points, style.Dashes, style.DashOffs, func(piece []vg.Point) {
			r.ink.addLine(piece, style.Width, !c.closed || len(style.Dashes) > 0)
		})
	}
	r.drainInk(style.Color)
}

// rule draws a level or upright line on whole pixels.
func (r *raster) rule(from, to vg.Point, style draw.LineStyle) {
	c, thickness := straight(style.Color), max(1, snap(style.Width))
	if style.Width < 1 {
		c.A = uint8(vg.Length(c.A) * max(style.Width, 0.5))
	}
	// Dashes of whole pixels all come out alike.
	dashes := make([]vg.Length, len(style.Dashes))
	for i, length := range style.Dashes {
		if length > 0 {
			dashes[i] = vg.Length(max(1, snap(length)))
		}
	}
	eachDash([]vg.Point{from, to}, dashes, style.DashOffs, func(piece []vg.Point) {
		area := snapped(geom.Around(piece...))
		if same(from.Y, to.Y) {
			area.Min.Y = snap(from.Y - vg.Length(thickness)/2)
			area.Max.Y = area.Min.Y + thickness
		} else {
			area.Min.X = snap(from.X - vg.Length(thickness)/2)
			area.Max.X = area.Min.X + thickness
		}
		r.paintPixels(area, c)
	})
}

func (r *raster) StrokeCurve(style draw.LineStyle, points []vg.Point) {
	r.roundLine(r.placeStyle(style), r.placePoints(points))
}

func (r *raster) roundLine(style draw.LineStyle, points []vg.Point) {
	if len(points) > 1 && style.Width > 0 {
		eachDash(points, style.Dashes, style.DashOffs, func(piece []vg.Point) { r.ink.addLine(piece, style.Width, false) })
		r.drainInk(style.Color)
	}
}

func (r *raster) drainInk(c color.Color) {
	paint := straight(c)
	r.ink.drain(func(x, y int, coverage []uint8) { r.blend(x, y, coverage, paint) })
}

func (r *raster) Fill(path vg.Path) {
	path = r.placePath(path)
	// A rectangle that would vanish between two pixels is drawn faint instead.
	if box, ok := asRectangle(path); ok && !snapped(box).Empty() {
		r.paintPixels(snapped(box), r.color())
	} else if len(path) > 1 {
		r.fill(aroundPath(path), r.color(), flatten(path, flatness)...)
	}
}

func (r *raster) FillFacet(fill color.Color, edge draw.LineStyle, polygon []vg.Point) {
	if polygon = r.placePoints(polygon); len(polygon) > 2 {
		polygon = append(polygon[:len(polygon):len(polygon)], polygon[0])
		r.fill(geom.Around(polygon...), straight(fill), contour{points: polygon})
		r.roundLine(r.placeStyle(edge), polygon)
	}
}

func (r *raster) fill(reach vg.Rectangle, c color.NRGBA, contours ...contour) {
	bounds := snapped(reach).Inset(-1).Intersect(r.band.Rect)
	if bounds.Empty() {
		return
	}
	r.outline.Reset(bounds.Dx(), bounds.Dy())
	corner := vg.Point{X: vg.Length(bounds.Min.X), Y: vg.Length(bounds.Min.Y)}
	size := vg.Point{X: vg.Length(bounds.Dx()), Y: vg.Length(bounds.Dy())}
	for _, c := range contours {
		from := c.points[len(c.points)-1].Sub(corner)
		for _, p := range c.points {
			r.addEdge(from, p.Sub(corner), size)
			from = p.Sub(corner)
		}
	}
	r.traceInto(&r.shape)
	r.blendMask(&r.shape, bounds.Min, c)
}

// addEdge adds the part of a polygon's side that matters to an area of a size.
// The rasterizer would walk all of a long side, and drift or overflow on the way.
func (r *raster) addEdge(a, b, size vg.Point) {
	top, bottom := min(max(a.Y, 0), size.Y), min(max(b.Y, 0), size.Y)
	if top == bottom {
		return
	}
	a, b = geom.Toward(a, b, (top-a.Y)/(b.Y-a.Y)), geom.Toward(a, b, (bottom-a.Y)/(b.Y-a.Y))
	// What lies to the left or right counts as if it ran along the border.
	within := func(p vg.Point) (x, y float32) { return float32(min(max(p.X, 0), size.X)), float32(p.Y) }
	r.outline.MoveTo(within(a))
	borders := [2]vg.Length{0, size.X}
	if a.X > b.X {
		borders = [2]vg.Length{size.X, 0}
	}
	for _, x := range borders {
		if (a.X < x) != (b.X < x) {
			r.outline.LineTo(within(geom.Toward(a, b, (x-a.X)/(b.X-a.X))))
		}
	}
	r.outline.LineTo(within(b))
}

// traceInto turns the current outline into coverage, reusing mask's memory.
func (r *raster) traceInto(mask *image.Alpha) {
	size := r.outline.Size()
	if cap(mask.Pix) < size.X*size.Y {
		mask.Pix = make([]uint8, size.X*size.Y)
	}
	mask.Pix, mask.Stride, mask.Rect = mask.Pix[:size.X*size.Y], size.X, r.outline.Bounds()
	r.outline.DrawOp = imagedraw.Src
	r.outline.Draw(mask, mask.Rect, image.Opaque, image.Point{})
}
