package typeset

import (
	"strings"
	"unicode/utf8"

	"github.com/greekplot/greekplot/internal/content/markup"
)

// The room that ordinary text takes above and below its baseline, and the
// height of its capitals and digits, as shares of the font size.
const (
	ascent    = 0.74
	descent   = 0.22
	CapHeight = 0.67
)

// Line is one line of set text. Its origin is the left end of the baseline,
// lengths are points, and y grows downward.
type Line struct {
	Runs                   []Run
	Rules                  []Rule
	Width, Ascent, Descent float64
	Size                   float64 // of the font it was set in
	Text                   string  // as plain Unicode
}

// Run is a row of glyphs in one face and size.
type Run struct {
	Face       *Face
	Size, X, Y float64
	Glyphs     []Glyph
}

// Glyph is a shape Offset font units along its run.
type Glyph struct {
	*Shape
	Offset int
}

// Rule is a drawn part of a formula: a fraction bar or a radical.
type Rule struct {
	Points    [][2]float64
	Thickness float64
}

// Height is the room the line takes from top to bottom.
func (l Line) Height() float64 { return l.Ascent + l.Descent }

// Set lays a label out on one line. Faulty mathematics is set as it was typed.
func (f Font) Set(label string) Line {
	line := f.setSpans(markup.Spans(label))
	line.Text = markup.Plain(label)
	return line
}

func (f Font) setSpans(spans []markup.Span) Line {
	line := Line{Size: f.Size, Ascent: ascent * f.Size, Descent: descent * f.Size}
	for _, s := range spans {
		if !s.Math {
			line.write(f, s.Text)
		} else if atoms, err := markup.ParseMath(s.Text); err == nil {
			line.append(f.setMath(atoms, false), 0)
		} else {
			line.write(f, "$"+s.Text+"$")
		}
	}
	return line
}

// write adds text at the end of the line.
func (l *Line) write(f Font, text string) {
	var run *Run
	for _, r := range strings.Map(markup.Printable, text) {
		if r == '\u00a0' {
			r = ' '
		}
		face, shape := f.find(r)
		offset := 0
		if run != nil && run.Face == face {
			last := run.Glyphs[len(run.Glyphs)-1]
			offset = last.Offset + last.Advance + face.kern(last.Shape, shape)
		} else {
			l.Runs = append(l.Runs, Run{Face: face, Size: f.Size, X: l.Width, Glyphs: make([]Glyph, 0, min(len(text), 64))})
			run = &l.Runs[len(l.Runs)-1]
		}
		run.Glyphs = append(run.Glyphs, Glyph{shape, offset})
		l.Width = run.X + float64(offset+shape.Advance)*f.Size/float64(face.UnitsPerEm)
	}
}

// append adds part at the end of the line, drop points below the baseline.
func (l *Line) append(part Line, drop float64) {
	l.overlay(part, l.Width, drop)
}

func (l *Line) overlay(part Line, x, y float64) {
	for _, run := range part.Runs {
		run.X, run.Y = run.X+x, run.Y+y
		l.Runs = append(l.Runs, run)
	}
	for _, rule := range part.Rules {
		moved := Rule{Thickness: rule.Thickness}
		for _, p := range rule.Points {
			moved.Points = append(moved.Points, [2]float64{p[0] + x, p[1] + y})
		}
		l.Rules = append(l.Rules, moved)
	}
	l.Width = max(l.Width, x+part.Width)
	l.Ascent, l.Descent = max(l.Ascent, part.Ascent-y), max(l.Descent, part.Descent+y)
}

// Fit sets a label no wider than width: a little smaller if that is enough,
// and otherwise cut short with an ellipsis.
func (f Font) Fit(label string, width float64) Line {
	const smallest = 0.8
	line := f.Set(label)
	switch {
	case line.Width <= width:
		return line
	case line.Width*smallest <= width:
		return f.Scaled(width / line.Width).Set(label)
	}
	f = f.Scaled(smallest)
	head, _ := f.cut(line.Text, width-f.Size)
	return f.Set(markup.Literal(strings.TrimSpace(head)) + "…")
}

// cut splits plain text after as many characters as fit, and at least one.
func (f Font) cut(text string, width float64) (head, tail string) {
	for i, r := range text {
		face, shape := f.find(r)
		if width -= float64(shape.Advance) * f.Size / float64(face.UnitsPerEm); width < 0 {
			if i == 0 {
				_, i = utf8.DecodeRuneInString(text)
			}
			return text[:i], text[i:]
		}
	}
	return text, ""
}
