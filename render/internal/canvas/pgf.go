package canvas

import (
	"image/color"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgtex"
)

// pgf is a vg.Canvas over gonum's vgtex, which writes its paths and line
// styles. Text, images and colours go round it: it escapes nothing, writes
// images to the working folder, and darkens what is see-through.
type pgf struct {
	state
	backEnd   *vgtex.Canvas
	out       source
	settings  map[string]string // the last line written for each
	page      vg.Rectangle
	inventory Inventory
	grounds   []vg.Rectangle // filled so far, on which text may lie
}

// The system layer's colours are many times quicker than xcolor's.
const pgfStart = `\expandafter\let\expandafter\gpfill\csname pgfsys@color@rgb@fill\endcsname
\expandafter\let\expandafter\gpstroke\csname pgfsys@color@rgb@stroke\endcsname
\pgfsetroundjoin\pgfsetnonzerorule
`

// PGF returns the page as a pgfpicture of its size, within a group that holds
// the macros it needs. Its text is set by LaTeX.
func (p *Page) PGF() []byte {
	g := &pgf{backEnd: vgtex.New(p.Width, p.Height), page: p.area(), inventory: p.Inventory()}
	g.settings = map[string]string{"fill opacity": `\pgfsetfillopacity{1}`, "stroke opacity": `\pgfsetstrokeopacity{1}`}
	g.out.put("\\ifvmode\\noindent\\fi\\begingroup%\n")
	if len(g.inventory.Texts) > 0 {
		g.out.put(pgfTextMacros)
	}
	g.drain() // a comment, and the start of a picture with no size
	g.out.put("\\begin{pgfpicture}\n", `\pgfpathrectangle{\pgfpointorigin}{`, pgfPoint(g.page.Max), "}\\pgfusepath{use as bounding box}\n", pgfStart)
	p.lightened().Replay(g)
	g.out.put("\\end{pgfpicture}%\n\\endgroup%\n")
	return g.out
}

func pgfPoint(p vg.Point) string {
	return `\pgfqpoint{` + decimals(2, "bp}{", p.X.Points(), p.Y.Points()) + "bp}"
}

func (g *pgf) drain() string { return drain(g.backEnd, "\\end{pgfpicture}\n") }

// set writes a setting's line, unless it is in force.
func (g *pgf) set(setting, line string) {
	if g.settings[setting] != line {
		g.settings[setting] = line
		g.out.put(line, "\n")
	}
}

func channels(c color.NRGBA, separator string) string {
	return decimals(3, separator, float64(c.R)/255, float64(c.G)/255, float64(c.B)/255)
}

// setColour and setOpacity are for "fill" or for "stroke".
func (g *pgf) setColour(use string, c color.NRGBA) {
	g.set(use, `\gp`+use+"{"+channels(c, "}{")+"}")
	g.setOpacity(use, c.A)
}

func (g *pgf) setOpacity(use string, opacity uint8) {
	g.set(use+" opacity", `\pgfset`+use+"opacity{"+decimals(3, "", float64(opacity)/255)+"}")
}

// quickPath turns the commands of vgtex into PGF's quick ones, which parse no
// mathematics, and its points into ours, which TeX calls bp.
var quickPath = strings.NewReplacer(
	`\pgfpathmoveto{\pgfpoint`, `\pgfpathqmoveto`, `\pgflineto{\pgfpoint`, `\pgfpathqlineto`, `\pgfcurveto{\pgfpoint`, `\pgfpathqcurveto`,
	`pt}}{\pgfpoint`, "bp}", "pt}}", "bp}", "pt}", "bp}", "% path-close", `\pgfpathclose`)

// usePath has vgtex write a path, and paints it by "fill", "stroke" or
// "fillstroke". Of the scope and the settings that vgtex puts round every path
// only those that change are kept, to spare TeX's memory.
func (g *pgf) usePath(path vg.Path, use string) {
	if path = roundedPath(path, vg.Point{}); use == "fill" {
		g.backEnd.Fill(path)
	} else {
		g.backEnd.Stroke(path)
	}
	for line := range strings.Lines(g.drain()) {
		line = strings.TrimSpace(line)
		switch command, _, _ := strings.Cut(line, "{"); command {
		case `\pgfsetdash`, `\pgfsetlinewidth`:
			if use != "fill" {
				g.set(command, strings.ReplaceAll(line, "pt}", "bp}"))
			}
		case `\pgfpathmoveto`, `\pgflineto`, `\pgfcurveto`, "% path-close":
			g.out.put(quickPath.Replace(line), "\n")
		}
	}
	g.out.put(`\pgfusepathq`, use, "\n")
}

func (g *pgf) setLineStyle(style draw.LineStyle, ends string) {
	g.setColour("stroke", straight(style.Color))
	g.set("ends", `\pgfset`+ends+"cap")
	setRoundedLine(g.backEnd, style)
}

func (g *pgf) Fill(path vg.Path) {
	g.setColour("fill", g.color())
	path = g.placePath(path)
	g.usePath(path, "fill")
	if ground, ok := asRectangle(path); ok {
		g.grounds = append(g.grounds, ground)
	}
}

func (g *pgf) Stroke(path vg.Path) {
	g.setLineStyle(g.lineStyle(), "butt")
	g.usePath(g.placePath(path), "stroke")
}

func (g *pgf) StrokeCurve(style draw.LineStyle, points []vg.Point) {
	g.setLineStyle(g.placeStyle(style), "round")
	g.usePath(g.placePath(polyline(points)), "stroke")
}

func (g *pgf) FillFacet(fill color.Color, edge draw.LineStyle, polygon []vg.Point) {
	path, use := polyline(polygon), "fill"
	path.Close()
	g.setColour("fill", straight(fill))
	if edge.Width > 0 {
		g.setLineStyle(g.placeStyle(edge), "round")
		use = "fillstroke"
	}
	g.usePath(g.placePath(path), use)
}
