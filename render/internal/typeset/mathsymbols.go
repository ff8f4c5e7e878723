package typeset

import (
	"image"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"gonum.org/v1/plot/vg"

	"github.com/greekplot/greekplot/internal/content/markup"
)

func firstRune(text string) rune {
	r, _ := utf8.DecodeRuneInString(text)
	return r
}

func (m mathStyle) length(units int) vg.Length { return vg.Length(units) * m.em() / Em }

func (m mathStyle) units(length vg.Length) int { return int(length / m.em() * Em) }

// axis is the height of a minus sign, about which fractions and brackets stand.
func (m mathStyle) axis() vg.Length {
	_, minus := Font{Family: m.text.Family}.find('−')
	return m.length(minus.Bounds.Min.Y+minus.Bounds.Max.Y) / 2
}

// glyph is a line of one shape, as tall as its ink.
func (m mathStyle) glyph(face *Face, shape *Shape, text string) Line {
	return Line{
		Runs:  []Run{{Face: face, Size: m.em(), Glyphs: []Glyph{{shape, image.Point{}, text}}}},
		Width: m.length(shape.Advance), Ascent: m.length(shape.Bounds.Max.Y), Descent: m.length(-shape.Bounds.Min.Y),
	}
}

// symbol sets a character in the text's own family if that has it.
func (m mathStyle) symbol(a markup.Atom) box {
	r := markup.Printable(firstRune(a.Text))
	if r < 0 || isInvisible(r) {
		return box{}
	}
	alphabet, f := a.Alphabet.For(r), m.text
	bold := alphabet == markup.Bold || alphabet == markup.BoldItalic
	f.Italic, f.Bold = alphabet == markup.Italic || alphabet == markup.BoldItalic, f.Bold && f.Family != Modern || bold
	if m.takesFromText(a, r) && (!bold || f.Family.hasBold()) {
		if face, shape := f.find(r); !shape.Missing && !face.isMathFont() {
			return m.textSymbol(face, shape, a.Text, f.Italic)
		}
	}
	font := latinModernMath()
	shape := font.shape(alphabet.Letter(r))
	if shape.Missing {
		face, shape := f.find(r)
		return m.textSymbol(face, shape, a.Text, f.Italic)
	}
	shape = font.forScript(shape, m.scriptLevel())
	b := box{Line: m.glyph(font.Face, shape, markup.PlainMath([]markup.Atom{{Text: a.Text, Alphabet: a.Alphabet}})), character: true}
	lean, _ := font.length(italicCorrection, shape)
	accentAt, _ := font.length(accentPosition, shape)
	b.lean, b.accentAt = m.length(lean), m.length(accentAt)
	if alphabet == markup.Calligraphic { // whose widths include their flourishes
		b.Width -= b.lean
	}
	if a.Class == markup.Binary || a.Class == markup.Relation {
		const ownAxis = 0.25
		b.Line = raised(b.Line, m.axis()-ownAxis*m.em())
	}
	return b
}

func (m mathStyle) takesFromText(a markup.Atom, r rune) bool {
	if m.text.Family == Modern {
		return a.Alphabet == markup.Italic && unicode.IsLetter(r) && r < unicode.MaxASCII
	}
	// A text font's prime is raised already, and its arrows are small.
	return a.Alphabet.For(r) <= markup.BoldItalic && r != '′' && (r < '←' || r > '⇿')
}

func (m mathStyle) textSymbol(face *Face, shape *Shape, text string, italic bool) box {
	b := box{character: true}
	if !italic {
		b.Line = m.glyph(face, shape, text)
		return b
	}
	// The tails of f and j reach back under the letter before.
	start := m.length(max(0, -shape.Bounds.Min.X))
	b.overlay(m.glyph(face, shape, text), start, 0)
	b.lean = m.length(max(0, shape.Bounds.Max.X-shape.Advance))
	b.accentAt = start + m.length(shape.Bounds.Min.X+shape.Bounds.Max.X)/2 + 0.13*b.Ascent
	return b
}

func raised(part Line, by vg.Length) (line Line) {
	line.overlay(part, 0, by)
	return line
}

func (m mathStyle) onAxis(part Line) Line { return raised(part, m.axis()-(part.Ascent-part.Descent)/2) }

func (m mathStyle) words(a markup.Atom) Line {
	f := m.font()
	f.Italic, f.Bold = a.Alphabet == markup.Italic, f.Bold && f.Family != Modern || a.Alphabet == markup.Bold
	line := f.setSpans(markup.Spans(a.Text), false)
	line.Ascent, line.Descent = 0, 0
	for _, run := range line.Runs {
		for _, glyph := range run.Glyphs {
			line.Ascent, line.Descent = max(line.Ascent, run.Place(glyph, glyph.Bounds.Max).Y), max(line.Descent, -run.Place(glyph, glyph.Bounds.Min).Y)
		}
	}
	return line
}

func (m mathStyle) largeSymbol(text string) box {
	font := latinModernMath()
	sizes := font.sizes(firstRune(text), upward)
	shape := sizes[0]
	if m.style == markup.Display {
		shape = sizes[min(1, len(sizes)-1)]
	}
	lean, _ := font.length(italicCorrection, shape)
	b := box{Line: m.onAxis(m.glyph(font.Face, shape, text)), lean: m.length(lean)}
	b.Width -= b.lean // the font counts it in an integral's width
	return b
}

func (m mathStyle) delimiter(text string, height vg.Length) Line {
	if text == "" {
		return Line{Width: emptyFence * m.em()}
	}
	if height <= m.em() && strings.ContainsAny(text, "()[]{}|/") {
		return m.symbol(markup.Atom{Text: text}).Line
	}
	// TeX's sizes go up in steps, and the font has others between them.
	if step := 0.59 * m.em(); height > m.em() && height < 5*step {
		height = step * vg.Length(math.Ceil(float64(height/step)))
	}
	font := latinModernMath()
	return m.onAxis(m.glyph(font.Face, font.grown(firstRune(text), upward, m.units(height)), text))
}

// centred sets a mark of the mathematics font with the middle of its ink at 0.
func (m mathStyle) centred(shape *Shape, text string) Line {
	mark := m.glyph(latinModernMath().Face, shape, text)
	mark.Runs[0].Origin.X, mark.Width = -m.length(shape.Bounds.Min.X+shape.Bounds.Max.X)/2, 0
	return mark
}

func (m mathStyle) accented(a markup.Atom) box {
	const accentBase = 0.45 // the height of the letters that accents are drawn for
	font, r, base := latinModernMath(), firstRune(a.Text), m.lowered().group(a.Body)
	if a.Class == markup.Relation { // an arrow as long as its labels
		width := max(m.script().list(a.Sub).Width, m.script().list(a.Super).Width) + 0.6*m.em()
		return box{Line: m.longArrow(width)}
	}
	shape := font.shape(r)
	if a.Kind == markup.WideAccent {
		shape = font.grown(r, across, m.units(0.85*(base.Width+base.lean)))
	}
	if base.accentAt == 0 {
		base.accentAt = (base.Width + base.lean) / 2
	}
	base.overlay(m.centred(shape, a.Text), min(base.accentAt, base.Width), max(0, base.Ascent-accentBase*m.em()))
	return base
}

func (m mathStyle) longArrow(width vg.Length) Line {
	em, axis := m.em(), m.axis()
	width = max(width, em)
	back := func(x, y vg.Length) vg.Point { return vg.Point{X: width - (0.06+x)*em, Y: axis + y*em} }
	head := Rule{[]vg.Point{back(0.2, 0.21), back(0.13, 0.08), back(0, 0), back(0.13, -0.08), back(0.2, -0.21)}, m.thickness()}
	return Line{Width: width, Ascent: axis + 0.15*em, Rules: []Rule{m.bar(0.06*em, back(0, 0).X, axis), head}}
}

func (m mathStyle) negated(a markup.Atom) Line {
	const slash = "\u0338"
	line := m.list(a.Body)
	line.overlay(m.onAxis(m.centred(latinModernMath().shape(firstRune(slash)), slash)), line.Width/2, 0)
	return line
}

func (m mathStyle) braced(a markup.Atom) Line {
	line, text := m.in(markup.Display).list(a.Body), "⏞"
	if a.Kind == markup.Underbrace {
		text = "⏟"
	}
	brace := m.centred(latinModernMath().grown(firstRune(text), across, m.units(0.97*line.Width)), text)
	if gap := 0.12 * m.em(); a.Kind == markup.Underbrace {
		line.overlay(brace, line.Width/2, -line.Descent-gap-brace.Ascent)
	} else {
		line.overlay(brace, line.Width/2, line.Ascent+gap+brace.Descent)
	}
	return line
}
