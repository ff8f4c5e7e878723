package markup

import (
	"strings"
	"testing"
)

func TestPlain(t *testing.T) {
	for label, want := range map[string]string{
		`$\sigma\sqrt{\tau}$`: "σ√τ", `$N(d_1) - x^2$`: "N(d₁)−x²", `$\frac{\partial V}{\partial S}$`: "(∂V)/(∂S)", `$e^{-r\tau}$`: "e^(−rτ)",
		`$a\le b$ and $\text{so on}$`: "a ≤ b and so on", "costs $5": "costs $5", "$5 to $10": "$5 to $10", "$5-$10": "$5-$10",
		`\$x\$`: "$x$", "$10 a share, or US$ 3": "$10 a share, or US$ 3", "US$ or A$": "US$ or A$", "a\x00b\n c": "ab c", `$\nope{x}$`: `\nope{x}`,
		`$\sqrt[3]{x}$`: "³√x", `$\mathbb{E}^\mathbb{Q}[\mathbb 1]$`: "𝔼^ℚ[𝟙]", `$\hat\sigma$`: "σ\u0302", `$N'(d)$`: "N′(d)", `$\tfrac12\sigma^2$`: "(1/2)σ²",
		`$K = \$1,000$`: "K = $1,000", `$ \ln S $`: "ln S", `$$\alpha$$`: "α", "$$ or $$$": "$$ or $$$", `$\left(a\right)$`: "(a)",
		`$\begin{cases} 1 & S > K \\ 0 & \text{else} \end{cases}$`: "{1 S > K; 0 else",
	} {
		if got := Plain(label); got != want {
			t.Errorf("%s is %q; want %q", label, got, want)
		}
	}
}

func TestFaultsAreRefused(t *testing.T) {
	for label, want := range map[string]string{
		`$x^$`: "missing after ^", `$\frac{1}$`: `missing after \frac`, `${x$`: "not closed", `$x}$`: "has no {", `$\text x$`: "has no text",
		"$" + strings.Repeat("{", 99) + "$": "too deeply", "$" + strings.Repeat(`\left(`, 99) + "$": "too deeply", `$\begin{cases} a$`: `add \end{cases}`,
	} {
		if _, err := Check(label); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v; want %q", label, err, want)
		}
	}
}

func TestDoubtsNameTheCommand(t *testing.T) {
	for label, want := range map[string]string{
		`$\sigam$`: `did you mean \sigma?`, `$\frac{\wibble}{\wibble}$`: `\wibble is unknown`, `$\left( x$`: `\left has no \right`,
		`$x \right)$`: `\right has no \left`, `$\big x$`: `\big has no bracket`, `$\text{a \pounds}$`: `\pounds is drawn as typed`,
		`$\begin{tabular} a \end{tabular}$`: `\begin{tabular}`, `$\begin{array}{c|c} a \end{array}$`: "draws no rules", `$\hspace{x}$`: `\hspace`,
	} {
		if warnings, err := Check(label); err != nil || len(warnings) != 1 || !strings.Contains(warnings[0], want) {
			t.Errorf("%s: got %q and %v; want %q", label, warnings, err, want)
		}
	}
}

func TestEquation(t *testing.T) {
	for text, want := range map[string]string{
		"$a$": "a", "$$ a $$": "a", `\[a\]`: "a", `a &= b \\ &= c`: `\begin{aligned}a &= b \\ &= c\end{aligned}`, `a \\ b`: `\begin{gathered}a \\ b\end{gathered}`,
		`\begin{cases} a & b \end{cases}`: `\begin{cases} a & b \end{cases}`,
	} {
		if got := Equation(text); got != want {
			t.Errorf("%s is %s; want %s", text, got, want)
		}
	}
}
