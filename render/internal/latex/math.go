package latex

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/greekplot/greekplot/internal/content/markup"
)

// deepest bounds nesting, since TeX sets some parts four times at each level.
const deepest = 7

var (
	classes = map[markup.Class]string{
		markup.Ordinary: `\mathord`, markup.Operator: `\mathop`, markup.Binary: `\mathbin`, markup.Relation: `\mathrel`,
		markup.Opening: `\mathopen`, markup.Closing: `\mathclose`, markup.Punctuation: `\mathpunct`, markup.Inner: `\mathinner`,
	}
	styles = map[markup.Style]string{
		markup.Display: `\displaystyle `, markup.Inline: `\textstyle `, markup.Script: `\scriptstyle `, markup.ScriptScript: `\scriptscriptstyle `,
	}
	alphabets = map[markup.Alphabet]string{
		markup.Roman: `\mathrm`, markup.Italic: `\mathnormal`, markup.Bold: `\mathbf`, markup.BoldItalic: `\boldsymbol`, markup.DoubleStruck: `\mathbb`,
		markup.Calligraphic: `\mathcal`, markup.Fraktur: `\mathfrak`, markup.SansSerif: `\mathsf`, markup.Typewriter: `\mathtt`,
	}
	enclosures = map[markup.AtomKind]string{
		markup.Group: "", markup.Overline: `\overline`, markup.Underline: `\underline`, markup.Overbrace: `\overbrace`, markup.Underbrace: `\underbrace`,
		markup.Boxed: `\boxed`, markup.Phantom: `\phantom`, markup.Negated: `\not\mathrel`,
	}
)

func (w *writer) list(atoms []markup.Atom) {
	if len(atoms) > 0 && w.depth >= deepest {
		w.failed = true
		return
	}
	w.depth++
	for i, a := range atoms {
		if markup.IsThousandsMark(atoms, i) {
			w.put("{,}")
			w.scripts(a)
		} else {
			w.atom(a)
		}
	}
	w.depth--
}

func (w *writer) braced(command string, atoms []markup.Atom) {
	w.put(command, "{")
	w.list(atoms)
	w.put("}")
}

// atom writes an atom as one of TeX's, of its class, with its scripts.
func (w *writer) atom(a markup.Atom) {
	scripted := len(a.Sub)+len(a.Super) > 0
	switch {
	case a.Kind == markup.Space:
		w.put(fmt.Sprintf(`\mskip%.1fmu `, 18*a.Size))
	case a.Kind == markup.Switch:
		w.put(styles[a.Style])
	case a.Kind == markup.WideAccent && a.Text == "→":
		w.put(`\xrightarrow[`)
		w.braced("", a.Sub)
		w.braced("]", a.Super)
		return
	case a.Kind == markup.LargeSymbol:
		w.symbol(a)
		w.put(map[markup.Limits]string{markup.Beside: `\nolimits `, markup.Stacked: `\limits `}[a.Limits])
	case a.Limits == markup.Stacked && scripted:
		w.put(classes[a.Class], `{\mathop{{}`)
		w.nucleus(a)
		w.put(`}\limits`)
		w.scripts(a)
		w.put("}")
		return
	case a.Kind == markup.Symbol && !strings.ContainsAny(a.Text, "|‖:"):
		w.symbol(a)
	case a.Class == markup.Operator:
		w.put(`\mathop{{}`)
		w.nucleus(a)
		w.put("}", map[markup.Limits]string{markup.Beside: `\nolimits `}[a.Limits])
	default:
		w.put(strings.TrimPrefix(classes[a.Class], `\mathord`), "{")
		w.nucleus(a)
		w.put("}")
	}
	w.scripts(a)
}

func (w *writer) scripts(a markup.Atom) {
	if len(a.Sub) > 0 {
		w.braced("_", a.Sub)
	}
	if len(a.Super) > 0 {
		w.braced("^", a.Super)
	}
}

func (w *writer) nucleus(a markup.Atom) {
	first, _ := utf8.DecodeRuneInString(a.Text)
	switch a.Kind {
	case markup.Symbol:
		w.symbol(a)
	case markup.Words:
		w.words(a)
	case markup.Fraction:
		w.braced(styles[a.Style]+`\frac`, a.Body)
		w.braced("", a.Under)
	case markup.Stack:
		w.braced(styles[a.Style]+`\genfrac{}{}{0pt}{}`, a.Body)
		w.braced("", a.Under)
	case markup.Root:
		if w.put(`\sqrt`); len(a.Under) > 0 {
			w.braced("[", a.Under)
			w.put("]")
		}
		w.braced("", a.Body)
	case markup.Accent:
		w.braced(w.find(mathAccents, first), a.Body)
	case markup.WideAccent:
		w.braced(w.find(wideAccents, first), a.Body)
	case markup.Fenced:
		w.fenced(a)
	case markup.Delimiter:
		sizes := map[float64]string{1.2: `\big`, 1.8: `\Big`, 2.4: `\bigg`, 3: `\Bigg`}
		if size, ok := sizes[a.Size]; ok || a.Text != "" {
			w.put(size, w.delimiter(a.Text))
		}
	case markup.Array:
		w.array(a)
	default:
		command, known := enclosures[a.Kind]
		w.failed = w.failed || !known
		w.braced(command, a.Body)
	}
}

func (w *writer) find(table map[rune]string, r rune) string {
	command, ok := table[r]
	w.failed = w.failed || !ok
	return command
}

func (w *writer) symbol(a markup.Atom) {
	r, _ := utf8.DecodeRuneInString(a.Text)
	sign, known := mathSigns()[r]
	alphabet, digit := a.Alphabet.For(r), r >= '0' && r <= '9'
	switch {
	case isASCIILetter(r) || digit || strings.ContainsRune("+=()/!?,.;:@", r):
		sign = string(r)
	case !known:
		w.put(`\textnormal{`)
		w.prose(a.Text)
		w.put("}")
		return
	case strings.Contains(sign, `\`):
		sign += " "
	}
	// TeX's alphabets hold Latin letters, digits and, in most, Greek capitals.
	inAlphabets := isASCIILetter(r) || digit || unicode.Is(unicode.Greek, r) && unicode.IsUpper(r)
	switch {
	case alphabet == markup.DoubleStruck && !(isASCIILetter(r) && unicode.IsUpper(r)):
		w.failed = true
	case alphabet == markup.Usual.For(r):
		w.put(sign)
	case inAlphabets:
		w.put(alphabets[alphabet], "{", sign, "}")
	case (alphabet == markup.Bold || alphabet == markup.BoldItalic) && unicode.IsLetter(r):
		w.put(`\boldsymbol{`, sign, "}")
	default:
		w.put(sign)
	}
}

func (w *writer) words(a markup.Atom) {
	inMath, inText := `\mathrm`, `\textnormal`
	switch a.Alphabet {
	case markup.Italic:
		inMath, inText = `\mathit`, `\textit`
	case markup.Bold:
		inMath, inText = `\mathbf`, `\textbf`
	}
	if strings.TrimFunc(a.Text, isASCIILetter) == "" {
		w.put(inMath, "{", a.Text, "}") // which is smaller in a script, even without amsmath
		return
	}
	w.put(inText, "{")
	w.label(a.Text)
	w.put("}")
}

func (w *writer) delimiter(sign string) string {
	if sign == "" {
		return "."
	} else if strings.Contains("()/", sign) {
		return sign
	}
	r, _ := utf8.DecodeRuneInString(sign)
	return w.find(mathSigns(), r) + " "
}

func (w *writer) fenced(a markup.Atom) {
	w.put(`\left`, w.delimiter(a.Open))
	start := 0
	for i, inner := range a.Body {
		if inner.Kind == markup.Delimiter && inner.Size == 0 && len(inner.Sub)+len(inner.Super) == 0 {
			w.list(a.Body[start:i])
			w.put(`\middle`, w.delimiter(inner.Text))
			start = i + 1
		}
	}
	w.list(a.Body[start:])
	w.put(`\right`, w.delimiter(a.Close))
}

func (w *writer) array(a markup.Atom) {
	count := 1
	for _, row := range a.Rows {
		count = max(count, len(row))
	}
	columns := strings.Split(strings.Repeat(a.Columns, count)[:count], "")
	w.put(`\begin{array}{@{}`, strings.Join(columns, fmt.Sprintf(`@{\hspace{%.2fem}}`, a.Size)), "@{}}")
	for i, row := range a.Rows {
		if i > 0 {
			w.put(`\\`)
		}
		for j, cell := range row {
			if j > 0 {
				w.put("&")
			}
			// In aligned equations, a sign that starts a cell keeps its space.
			w.put("{", styles[a.Style], map[bool]string{true: "{}"}[j%2 == 1 && a.Size == 0])
			w.list(cell)
			w.put("}")
		}
	}
	w.put(`\end{array}`)
}
