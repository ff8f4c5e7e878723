package typeset

import (
	"slices"
	"sort"
	"strings"

	"github.com/go-text/typesetting/segmenter"
	"gonum.org/v1/plot/vg"

	"github.com/greekplot/greekplot/internal/content/markup"
)

// Wrap breaks a label into lines no wider than width. A word or a formula is
// broken only if it is too long by itself.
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
	var pending string
	used, space, rightToLeft := vg.Length(0), f.Set(" ").Width, readsRightToLeft(markup.Spans(label))
	add := func(text string) { lines = append(lines, f.shrunk(text, width, rightToLeft)) }
	for _, word := range splitWords(label) {
		word, spaced := strings.CutPrefix(word, " ")
		length := f.Set(word).Width
		if spaced && pending != "" {
			pending, used = pending+" ", used+space
		}
		if used+length > width && pending != "" {
			add(strings.TrimSuffix(pending, " "))
			pending, used = "", 0
		}
		if length > width {
			head, tail := f.cut(word, width)
			for ; tail != ""; head, tail = f.cut(tail, width) {
				add(head)
			}
			word, length = head, f.Set(head).Width
		}
		pending, used = pending+word, used+length
	}
	if pending != "" {
		add(pending)
	}
	return lines
}

// shrunk sets a label, smaller if it is wider than width.
func (f Font) shrunk(label string, width vg.Length, rightToLeft bool) Line {
	line := f.set(label, markup.Spans(label), rightToLeft)
	if line.Width > width+0.01 && line.Width*f.atLeast(leastShrunk) <= width {
		return f.Scaled(float64(width/line.Width)).set(label, markup.Spans(label), rightToLeft)
	}
	return line
}

// leastShrunk is how small a formula that cannot be broken may be set. One that
// is still too wide is broken as plain text.
const leastShrunk = 0.7

// atLeast raises a share of the font's size to its floor.
func (f Font) atLeast(share vg.Length) vg.Length { return min(max(share, f.Floor/f.Size), 1) }

// WrapTo wraps a label into at most count lines; the last is cut short if need be.
func (f Font) WrapTo(label string, width vg.Length, count int) []Line {
	lines := f.Wrap(label, width)
	if len(lines) <= count {
		return lines
	}
	return append(lines[:count-1], f.shortened(lines[count-1].Source+" "+lines[count].Source, width, lines[0].RightToLeft))
}

// Fit sets a label no wider than width: a little smaller if that is enough,
// and otherwise cut short with an ellipsis.
func (f Font) Fit(label string, width vg.Length) Line {
	smallest := f.atLeast(0.8)
	line := f.Set(label)
	switch {
	case line.Width <= width:
		return line
	case line.Width*smallest <= width:
		return f.Scaled(float64(width / line.Width)).Set(label)
	}
	return f.Scaled(float64(smallest)).shortened(label, width, line.RightToLeft)
}

func (f Font) shortened(label string, width vg.Length, rightToLeft bool) Line {
	head, _ := f.cut(label, width-f.Size)
	line := f.shrunk(strings.TrimSpace(head)+"…", width, rightToLeft)
	line.Shortened = true
	return line
}

// cut splits a label after as much as fits, and at least one character or term.
func (f Font) cut(label string, width vg.Length) (head, tail string) {
	type place struct{ span, offset int }
	spans := markup.Spans(label)
	var places []place
	most := max(2, int(10*width/f.Size)) // more characters than this cannot fit
	for i, s := range spans {
		for _, offset := range breaksIn(s, most-len(places)) {
			places = append(places, place{i, offset})
		}
	}
	if len(places) == 0 {
		return label, ""
	}
	headAt := func(p place) string {
		return markup.Join(append(slices.Clip(spans[:p.span]), markup.Span{Text: spans[p.span].Text[:p.offset], Math: spans[p.span].Math}))
	}
	fitting := sort.Search(len(places), func(i int) bool { return f.Set(headAt(places[i])).Width > width })
	at := places[max(0, fitting-1)]
	if head = headAt(at); fitting == 0 && spans[at.span].Math && f.Set(head).Width*f.atLeast(leastShrunk) > width {
		return f.cut(markup.Literal(markup.Plain(label)), width)
	}
	spans[at.span].Text = spans[at.span].Text[at.offset:]
	return head, markup.Join(spans[at.span:])
}

// breaksIn lists the first offsets at which a span can be cut.
func breaksIn(s markup.Span, most int) (offsets []int) {
	if most <= 0 {
		return nil
	}
	if s.Math {
		formula, _ := markup.ParseMath(s.Text)
		return append(formula.Breaks, len(s.Text))
	}
	var characters []rune
	var starts []int
	end := len(s.Text)
	for i, r := range s.Text {
		if len(characters) == 2*most {
			end = i
			break
		}
		characters, starts = append(characters, r), append(starts, i)
	}
	starts = append(starts, end)
	var text segmenter.Segmenter
	text.Init(characters)
	for each := text.GraphemeIterator(); each.Next(); {
		offsets = append(offsets, starts[each.Grapheme().Offset+len(each.Grapheme().Text)])
	}
	return offsets
}

// LongestWord is the narrowest width at which Wrap breaks no word.
func (f Font) LongestWord(label string) vg.Length {
	var longest vg.Length
	for _, word := range splitWords(label) {
		longest = max(longest, f.Set(strings.TrimPrefix(word, " ")).Width)
	}
	return longest
}

// splitWords splits a label wherever a line may end. A word keeps a space that comes before it.
func splitWords(label string) []string {
	var words []string
	word := ""
	end := func(next string) {
		if word != "" && word != " " {
			words = append(words, word)
		}
		word = next
	}
	for _, s := range markup.Spans(label) {
		if s.Math {
			word += "$" + s.Text + "$"
			continue
		}
		for i, piece := range strings.Split(strings.Map(markup.Printable, s.Text), " ") {
			if i > 0 {
				end(" ")
			}
			for j, part := range unspacedWords(piece) {
				if j > 0 {
					end("")
				}
				word += markup.Literal(part)
			}
		}
	}
	end("")
	return words
}

// unspacedWords splits Chinese, Japanese and Korean by Unicode's rules for lines.
func unspacedWords(text string) (words []string) {
	const firstIdeographic = 0x2E80
	if !strings.ContainsFunc(text, func(r rune) bool { return r >= firstIdeographic }) {
		return []string{text}
	}
	var breaks segmenter.Segmenter
	breaks.Init([]rune(text))
	for each := breaks.LineIterator(); each.Next(); {
		words = append(words, string(each.Line().Text))
	}
	return words
}

// Display sets an equation in display style. One that is wider than width is
// set a little smaller if that is enough, and otherwise broken before its signs.
func (f Font) Display(source string, width vg.Length) (lines []Line) {
	const smallest = 0.85
	f.Floor = 0
	set := func(f Font, source string) Line {
		spans := []markup.Span{{Text: `\displaystyle ` + source, Math: true}}
		line := f.setSpans(spans, false)
		formula, _ := markup.ParseMath(source)
		line.Source, line.Text = markup.Join(spans), markup.Plain(markup.Literal(markup.PlainMath(formula.Atoms)))
		return line
	}
	formula, _ := markup.ParseMath(source)
	if set(f, source).Width*smallest <= width {
		formula.Breaks = nil
	}
	start, lead := 0, ""
	for ends := append(formula.Breaks, len(source)); len(ends) > 0; lead = "{}" {
		fitting := max(1, sort.Search(len(ends), func(i int) bool { return set(f, lead+source[start:ends[i]]).Width > width }))
		part := lead + source[start:ends[fitting-1]]
		lines = append(lines, set(f.Scaled(min(1, float64(width/set(f, part).Width))), part))
		start, ends = ends[fitting-1], ends[fitting:]
	}
	return lines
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
