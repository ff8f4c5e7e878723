package canvas

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/render/internal/typeset"
)

// state is the half of vg.Canvas that draws nothing. Every canvas here embeds
// it, and has it turn what is drawn into the page's own coordinates.
type state struct {
	stack []settings // the last is in force
}

type settings struct {
	style     draw.LineStyle
	transform matrix
}

func (s *state) current() *settings {
	if len(s.stack) == 0 {
		s.stack = []settings{{draw.LineStyle{Color: straight(nil), Width: 1}, identity}}
	}
	return &s.stack[len(s.stack)-1]
}

func (s *state) SetLineWidth(width vg.Length) { s.current().style.Width = width }
func (s *state) SetColor(c color.Color)       { s.current().style.Color = asNRGBA(c) }
func (s *state) Rotate(angle float64)         { s.transform(rotation(angle)) }
func (s *state) Translate(by vg.Point)        { s.transform(translation(by)) }
func (s *state) Scale(x, y float64)           { s.transform(matrix{a: x, d: y}) }

func (s *state) SetLineDash(pattern []vg.Length, offset vg.Length) {
	style := &s.current().style
	style.Dashes, style.DashOffs = pattern, offset
}

func (s *state) Push() {
	now := *s.current()
	s.stack = append(s.stack, now)
}

func (s *state) Pop() {
	if len(s.stack) > 1 {
		s.stack = s.stack[:len(s.stack)-1]
	}
}

func (s *state) transform(m matrix) { s.current().transform = s.current().transform.after(m) }

func (s *state) color() color.NRGBA { return straight(s.current().style.Color) }

func (s *state) lineStyle() draw.LineStyle { return s.placeStyle(s.current().style) }

// placeStyle scales a style by the transform, by the mean of its two scales if
// they differ. Dashes that no format can draw give a solid line.
func (s *state) placeStyle(style draw.LineStyle) draw.LineStyle {
	const shortestPeriod = 0.05
	scale := vg.Length(math.Sqrt(math.Abs(s.current().transform.determinant())))
	placed := draw.LineStyle{Color: asNRGBA(style.Color)}
	if width := style.Width * scale; width > 0 {
		placed.Width = min(width, farthest)
	}
	var period vg.Length
	for _, length := range style.Dashes {
		placed.Dashes = append(placed.Dashes, length*scale)
		period += length * scale
	}
	if !(period >= shortestPeriod && period < farthest) || slices.Min(placed.Dashes) < 0 {
		placed.Dashes = nil
		return placed
	}
	if len(placed.Dashes)%2 == 1 {
		placed.Dashes, period = append(placed.Dashes, placed.Dashes...), 2*period
	}
	if offset := vg.Length(math.Mod(float64(style.DashOffs*scale), float64(period))); offset > 0 {
		placed.DashOffs = offset
	} else if offset < 0 {
		placed.DashOffs = offset + period
	}
	return placed
}

// placePoints leaves out points that are not numbers. It may return its argument.
func (s *state) placePoints(points []vg.Point) []vg.Point {
	m := s.current().transform
	if m == identity && !slices.ContainsFunc(points, isFar) {
		return points
	}
	placed := make([]vg.Point, 0, len(points))
	for _, p := range points {
		if p, ok := tamed(m.apply(p)); ok {
			placed = append(placed, p)
		}
	}
	return placed
}

// placePath returns a plain path, which may be its argument.
func (s *state) placePath(path vg.Path) vg.Path { return plainPath(path, s.current().transform) }

func (s *state) placeText(t Text) Text {
	m := s.current().transform
	if t.warp != nil || !m.rigid() {
		frame := m.after(t.frame())
		t.warp = &frame
	}
	t.Origin, t.Angle = m.apply(t.Origin), t.Angle+m.angle()
	return t
}

// imageFrame maps the unit square onto the place of an image.
func (s *state) imageFrame(area vg.Rectangle) matrix {
	size := area.Size()
	return s.current().transform.after(matrix{a: float64(size.X), d: float64(size.Y), shift: area.Min})
}

// setString turns the arguments of FillString into a Text.
func (s *state) setString(face font.Face, at vg.Point, text string) Text {
	return Text{Line: typeset.SetString(face, text), Origin: at, Color: s.color()}
}

// straight returns a colour with its opacity apart. Nil is black, as in vg.
func straight(c color.Color) color.NRGBA {
	switch c := c.(type) {
	case nil:
		return color.NRGBA{A: 255}
	case color.NRGBA:
		return c
	}
	red, green, blue, alpha := c.RGBA()
	if alpha == 0 {
		return color.NRGBA{}
	}
	// A color.RGBA is often written with channels above its opacity.
	channel := func(v uint32) uint8 { return uint8(min(v, alpha) * 0xFFFF / alpha >> 8) }
	return color.NRGBA{channel(red), channel(green), channel(blue), uint8(alpha >> 8)}
}

// asNRGBA is straight without an allocation for a colour that needs no change.
func asNRGBA(c color.Color) color.Color {
	if _, ok := c.(color.NRGBA); ok {
		return c
	}
	return straight(c)
}

func setLineStyle(c vg.Canvas, style draw.LineStyle) {
	c.SetColor(style.Color)
	c.SetLineWidth(style.Width)
	c.SetLineDash(style.Dashes, style.DashOffs)
}
