// Package latex writes labels as LaTeX. Nothing is passed through: every
// character is looked up, and every formula is written from its parsed atoms,
// so a label can neither run a command nor break the document. What it writes
// is ASCII, and holds in the OT1 and T1 encodings.
package latex

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/render/internal/typeset"
)

// Line returns a line of text as LaTeX. It is not ok if pdfLaTeX cannot set it.
func Line(line typeset.Line) (text string, ok bool) {
	w := writer{bold: line.Bold}
	if line.Bold {
		w.put(`\bfseries `)
	}
	if line.Italic {
		w.put(`\itshape `)
	}
	w.label(line.Source)
	return w.String(), !w.failed
}

type writer struct {
	strings.Builder
	bold   bool // its prose; formulas keep their weight, as in TeX
	depth  int
	failed bool
}

func (w *writer) put(parts ...string) {
	for _, part := range parts {
		w.WriteString(part)
	}
}

func (w *writer) label(label string) {
	for _, span := range markup.Spans(label) {
		if !span.Math {
			w.prose(span.Text)
		} else if formula, err := markup.ParseMath(span.Text); err != nil {
			w.prose("$" + span.Text + "$")
		} else {
			w.put(`\(`)
			w.list(formula.Atoms)
			w.put(`\)`)
		}
	}
}

func (w *writer) prose(text string) {
	const longestGreek = 2 // more letters than this are a word, and no mathematics
	var previous rune
	greek := 0
	for _, r := range norm.NFC.String(strings.Map(markup.Printable, text)) {
		if greek++; !unicode.Is(unicode.Greek, r) || unicode.IsUpper(r) {
			greek = 0
		}
		w.failed = w.failed || greek > longestGreek
		if r == previous && strings.ContainsRune("-',’‘–<>", r) || previous == '–' && r == '-' || r == '‘' && strings.ContainsRune("!?", previous) {
			w.put(`\kern0pt `) // or the two would join as another sign
		}
		if r == ' ' && previous == ' ' {
			w.put(`\ `)
		} else if text, ok := inText(r); ok {
			w.put(text)
		} else if math, ok := mathSigns()[r]; ok && w.bold && w.depth == 0 {
			w.put(`{\boldmath\(`, math, `\)}`)
		} else if ok {
			w.put(`\(`, math, `\)`)
		} else {
			w.failed = true
		}
		previous = r
	}
}

// inText returns a character as text-mode LaTeX.
func inText(r rune) (string, bool) {
	if text, ok := textSigns[r]; ok {
		return text, true
	}
	if r >= ' ' && r <= '~' {
		return string(r), true
	}
	for command, raised := range map[string]string{`\textsuperscript`: "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱªº", `\textsubscript`: "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₒₓₕₖₗₘₙₚₛₜ"} {
		if strings.ContainsRune(raised, r) {
			var w writer
			w.prose(norm.NFKD.String(string(r)))
			return command + "{" + w.String() + "}", true
		}
	}
	parts := []rune(norm.NFD.String(string(r)))
	if len(parts) != 2 || !isASCIILetter(parts[0]) {
		return "", false
	}
	accent, ok := textAccents[parts[1]]
	if above := !strings.ContainsRune("\u0323\u0327\u0328\u0331", parts[1]); above && (parts[0] == 'i' || parts[0] == 'j') {
		return accent + `{\` + string(parts[0]) + "}", ok
	}
	return accent + "{" + string(parts[0]) + "}", ok
}

func isASCIILetter(r rune) bool { return r < unicode.MaxASCII && unicode.IsLetter(r) }
