package canvas

import (
	"image/color"
	"slices"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// pdf is a vg.Canvas that draws on the current page of an fpdf file.
type pdf struct {
	state
	file   *fpdf.Fpdf
	height vg.Length
	fonts  pdfFonts
	images *pdfImages

	// What the page has been told so far, since fpdf writes every setting anew.
	opacity  uint8
	fill     color.NRGBA
	line     draw.LineStyle
	ends     string
	font     string
	fontSize vg.Length
}

// xy gives a point as fpdf wants it, from the top of the page.
func (p *pdf) xy(at vg.Point) (x, y float64) { return at.X.Points(), (p.height - at.Y).Points() }

func (p *pdf) setOpacity(opacity uint8) {
	if opacity != p.opacity {
		p.file.SetAlpha(float64(opacity)/255, "Normal")
		p.opacity = opacity
	}
}

func (p *pdf) setFill(c color.NRGBA) {
	p.setOpacity(c.A)
	if c.A = 255; c != p.fill {
		p.file.SetFillColor(int(c.R), int(c.G), int(c.B))
		p.file.SetTextColor(int(c.R), int(c.G), int(c.B))
		p.fill = c
	}
}

func (p *pdf) setLine(style draw.LineStyle, ends string) {
	c := straight(style.Color)
	p.setOpacity(c.A)
	if style.Color != p.line.Color {
		p.file.SetDrawColor(int(c.R), int(c.G), int(c.B))
	}
	// Lengths are compared as written, or a last bit could add a setting.
	if style.Width = max(asWritten(style.Width), 0.01); style.Width != p.line.Width {
		p.file.SetLineWidth(style.Width.Points())
	}
	// A new page inherits the dashes of the one before.
	if p.ends == "" || !slices.EqualFunc(style.Dashes, p.line.Dashes, writtenAlike) || !writtenAlike(style.DashOffs, p.line.DashOffs) {
		p.file.SetDashPattern(inPoints(style.Dashes), style.DashOffs.Points())
	}
	if ends != p.ends {
		p.file.SetLineCapStyle(ends)
	}
	p.line, p.ends = style, ends
}

func asWritten(length vg.Length) vg.Length { return vg.Length(hundredths(length)) / 100 }

func writtenAlike(a, b vg.Length) bool { return hundredths(a) == hundredths(b) }

// The ways that fpdf paints a path.
const (
	stroked = "D"
	filled  = "F"
)

func (p *pdf) paintPath(path vg.Path, how string) {
	for _, step := range path {
		switch x, y := p.xy(step.Pos); step.Type {
		case vg.MoveComp:
			p.file.MoveTo(x, y)
		case vg.LineComp:
			p.file.LineTo(x, y)
		case vg.CurveComp:
			x1, y1 := p.xy(step.Control[0])
			x2, y2 := p.xy(step.Control[1])
			p.file.CurveBezierCubicTo(x1, y1, x2, y2, x, y)
		case vg.CloseComp:
			p.file.ClosePath()
		}
	}
	p.file.DrawPath(how)
}

func (p *pdf) Stroke(path vg.Path) {
	p.setLine(p.lineStyle(), "butt")
	p.paintPath(p.placePath(path), stroked)
}

func (p *pdf) StrokeCurve(style draw.LineStyle, points []vg.Point) {
	p.setLine(p.placeStyle(style), "round")
	p.paintPath(polyline(p.placePoints(points)), stroked)
}

func (p *pdf) Fill(path vg.Path) {
	p.setFill(p.color())
	path = p.placePath(path)
	if box, ok := asRectangle(path); ok {
		x, y := p.xy(box.Min)
		p.file.Rect(x, y, box.Size().X.Points(), -box.Size().Y.Points(), filled)
	} else {
		p.paintPath(path, filled)
	}
}

func (p *pdf) FillFacet(fill color.Color, edge draw.LineStyle, polygon []vg.Point) {
	path := polyline(p.placePoints(polygon))
	path.Close()
	p.setFill(straight(fill))
	if edge = p.placeStyle(edge); edge.Width == 0 {
		p.paintPath(path, filled)
		return
	}
	// fpdf has one opacity for both, and a see-through edge must show the fill.
	how := filled + stroked
	if p.opacity != 255 || straight(edge.Color).A != 255 {
		p.paintPath(path, filled)
		how = stroked
	}
	p.setLine(edge, "round")
	p.paintPath(path, how)
}

// under draws in the coordinates of a frame.
func (p *pdf) under(frame matrix, draw func()) {
	p.file.TransformBegin()
	p.file.Transform(fpdf.TransformMatrix{A: frame.a, B: frame.b, C: frame.c, D: frame.d, E: frame.shift.X.Points(), F: frame.shift.Y.Points()})
	draw()
	p.file.TransformEnd()
	p.font = "" // the end restores an earlier font
}
