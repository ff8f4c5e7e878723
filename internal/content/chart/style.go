package chart

import (
	"cmp"
	"math"

	"github.com/greekplot/greekplot/internal/content/words"
)

// Style is a figure's size and look. Zero values mean "choose".
type Style struct {
	Theme         Theme
	Width, Height float64 // in points
	DPI           float64
	FontSize      float64
	Font          Typeface
	Sans          bool // without a Font, the sans is used whatever the theme
	Columns       int
	Transparent   bool
	PanelLetters  bool // (a), (b)… start the panels' titles
	Grid          bool
	Palette       []Colour // of curves, in place of the theme's
	Legend        Legend
	Language      words.Language // of ticks, and of the few words that drawing adds
}

// Legend says where curves are named.
type Legend string

// The places of a legend. By default curves are labelled directly where there is room.
const (
	AutoLegend  Legend = "auto"
	Direct      Legend = "direct"
	NoLegend    Legend = "none"
	Above       Legend = "above"
	Below       Legend = "below"
	TopLeft     Legend = "top-left"
	TopRight    Legend = "top-right"
	BottomLeft  Legend = "bottom-left"
	BottomRight Legend = "bottom-right"
)

// Legends lists every place.
var Legends = []Legend{AutoLegend, Direct, NoLegend, Above, Below, TopLeft, TopRight, BottomLeft, BottomRight}

// Typeface is a user's font, as package render has read it.
type Typeface interface{ IsTypeface() }

// Theme names a typeface and a set of colours.
type Theme string

// The themes. Light and Dark are a pair for documentation sites.
const (
	Textbook Theme = "textbook"
	Print    Theme = "print"
	Light    Theme = "light"
	Dark     Theme = "dark"
	LaTeX    Theme = "latex"
)

// Themes lists every theme; the first is the default.
var Themes = []Theme{Textbook, Print, Light, Dark, LaTeX}

// OnWhite returns the theme to use on a white page.
func (t Theme) OnWhite() Theme {
	if t == Dark {
		return Light
	}
	return t
}

const (
	inch       = 72
	defaultDPI = 150
)

// DefaultFontSize is the size of text, in points, where panels have room for it.
const DefaultFontSize = 11

// Resolution is the style's dots per inch.
func (s Style) Resolution() float64 { return cmp.Or(s.DPI, defaultDPI) }

// Size returns the size of a figure with so many panels, in points.
func (s Style) Size(panels int) (width, height float64) {
	columns := s.ColumnsFor(panels)
	rows := float64((panels + columns - 1) / columns)
	switch columns {
	case 1:
		width, height = 6*inch, (0.8+3.4*rows)*inch
	case 2:
		width, height = 8*inch, (0.9+2.7*rows)*inch
	default:
		width, height = 3*float64(columns)*inch, (0.9+2.5*rows)*inch
	}
	switch {
	case s.Width == 0 && s.Height != 0:
		return width * s.Height / height, s.Height
	case s.Width != 0 && s.Height == 0:
		return s.Width, height * s.Width / width
	}
	return cmp.Or(s.Width, width), cmp.Or(s.Height, height)
}

// ColumnsFor picks the grid whose cells are nearest to a pleasant shape, with few empty.
func (s Style) ColumnsFor(panels int) int {
	switch {
	case s.Columns > 0:
		return min(s.Columns, max(panels, 1))
	case s.Width != 0 && s.Height != 0:
	case panels <= 3:
		return max(panels, 1)
	case panels <= 8 && panels != 7:
		return 2
	default:
		return max(3, int(math.Round(math.Sqrt(float64(panels)*0.8))))
	}
	best, bestCost := 1, math.Inf(1)
	for columns := 1; columns <= panels; columns++ {
		rows := (panels + columns - 1) / columns
		shape := s.Width / float64(columns) / (s.Height / float64(rows))
		if cost := math.Abs(math.Log(shape/1.35)) + 2*float64(rows*columns-panels)/float64(panels); cost < bestCost {
			best, bestCost = columns, cost
		}
	}
	return best
}

// A table figure takes a width between these, unless its style has one.
const NarrowTable, WideTable = 6 * inch, 9 * inch

// TableSize estimates the size of a table figure, erring on the large side.
func (s Style) TableSize(rows, columns int) (width, height float64) {
	em := cmp.Or(s.FontSize, DefaultFontSize)
	width = cmp.Or(s.Width, min(max(NarrowTable, 8*em*float64(columns+1)), WideTable))
	parts := math.Ceil(6 * em * float64(columns) / width)
	return width, parts * 1.55 * em * float64(rows+8)
}
