package render

import (
	"cmp"
	"math"

	"gonum.org/v1/plot/vg"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/render/internal/geom"
	"github.com/greekplot/greekplot/render/internal/typeset"
)

const (
	leastText vg.Length = 7                     // the smallest that print keeps legible
	leastEm             = leastText / smallText // at which ticks are that small
	// plotsShare is the least part of a compact figure's height that its frames take.
	plotsShare = 0.6

	pageMargin, compactMargin = 13, 4
)

func isCompact(area vg.Rectangle) bool { return geom.Width(area) < 4.4*vg.Inch }

func withinMargins(page vg.Rectangle) vg.Rectangle {
	if inside := geom.Grown(page, -compactMargin); isCompact(inside) {
		return inside
	}
	return geom.Grown(page, -min(pageMargin, 0.04*min(geom.Width(page), geom.Height(page))))
}

func (f *Figure) grid() (columns, rows int) {
	count := len(f.description.Panels)
	columns = f.sheet.style.ColumnsFor(count)
	return columns, (count + columns - 1) / columns
}

func (f *Figure) plotsHeight() vg.Length {
	_, rows := f.grid()
	return vg.Length(rows) * f.sheet.frame.Y
}

// columnsWithin is how many panels can stand side by side in a stated width.
func columnsWithin(d chart.Figure) int {
	columns, narrowest := d.Style.ColumnsFor(len(d.Panels)), 1.9*vg.Inch
	if d.Style.Columns > 0 || d.Style.Width == 0 || d.Style.Height != 0 || len(d.Panels) < 2 {
		return columns
	}
	if _, lines := d.Panels[0].Plot.(chart.Lines); lines && len(d.Panels) > 3 {
		narrowest = 1.5 * vg.Inch
	}
	fitting := int(vg.Length(d.Style.Width) / narrowest)
	if fitting < columns && len(d.Panels) <= 3 {
		return 1
	}
	return max(1, min(columns, fitting))
}

// fontFor returns the font for panels that fill an area. Text shrinks below
// what is legible, and from a size that was asked for, only before panels vanish under it.
func (f *Figure) fontFor(area vg.Rectangle) typeset.Font {
	columns, rows := f.grid()
	width, height := geom.Width(area)/vg.Length(columns), geom.Height(area)
	asked := vg.Length(f.sheet.style.FontSize)
	font := fontOf(f.sheet.style, cmp.Or(asked, min(f.fontSize, geom.Width(area)/25.5, width/20, height/vg.Length(14*rows+4))))
	if asked == 0 {
		font.Size = max(font.Size, leastEm)
	}
	font.Size = min(font.Size, width/11, height/vg.Length(7*rows+4))
	return legible(font, asked)
}

// legible keeps the smaller text of a font readable, unless the size that was asked for is not.
func legible(font typeset.Font, asked vg.Length) typeset.Font {
	if asked == 0 || asked >= leastText {
		font.Size, font.Floor = max(font.Size, min(asked, leastText, font.Size/0.9)), leastText
	}
	return font
}

// grow gives a figure of no stated height what its words leave it short of.
func (f *Figure) grow() {
	columns, rows := f.grid()
	if _, surfaces := f.description.Panels[0].Plot.(chart.Surface); surfaces {
		// A box is nearly as tall as it is wide.
		f.size.Y = max(f.size.Y, vg.Length(math.Round(float64(0.74*f.size.X)*float64(rows)/float64(columns)))+36)
	}
	f.size.Y = max(f.size.Y, vg.Length(12*rows+5)*max(leastEm, vg.Length(f.sheet.style.FontSize)))
	s := &f.sheet
	if tall, ok := s.panels[0].plotter.(tallPlotter); ok {
		// Text may grow with the figure, so it is measured twice.
		for range 2 {
			area := withinMargins(vg.Rectangle{Max: f.size})
			s.font, s.compact = f.fontFor(area), isCompact(area)
			f.layOut(area)
			f.size.Y += vg.Length(math.Ceil(max(0, tall.neededHeight(s.frame.X)-s.frame.Y).Points()))
		}
	}
	for try := 0; try < 3 && isCompact(withinMargins(vg.Rectangle{Max: f.size})); try++ {
		area := withinMargins(vg.Rectangle{Max: f.size})
		s.font, s.compact = f.fontFor(area), true
		f.layOut(area)
		const share = plotsShare + 0.02
		words := f.size.Y - f.plotsHeight()
		wanted := words + max(words*share/(1-share), 0.58*s.frame.X*vg.Length(rows))
		if wanted <= f.size.Y+1 {
			return
		}
		f.size.Y = vg.Length(math.Ceil(wanted.Points()))
	}
}
