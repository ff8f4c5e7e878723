package latex

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/testkit"
	"github.com/greekplot/greekplot/internal/testkit/property"
	"github.com/greekplot/greekplot/render/internal/typeset"
)

func TestLabels(t *testing.T) {
	const unsettable = ""
	for label, want := range map[string]string{
		`\input{x} 5% & #_`:     `\textbackslash{}input\{x\} 5\% \& \#\_`,
		"^^5c [a]":              `\textasciicircum{}\textasciicircum{}5c {[}a{]}`,
		"−2 × 10³ Δ":            `\(-\)2 \(\times\) 10\textsuperscript{3} \(\Delta\)`,
		"naïve e\u0301 --":      `na\"{\i}ve \'{e} -\kern0pt -`,
		`$\frac{\sigma^2}{2}$`:  `\({\frac{\sigma ^{2}}{2}}\)`,
		`$1,000 \mathbb{E}$`:    `\(1{,}000{{\mathbb{E}}}\)`,
		`$\write{x}$`:           `\({\textnormal{\textbackslash{}write\{x\}}}\)`,
		`$\text{\input{x} 5%}$`: `\({\textnormal{\textbackslash{}inputx 5\%}}\)`,
		"Цена":                  unsettable,
		"τιμη":                  unsettable,
		`$\mathbb{1}$`:          unsettable,
	} {
		if got, ok := Line(typeset.Line{Source: label}); ok != (want != unsettable) || ok && got != want {
			t.Errorf("%s is %s, %v; want %s", label, got, ok, want)
		}
	}
}

func TestAllThatIsWrittenCompiles(t *testing.T) {
	var body strings.Builder
	add := func(label string) bool {
		text, ok := Line(typeset.Line{Source: label})
		if ok {
			body.WriteString(`\setbox0\hbox{` + text + "}\n")
		}
		return ok
	}
	for r := range rune(0x2B00) {
		add(string(r))
		add("$x" + string(r) + "$")
	}
	for _, name := range slices.Sorted(maps.Keys(markup.Symbols)) {
		if !add(`$a \` + name + ` b^{\` + name + `}$`) {
			t.Errorf(`\%s is not set`, name)
		}
	}
	pieces := strings.Fields(`x 1 , - ' _ ^ & # % ~ " é Γ α { } {x} {ab} [3] ( ) | . \\ \, \! \quad \frac \tfrac \binom \sqrt \hat \vec \dddot \widehat \widecheck
		\overline \underbrace \boxed \phantom \not \sum \int \lim \max \limits \left( \left. \left\{ \right) \right\rangle \middle| \big( \Bigl\| \bigm. \over
		\mathbf \mathrm \mathit \mathbb \mathcal \mathfrak \mathsf \mathtt \boldsymbol \text{a_b} \textbf{é} \operatorname{N} \overset \xrightarrow \displaystyle
		\begin{cases}a&b\\{}[c]\end{cases} \begin{aligned}a&=b\end{aligned} \begin{pmatrix}\end{pmatrix} \implies \bmod \colon \input \def \end`)
	property.Check(t, 3000, func(t *rapid.T) {
		add("$" + strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 1, 8).Draw(t, "pieces"), " ") + "$")
	})
	for _, encoding := range []string{"OT1", "T1"} {
		testkit.LaTeX(t, `\documentclass{article}\usepackage[`+encoding+`]{fontenc}\usepackage{amsmath,amssymb}`, body.String())
	}
}
