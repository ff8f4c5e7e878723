package typeset

import (
	"strings"
	"testing"
	"unicode/utf8"

	"codeberg.org/go-fonts/liberation/liberationmonoregular"

	"github.com/greekplot/greekplot/internal/content/markup"
)

var body = Font{Family: Serif, Size: 10}

func TestEveryBuiltInFaceHasEverySymbol(t *testing.T) {
	for _, family := range []*Family{Serif, Sans, Modern} {
		for style := range 4 {
			for name, r := range markup.Symbols {
				if face, shape := (Font{Family: family, Italic: style&1 != 0, Bold: style&2 != 0}).find(r); shape.Missing {
					t.Errorf(`%s lacks \%s`, face.Name, name)
				}
			}
		}
	}
}

func TestScriptsAndFractionsStack(t *testing.T) {
	scripts := body.Set("$x_a^b$").Runs
	if base, sub, super := scripts[0], scripts[1], scripts[2]; sub.Origin.Y >= 0 || super.Origin.Y <= 0 || sub.Size >= base.Size || !strings.Contains(base.Face.Name, "Italic") {
		t.Errorf("the runs are %+v", scripts)
	}
	fraction := body.Set(`$\frac{1}{2}$`)
	if bar := fraction.Rules[0].Points[0].Y; fraction.Runs[0].Origin.Y <= bar || fraction.Runs[1].Origin.Y >= bar || fraction.Height() <= body.Set("1").Height() {
		t.Errorf("the fraction is %+v", fraction)
	}
}

func TestOwnFont(t *testing.T) {
	family, err := NewFamily(liberationmonoregular.TTF, Serif)
	if err != nil {
		t.Fatal(err)
	}
	font := Font{Family: family, Size: 10, Bold: true}
	if narrow, wide := font.Set("iii"), font.Set("WWW"); narrow.Width != wide.Width || narrow.Runs[0].Face.Name != "LiberationMono" {
		t.Errorf("widths are %v and %v in %s", narrow.Width, wide.Width, narrow.Runs[0].Face.Name)
	}
	if glyph := font.Set("漢").Runs[0].Glyphs[0]; !glyph.Missing || len(glyph.Outline) == 0 {
		t.Errorf("a missing character is %+v", glyph.Shape)
	}
	for _, bad := range [][]byte{nil, []byte("OTTO...."), liberationmonoregular.TTF[:500]} {
		if _, err := NewFamily(bad, Serif); err == nil {
			t.Errorf("%.8q is a font", bad)
		}
	}
}

func FuzzLabel(f *testing.F) {
	for _, seed := range []string{`Delta, $\Delta = \frac{\partial V}{\partial S}$`, `$\sqrt{x_1^2}$ costs $5 \$`, `$\left(\sum_{i=1}^n \hat x\middle|\sqrt[3]{\begin{cases}a&b\\c\end{cases}}\right.$`, "שלום $x$ (12) سلام", "漢字 😀 and a" + strings.Repeat("long", 30), `a\$b$c$`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, label string) {
		const width = 80
		squeezed := func(text string) string { return strings.Join(strings.Fields(text), "") }
		if literal := markup.Plain(markup.Literal(label)); squeezed(literal) != squeezed(strings.Map(markup.Printable, label)) {
			t.Fatalf("as a literal, %q becomes %q", label, literal)
		}
		if line := body.Set(label); !(line.Width >= 0 && line.Height() > 0) || !utf8.ValidString(line.Text) {
			t.Fatalf("%q is set as %+v", label, line)
		}
		wrapped := ""
		for _, line := range append(body.Wrap(label, width), body.Fit(label, width)) {
			if line.Width > 1.1*width {
				t.Fatalf("%q has a line of width %v", label, line.Width)
			}
		}
		for _, line := range body.Wrap(markup.Literal(label), width) {
			wrapped += line.Text
		}
		if squeezed(wrapped) != squeezed(markup.Plain(markup.Literal(label))) {
			t.Fatalf("wrapping turns %q into %q", label, wrapped)
		}
	})
}
