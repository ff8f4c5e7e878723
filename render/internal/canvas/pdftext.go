package canvas

import (
	"fmt"
	"image"
	"slices"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"

	"github.com/greekplot/greekplot/render/internal/typeset"
)

func (p *pdf) FillString(face font.Face, at vg.Point, text string) {
	p.WriteText(p.setString(face, at, text))
}

func (p *pdf) WriteText(t Text) {
	p.setFill(straight(t.Color))
	frame := p.current().transform.after(t.frame())
	if frame.rigid() && frame.upright() {
		p.writeLine(t.Line, frame.shift)
	} else {
		p.under(frame, func() { p.writeLine(t.Line, vg.Point{}) })
	}
}

func (p *pdf) writeLine(line typeset.Line, origin vg.Point) {
	for _, run := range line.Runs {
		run.Origin = run.Origin.Add(origin)
		// Glyphs up to plain are written, and those up to start need no note of their text.
		plain := 0
		for start, end := 0, 0; start < len(run.Glyphs); start = end {
			for end++; end < len(run.Glyphs) && run.Glyphs[end].Text == ""; {
				end++
			}
			if first := run.Glyphs[start]; end-start > 1 || p.fonts.find(run.Face, first).standIn {
				p.writeGlyphs(run, run.Glyphs[plain:start])
				p.setFont(p.fonts.find(run.Face, first).font, run.Size)
				p.file.RawWriteStr(fmt.Sprintf("/Span <</ActualText <%X>>> BDC", textString(asDrawn(first.Text, run))))
				p.writeGlyphs(run, run.Glyphs[start:end])
				p.file.RawWriteStr("EMC")
				plain = end
			}
		}
		p.writeGlyphs(run, run.Glyphs[plain:])
	}
}

// asDrawn orders a cluster's characters from the left, since readers turn a
// whole right-to-left word round to get its text.
func asDrawn(cluster string, run typeset.Run) string {
	characters := []rune(cluster)
	if run.RightToLeft {
		slices.Reverse(characters)
	}
	return string(characters)
}

// writeGlyphs writes as few strings as it can. fpdf does not kern and its
// widths are rounded, so a new string starts wherever a glyph would be astray.
func (p *pdf) writeGlyphs(run typeset.Run, glyphs []typeset.Glyph) {
	const tolerance = 2 // thousandths of the size
	for len(glyphs) > 0 {
		first := glyphs[0]
		font, width := p.fonts.find(run.Face, first).font, 0
		var codes []byte
		for _, glyph := range glyphs {
			char, along := p.fonts.find(run.Face, glyph), glyph.Offset.Sub(first.Offset)
			if astray := thousandths(along.X) - width; char.font != font || along.Y != 0 || max(astray, -astray) > tolerance {
				break
			}
			codes, width = append(codes, char.code), width+thousandths(glyph.Advance)
		}
		p.setFont(font, run.Size)
		x, y := p.xy(run.Place(first, image.Point{}))
		p.file.Text(x, y, string(codes))
		glyphs = glyphs[len(codes):]
	}
}

func (p *pdf) setFont(font string, size vg.Length) {
	if size = max(asWritten(size), 0.01); font != p.font || size != p.fontSize {
		p.file.SetFont(font, "", size.Points())
		p.font, p.fontSize = font, size
	}
}
