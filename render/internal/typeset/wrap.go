package typeset

import (
	"strings"

	"gonum.org/v1/plot/vg"

	"github.com/greekplot/greekplot/internal/content/markup"
)

// Wrap breaks a label into lines no wider than width. Formulas stay whole,
// and a word that is too long by itself is broken.
func (f Font) Wrap(label string, width vg.Length) []Line {
	if len(label) < 200 {
		if line := f.Set(label); line.Width <= width {
			if line.Text == "" {
				return nil
			}
			return []Line{line}
		}
	}
	var lines []Line
	var pending []string
	used, space := vg.Length(0), f.Set(" ").Width
	flush := func() {
		if len(pending) > 0 {
			lines = append(lines, f.Set(strings.Join(pending, " ")))
		}
		pending, used = nil, 0
	}
	for _, word := range splitWords(label) {
		set := f.Set(word)
		if used+set.Width > width {
			flush()
		}
		if set.Width > width {
			head, tail := f.cut(set.Text, width)
			for ; tail != ""; head, tail = f.cut(tail, width) {
				lines = append(lines, f.Set(markup.Literal(head)))
			}
			word = markup.Literal(head)
			set = f.Set(word)
		}
		pending, used = append(pending, word), used+set.Width+space
	}
	flush()
	return lines
}

// WrapTo wraps a label into at most count lines; the last is cut short if need be.
func (f Font) WrapTo(label string, width vg.Length, count int) []Line {
	lines := f.Wrap(label, width)
	if len(lines) <= count {
		return lines
	}
	head, _ := f.cut(lines[count-1].Text+" "+lines[count].Text, width-f.Size)
	return append(lines[:count-1], f.Set(markup.Literal(strings.TrimSpace(head))+"…"))
}

// LongestWord is the narrowest width at which Wrap breaks no word.
func (f Font) LongestWord(label string) vg.Length {
	var longest vg.Length
	for _, word := range splitWords(label) {
		longest = max(longest, f.Set(word).Width)
	}
	return longest
}

// splitWords splits a label at the spaces outside its formulas.
func splitWords(label string) []string {
	var words []string
	var word strings.Builder
	end := func() {
		if word.Len() > 0 {
			words = append(words, word.String())
		}
		word.Reset()
	}
	for _, s := range markup.Spans(label) {
		if s.Math {
			word.WriteString("$" + s.Text + "$")
			continue
		}
		for i, piece := range strings.Split(strings.Map(markup.Printable, s.Text), " ") {
			if i > 0 {
				end()
			}
			word.WriteString(markup.Literal(piece))
		}
	}
	end()
	return words
}

// Leading is the distance from one baseline to the next, in font sizes.
const Leading = 1.25

// Advance is the height the line takes in a paragraph.
func (l Line) Advance() vg.Length { return l.Height() + (Leading-ascent-descent)*l.Size }

// Extent returns the width and height of a paragraph.
func Extent(lines []Line) (width, height vg.Length) {
	for _, line := range lines {
		width, height = max(width, line.Width), height+line.Advance()
	}
	return width, height
}
