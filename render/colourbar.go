package render

import (
	"image"
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"github.com/greekplot/greekplot/render/internal/canvas"
	"github.com/greekplot/greekplot/render/internal/geom"
)

// The colour bar's place beside a frame, in font sizes.
const barGap, barWidth = 0.9, 0.8

// colourBar is the key to a field's colours, right of its frame.
type colourBar struct {
	panel   *panel
	colours *colourMap
	axis    sideAxis
}

func (b *colourBar) sidebar(frameHeight vg.Length) vg.Length {
	p := b.panel
	b.axis = newSideAxis(b.colours.scale, p.smallFont(), frameHeight-2*barWidth*p.em(), frameHeight)
	return b.width()
}

func (b *colourBar) width() vg.Length {
	return (barGap+barWidth)*b.panel.em() + b.axis.width(b.panel.em())
}

// GlyphBoxes makes gonum leave room for the bar.
func (b *colourBar) GlyphBoxes(*plot.Plot) []plot.GlyphBox {
	if b.axis.numbers == nil {
		b.sidebar(20 * b.panel.em()) // the plot is drawn without its figure
	}
	return []plot.GlyphBox{{X: 1, Rectangle: geom.Rect(0, 0, b.width(), 0)}}
}

// drawBar draws the colour bar. A pointed end says that values go beyond it.
func (b *colourBar) drawBar(v *view, colourAt func(share float64) color.NRGBA) {
	const steps = 256
	if b.colours.ticks == nil {
		return
	}
	em := v.em()
	bar := geom.Rect(v.frame.Max.X+barGap*em, v.frame.Min.Y, v.frame.Max.X+(barGap+barWidth)*em, v.frame.Max.Y)
	if b.colours.over {
		bar.Max.Y -= barWidth * em
	}
	if b.colours.under {
		bar.Min.Y += barWidth * em
	}
	picture := image.NewPaletted(image.Rect(0, 0, 1, steps), make(color.Palette, steps))
	for i := range steps {
		picture.Pix[i], picture.Palette[i] = uint8(i), colourAt(1-(float64(i)+0.5)/steps)
	}
	v.canvas.DrawImage(bar, picture)
	point := func(base, tip vg.Length, colour color.Color) {
		canvas.Facet(v.canvas, colour, v.axisStyle(), []vg.Point{{X: bar.Min.X, Y: base}, {X: geom.Centre(bar).X, Y: tip}, {X: bar.Max.X, Y: base}})
	}
	if b.colours.over {
		point(bar.Max.Y, v.frame.Max.Y, colourAt(1))
	}
	if b.colours.under {
		point(bar.Min.Y, v.frame.Min.Y, colourAt(0))
	}
	outline(v.canvas, bar, v.axisStyle())
	b.axis.drawTicks(v, geom.Pt(bar.Max.X, bar.Min.Y), geom.Height(bar), 1)
	b.axis.drawName(v, v.frame.Max.X+b.width()-b.axis.nameWidth+0.2*em, geom.Centre(bar).Y)
}
