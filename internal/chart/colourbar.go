package chart

import (
	"image"
	"image/color"
	"math"
	"slices"

	"github.com/greekplot/greekplot/internal/canvas"
	"github.com/greekplot/greekplot/internal/typeset"
)

// The colour bar's place beside a frame, in font sizes.
const barGap, barWidth = 0.9, 0.8

// colouring maps a field's values to colours: a sequence for one sign, and two
// that meet at zero for both.
type colouring struct {
	z            Axis
	scale        scale
	diverging    bool
	under, over  bool // values lie beyond the scale
	numbers      []typeset.Line
	name         []typeset.Line
	sidebarWidth float64
}

func newColouring(f Field, shown Interval) *colouring {
	c := &colouring{z: f.Z}
	c.z.Range = nil
	// A trace of the other sign is rounding, not a second regime.
	trace := 0.004 * shown.half()
	c.diverging = !f.Z.Log && shown.Low < -trace && shown.High > trace
	if !f.Z.Log && !c.diverging && shown.half() > 0 && min(math.Abs(shown.Low), math.Abs(shown.High)) < 0.1*shown.half() {
		shown = shown.with(0)
	}
	c.scale = newScale(c.z, shown, 5)
	c.under = f.Extremes.Low < c.scale.Low || slices.Contains(f.Values, math.Inf(-1))
	c.over = f.Extremes.High > c.scale.High || slices.Contains(f.Values, math.Inf(1))
	return c
}

// colour returns the colour a share of the way along the scale.
func (c *colouring) colour(t *Theme, share float64) canvas.Color {
	switch {
	case c.diverging:
		return t.diverging.at(0.5 + 0.5*c.scale.value(share)/max(-c.scale.Low, c.scale.High))
	case -c.scale.Low > c.scale.High:
		share = 1 - share // the strongest colour goes to the greatest size
	}
	return t.sequential.at(share)
}

func (c *colouring) sidebar(v *view, frameHeight float64) float64 {
	c.numbers = setTicks(c.scale, v.smallFont(), frameHeight-2*barWidth*v.em())
	c.name = setUpright(c.scale.label, v.smallFont(), frameHeight)
	numbers, _ := typeset.Extent(c.numbers)
	_, name := typeset.Extent(c.name)
	c.sidebarWidth = (barGap+barWidth+tickLength+tickGap+labelGap)*v.em() + numbers + name
	return c.sidebarWidth
}

// drawBar draws the colour bar. A pointed end says that values go beyond it.
func (c *colouring) drawBar(v *view, colourAt func(share float64) canvas.Color) {
	const steps = 256
	if c.scale.ticks == nil {
		return
	}
	em := v.em()
	bar := canvas.Rect{Left: v.frame.Right + barGap*em, Top: v.frame.Top, Right: v.frame.Right + (barGap+barWidth)*em, Bottom: v.frame.Bottom}
	if c.over {
		bar.Top += barWidth * em
	}
	if c.under {
		bar.Bottom -= barWidth * em
	}
	picture := image.NewPaletted(image.Rect(0, 0, 1, steps), make(color.Palette, steps))
	for i := range steps {
		picture.Pix[i], picture.Palette[i] = uint8(i), colourAt(1-(float64(i)+0.5)/steps)
	}
	v.page.Image(bar, picture)
	point := func(base, tip float64, fill canvas.Color) {
		v.page.Fill([]canvas.Point{{X: bar.Left, Y: base}, {X: bar.Centre().X, Y: tip}, {X: bar.Right, Y: base}}, fill, v.axisPen())
	}
	if c.over {
		point(bar.Top, v.frame.Top, colourAt(1))
	}
	if c.under {
		point(bar.Bottom, v.frame.Bottom, colourAt(0))
	}
	v.page.Frame(bar, v.axisPen())
	v.drawUprightTicks(c.scale, c.numbers, bar, bar.Right, 1)
	_, name := typeset.Extent(c.name)
	v.writeUpright(c.name, v.frame.Right+c.sidebarWidth-name+0.2*em, bar.Centre().Y)
}
