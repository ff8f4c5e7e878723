package typeset

import (
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/greekplot/greekplot/internal/content/markup"
)

// thickness is that of a bar. TeX keeps it in scripts, and text fonts are a little heavier than its own.
func (m mathStyle) thickness() vg.Length {
	if m.text.Family == Modern {
		return ruleThickness * m.text.Size
	}
	return 1.12 * ruleThickness * m.text.Size
}

func (m mathStyle) bar(from, to, y vg.Length) Rule {
	end := m.thickness() / 2 // a rule's round ends reach beyond its points
	return Rule{[]vg.Point{{X: from + end, Y: y}, {X: to - end, Y: y}}, m.thickness()}
}

func (m mathStyle) fraction(a markup.Atom) Line {
	inner := m.in(min(m.style+1, markup.ScriptScript))
	over, under := inner.list(a.Body), inner.lowered().list(a.Under)
	axis, side, clear := m.axis(), emptyFence*m.em(), m.either(3.5, 1.5)*ruleThickness
	// The shifts are from Computer Modern's axis, a quarter of an em up.
	rise := max(m.either(0.427, 0.144), clear+over.Descent)
	drop := max(m.either(0.936, 0.595), clear+under.Ascent)
	line := Line{Width: max(over.Width, under.Width)}
	if a.Kind == markup.Fraction {
		line.Width += 2 * side
		line.Rules = []Rule{m.bar(side, line.Width-side, axis)}
	}
	line.overlay(over, (line.Width-over.Width)/2, axis+rise)
	line.overlay(under, (line.Width-under.Width)/2, axis-drop)
	return line
}

// radical draws its sign, so that it meets the bar exactly at any size.
func (m mathStyle) radical(a markup.Atom) (line Line) {
	em, thick, body := m.em(), m.thickness(), m.lowered().list(a.Body)
	needed := body.Height() + thick + m.either(xHeight/4, ruleThickness/4) + thick
	height := max(needed, em)
	top := body.Ascent + needed - body.Height() - thick/2 + (height-needed)/2
	bottom, sign := top-height+thick, min(0.83*em+(height-em)/2, em)
	if m.text.Family != Modern {
		sign *= 0.8
	}
	hook, start := bottom+min(0.47*height, 1.1*em), vg.Length(0)
	if len(a.Under) > 0 {
		degree := m.in(markup.ScriptScript).list(a.Under)
		start = max(0, degree.Width-0.35*sign)
		line.overlay(degree, start+0.6*sign-degree.Width, bottom+0.6*height+degree.Descent)
	}
	at := func(share, y vg.Length) vg.Point { return vg.Point{X: start + share*sign, Y: y} }
	line.overlay(body, start+sign+0.02*em, 0)
	line.Rules = append(line.Rules,
		Rule{[]vg.Point{at(0.11, hook-0.08*em), at(0.24, hook), at(0.47, bottom), at(1, top), {X: line.Width, Y: top}}, thick},
		Rule{[]vg.Point{at(0.235, hook-0.025*em), at(0.45, bottom+0.07*em)}, 1.6 * thick})
	line.Width += thick
	line.Ascent, line.Descent = max(line.Ascent, top+1.5*thick), max(line.Descent, -bottom)
	return line
}

// ruled draws a line over, under or around a list.
func (m mathStyle) ruled(a markup.Atom) (line Line) {
	thick := m.thickness()
	switch a.Kind {
	case markup.Overline:
		line = m.lowered().list(a.Body)
		line.Rules, line.Ascent = append(line.Rules, m.bar(0, line.Width, line.Ascent+3.5*thick)), line.Ascent+5*thick
	case markup.Underline:
		line = m.list(a.Body)
		line.Rules, line.Descent = append(line.Rules, m.bar(0, line.Width, -line.Descent-3.5*thick)), line.Descent+5*thick
	default:
		pad := 0.32 * m.em()
		line.overlay(m.in(markup.Display).list(a.Body), pad+thick, 0)
		right, top, bottom := line.Width+pad, line.Ascent+pad, -line.Descent-pad
		line.Rules = append(line.Rules, Rule{[]vg.Point{{X: thick, Y: bottom}, {X: thick, Y: top}, {X: right, Y: top}, {X: right, Y: bottom}, {X: thick, Y: bottom}}, thick})
		line.Width, line.Ascent, line.Descent = right+thick, top+thick, thick-bottom
	}
	return line
}

func (m mathStyle) fenced(a markup.Atom) Line {
	const leastShare, shortfall = 0.901, 0.5
	isMiddle := func(a markup.Atom) bool { return a.Kind == markup.Delimiter && a.Size == 0 }
	// A list is set again for its middle sign, but not within one that was, which would double the work at each depth.
	again := m.fence == 0 && slices.ContainsFunc(a.Body, isMiddle)
	body := m.list(a.Body)
	height := 2 * max(body.Ascent-m.axis(), body.Descent+m.axis())
	if height = max(leastShare*height, height-shortfall*m.em()); again {
		m.fence = height
		body = m.list(a.Body)
	}
	line := m.delimiter(a.Open, height)
	line.append(body)
	line.append(m.delimiter(a.Close, height))
	return line
}

func (m mathStyle) array(a markup.Atom) Line {
	em, aligned := m.em(), a.Columns == "rl" && a.Size == 0
	var widths []vg.Length
	cells := make([][]Line, len(a.Rows))
	for r, row := range a.Rows {
		for c, atoms := range row {
			if aligned && c%2 == 1 { // a sign at its start is spaced as if after a term
				atoms = slices.Concat([]markup.Atom{{Kind: markup.Group}}, atoms)
			}
			if cells[r] = append(cells[r], m.in(a.Style).list(atoms)); c == len(widths) {
				widths = append(widths, 0)
			}
			widths[c] = max(widths[c], cells[r][c].Width)
		}
	}
	var whole Line
	for r, row := range cells {
		line, x := Line{Ascent: 0.92 * em, Descent: 0.4 * em}, vg.Length(0)
		for c, cell := range row {
			share := map[byte]vg.Length{'c': 0.5, 'r': 1}[a.Columns[c%len(a.Columns)]]
			line.overlay(cell, x+share*(widths[c]-cell.Width), 0)
			if x += widths[c] + vg.Length(a.Size)*em; aligned && c%2 == 1 {
				x += 2 * em
			}
		}
		if r > 0 {
			whole.Descent += m.in(a.Style).either(0.3, 0.08)
		}
		whole.overlay(line, 0, -whole.Descent-line.Ascent)
	}
	return m.onAxis(whole)
}
