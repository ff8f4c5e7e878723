package canvas

import (
	"image"
	"math"

	"gonum.org/v1/plot/vg"

	"github.com/greekplot/greekplot/render/internal/geom"
)

// matrix takes (x, y) to (ax + cy, bx + dy) + shift, as in PDF and SVG.
type matrix struct {
	a, b, c, d float64
	shift      vg.Point
}

var (
	identity   = matrix{a: 1, d: 1}
	unitSquare = vg.Rectangle{Max: vg.Point{X: 1, Y: 1}}
)

// negligible is what rounding leaves of a zero, such as the cosine of a right angle.
const negligible = 1e-9

func translation(by vg.Point) matrix { return matrix{a: 1, d: 1, shift: by} }

func rotation(angle float64) matrix {
	sin, cos := math.Sincos(angle)
	return matrix{a: cos, b: sin, c: -sin, d: cos}
}

// flip turns y over, so that it is measured from a height.
func flip(height vg.Length) matrix { return matrix{a: 1, d: -1, shift: vg.Point{Y: height}} }

func (m matrix) apply(p vg.Point) vg.Point {
	x, y := float64(p.X), float64(p.Y)
	return vg.Point{X: vg.Length(m.a*x+m.c*y) + m.shift.X, Y: vg.Length(m.b*x+m.d*y) + m.shift.Y}
}

// after returns the transform that applies n and then m.
func (m matrix) after(n matrix) matrix {
	return matrix{m.a*n.a + m.c*n.b, m.b*n.a + m.d*n.b, m.a*n.c + m.c*n.d, m.b*n.c + m.d*n.d, m.apply(n.shift)}
}

func (m matrix) determinant() float64 { return m.a*m.d - m.b*m.c }

// angle is how far the x axis is turned.
func (m matrix) angle() float64 { return math.Atan2(m.b, m.a) }

// visible reports whether what is drawn under m has an area and a place.
func (m matrix) visible() bool {
	return m.determinant() != 0 && math.Abs(m.a)+math.Abs(m.b)+math.Abs(m.c)+math.Abs(m.d) < farthest && !isFar(m.shift)
}

// rigid reports whether m only turns and moves.
func (m matrix) rigid() bool {
	return math.Abs(m.a-m.d)+math.Abs(m.b+m.c)+math.Abs(m.determinant()-1) < negligible
}

// upright reports whether m only stretches and moves.
func (m matrix) upright() bool {
	return m.a > 0 && m.d > 0 && math.Abs(m.b)+math.Abs(m.c) < negligible
}

// around returns the upright box around a transformed rectangle.
func (m matrix) around(r vg.Rectangle) vg.Rectangle {
	return geom.Around(m.apply(r.Min), m.apply(r.Max), m.apply(vg.Point{X: r.Min.X, Y: r.Max.Y}), m.apply(vg.Point{X: r.Max.X, Y: r.Min.Y}))
}

// impose transforms a canvas by m. vg takes no matrix, so m is split into a
// turn, a stretch and a turn: its singular value decomposition.
func (m matrix) impose(c vg.Canvas) {
	c.Translate(m.shift)
	if m.upright() {
		c.Scale(m.a, m.d)
		return
	}
	e, f, g, h := (m.a+m.d)/2, (m.a-m.d)/2, (m.b+m.c)/2, (m.b-m.c)/2
	turning, mirroring := math.Hypot(e, h), math.Hypot(f, g)
	sum, difference := math.Atan2(h, e), math.Atan2(g, f)
	c.Rotate((sum + difference) / 2)
	c.Scale(turning+mirroring, turning-mirroring)
	c.Rotate((sum - difference) / 2)
}

// perPixel takes a frame for the unit square to one for a picture of a size.
func (m matrix) perPixel(size image.Point) matrix {
	return m.after(matrix{a: 1 / float64(size.X), d: 1 / float64(size.Y)})
}
