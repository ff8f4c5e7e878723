package canvas

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgeps"

	"github.com/greekplot/greekplot/render/internal/geom"
	"github.com/greekplot/greekplot/render/internal/typeset"
)

// eps is a vg.Canvas over gonum's vgeps, which writes its paths, colours and
// line styles. It adds what vgeps lacks: round ends, glyphs, images and opacity.
type eps struct {
	state
	backEnd *vgeps.Canvas
	out     source
	glyphs  map[*typeset.Shape]int
	written epsSettings
	flattening
}

// epsSettings are those in force that vgeps does not know of.
type epsSettings struct {
	roundEnds bool
	origin    vg.Point
}

const epsHeader = `%%!PS-Adobe-3.0 EPSF-3.0
%%%%Creator: greekplot
%%%%Title: (%s)
%%%%BoundingBox: 0 0 %d %d
%%%%HiResBoundingBox: 0 0 %s
%%%%LanguageLevel: 3
%%%%DocumentData: Clean7Bit
%%%%Pages: 1
%%%%EndComments
%%%%BeginProlog
%%%%EndProlog
%%%%Page: 1 1
save 64 dict begin
/glyph { gsave translate %d div dup scale load exec grestore } bind def
0 setlinecap 1 setlinejoin [] 0 setdash
`

// EPS returns the page as Encapsulated PostScript that needs no font. If the
// page has no background, what is see-through is mixed with paper.
func (p *Page) EPS(paper color.NRGBA) []byte {
	e := &eps{backEnd: vgeps.New(p.Width, p.Height), glyphs: map[*typeset.Shape]int{}}
	e.paper, e.within = blended(paper, p.Background), p.area()
	whole := func(l vg.Length) int { return int(math.Ceil(asWritten(l).Points())) }
	e.out = fmt.Appendf(nil, epsHeader, epsTitle(p.Title), whole(p.Width), whole(p.Height), decimals(2, " ", p.Width.Points(), p.Height.Points()), typeset.Em)
	// The header of vgeps has a faulty first line, and the time.
	_, defaults, _ := strings.Cut(e.drain(), "%%EndComments\n\n")
	e.out.put(defaults)
	if p.Background.A != 0 {
		e.fill(p.area().Path(), e.paper)
	}
	e.paint(p.marks)
	e.put("end restore\nshowpage\n%%Trailer\n%%EOF\n")
	return e.out
}

// epsTitle makes a title safe within a comment's one line of ASCII.
func epsTitle(title string) string {
	const longest = 200
	title = strings.Map(func(r rune) rune {
		if r < ' ' || r > '~' || strings.ContainsRune(`()\`, r) {
			return ' '
		}
		return r
	}, title)
	title = strings.Join(strings.Fields(title), " ")
	return title[:min(len(title), longest)]
}

func (e *eps) drain() string { return drain(e.backEnd, "showpage\n") }

// put writes PostScript after what vgeps has written.
func (e *eps) put(parts ...string) {
	e.out.put(e.drain())
	e.out.put(parts...)
}

// local moves the origin near a path on a large page, as vgeps keeps five digits.
func (e *eps) local(path vg.Path) vg.Path {
	const tile = 900
	corner := func(l vg.Length) vg.Length { return vg.Length(snap(l) / tile * tile) }
	if origin := (vg.Point{X: corner(path[0].Pos.X), Y: corner(path[0].Pos.Y)}); origin != e.written.origin {
		e.backEnd.Translate(origin.Sub(e.written.origin))
		e.written.origin = origin
	}
	return roundedPath(path, e.written.origin)
}

// enter starts a part that is drawn in a frame's coordinates, and ends with grestore.
func (e *eps) enter(frame matrix) {
	frame.shift = frame.shift.Sub(e.written.origin)
	e.put("gsave [", frame.operands(), "] concat\n")
}

func (e *eps) Fill(path vg.Path) { e.fill(e.placePath(path), e.color()) }

func (e *eps) fill(path vg.Path, c color.NRGBA) {
	if len(path) > 1 {
		e.paintShape(c, aroundPath(path), func() { e.backEnd.Fill(e.local(path)) })
	}
}

func (e *eps) Stroke(path vg.Path) { e.stroke(e.placePath(path), e.lineStyle(), false) }

func (e *eps) StrokeCurve(style draw.LineStyle, points []vg.Point) {
	e.stroke(e.placePath(polyline(points)), e.placeStyle(style), true)
}

func (e *eps) stroke(path vg.Path, style draw.LineStyle, roundEnds bool) {
	if len(path) < 2 || style.Width <= 0 {
		return
	}
	if roundEnds != e.written.roundEnds {
		e.put(map[bool]string{false: "0", true: "1"}[roundEnds], " setlinecap\n")
		e.written.roundEnds = roundEnds
	}
	setRoundedLine(e.backEnd, style)
	e.paintShape(straight(style.Color), geom.Grown(aroundPath(path), style.Width), func() { e.backEnd.Stroke(e.local(path)) })
}

func (e *eps) FillString(face font.Face, at vg.Point, text string) {
	e.WriteText(e.setString(face, at, text))
}

// WriteText draws outlines, each defined as a procedure when it is first used.
func (e *eps) WriteText(t Text) {
	t = e.placeText(t)
	if c := straight(t.Color); c.A != 255 {
		e.fill(t.outline(), c)
		return
	}
	e.backEnd.SetColor(e.veiled(straight(t.Color)))
	e.enter(t.frame())
	for _, run := range t.Line.Runs {
		for _, glyph := range run.Glyphs {
			if len(glyph.Outline) > 0 {
				name, at := e.glyphName(glyph.Shape), run.Place(glyph, image.Point{})
				e.out.put(name, " ", decimals(2, " ", run.Size.Points(), at.X.Points(), at.Y.Points()), " glyph\n")
			}
		}
	}
	e.put("grestore\n")
}

func (e *eps) glyphName(shape *typeset.Shape) string {
	number, known := e.glyphs[shape]
	if !known {
		number = len(e.glyphs)
		e.glyphs[shape] = number
		alone := Text{Line: typeset.Line{Runs: []typeset.Run{{Size: typeset.Em, Glyphs: []typeset.Glyph{{Shape: shape}}}}}}
		e.put(fmt.Sprintf("/g%d {\n", number))
		e.backEnd.Fill(roundedPath(alone.outline(), vg.Point{}))
		e.put("} bind def\n")
	}
	return fmt.Sprintf("/g%d", number)
}
