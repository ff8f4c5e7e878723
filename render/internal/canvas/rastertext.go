package canvas

import (
	"image"
	"math"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"

	"github.com/greekplot/greekplot/render/internal/typeset"
)

// subpixels is how many positions within a pixel a glyph can take.
const subpixels = 4

// stampKey names a glyph at one size, angle and position within a pixel.
type stampKey struct {
	shape    *typeset.Shape
	toPixels matrix
}

// stamp is a glyph's coverage, and where it lies from the glyph's origin.
type stamp struct {
	mask   image.Alpha
	offset image.Point
}

func (r *raster) FillString(face font.Face, at vg.Point, text string) {
	r.WriteText(r.setString(face, at, text))
}

func (r *raster) WriteText(t Text) {
	const largestStamp = 1000 // pixels to the em
	frame, c := r.current().transform.after(t.frame()), straight(t.Color)
	if float64(t.Line.Size)*max(math.Hypot(frame.a, frame.b), math.Hypot(frame.c, frame.d)) > largestStamp {
		r.SetColor(c)
		r.Fill(t.outline())
		return
	}
	// A baseline on a pixel boundary keeps serifs and bars sharp.
	if math.Abs(frame.b) < negligible {
		frame.shift.Y = vg.Length(snap(frame.shift.Y))
	} else if math.Abs(frame.a) < negligible {
		frame.shift.X = vg.Length(snap(frame.shift.X))
	}
	for _, run := range t.Line.Runs {
		unit := float64(run.Size) / typeset.Em
		toPixels := frame.after(matrix{a: unit, d: unit})
		for _, glyph := range run.Glyphs {
			if len(glyph.Outline) == 0 {
				continue
			}
			at := frame.apply(run.Place(glyph, image.Point{}))
			fine := image.Pt(snap(at.X*subpixels), snap(at.Y*subpixels))
			phase := fine.Mod(image.Rect(0, 0, subpixels, subpixels))
			toPixels.shift = asPoint(phase).Scale(1.0 / subpixels)
			key := stampKey{glyph.Shape, toPixels}
			s, ok := r.stamps[key]
			if !ok {
				s = r.newStamp(glyph.Shape, toPixels)
				r.stamps[key] = s
			}
			r.blendMask(&s.mask, fine.Sub(phase).Div(subpixels).Add(s.offset), c)
		}
	}
}

func asPoint(p image.Point) vg.Point { return vg.Point{X: vg.Length(p.X), Y: vg.Length(p.Y)} }

func (r *raster) newStamp(shape *typeset.Shape, toPixels matrix) *stamp {
	bounds := snapped(toPixels.around(vg.Rectangle{Min: asPoint(shape.Bounds.Min), Max: asPoint(shape.Bounds.Max)})).Inset(-1)
	place := func(p image.Point) (x, y float32) {
		at := toPixels.apply(asPoint(p)).Sub(asPoint(bounds.Min))
		return float32(at.X), float32(at.Y)
	}
	r.outline.Reset(bounds.Dx(), bounds.Dy())
	for _, segment := range shape.Outline {
		switch x, y := place(segment.To); segment.Kind {
		case typeset.Move:
			r.outline.ClosePath()
			r.outline.MoveTo(x, y)
		case typeset.Straight:
			r.outline.LineTo(x, y)
		case typeset.Curve:
			controlX, controlY := place(segment.Control)
			r.outline.QuadTo(controlX, controlY, x, y)
		}
	}
	r.outline.ClosePath()
	s := &stamp{offset: bounds.Min}
	r.traceInto(&s.mask)
	return s
}
