package render

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/render/internal/typeset"
)

// theme is a typeface and a set of colours.
type theme struct {
	Font               *typeset.Family
	Paper, Ink         color.NRGBA
	Muted, Faint, Wash color.NRGBA // secondary text; guide lines; tinted areas
	Gain, Loss, Alarm  color.NRGBA

	series                      []color.NRGBA
	ramp, sequential, diverging gradient
	monochrome                  bool
}

// gradient is colours at even steps from 0 to 1.
type gradient []color.NRGBA

func colours(hexes ...uint32) gradient {
	var g gradient
	for _, hex := range hexes {
		g = append(g, rgb(hex))
	}
	return g
}

func (g gradient) at(share float64) color.NRGBA {
	position := min(max(share, 0), 1) * float64(len(g)-1)
	i := min(int(position), len(g)-2)
	return mix(g[i], g[i+1], position-float64(i))
}

// The series colours follow Okabe and Ito's set for colour-blind readers,
// without its yellow. Every ramp changes steadily in lightness.
var (
	textbookTheme = &theme{
		Font:  typeset.Serif,
		Paper: rgb(0xFFFFFF), Ink: rgb(0x111111),
		Muted: rgb(0x505050), Faint: rgb(0xB4B4B4), Wash: rgb(0xF0F1F3),
		Gain: rgb(0x0072B2), Loss: rgb(0xD55E00), Alarm: rgb(0xA31515),
		series:     colours(0x0072B2, 0xD55E00, 0x009E73, 0xB55A8E, 0x333333, 0xC98A00, 0x3D9FD6),
		ramp:       colours(0x14213D, 0x23519B, 0x1A84A6, 0x249C82, 0x74A12B),
		sequential: colours(0xFDFDE6, 0xDDF0BC, 0x9FD8B8, 0x52B8C2, 0x268BBB, 0x23539F, 0x101F5B),
		diverging:  colours(0x7F2F00, 0xC9590A, 0xEE9F5C, 0xFAD9BB, 0xF8F8F6, 0xC9DFEE, 0x7AB2D8, 0x2478B4, 0x0A3A68),
	}
	printTheme = &theme{
		Font: typeset.Serif, monochrome: true,
		Paper: rgb(0xFFFFFF), Ink: rgb(0x000000),
		Muted: rgb(0x333333), Faint: rgb(0xAAAAAA), Wash: rgb(0xF0F0F0),
		Gain: rgb(0x9A9A9A), Loss: rgb(0x000000), Alarm: rgb(0x000000),
		series:     colours(0x000000),
		ramp:       colours(0x000000, 0x666666),
		sequential: colours(0xFAFAFA, 0x1A1A1A),
		diverging:  colours(0x111111, 0xA8A8A8, 0xFFFFFF),
	}
	lightTheme = func() *theme {
		t := *textbookTheme
		t.Font, t.Ink, t.Muted, t.Faint = typeset.Sans, rgb(0x1F2328), rgb(0x59636E), rgb(0xB7BFC7)
		return &t
	}()
	latexTheme = func() *theme {
		t := *textbookTheme
		t.Font, t.Ink, t.Muted = typeset.Modern, rgb(0x000000), rgb(0x262626) // its hairlines fade in grey
		return &t
	}()
	darkTheme = &theme{
		Font:  typeset.Sans,
		Paper: rgb(0x0D1117), Ink: rgb(0xE6EDF3),
		Muted: rgb(0xA2ABB6), Faint: rgb(0x4D5661), Wash: rgb(0x1C222B),
		Gain: rgb(0x56B4E9), Loss: rgb(0xF5923E), Alarm: rgb(0xFF7B72),
		series:     colours(0x56B4E9, 0xF5923E, 0x2EC79A, 0xE08FBC, 0xDDDDDD, 0xF0E442, 0x9AA5FF),
		ramp:       colours(0xF6F3B0, 0xA5DE86, 0x45C4A8, 0x3F9FDB, 0x6B72E0),
		sequential: colours(0x151C33, 0x243E7C, 0x22699C, 0x2496A0, 0x52BF8E, 0xABDE7A, 0xFAF6B5),
		diverging:  colours(0xFFD9B0, 0xF5923E, 0xAD5A17, 0x583418, 0x1C2128, 0x1B3D5A, 0x2470A6, 0x56B4E9, 0xCDEBFF),
	}

	themes = map[chart.Theme]*theme{chart.Textbook: textbookTheme, chart.Print: printTheme, chart.Light: lightTheme, chart.Dark: darkTheme, chart.LaTeX: latexTheme}
)

func themeOf(style chart.Style) *theme {
	t := themes[cmp.Or(style.Theme, chart.Textbook)]
	if len(style.Palette) > 0 {
		own := *t
		own.series, own.ramp = style.Palette, nil
		return &own
	}
	return t
}

// dashes are in line widths, and start in the order of chart.Dashes. The round ends add one width to each dash and take
// one from each gap.
var dashes = [][]vg.Length{
	nil, {3.2, 2.6}, {5.5, 2.3, 0.05, 2.3}, {0.05, 2}, {9, 3}, {1.3, 2.3}, {4, 2.2, 0.05, 2.2, 0.05, 2.2}, {7, 2.4, 2, 2.4},
	{2, 4.5}, {0.05, 2, 0.05, 4.5},
}

func (t *theme) lineStyle(look chart.Look, width vg.Length) draw.LineStyle {
	style := draw.LineStyle{Color: t.series[look.Index%len(t.series)], Width: width}
	switch {
	case look.Colour.A > 0:
		style.Color = look.Colour
	case look.Role == chart.Total:
		style.Color = mix(t.Ink, t.Paper, 0.08)
	case t.ramp == nil: // an author's palette is used as it stands
	case look.Ordered && (look.Family == 0 || t.monochrome):
		style.Color = t.ramp.at(look.Shade)
	case look.Ordered:
		hue := t.series[(look.Family-1)%len(t.series)]
		style.Color = gradient{mix(hue, t.Ink, 0.45), hue, mix(hue, t.Paper, 0.2)}.at(look.Shade)
	}
	pattern := dashes[look.Index%len(dashes)]
	switch look.Role {
	case chart.Total:
		pattern, style.Width = nil, 1.25*width
	case chart.Part:
		pattern, style.Width = dashes[1+look.Index%(len(dashes)-1)], 0.6*width
	}
	if named := slices.Index(chart.Dashes, look.Dash); named >= 0 {
		pattern = dashes[named]
	}
	if len(pattern) == 2 && pattern[0] < 1 {
		style.Width *= 1.2 // dots put down less ink
	}
	style.Width = cmp.Or(vg.Length(look.Width), style.Width)
	for _, length := range pattern {
		style.Dashes = append(style.Dashes, length*style.Width)
	}
	return style
}

// legible returns a curve's colour made strong enough for text.
func (t *theme) legible(c color.NRGBA) color.NRGBA {
	for range 8 {
		if math.Abs(lightness(c)-lightness(t.Paper)) >= 0.54 {
			break
		}
		c = mix(c, t.Ink, 0.1)
	}
	return c
}

func lightness(c color.NRGBA) float64 {
	return (0.299*float64(c.R) + 0.587*float64(c.G) + 0.114*float64(c.B)) / 255
}
