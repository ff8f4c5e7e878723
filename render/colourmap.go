package render

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/palette"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/floats"
)

// colourMap is the palette.ColorMap of a field: a sequence for one sign, and
// two that meet at zero for both. Values beyond its range take its end colours.
type colourMap struct {
	scale
	theme       *theme
	opacity     float64
	diverging   bool
	under, over bool // values lie beyond the scale
}

var _ palette.ColorMap = (*colourMap)(nil)

func newColourMap(f chart.Field, shown chart.Interval, s *sheet) *colourMap {
	f.Z.Language = s.style.Language
	c := &colourMap{theme: s.theme, opacity: 1}
	// A trace of the other sign is rounding, not a second regime.
	trace := 0.004 * shown.Half()
	c.diverging = !f.Z.Log && shown.Low < -trace && shown.High > trace
	if !f.Z.Log && !c.diverging && shown.Half() > 0 && min(math.Abs(shown.Low), math.Abs(shown.High)) < 0.1*shown.Half() {
		shown = shown.With(0)
	}
	c.scale = newScale(f.Z, shown, 5)
	c.under, c.over = f.Reach().Low < c.Low, f.Reach().High > c.High
	for _, value := range f.Values {
		if !floats.Finite(value) {
			c.under, c.over = c.under || value < 0, c.over || value > 0
		}
	}
	return c
}

// atShare returns the colour a share of the way along the scale.
func (c *colourMap) atShare(share float64) color.NRGBA {
	ramp := c.theme.sequential
	switch {
	case c.diverging:
		ramp, share = c.theme.diverging, 0.5+0.5*c.value(share)/max(-c.Low, c.High)
	case -c.Low > c.High:
		share = 1 - share // the strongest colour goes to the greatest size
	}
	return translucent(ramp.at(share), c.opacity)
}

func (c *colourMap) At(value float64) (color.Color, error) {
	if math.IsNaN(value) {
		return nil, palette.ErrNaN
	}
	return c.atShare(c.share(value)), nil
}

func (c *colourMap) Min() float64             { return c.Low }
func (c *colourMap) Max() float64             { return c.High }
func (c *colourMap) Alpha() float64           { return c.opacity }
func (c *colourMap) SetMin(low float64)       { c.Low = low }
func (c *colourMap) SetMax(high float64)      { c.High = high }
func (c *colourMap) SetAlpha(opacity float64) { c.opacity = opacity }

func (c *colourMap) Palette(count int) palette.Palette {
	shades := make(gradient, count)
	for i := range shades {
		shades[i] = c.atShare(float64(i) / float64(max(count-1, 1)))
	}
	return shades
}

// Colors makes a gradient a palette.Palette.
func (g gradient) Colors() []color.Color {
	all := make([]color.Color, len(g))
	for i, c := range g {
		all[i] = c
	}
	return all
}
