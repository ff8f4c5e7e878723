package markup

import (
	"strings"
	"unicode/utf8"
)

// PlainMath returns a formula as ordinary Unicode text.
func PlainMath(atoms []Atom) string {
	var text strings.Builder
	for i, a := range atoms {
		switch {
		case a.Class == Relation:
			text.WriteString(" " + plainAtom(a) + plainScripts(a) + " ")
		case a.Class == Punctuation && !IsThousandsMark(atoms, i), a.Class == Operator && i+1 < len(atoms) && atoms[i+1].Class != Opening && atoms[i+1].Kind != Fenced:
			text.WriteString(plainAtom(a) + plainScripts(a) + " ")
		case a.Kind == Fraction && (i+1 < len(atoms) && startsFactor(atoms[i+1]) || a.Super != nil):
			// 1/2σ would be read as 1/(2σ).
			text.WriteString("(" + plainAtom(a) + ")" + plainScripts(a))
		default:
			text.WriteString(plainAtom(a) + plainScripts(a))
		}
	}
	return text.String()
}

func startsFactor(a Atom) bool {
	return a.Kind != Space && (a.Class == Ordinary || a.Class == Operator || a.Class == Opening || a.Class == Inner)
}

// IsThousandsMark reports whether a comma stands within a number such as 1,000.
func IsThousandsMark(atoms []Atom, i int) bool {
	if atoms[i].Text != "," || i == 0 || i+3 >= len(atoms) {
		return false
	}
	for _, a := range []Atom{atoms[i-1], atoms[i+1], atoms[i+2], atoms[i+3]} {
		if len(a.Text) != 1 || a.Text[0] < '0' || a.Text[0] > '9' {
			return false
		}
	}
	return true
}

func enclosed(part []Atom) string {
	text := PlainMath(part)
	if utf8.RuneCountInString(text) > 1 {
		return "(" + text + ")"
	}
	return text
}

func plainAtom(a Atom) string {
	switch a.Kind {
	case Symbol:
		if r, _ := utf8.DecodeRuneInString(a.Text); a.Alphabet == DoubleStruck || a.Alphabet == Calligraphic || a.Alphabet == Fraktur {
			return string(a.Alphabet.Letter(r))
		}
	case Words:
		return plainSpans(a.Text)
	case Space:
		if a.Size > 0 {
			return " "
		}
	case Group, Boxed, Underline, Overbrace, Underbrace:
		return PlainMath(a.Body)
	case Fraction:
		return enclosed(a.Body) + "/" + enclosed(a.Under)
	case Stack:
		return PlainMath(a.Body) + " choose " + PlainMath(a.Under)
	case Root:
		return strings.TrimPrefix(plainScripts(Atom{Super: a.Under}), "^") + "√" + enclosed(a.Body)
	case Accent, WideAccent:
		return enclosed(a.Body) + a.Text
	case Overline:
		return enclosed(a.Body) + "\u0305"
	case Negated:
		return strings.TrimSpace(PlainMath(a.Body)) + "\u0338"
	case Fenced:
		return a.Open + PlainMath(a.Body) + a.Close
	case Array:
		var rows []string
		for _, row := range a.Rows {
			var cells []string
			for _, cell := range row {
				cells = append(cells, PlainMath(cell))
			}
			rows = append(rows, strings.Join(cells, " "))
		}
		return strings.Join(rows, "; ")
	}
	return a.Text
}

func plainScripts(a Atom) string {
	script := func(atoms []Atom, mark, digits string) string {
		switch plain := enclosed(atoms); {
		case strings.Trim(plain, "(′)") == "":
			return strings.Trim(plain, "()")
		case len(plain) == 1 && plain[0] >= '0' && plain[0] <= '9':
			return string([]rune(digits)[plain[0]-'0'])
		default:
			return mark + plain
		}
	}
	return script(a.Sub, "_", "₀₁₂₃₄₅₆₇₈₉") + script(a.Super, "^", "⁰¹²³⁴⁵⁶⁷⁸⁹")
}
