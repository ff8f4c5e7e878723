// Package markup reads labels: prose, with mathematics between dollar signs.
package markup

import (
	"fmt"
	"iter"
	"strings"
	"unicode"

	"github.com/greekplot/greekplot/internal/input/diag"
)

// Span is a stretch of a label: prose, or the source of a formula.
type Span struct {
	Text string
	Math bool
}

// Literal escapes text so that it is set as it stands, without mathematics.
func Literal(text string) string { return strings.ReplaceAll(text, "$", `\$`) }

// Check reports the first fault in a label's mathematics, or else the commands
// that will not be set as TeX would set them.
func Check(label string) (warnings []string, err error) {
	for _, s := range Spans(label) {
		if s.Math {
			formula, err := ParseMath(s.Text)
			if err != nil {
				return nil, fmt.Errorf("in %s: %w", diag.Quote("$"+s.Text+"$"), err)
			}
			warnings = append(warnings, formula.Warnings...)
		}
	}
	return warnings, nil
}

// Plain returns a label as ordinary Unicode text, for alt text and bookmarks.
func Plain(label string) string {
	return strings.Join(strings.Fields(strings.Map(Printable, plainSpans(label))), " ")
}

func plainSpans(label string) string {
	var text strings.Builder
	for _, s := range Spans(label) {
		if !s.Math {
			text.WriteString(s.Text)
		} else if formula, err := ParseMath(s.Text); err == nil {
			text.WriteString(PlainMath(formula.Atoms))
		} else {
			text.WriteString("$" + s.Text + "$")
		}
	}
	return text.String()
}

// Equation returns the source of a displayed formula, without any signs around
// it. Several lines become one aligned array.
func Equation(text string) string {
	text = strings.TrimSpace(text)
	for _, signs := range [][2]string{{"$$", "$$"}, {"$", "$"}, {`\[`, `\]`}} {
		if inside, ok := strings.CutPrefix(text, signs[0]); ok && strings.HasSuffix(inside, signs[1]) {
			text = strings.TrimSpace(strings.TrimSuffix(inside, signs[1]))
			break
		}
	}
	p := mathParser{source: text, rest: text, arrays: 1}
	switch p.list(); p.peek() {
	case "&":
		return `\begin{aligned}` + text + `\end{aligned}`
	case `\\`:
		return `\begin{gathered}` + text + `\end{gathered}`
	}
	return text
}

// MapProse rewrites a label's text outside its formulas, whose braces belong
// to the mathematics.
func MapProse(label string, prose, math func(string) string) string {
	var out strings.Builder
	for _, s := range Spans(label) {
		if s.Math {
			out.WriteString("$" + math(s.Text) + "$")
		} else {
			out.WriteString(prose(Literal(s.Text)))
		}
	}
	return out.String()
}

// Printable drops what XML cannot hold and no font draws.
func Printable(r rune) rune {
	switch {
	case r == '\t' || r == '\n' || r == '\r':
		return ' '
	case r >= '\u200c' && r <= '\u200f': // joiners and marks of direction, which shaping needs
	case unicode.IsControl(r), unicode.Is(unicode.Cf, r), unicode.Is(unicode.Variation_Selector, r), r == 0xFFFE, r == 0xFFFF:
		return -1
	}
	return r
}

// Spans splits a label into prose and formulas.
func Spans(label string) []Span {
	if !strings.Contains(label, "$") {
		return []Span{{Text: label}}
	}
	var spans []Span
	prose := func(text string) Span { return Span{Text: strings.ReplaceAll(text, `\$`, "$")} }
	done := 0
	for start, end := range Formulas(label) {
		source := label[start+1 : end-1]
		if source[0] == '$' {
			source = `\displaystyle ` + source[1:len(source)-1]
		}
		if trimmed := strings.TrimSpace(source); !strings.HasSuffix(trimmed, `\`) {
			source = trimmed
		}
		spans, done = append(spans, prose(label[done:start]), Span{Text: source, Math: true}), end
	}
	return append(spans, prose(label[done:]))
}

// Join is the label that has these spans.
func Join(spans []Span) string {
	var label strings.Builder
	for _, s := range spans {
		if source := strings.TrimSpace(s.Text); !s.Math {
			label.WriteString(Literal(s.Text))
		} else if strings.HasSuffix(source, `\`) {
			label.WriteString("$" + source + " {}$")
		} else if source != "" {
			label.WriteString("$" + source + "$")
		}
	}
	return label.String()
}

// Formulas lists where each formula of a label starts and ends, with its dollar signs.
func Formulas(label string) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for i := 0; i < len(label); i++ {
			if strings.HasPrefix(label[i:], `\$`) {
				i++
			} else if length := FormulaLength(label[i:]); length > 0 {
				if !yield(i, i+length) {
					return
				}
				i += length - 1
			}
		}
	}
}

// FormulaLength measures the $…$ or $$…$$ that text starts with, or returns 0.
// Unless it holds a command, the signs must hug the formula and no digit may
// follow, so "$5 to $10" is money, as is an amount with words after it.
func FormulaLength(text string) int {
	if text[0] != '$' {
		return 0
	}
	end := 1
	for end < len(text) && (text[end] != '$' || text[end-1] == '\\') {
		end++
	}
	if end == 1 && len(text) > 2 && text[2] != '$' {
		if inner := FormulaLength(text[1:]); inner > 0 && strings.HasPrefix(text[1+inner:], "$") {
			return inner + 2
		}
	}
	if end < 2 || end == len(text) {
		return 0
	}
	isDigit := func(i int) bool { return i < len(text) && text[i] >= '0' && text[i] <= '9' }
	loose := text[1] == ' ' || text[end-1] == ' ' || isDigit(end+1)
	if loose && !hasCommand(text[1:end]) || isDigit(1) && hasWord(text[1:end]) {
		return 0
	}
	return end + 1
}

func hasCommand(text string) bool {
	for i := range len(text) {
		if text[i] == '\\' {
			if name := firstToken(text[i:])[1:]; len(name) > 1 && commands()[name] != nil {
				return true
			}
		}
	}
	return false
}

// hasWord reports whether text has a space and then three small letters, outside braces.
func hasWord(text string) bool {
	text, _, _ = strings.Cut(text, "{")
	for _, word := range strings.Split(text, " ")[1:] {
		if len(word) >= 3 && strings.Trim(word[:3], "abcdefghijklmnopqrstuvwxyz") == "" {
			return true
		}
	}
	return false
}
