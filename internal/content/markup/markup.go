// Package markup reads labels: prose, with mathematics between dollar signs.
package markup

import (
	"fmt"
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

// Check reports the first fault in a label's mathematics.
func Check(label string) error {
	for _, s := range Spans(label) {
		if s.Math {
			if _, err := ParseMath(s.Text); err != nil {
				return fmt.Errorf("in %s: %w", diag.Quote("$"+s.Text+"$"), err)
			}
		}
	}
	return nil
}

// Plain returns a label as ordinary Unicode text, for alt text and bookmarks.
func Plain(label string) string {
	var text strings.Builder
	for _, s := range Spans(label) {
		if !s.Math {
			text.WriteString(s.Text)
		} else if atoms, err := ParseMath(s.Text); err == nil {
			text.WriteString(plainMath(atoms))
		} else {
			text.WriteString("$" + s.Text + "$")
		}
	}
	return strings.Join(strings.Fields(strings.Map(Printable, text.String())), " ")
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
	var prose strings.Builder
	for i := 0; i < len(label); i++ {
		if strings.HasPrefix(label[i:], `\$`) {
			prose.WriteByte('$')
			i++
		} else if length := FormulaLength(label[i:]); length > 0 {
			spans = append(spans, Span{Text: prose.String()}, Span{Text: label[i+1 : i+length-1], Math: true})
			prose.Reset()
			i += length - 1
		} else {
			prose.WriteByte(label[i])
		}
	}
	return append(spans, Span{Text: prose.String()})
}

// FormulaLength measures the $…$ that text starts with, or returns 0. The signs
// must hug the formula and no digit may follow, so "$5 to $10" is money,
// as is an amount with words after it.
func FormulaLength(text string) int {
	if text[0] != '$' {
		return 0
	}
	end := 1 + strings.IndexByte(text[1:], '$')
	if end < 2 || text[1] == ' ' || text[end-1] == ' ' || text[end-1] == '\\' {
		return 0
	}
	if end+1 < len(text) && text[end+1] >= '0' && text[end+1] <= '9' {
		return 0
	}
	if text[1] >= '0' && text[1] <= '9' && hasWord(text[1:end]) {
		return 0
	}
	return end + 1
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
