package chart

import "image/color"

// Look says which of a figure's curves this is, so that it gets its own dash
// and colour, and what the author chose in their place.
type Look struct {
	Index   int
	Ordered bool    // the curves form a sequence, and Shade is the place in it
	Shade   float64 // from 0, the strongest, to 1
	// Family is above 0 when there are several sequences, which then differ in hue.
	Family int
	Role   Role

	Colour Colour
	Dash   Dash
	Width  float64 // in points
}

// Colour is an author's colour; the zero value leaves the choice to the theme.
type Colour = color.NRGBA

// Role says how a curve stands to the others of its panel.
type Role uint8

// The roles. A Total is solid and strong, and its Parts are thin.
const (
	Peer Role = iota
	Total
	Part
)

// Dash names a pattern of line; the zero value leaves the choice to the theme.
type Dash string

// Dashes lists the named patterns.
var Dashes = []Dash{"solid", "dashed", "dash-dot", "dotted", "long-dash", "short-dash", "dash-dot-dot"}
