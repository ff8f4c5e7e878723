package canvas

import (
	"image"
	"math"

	"github.com/greekplot/greekplot/internal/typeset"
)

// subpixels is how many positions within a pixel a glyph can take.
const subpixels = 4

// stampKey names a glyph at one size, angle and position within a pixel.
type stampKey struct {
	shape        *typeset.Shape
	scale, angle float64
	phase        image.Point
}

// stamp is a glyph's coverage, and where it lies from the glyph's origin.
type stamp struct {
	mask   image.Alpha
	offset image.Point
}

func (r *raster) text(t Text) {
	// A baseline on a pixel boundary keeps serifs and bars sharp.
	switch t.Angle {
	case 0:
		t.Origin.Y = float64(snap(t.Origin.Y*r.scale)) / r.scale
	case math.Pi / 2:
		t.Origin.X = float64(snap(t.Origin.X*r.scale)) / r.scale
	}
	for _, run := range t.Line.Runs {
		unit := run.Size / float64(run.Face.UnitsPerEm)
		for _, glyph := range run.Glyphs {
			if len(glyph.Outline) == 0 {
				continue
			}
			at := r.toPixels(t.place(run.X+float64(glyph.Offset)*unit, run.Y))
			fine := image.Pt(snap(at.X*subpixels), snap(at.Y*subpixels))
			phase := fine.Mod(image.Rect(0, 0, subpixels, subpixels))
			key := stampKey{glyph.Shape, unit * r.scale, t.Angle, phase}
			s, ok := r.stamps[key]
			if !ok {
				s = r.newStamp(key)
				r.stamps[key] = s
			}
			r.blendMask(&s.mask, fine.Sub(phase).Div(subpixels).Add(s.offset), t.Color)
		}
	}
}

func (r *raster) newStamp(key stampKey) *stamp {
	sin, cos := math.Sincos(key.angle)
	origin := Point{float64(key.phase.X) / subpixels, float64(key.phase.Y) / subpixels}
	place := func(p [2]int) Point {
		x, y := float64(p[0])*key.scale, float64(p[1])*key.scale
		return Point{origin.X + x*cos + y*sin, origin.Y - x*sin + y*cos}
	}
	low, high := key.shape.Bounds()
	box := Around(place(low), place(high), place([2]int{low[0], high[1]}), place([2]int{high[0], low[1]}))
	bounds := image.Rect(snap(box.Left), snap(box.Top), snap(box.Right), snap(box.Bottom)).Inset(-1)
	origin = Point{origin.X - float64(bounds.Min.X), origin.Y - float64(bounds.Min.Y)}

	r.outline.Reset(bounds.Dx(), bounds.Dy())
	for _, segment := range key.shape.Outline {
		to := place(segment.To)
		switch segment.Kind {
		case typeset.Move:
			r.outline.MoveTo(float32(to.X), float32(to.Y))
		case typeset.Straight:
			r.outline.LineTo(float32(to.X), float32(to.Y))
		case typeset.Curve:
			control := place(segment.Control)
			r.outline.QuadTo(float32(control.X), float32(control.Y), float32(to.X), float32(to.Y))
		}
	}
	s := &stamp{offset: bounds.Min}
	r.traceInto(&s.mask)
	return s
}
