package typeset

import (
	"gonum.org/v1/plot/vg"

	"github.com/greekplot/greekplot/internal/content/markup"
)

// Proportions of a formula, as shares of the font size.
const (
	scriptScale   = 0.7
	fractionScale = 0.75
	mathAxis      = 0.28 // the height of a minus sign
	ruleThickness = 0.045
)

// setMath lays a formula out. Scripts and fractions are tight: they put no
// space around their operators.
func (f Font) setMath(atoms []markup.Atom, tight bool) Line {
	var line Line
	for i, a := range atoms {
		var before, after vg.Length
		switch {
		case tight:
		case a.Class == markup.Relation:
			before, after = 0.25, 0.25
		case a.Class == markup.Operator && i > 0 && endsTerm(atoms[i-1]):
			before, after = 0.18, 0.18
		case a.Class == markup.Comma && !isThousandsMark(atoms, i):
			after = 0.2
		case a.Class == markup.Function && i+1 < len(atoms) && atoms[i+1].Text != "(":
			after = 0.15
		}
		if i > 0 {
			line.Width += before * f.Size
		}
		line.append(f.withScripts(f.setAtom(a, tight), a))
		if i+1 < len(atoms) {
			line.Width += after * f.Size
		}
	}
	return line
}

func endsTerm(a markup.Atom) bool {
	return a.Class != markup.Operator && a.Class != markup.Relation && a.Class != markup.Comma && a.Text != "(" && a.Text != "["
}

func isThousandsMark(atoms []markup.Atom, i int) bool {
	if i == 0 || i+3 >= len(atoms) {
		return false
	}
	for _, a := range []markup.Atom{atoms[i-1], atoms[i+1], atoms[i+2], atoms[i+3]} {
		if len(a.Text) != 1 || a.Text[0] < '0' || a.Text[0] > '9' {
			return false
		}
	}
	return true
}

func (f Font) setAtom(a markup.Atom, tight bool) Line {
	switch a.Class {
	case markup.Group:
		return f.setMath(a.Body, tight)
	case markup.Fraction:
		small := f.Scaled(fractionScale)
		return f.stack(small.setMath(a.Body, true), small.setMath(a.Under, true))
	case markup.Root:
		return f.radical(f.setMath(a.Body, tight))
	}
	var line Line
	f.Italic = a.Class == markup.Variable
	line.write(f, a.Text)
	// The ink, not the font's full height, decides where bars and scripts go.
	for _, run := range line.Runs {
		for _, glyph := range run.Glyphs {
			low, high := run.Place(glyph, glyph.Bounds.Min), run.Place(glyph, glyph.Bounds.Max)
			line.Ascent, line.Descent = max(line.Ascent, high.Y), max(line.Descent, -low.Y)
			if f.Italic && len(a.Sub) == 0 {
				line.Width = max(line.Width, high.X)
			}
		}
	}
	return line
}

func (f Font) withScripts(base Line, a markup.Atom) Line {
	if len(a.Sub) == 0 && len(a.Super) == 0 {
		return base
	}
	small, x := f.Scaled(scriptScale), base.Width
	drop, rise := 0.17*f.Size, max(0.38*f.Size, base.Ascent-0.35*f.Size)
	if len(a.Sub) > 0 && len(a.Super) > 0 {
		drop = 0.27 * f.Size
	}
	if len(a.Sub) > 0 {
		base.overlay(small.setMath(a.Sub, true), x, -drop)
	}
	if len(a.Super) > 0 {
		base.overlay(small.setMath(a.Super, true), x+0.03*f.Size, rise)
	}
	base.Width += 0.03 * f.Size
	return base
}

func (f Font) stack(over, under Line) Line {
	bar, gap, side := mathAxis*f.Size, 0.12*f.Size, 0.08*f.Size
	width := max(over.Width, under.Width) + 4*side
	line := Line{Width: width, Rules: []Rule{{[]vg.Point{{X: side, Y: bar}, {X: width - side, Y: bar}}, ruleThickness * f.Size}}}
	line.overlay(over, (width-over.Width)/2, bar+gap+over.Descent)
	line.overlay(under, (width-under.Width)/2, bar-gap-under.Ascent)
	return line
}

func (f Font) radical(body Line) Line {
	em := f.Size
	top, bottom := max(body.Ascent, 0.55*em)+0.15*em, -body.Descent-0.05*em
	hook, sign := bottom+0.42*(top-bottom), 0.58*em
	end := sign + body.Width + 0.1*em
	line := Line{Width: end + 0.05*em, Ascent: top + ruleThickness*em, Descent: -bottom, Rules: []Rule{
		{[]vg.Point{{X: 0.06 * em, Y: hook - 0.06*em}, {X: 0.16 * em, Y: hook}, {X: 0.32 * em, Y: bottom}, {X: sign - 0.04*em, Y: top}, {X: end, Y: top}}, ruleThickness * em},
		{[]vg.Point{{X: 0.16 * em, Y: hook - 0.02*em}, {X: 0.3 * em, Y: bottom + 0.08*em}}, 1.6 * ruleThickness * em},
	}}
	line.overlay(body, sign+0.03*em, 0)
	return line
}
