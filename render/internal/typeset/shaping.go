package typeset

import (
	"image"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/go-text/typesetting/bidi"
	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/harfbuzz"
	"github.com/go-text/typesetting/language"
	direction "golang.org/x/text/unicode/bidi"
	"gonum.org/v1/plot/vg"

	"github.com/greekplot/greekplot/internal/content/markup"
)

// isInvisible reports whether a character only guides shaping.
func isInvisible(r rune) bool { return r >= '\u200c' && r <= '\u200f' }

// needsShaping reports whether text takes more than a glyph for each character, kerned.
func (f Font) needsShaping(text string) bool {
	const firstMark, firstHebrew, firstLatinAgain, lastSign = 0x300, 0x590, 0x1E00, 0x2BFF
	if !f.Family.builtIn || f.Family == Modern && (strings.Contains(text, "fi") || strings.Contains(text, "fl") || strings.Contains(text, "ff")) {
		return true
	}
	return strings.ContainsFunc(text, func(r rune) bool {
		return r >= firstMark && (unicode.IsMark(r) || isInvisible(r) || r >= firstHebrew && (r < firstLatinAgain || r > lastSign))
	})
}

func isRightToLeft(r rune) bool {
	const first = 0x590
	if r < first {
		return false
	}
	properties, _ := direction.LookupRune(r)
	return properties.Class() == direction.R || properties.Class() == direction.AL
}

// readsRightToLeft goes by the first letter of a label's prose.
func readsRightToLeft(spans []markup.Span) bool {
	for _, s := range spans {
		if i := strings.IndexFunc(s.Text, func(r rune) bool { return unicode.IsLetter(r) || r == '\u200e' || r == '\u200f' }); i >= 0 && !s.Math {
			return isRightToLeft(firstRune(s.Text[i:]))
		}
	}
	return false
}

// passage is a stretch of a line that runs one way; an odd level is right to left.
type passage struct {
	markup.Span
	level bidi.Level
}

// inVisualOrder splits spans where their direction changes, and orders them from the left.
func inVisualOrder(spans []markup.Span, rightToLeft bool) (passages []passage) {
	var text []rune
	var owners []int
	for i, s := range spans {
		characters := []rune(s.Text)
		if s.Math {
			characters = []rune{'x'} // a formula reads as a Latin word
		}
		text, owners = append(text, characters...), append(owners, slices.Repeat([]int{i}, len(characters))...)
	}
	base, deepest := bidi.LeftToRight, bidi.Level(0)
	if rightToLeft {
		base = bidi.RightToLeft
	}
	runs := new(bidi.Paragraph).Segment(text, base)
	for i := range runs.NumRuns() {
		run := runs.Run(i)
		for start, end := run.Start, run.Start; start < run.End; start = end {
			for end < run.End && owners[end] == owners[start] {
				end++
			}
			span := spans[owners[start]]
			if !span.Math {
				span.Text = string(text[start:end])
			}
			passages, deepest = append(passages, passage{span, run.Level}), max(deepest, run.Level)
		}
	}
	for level := deepest; level > 0; level-- {
		for start, end := 0, 0; start < len(passages); start = end + 1 {
			for end = start; end < len(passages) && passages[end].level >= level; {
				end++
			}
			slices.Reverse(passages[start:end])
		}
	}
	return passages
}

// word is characters that are shaped together.
type word struct {
	face       *Face
	script     language.Script
	start, end int
}

// shape adds text that runs one way at the end of the line.
func (l *Line) shape(f Font, text []rune, rightToLeft bool) {
	var words []word
	for i, r := range text {
		face, shape := f.find(r)
		script := language.LookupScript(r)
		if len(words) > 0 {
			last := &words[len(words)-1]
			// A mark stays with its letter if that font can draw it.
			if isInvisible(r) || unicode.IsMark(r) && (shape.Missing || !last.face.shape(r).Missing) {
				face = last.face
			}
			if face == last.face && (!script.Strong() || !last.script.Strong() || script == last.script) {
				if last.end++; script.Strong() {
					last.script = script
				}
				continue
			}
		}
		words = append(words, word{face, script, i, i + 1})
	}
	if rightToLeft {
		slices.Reverse(words)
	}
	for _, w := range words {
		glyphs, width := w.glyphs(text, rightToLeft)
		if len(glyphs) > 0 {
			l.Runs = append(l.Runs, Run{Face: w.face, Size: f.Size, Origin: vg.Point{X: l.Width}, Glyphs: glyphs, RightToLeft: rightToLeft})
		}
		// Stacked marks and deep tails may pass the room that lines have between them.
		for _, glyph := range glyphs {
			const spare = (Leading - ascent - descent) / 2
			ink := glyph.Bounds.Add(glyph.Offset)
			l.Ascent, l.Descent = max(l.Ascent, (vg.Length(ink.Max.Y)/Em-spare)*f.Size), max(l.Descent, (vg.Length(-ink.Min.Y)/Em-spare)*f.Size)
		}
		l.Width += vg.Length(max(width, 0)) * f.Size / Em
	}
}

// glyphs shapes a word of text. With a damaged font they are boxes, which earn a warning.
func (w word) glyphs(text []rune, rightToLeft bool) (glyphs []Glyph, width int) {
	face := w.face
	face.mu.Lock()
	defer face.mu.Unlock()
	defer survive(func() {
		glyphs, width = nil, 0
		for _, r := range text[w.start:w.end] {
			glyphs, width = append(glyphs, Glyph{emptyBox, image.Pt(width, 0), string(r)}), width+emptyBox.Advance
		}
	})
	if face.shaper == nil {
		face.shaper, face.buffer = harfbuzz.NewFont(face.font), harfbuzz.NewBuffer()
	}
	buffer := face.buffer
	buffer.Clear()
	drawn := text
	if slices.ContainsFunc(text[w.start:w.end], func(r rune) bool { return face.standIn(r) != r }) {
		drawn = slices.Clone(text)
		for i, r := range drawn {
			drawn[i] = face.standIn(r)
		}
	}
	buffer.AddRunes(drawn, w.start, w.end-w.start)
	buffer.Flags, buffer.Props = harfbuzz.RemoveDefaultIgnorables, harfbuzz.SegmentProperties{Script: w.script, Direction: harfbuzz.LeftToRight}
	if rightToLeft {
		buffer.Props.Direction = harfbuzz.RightToLeft
	}
	buffer.Shape(face.shaper, []harfbuzz.Feature{{Tag: opentype.MustNewTag("tnum"), Value: 1, End: math.MaxInt32}})

	starts := []int{w.end}
	for _, info := range buffer.Info {
		starts = append(starts, info.Cluster)
	}
	slices.Sort(starts)
	starts = slices.Compact(starts)
	for i, info := range buffer.Info {
		at := buffer.Pos[i]
		glyph := Glyph{Shape: face.loaded(info.Glyph), Offset: image.Pt(width+face.units(float32(at.XOffset)), face.units(float32(at.YOffset)))}
		cluster, _ := slices.BinarySearch(starts, info.Cluster)
		characters := text[info.Cluster:starts[cluster+1]]
		if i == 0 || buffer.Info[i-1].Cluster != info.Cluster {
			glyph.Text = string(characters)
		}
		// Digits keep one width so that columns of numbers line up.
		if glyph.Missing || len(characters) == 1 && unicode.IsDigit(characters[0]) {
			width += glyph.Advance
		} else {
			width += face.units(float32(at.XAdvance))
		}
		glyphs = append(glyphs, glyph)
	}
	return glyphs, width
}
