package typeset

import (
	"image"
	"strings"
	"unicode"
	"unicode/utf8"

	"gonum.org/v1/plot/vg"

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
// and y grows upward.
type Line struct {
	Runs                   []Run
	Rules                  []Rule
	Width, Ascent, Descent vg.Length
	Size                   vg.Length // of the font it was set in
	Text                   string    // as plain Unicode
	Source                 string    // as markup: the part of its label that it shows, with any ellipsis
	Bold, Italic           bool      // as its font is
	RightToLeft            bool      // it is of a paragraph that reads that way
	Shortened              bool      // its end gave way to an ellipsis
}

// Run is a row of glyphs in one face and size.
type Run struct {
	Face        *Face
	Size        vg.Length
	Origin      vg.Point
	Glyphs      []Glyph // from the left
	RightToLeft bool
}

// Glyph is a shape at its place in a run.
type Glyph struct {
	*Shape
	Offset image.Point // from the run's origin, in glyph units
	// Text is what the glyph stands for. Where several glyphs stand for one
	// cluster of characters, the first holds them and the others none.
	Text string
}

// Place turns a point of one of the run's glyphs into a point of the line.
func (r Run) Place(glyph Glyph, p image.Point) vg.Point {
	p = p.Add(glyph.Offset)
	return r.Origin.Add(vg.Point{X: vg.Length(p.X), Y: vg.Length(p.Y)}.Scale(r.Size / Em))
}

// Rule is a drawn part of a formula: a fraction bar or a radical.
type Rule struct {
	Points    []vg.Point
	Thickness vg.Length
}

// Height is the room the line takes from top to bottom.
func (l Line) Height() vg.Length { return l.Ascent + l.Descent }

// Set lays a label out on one line. Faulty mathematics is set as it was typed.
func (f Font) Set(label string) Line {
	spans := markup.Spans(label)
	return f.set(label, spans, readsRightToLeft(spans))
}

func (f Font) set(label string, spans []markup.Span, rightToLeft bool) Line {
	line := f.setSpans(spans, rightToLeft)
	line.Source, line.Text = label, markup.Plain(label)
	return line
}

func (f Font) setSpans(spans []markup.Span, rightToLeft bool) Line {
	f.Floor = 0
	line := Line{Bold: f.Bold, Italic: f.Italic, Size: f.Size, Ascent: ascent * f.Size, Descent: descent * f.Size, RightToLeft: rightToLeft}
	mixed := rightToLeft
	for i, s := range spans {
		if !s.Math {
			spans[i].Text = strings.ReplaceAll(strings.Map(markup.Printable, s.Text), "\u00a0", " ")
			mixed = mixed || strings.ContainsFunc(s.Text, isRightToLeft)
		}
	}
	if mixed {
		for _, p := range inVisualOrder(spans, rightToLeft) {
			line.add(f, p.Span, p.level%2 == 1)
		}
		return line
	}
	for _, s := range spans {
		line.add(f, s, false)
	}
	return line
}

func (l *Line) add(f Font, s markup.Span, rightToLeft bool) {
	if s.Math {
		formula, err := markup.ParseMath(s.Text)
		if err == nil {
			l.append(mathStyle{text: f, style: markup.Inline}.list(formula.Atoms))
			return
		}
		s.Text = "$" + strings.Map(markup.Printable, s.Text) + "$"
	}
	if rightToLeft || f.needsShaping(s.Text) {
		l.shape(f, []rune(s.Text), rightToLeft)
	} else {
		l.write(f, s.Text)
	}
}

// write adds text that needs no shaping at the end of the line.
func (l *Line) write(f Font, text string) {
	var run *Run
	var previous rune
	for i, r := range text {
		face, shape := f.find(r)
		x := 0
		if run != nil && run.Face == face {
			last := run.Glyphs[len(run.Glyphs)-1]
			x = last.Offset.X + last.Advance
			// Digits keep one width so that columns of numbers line up.
			if !unicode.IsDigit(previous) && previous != ' ' && r != ' ' {
				x += face.kern(last.Shape, shape)
			}
		} else {
			l.Runs = append(l.Runs, Run{Face: face, Size: f.Size, Origin: vg.Point{X: l.Width}, Glyphs: make([]Glyph, 0, min(len(text)-i, 64))})
			run = &l.Runs[len(l.Runs)-1]
		}
		run.Glyphs = append(run.Glyphs, Glyph{shape, image.Pt(x, 0), text[i : i+utf8.RuneLen(r)]})
		l.Width, previous = run.Origin.X+vg.Length(x+shape.Advance)*f.Size/Em, r
	}
}

// append adds part at the end of the line.
func (l *Line) append(part Line) { l.overlay(part, l.Width, 0) }

func (l *Line) overlay(part Line, x, y vg.Length) {
	shift := vg.Point{X: x, Y: y}
	for _, run := range part.Runs {
		run.Origin = run.Origin.Add(shift)
		l.Runs = append(l.Runs, run)
	}
	for _, rule := range part.Rules {
		moved := Rule{Thickness: rule.Thickness}
		for _, p := range rule.Points {
			moved.Points = append(moved.Points, p.Add(shift))
		}
		l.Rules = append(l.Rules, moved)
	}
	l.Width = max(l.Width, x+part.Width)
	l.Ascent, l.Descent = max(l.Ascent, part.Ascent+y), max(l.Descent, part.Descent-y)
}
