package scenario

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/yamldoc"
)

type styleKeys struct {
	themes                                yamldoc.At[[]chart.Theme]
	width, height, fontSize               yamldoc.At[float64]
	dpi, columns                          yamldoc.At[int]
	font                                  yamldoc.At[[]*fontKeys]
	transparent, bare, panelLetters, grid yamldoc.At[bool]
	palette                               yamldoc.At[[]chart.Colour]
	legend                                yamldoc.At[chart.Legend]
	decimal                               yamldoc.At[quantity.Decimal]
	words                                 yamldoc.At[[]yamldoc.Pair[string]]
}

func (k *styleKeys) Fields() []yamldoc.Field {
	themes := yamldoc.NonEmpty(yamldoc.OneOf("theme", chart.Themes, func(t chart.Theme) string { return string(t) }))
	return []yamldoc.Field{
		yamldoc.Key("theme", &k.themes, yamldoc.Then(themes, distinctThemes), "textbook, print, latex, light or dark. A list draws each figure once in each."),
		yamldoc.Key("width", &k.width, sideRule(), "The width, in in, cm, mm, pt or px."),
		yamldoc.Key("height", &k.height, sideRule(), "The height, in in, cm, mm, pt or px."),
		yamldoc.Key("dpi", &k.dpi, yamldoc.Whole(10, 100_000), "Pixels per inch of a PNG (default 150)."),
		yamldoc.Key("font", &k.font, fontRule(), "A TrueType or OpenType file to set all text in, or one for each style. In a list, each supplies what those before it lack."),
		yamldoc.Key("font_size", &k.fontSize, yamldoc.Parsed(yamldoc.QuantitySchema, parseFontSize), "The size of labels, in points."),
		yamldoc.Key("columns", &k.columns, yamldoc.Whole(1, maxPanels), "How many panels stand side by side."),
		yamldoc.Key("transparent", &k.transparent, yamldoc.Flag(), "Leaves out the background."),
		yamldoc.Key("bare", &k.bare, yamldoc.Flag(), "Leaves out the title, subtitle and panel titles; the y axis names the quantity."),
		yamldoc.Key("panel_letters", &k.panelLetters, yamldoc.Flag(), "Marks the panels (a), (b) and so on."),
		yamldoc.Key("grid", &k.grid, yamldoc.Flag(), "Draws a light line at each tick."),
		yamldoc.Key("palette", &k.palette, yamldoc.NonEmpty(colourRule()), "The colours of curves, in order."),
		yamldoc.Key("legend", &k.legend, hyphenatedRule("place for a legend", chart.Legends), "Where curves are named (default auto)."),
		yamldoc.Key("decimal", &k.decimal, decimalRule(), "The decimal mark of the output."),
		yamldoc.Key("words", &k.words, yamldoc.Map(labelRule(), "{Call: Kaufoption}"), "Generated phrases, and what to write in their place."),
	}
}

func distinctThemes(themes []chart.Theme) ([]chart.Theme, error) {
	for i, theme := range themes {
		if slices.Contains(themes[:i], theme) {
			return nil, fmt.Errorf("the list has %s twice; keep one", theme)
		}
	}
	return themes, nil
}

func sideRule() yamldoc.Rule[float64] {
	const inch, longest = 72, 200 // PDF allows no longer side
	return yamldoc.Then(yamldoc.Number(quantity.Length), func(points float64) (float64, error) {
		if points < inch || points > longest*inch {
			return 0, fmt.Errorf("%.4g inches is beyond the limits of 1 to %d; write a length with its unit, such as 8in, 20cm or 800px", points/inch, longest)
		}
		return points, nil
	})
}

func parseFontSize(text string, mark quantity.Decimal) (float64, error) {
	size, err := quantity.Parse(strings.TrimSuffix(strings.ToLower(text), "pt"), quantity.Number, mark)
	if err != nil || size.Number < 4 || size.Number > 200 {
		return 0, errors.New("this is not a font size from 4 to 200 points; write one such as 9pt")
	}
	return size.Number, nil
}

// style combines layers of settings, the later overriding the earlier.
func (l *loader) style(layers ...yamldoc.At[*styleKeys]) (chart.Style, []chart.Theme) {
	var style chart.Style
	var font yamldoc.At[[]*fontKeys]
	themes := []chart.Theme{chart.Textbook}
	for _, layer := range layers {
		if k := layer.Value; k != nil {
			themes = k.themes.Or(themes)
			style.Width, style.Height, style.FontSize = k.width.Or(style.Width), k.height.Or(style.Height), k.fontSize.Or(style.FontSize)
			style.DPI, style.Columns = float64(k.dpi.Or(int(style.DPI))), k.columns.Or(style.Columns)
			style.Transparent, style.PanelLetters, style.Grid = k.transparent.Or(style.Transparent), k.panelLetters.Or(style.PanelLetters), k.grid.Or(style.Grid)
			style.Palette, style.Legend = k.palette.Or(style.Palette), k.legend.Or(style.Legend)
			if style.Language = l.language(style.Language, k.words.Value); k.decimal.OK {
				style.Language.DecimalComma = k.decimal.Value == quantity.Comma
			}
			if k.font.OK {
				font = k.font
			}
		}
	}
	if style.Theme = themes[0]; font.OK {
		style.Font = l.font(font)
	}
	return style, themes
}
