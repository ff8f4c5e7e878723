package typeset

import (
	"cmp"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/greekplot/greekplot/internal/content/markup"
)

// Formulas follow the rules of The TeXbook's appendix G. Lengths are Computer
// Modern's, as shares of the font size.
const (
	ruleThickness = 0.04
	xHeight       = 0.431
	emptyFence    = 0.12
)

// mathStyle is the setting of one list of atoms.
type mathStyle struct {
	text    Font // of the line that the formula is in
	style   markup.Style
	cramped bool      // under a bar, where superscripts are lower
	fence   vg.Length // the height of the delimiters around the list
}

// box is a part of a formula.
type box struct {
	Line
	character bool      // scripts and accents take no account of its height
	lean      vg.Length // how far its top overhangs its Width
	accentAt  vg.Length // 0 for the middle
}

func (m mathStyle) scriptLevel() int { return max(0, int(m.style)-int(markup.Inline)) }

func (m mathStyle) font() Font { return m.text.Scaled([...]float64{1, 0.7, 0.5}[m.scriptLevel()]) }

func (m mathStyle) em() vg.Length { return m.font().Size }

// either chooses a length for display style or for the others.
func (m mathStyle) either(display, other vg.Length) vg.Length {
	if m.style == markup.Display {
		return display * m.em()
	}
	return other * m.em()
}

func (m mathStyle) in(style markup.Style) mathStyle {
	m.style = cmp.Or(style, m.style)
	return m
}

func (m mathStyle) script() mathStyle {
	return m.in(min(max(m.style+1, markup.Script), markup.ScriptScript))
}

func (m mathStyle) lowered() mathStyle {
	m.cramped = true
	return m
}

// spacing is the room between two classes, in eighteenths of an em. Scripts
// keep only that which is negative here.
var spacing = [8][8]vg.Length{
	markup.Ordinary:    {0, -3, 4, 5, 0, 0, 0, 3},
	markup.Operator:    {-3, -3, 0, 5, 0, 0, 0, 3},
	markup.Binary:      {4, 4, 0, 0, 4, 0, 0, 4},
	markup.Relation:    {5, 5, 0, 0, 5, 0, 0, 5},
	markup.Closing:     {0, -3, 4, 5, 0, 0, 0, 3},
	markup.Punctuation: {3, 3, 0, 3, 3, 3, 3, 3},
	markup.Inner:       {3, -3, 4, 5, 3, 0, 3, 3},
}

func takesRoom(a markup.Atom) bool { return a.Kind != markup.Space && a.Kind != markup.Switch }

// classOf makes a sign ordinary unless it stands between two terms.
func classOf(atoms []markup.Atom, i int, previous markup.Class) markup.Class {
	switch atoms[i].Class {
	case markup.Binary:
		next := slices.IndexFunc(atoms[i+1:], takesRoom)
		if next < 0 || !slices.Contains([]markup.Class{markup.Ordinary, markup.Closing, markup.Inner}, previous) ||
			slices.Contains([]markup.Class{markup.Relation, markup.Closing, markup.Punctuation}, atoms[i+1+next].Class) {
			return markup.Ordinary
		}
	case markup.Punctuation:
		if markup.IsThousandsMark(atoms, i) {
			return markup.Ordinary
		}
	}
	return atoms[i].Class
}

func (m mathStyle) list(atoms []markup.Atom) (line Line) {
	previous := markup.Opening
	for i, a := range atoms {
		if !takesRoom(a) {
			m = m.in(a.Style)
			line.Width = max(0, line.Width+vg.Length(a.Size)*m.em())
			continue
		}
		class := classOf(atoms, i, previous)
		if gap := spacing[previous][class]; gap < 0 || m.scriptLevel() == 0 {
			line.Width += max(gap, -gap) * m.em() / 18
		}
		line.append(m.withScripts(m.nucleus(a), a))
		previous = class
	}
	return line
}

// group sets a list, which is still a character if that is all it holds.
func (m mathStyle) group(atoms []markup.Atom) box {
	if len(atoms) == 1 && takesRoom(atoms[0]) && atoms[0].Sub == nil && atoms[0].Super == nil {
		return m.nucleus(atoms[0])
	}
	return box{Line: m.list(atoms)}
}

func (m mathStyle) nucleus(a markup.Atom) box {
	var line Line
	switch a.Kind {
	case markup.Symbol:
		return m.symbol(a)
	case markup.LargeSymbol:
		return m.largeSymbol(a.Text)
	case markup.Group:
		return m.group(a.Body)
	case markup.Accent, markup.WideAccent:
		return m.accented(a)
	case markup.Words:
		line = m.words(a)
	case markup.Fraction, markup.Stack:
		line = m.in(a.Style).fraction(a)
	case markup.Root:
		line = m.radical(a)
	case markup.Overline, markup.Underline, markup.Boxed:
		line = m.ruled(a)
	case markup.Overbrace, markup.Underbrace:
		line = m.braced(a)
	case markup.Negated:
		line = m.negated(a)
	case markup.Phantom:
		line = m.list(a.Body)
		line.Runs, line.Rules = nil, nil
	case markup.Fenced:
		line = m.fenced(a)
	case markup.Delimiter:
		line = m.delimiter(a.Text, cmp.Or(0.95*vg.Length(a.Size)*m.text.Size, m.fence))
	case markup.Array:
		line = m.array(a)
	}
	return box{Line: line}
}

func (m mathStyle) withScripts(base box, a markup.Atom) Line {
	line, em := base.Line, m.em()
	if len(a.Sub) == 0 && len(a.Super) == 0 {
		line.Width += base.lean
		return line
	}
	sub, super := m.script().lowered().list(a.Sub), m.script().list(a.Super)
	if a.Limits == markup.Stacked || a.Limits == markup.StackedInDisplay && m.style == markup.Display {
		return m.withLimits(base, sub, super)
	}
	var rise, drop vg.Length
	if !base.character {
		rise, drop = base.Ascent-0.386*m.script().em(), base.Descent+0.05*m.script().em()
	}
	least := m.either(0.413, 0.363)
	if m.cramped {
		least = 0.289 * em
	}
	rise = max(rise, least, super.Descent+xHeight*em/4)
	if len(a.Super) == 0 {
		drop = max(drop, 0.15*em, sub.Ascent-0.8*xHeight*em)
	} else if len(a.Sub) > 0 {
		drop = max(drop, 0.247*em)
		if lack := 4*ruleThickness*em - (rise - super.Descent - sub.Ascent + drop); lack > 0 {
			lift := max(0, 0.8*xHeight*em-rise+super.Descent)
			rise, drop = rise+lift, drop+lack-lift
		}
	}
	if len(a.Sub) > 0 {
		line.overlay(sub, base.Width, -drop)
	}
	if len(a.Super) > 0 {
		line.overlay(super, base.Width+base.lean, rise)
	}
	line.Width += 0.05 * em
	return line
}

func (m mathStyle) withLimits(base box, under, over Line) (line Line) {
	em, width := m.em(), max(base.Width+base.lean, under.Width, over.Width)
	line.overlay(base.Line, (width-base.Width-base.lean)/2, 0)
	if over.Width > 0 {
		over.Ascent += 0.1 * em
		line.overlay(over, (width-over.Width+base.lean)/2, base.Ascent+max(0.111*em+over.Descent, 0.2*em))
	}
	if under.Width > 0 {
		under.Descent += 0.1 * em
		line.overlay(under, (width-under.Width-base.lean)/2, -base.Descent-max(0.167*em+under.Ascent, 0.6*em))
	}
	line.Width = max(line.Width, width)
	return line
}
