package typeset

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/testkit/property"
)

var modern = Font{Family: Modern, Size: 10}

func formula(f Font, source string) Line {
	return mathStyle{text: f, style: markup.Inline}.list(must(markup.ParseMath(source)).Atoms)
}

// The references are the boxes that pdfLaTeX makes at 10 points, with amsmath.
func TestFormulasMeasureAsTeXs(t *testing.T) {
	for _, c := range []struct {
		source               string
		width, height, depth float64
	}{
		{`\sigma\sqrt{\tau}`, 19.91, 8.00, 2.40},
		{`e^{-r\tau}N(d_2)`, 46.43, 7.96, 2.50},
		{`\frac{\partial^2 V}{\partial S^2}`, 17.45, 10.18, 3.45},
		{`\displaystyle\frac{\partial^2 V}{\partial S^2}`, 20.81, 14.91, 6.86},
		{`\displaystyle\sum_{i=1}^{n} u_i^2`, 26.32, 16.51, 12.80},
		{`\displaystyle\int_0^T \sigma_t^2\,dt`, 39.01, 15.92, 9.11},
		{`\displaystyle\left(\frac{S}{K}\right)^{2}`, 30.82, 16.54, 9.50},
		{`\displaystyle\lim_{\tau\to 0} \Delta = -1`, 52.57, 6.94, 7.18},
		{`\hat\sigma \sim \overline{S}`, 26.11, 8.83, 0.00},
		{`a \in \langle b, c \rangle \qquad \lvert x \rvert`, 69.62, 7.50, 2.50},
		{`\sqrt[3]{x+y}`, 32.16, 7.79, 2.61},
		{`\Bigl( x \Bigr)`, 17.66, 11.50, 6.50},
	} {
		got := formula(modern, c.source)
		if math.Abs(got.Width.Points()/c.width-1) > 0.05 || math.Abs(got.Ascent.Points()-c.height) > 1 || math.Abs(got.Descent.Points()-c.depth) > 1 {
			t.Errorf("%s measures %.2f, %.2f and %.2f; want %v, %v and %v", c.source, got.Width, got.Ascent, got.Descent, c.width, c.height, c.depth)
		}
	}
}

func TestAlphabetsAndAccentsHaveGlyphsOfTheirOwn(t *testing.T) {
	for _, f := range []Font{body, modern, {Family: Sans, Size: 10}} {
		seen := map[*Shape]string{}
		for _, source := range strings.Fields(`E \mathrm{E} \mathbf{E} \boldsymbol{E} \mathbb{E} \mathcal{E} \mathfrak{E} \mathbb{P} \mathbb{Q} \mathbb{R} 1 \mathbb{1}
			\theta \vartheta \boldsymbol\theta \phi \varphi \epsilon \varepsilon \hat{x} \bar{x} \tilde{x} \dot{x} \ddot{x} \vec{x} \widehat{xyz} \widehat{xyzxyzxyz}`) {
			runs := formula(f, source).Runs
			shape := runs[len(runs)-1].Glyphs[0].Shape
			if other, taken := seen[shape]; taken || shape.Missing {
				t.Errorf("%s is missing, or drawn as %s", source, other)
			}
			seen[shape] = source
		}
	}
}

func TestDelimitersHoldAnyHeight(t *testing.T) {
	for rows := 1; rows <= 7; rows++ {
		line := formula(modern, `\begin{cases}`+strings.Repeat(`x \\`, rows)+`\end{cases}`)
		if brace := float64(line.Runs[0].Glyphs[0].Bounds.Dy()) * 10 / Em; brace < 0.89*line.Height().Points() {
			t.Errorf("the brace of %d rows is %.1f tall, of %.1f", rows, brace, line.Height())
		}
	}
}

func TestEveryLineKeepsItsSource(t *testing.T) {
	const label = `It costs \$5 when $\hat\sigma^2 = \frac{1}{n}\sum u_i^2 + \alpha + \beta + \gamma + \delta$, or unpronounceabilities more`
	lines := append(body.Wrap(label, 70), body.Fit(label, 90), body.WrapTo(label, 70, 2)[1])
	for _, line := range lines {
		if again := (Font{Family: Serif, Size: line.Size}).Set(line.Source); again.Width != line.Width || again.Text != line.Text || line.Width > 90 {
			t.Errorf("%q is %v wide, and set again is %q and %v", line.Source, line.Width, again.Text, again.Width)
		}
	}
	for _, line := range lines[len(lines)-2:] {
		if !strings.Contains(line.Source, `$\hat\sigma^2`) || !strings.HasSuffix(line.Source, "$…") {
			t.Errorf("a shortened line is %q", line.Source)
		}
	}
}

func TestWideEquationsBreakBeforeSigns(t *testing.T) {
	lines := modern.Display("V ="+strings.Repeat(` \frac{a}{b} x +`, 30)+" y", 200)
	for i, line := range lines {
		if line.Width > 200 || line.Size != 10 || i > 0 && !strings.HasPrefix(line.Text, "+") {
			t.Errorf("line %d is %q, %v wide at %v points", i, line.Text, line.Width, line.Size)
		}
	}
}

func TestAnyRunOfTokensIsSet(t *testing.T) {
	tokens := append(strings.Fields(`x 1 + = , ' ^ _ { } {x} {} [ ] ( | . & \\ \ \! \quad \frac \sqrt \hat \widehat \left \middle \right \Big \sum \int \limits \lim
		\over \text{a} \text \mathbb \bf \not \overbrace \boxed \phantom \xrightarrow \binom \begin{cases} \begin{array} \begin{aligned} \end{cases}
		\scriptstyle \hspace{-1em} \nope $ \$ א ب 漢`), " ", "\u200d", "\u0301", "\x00")
	property.Check(t, 500, func(t *rapid.T) {
		source := strings.Join(rapid.SliceOfN(rapid.SampledFrom(tokens), 1, 14).Draw(t, "tokens"), "")
		f := rapid.SampledFrom([]Font{body, modern}).Draw(t, "font")
		label := "$" + source + "$"
		for _, line := range slices.Concat(f.Wrap(label, 30), f.Display(markup.Equation(source), 30), []Line{f.Set(label), f.Fit(label, 30)}) {
			if !(line.Width >= 0 && line.Width < 3000 && line.Height() > 0 && line.Height() < 500) {
				t.Fatalf("%q is %v by %v", source, line.Width, line.Height())
			}
		}
	})
}
