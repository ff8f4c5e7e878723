package typeset

import (
	"os"
	"slices"
	"strings"
	"testing"

	"codeberg.org/go-fonts/latin-modern/lmmath"
	"codeberg.org/go-fonts/latin-modern/lmroman10regular"
	"codeberg.org/go-fonts/liberation/liberationmonobold"
	"codeberg.org/go-fonts/liberation/liberationmonoitalic"
	"codeberg.org/go-fonts/liberation/liberationmonoregular"
)

func installed(t *testing.T, name string) Font {
	data, err := os.ReadFile("/usr/share/fonts/truetype/" + name)
	if err != nil && os.Getenv("CI") == "" {
		t.Skip(err)
	} else if err != nil {
		t.Fatal(err)
	}
	return Font{Family: must(NewFamily(data, Serif)), Size: 10}
}

func glyphsOf(line Line) (glyphs []Glyph) {
	for _, run := range line.Runs {
		glyphs = append(glyphs, run.Glyphs...)
	}
	return glyphs
}

// drawn is a line's text from the left, with a bar after each glyph.
func drawn(line Line) (text string) {
	for _, glyph := range glyphsOf(line) {
		text += glyph.Text + "|"
	}
	return text
}

func TestLigatures(t *testing.T) {
	if got := drawn(modern.Set("office")); got != "o|ffi|c|e|" {
		t.Errorf("office is %s", got)
	}
}

func TestBothDirectionsInOneLine(t *testing.T) {
	for label, want := range map[string]string{
		"אב 12 גד": "ד|ג| |1|2| |ב|א|", "ab אב cd": "a|b| |ב|א| |c|d|", "אב $x+y$ ג.": ".|ג| |x|+|y| |ב|א|", "$x$ אב": "ב|א| |x|",
	} {
		if line := body.Set(label); drawn(line) != want {
			t.Errorf("%q is drawn as %q; want %q", label, drawn(line), want)
		}
	}
	if mirrored := glyphsOf(body.Set("א(ב")); mirrored[1].Shape != glyphsOf(body.Set(")"))[0].Shape {
		t.Error("a bracket is not mirrored")
	}
	if lines := body.Wrap("אב אב אב abcdef abc", 40); !lines[len(lines)-1].RightToLeft {
		t.Error("a paragraph changes its direction")
	}
}

func TestArabicJoins(t *testing.T) {
	f := installed(t, "dejavu/DejaVuSans.ttf")
	// Unicode has each form of beh as a character of its own.
	for label, forms := range map[string]string{"ببب": "\uFE90\uFE92\uFE91", "ب\u200cب": "بب"} {
		glyphs := glyphsOf(f.Set(label))
		if !slices.EqualFunc(glyphs, []rune(forms), func(glyph Glyph, form rune) bool { _, want := f.find(form); return glyph.Shape == want }) {
			t.Errorf("%q has the wrong forms", label)
		}
	}
}

func TestDevanagariVowelGoesFirst(t *testing.T) {
	f := installed(t, "lohit-devanagari/Lohit-Devanagari.ttf")
	if _, ka := f.find('क'); drawn(f.Set("कि")) != "कि||" || glyphsOf(f.Set("कि"))[1].Shape != ka {
		t.Errorf("कि is drawn as %s", drawn(f.Set("कि")))
	}
}

func TestIdeographsBreakButNotBeforeAFullStop(t *testing.T) {
	label := "期权 " + strings.Repeat("价格。", 9)
	for width := range 20 {
		lines := body.Scaled(1+float64(width)/20).Wrap(label, 70)
		if lines[0].Text == "期权" || slices.ContainsFunc(lines, func(l Line) bool { return strings.HasPrefix(l.Text, "。") || l.Width > 70 }) {
			t.Fatalf("the first lines are %q and %q", lines[0].Text, lines[1].Text)
		}
	}
}

func TestStylesOfAFamily(t *testing.T) {
	regular, slanted, heavy := must(ReadFile(liberationmonoregular.TTF)), must(ReadFile(liberationmonoitalic.TTF)), must(ReadFile(liberationmonobold.TTF))
	for want, files := range map[string][4]*File{
		" -Slanted  -Slanted": {regular}, " -Italic  -Italic": {regular, slanted}, " -Slanted -Bold -Bold-Slanted": {regular, nil, heavy},
	} {
		var names []string
		for _, face := range FamilyOf(files).faces {
			names = append(names, strings.TrimPrefix(face().Name, "LiberationMono"))
		}
		if got := strings.Join(names, " "); got != want {
			t.Errorf("the styles are %q; want %q", got, want)
		}
	}
}

func BenchmarkFirstUseOfLatinModern(b *testing.B) {
	for b.Loop() {
		builtInPostScript(lmroman10regular.TTF)
		builtInPostScript(lmmath.TTF)
	}
}

func BenchmarkPlainLabel(b *testing.B) {
	for b.Loop() {
		body.Set("Spot price of the underlying, 0123456789")
	}
}
