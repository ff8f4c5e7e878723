package markup

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/greekplot/greekplot/internal/input/diag"
)

// commands has the reader of each command. init fills it, as they call each other.
var commands func() map[string]func(p *mathParser) Atom

func init() { commands = sync.OnceValue(listCommands) }

func (p *mathParser) command(name string) Atom {
	if strings.TrimSpace(name) == "" && name != "" {
		name = " "
	}
	if read, ok := commands()[name]; ok {
		return read(p)
	}
	known := slices.Sorted(maps.Keys(commands()))
	slices.Reverse(known) // \sigma before \Sigma
	if nearest, ok := diag.Nearest(name, known); ok {
		p.warn(`the command \%s is unknown, and is drawn as typed; did you mean \%s?`, name, nearest)
	} else {
		p.warn(`the command \%s is unknown, and is drawn as typed; write it another way, such as \operatorname{name} or \text{words}`, name)
	}
	typed := `\` + name
	for strings.HasPrefix(p.rest, "{") {
		argument, ok := p.verbatim("{", "}")
		if !ok {
			break
		}
		typed += "{" + argument + "}"
	}
	return Atom{Kind: Words, Text: Literal(typed)}
}

func listCommands() map[string]func(*mathParser) Atom {
	all := map[string]func(*mathParser) Atom{
		"left": (*mathParser).fenced, "begin": (*mathParser).environment, "operatorname": (*mathParser).operatorName,
		"hspace": (*mathParser).measuredSpace, "not": (*mathParser).negated,
		"sqrt": func(p *mathParser) Atom { return Atom{Kind: Root, Under: p.optional(), Body: p.argument(`\sqrt`)} },
		"right": func(p *mathParser) Atom {
			p.warn(`\right has no \left, so it does not grow; add \left, or \left. for no sign`)
			return Atom{Kind: Delimiter, Class: Closing, Text: p.delimiter(`\right`)}
		},
		"middle":   func(p *mathParser) Atom { return Atom{Kind: Delimiter, Text: p.delimiter(`\middle`)} },
		"overset":  func(p *mathParser) Atom { return stacked(p.argument(`\overset`), nil, p.argument(`\overset`)) },
		"stackrel": func(p *mathParser) Atom { return stacked(p.argument(`\stackrel`), nil, p.argument(`\stackrel`)) },
		"underset": func(p *mathParser) Atom { return stacked(nil, p.argument(`\underset`), p.argument(`\underset`)) },
		"xrightarrow": func(p *mathParser) Atom {
			const cost = maxMathDepth / 4 // its labels are set twice, so they may not nest far
			p.depth += cost
			defer func() { p.depth -= cost }()
			return Atom{Kind: WideAccent, Class: Relation, Text: "→", Limits: Stacked, Sub: p.optional(), Super: p.argument(`\xrightarrow`)}
		},
	}
	fixed := func(name string, a Atom) { all[name] = func(*mathParser) Atom { return a } }
	enclosing := func(name string, a Atom) {
		all[name] = func(p *mathParser) Atom {
			filled := a
			filled.Body = p.argument(`\` + name)
			return filled
		}
	}
	for name, r := range Symbols {
		all[name] = func(p *mathParser) Atom {
			a := symbolAtom(r, p.alphabet)
			if strings.EqualFold(name[1:], "vert") {
				a.Class = sides[name[:1]]
			}
			return a
		}
		if unicode.Is(unicode.Greek, r) && unicode.IsUpper(r) {
			fixed("var"+name, symbolAtom(r, Italic))
		}
	}
	fixed("colon", Atom{Text: ":", Class: Punctuation})
	fixed("bmod", Atom{Kind: Words, Text: "mod", Class: Binary})
	for name, r := range longArrows {
		gap := Atom{Kind: Space, Size: spaces[";"] / 18}
		fixed(name, Atom{Kind: Group, Class: Relation, Body: []Atom{gap, symbolAtom(r, Usual), gap}})
	}
	for _, name := range functions {
		fixed(name, Atom{Kind: Words, Class: Operator, Text: name})
	}
	for _, name := range functionsWithLimits {
		fixed(name, Atom{Kind: Words, Class: Operator, Text: strings.TrimSuffix(strings.Replace(name, "lim", "lim\u2009", 1), "\u2009"), Limits: StackedInDisplay})
	}
	for name, width := range spaces {
		fixed(name, Atom{Kind: Space, Size: width / 18})
	}
	for name, style := range styles {
		fixed(name, Atom{Kind: Switch, Style: style})
	}
	for name, r := range accents {
		enclosing(name, Atom{Kind: Accent, Text: string(r)})
	}
	for name, r := range wideAccents {
		enclosing(name, Atom{Kind: WideAccent, Text: string(r)})
	}
	for name, a := range enclosures {
		enclosing(name, a)
	}
	for name, alphabet := range alphabets {
		all[name] = func(p *mathParser) Atom {
			defer func(outer Alphabet) { p.alphabet = outer }(p.alphabet)
			p.alphabet = alphabet
			return Atom{Kind: Group, Body: p.argument(`\` + name)}
		}
	}
	for name, alphabet := range alphabetSwitches {
		all[name] = func(p *mathParser) Atom {
			p.alphabet = alphabet
			return Atom{Kind: Switch}
		}
	}
	for name, alphabet := range textStyles {
		all[name] = func(p *mathParser) Atom { return Atom{Kind: Words, Alphabet: alphabet, Text: p.words(name)} }
	}
	for name, style := range fractions {
		all[name] = func(p *mathParser) Atom {
			return Atom{Kind: Fraction, Style: style, Body: p.argument(`\` + name), Under: p.argument(`\` + name)}
		}
	}
	for name, style := range binomials {
		all[name] = func(p *mathParser) Atom {
			stack := Atom{Kind: Stack, Style: style, Body: p.argument(`\` + name), Under: p.argument(`\` + name)}
			return Atom{Kind: Fenced, Open: "(", Close: ")", Body: []Atom{stack}}
		}
	}
	for name, size := range delimiterSizes {
		for side, class := range sides {
			all[name+side] = func(p *mathParser) Atom {
				return Atom{Kind: Delimiter, Class: class, Size: size, Text: p.delimiter(`\` + name + side)}
			}
		}
	}
	return all
}

func stacked(over, under, body []Atom) Atom {
	a := Atom{Kind: Group, Body: body, Super: over, Sub: under, Limits: Stacked}
	if len(body) == 1 {
		a.Class = body[0].Class
	}
	return a
}

var textEscapes = strings.NewReplacer(`\%`, "%", `\&`, "&", `\#`, "#", `\_`, "_", `\{`, "{", `\}`, "}", "{", "", "}", "",
	`\ `, " ", "~", "\u00a0", `\,`, "\u2009", `\;`, " ", `\quad`, "\u2003", "---", "—", "--", "–")

// words reads the argument of \text as a label.
func (p *mathParser) words(command string) string {
	text, ok := p.verbatim("{", "}")
	if !ok {
		p.fail(fmt.Errorf(`\%s has no text; write \%[1]s{words}`, command))
	}
	return MapProse(text, func(prose string) string {
		prose = textEscapes.Replace(prose)
		if i := strings.IndexByte(strings.ReplaceAll(prose, `\$`, "$$"), '\\'); i >= 0 {
			p.warn(`the command %s is drawn as typed within \%s; move it out of the braces`, firstToken(prose[i:]), command)
		}
		return prose
	}, func(math string) string {
		inner := mathParser{source: math, rest: math, depth: p.depth}
		inner.nested(inner.list)
		if p.Warnings = append(p.Warnings, inner.Warnings...); inner.err != nil {
			p.fail(inner.err)
		}
		return math
	})
}

func (p *mathParser) operatorName() Atom {
	a := Atom{Kind: Words, Class: Operator}
	if p.accept("*") {
		a.Limits = StackedInDisplay
	}
	a.Text = p.words("operatorname")
	return a
}

func (p *mathParser) negated() Atom {
	a := Atom{Kind: Negated, Class: Relation, Body: p.argument(`\not`)}
	if len(a.Body) == 1 {
		if r, ok := map[string]rune{"=": '≠', "∈": '∉'}[a.Body[0].Text]; ok {
			return symbolAtom(r, Usual)
		}
	}
	return a
}

// ems reads a length of TeX's as a share of 10-point type.
func ems(length string) (float64, bool) {
	const longest = 50
	for unit, size := range map[string]float64{"em": 1, "ex": 0.43, "mu": 1.0 / 18, "pt": 0.1, "mm": 0.2845, "cm": 2.845, "in": 7.227} {
		if number, ok := strings.CutSuffix(strings.TrimSpace(length), unit); ok {
			value, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
			if value *= size; err == nil && value >= -1 && value <= longest {
				return value, true
			}
		}
	}
	return 0, false
}

func (p *mathParser) measuredSpace() Atom {
	p.accept("*")
	length, _ := p.verbatim("{", "}")
	size, ok := ems(length)
	if !ok {
		p.warn(`\hspace has no length from -1em to 50em, and is left out; write one such as \hspace{1em}`)
	}
	return Atom{Kind: Space, Size: size}
}

// delimiter reads the sign after \left or \big; a full stop is none.
func (p *mathParser) delimiter(of string) string {
	if p.accept(".") {
		return ""
	}
	token := p.peek()
	sign := cmp.Or(map[string]string{"<": "⟨", ">": "⟩", `\mid`: "|"}[token], token)
	if r, ok := Symbols[strings.TrimPrefix(sign, `\`)]; ok && sign[0] == '\\' {
		sign = string(r)
	}
	if token == "" || token == "{" || token == "}" || !strings.Contains(`()[]{}⟨⟩⌊⌋⌈⌉|‖/\↑↓`, sign) {
		p.warn(`%s has no bracket after it; write one such as %[1]s( or %[1]s\{`, of)
		return ""
	}
	p.next()
	return sign
}

func (p *mathParser) fenced() Atom {
	a := Atom{Kind: Fenced, Class: Inner, Open: p.delimiter(`\left`)}
	p.fences++
	a.Body = p.nested(p.list)
	if p.fences--; p.accept(`\right`) {
		a.Close = p.delimiter(`\right`)
	} else {
		p.warn(`\left has no \right; add one, or \right. for no sign`)
	}
	return a
}

func (p *mathParser) environment() Atom {
	name, _ := p.verbatim("{", "}")
	kind, ok := environments[strings.TrimSuffix(name, "*")]
	if !ok {
		kind = environments["matrix"]
		p.warn(`\begin{%s} is unknown, and is set as a matrix; write cases, aligned, array or pmatrix`, name)
	}
	if name == "array" {
		written, _ := p.verbatim("{", "}")
		columns := strings.Join(strings.FieldsFunc(written, func(r rune) bool { return !strings.ContainsRune("lcr", r) }), "")
		if kind.columns = cmp.Or(columns, "c"); columns != strings.ReplaceAll(written, " ", "") {
			p.warn(`\begin{array} draws no rules, and takes only l, c and r as columns; remove the rest`)
		}
	}
	array := Atom{Kind: Array, Columns: kind.columns, Size: kind.gap, Style: kind.style}
	p.arrays++
	for more := true; more; {
		row := [][]Atom{p.nested(p.list)}
		for p.accept("&") {
			row = append(row, p.nested(p.list))
		}
		if more = p.accept(`\\`); more && strings.HasPrefix(p.rest, "[") {
			p.verbatim("[", "]") // extra space, which rows take here as they need it
		}
		if more || len(row) > 1 || len(row[0]) > 0 {
			array.Rows = append(array.Rows, row)
		}
	}
	p.arrays--
	if !p.accept(`\end`) {
		p.fail(fmt.Errorf(`\begin{%s} is not closed; add \end{%[1]s}`, name))
	}
	p.verbatim("{", "}")
	if kind.open == "" {
		return array
	}
	return Atom{Kind: Fenced, Class: Inner, Open: kind.open, Close: kind.close, Body: []Atom{array}}
}
