package typeset

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/greekplot/greekplot/internal/diag"
)

type atomKind uint8

const (
	variable atomKind = iota
	upright
	function // an upright name with a little space after it
	operator // spaced when it stands between two terms
	relation
	comma
	group
	fraction
	root
)

// atom is one element of a formula, with its scripts.
type atom struct {
	kind        atomKind
	text        string
	body, under []atom // under is a fraction's denominator
	sub, super  []atom
}

var mathSymbols = map[string]rune{
	"alpha": 'α', "beta": 'β', "gamma": 'γ', "delta": 'δ', "epsilon": 'ε', "varepsilon": 'ε', "zeta": 'ζ', "eta": 'η',
	"theta": 'θ', "iota": 'ι', "kappa": 'κ', "lambda": 'λ', "mu": 'μ', "nu": 'ν', "xi": 'ξ', "omicron": 'ο', "pi": 'π',
	"rho": 'ρ', "sigma": 'σ', "tau": 'τ', "upsilon": 'υ', "phi": 'ϕ', "varphi": 'φ', "chi": 'χ', "psi": 'ψ', "omega": 'ω',
	"Gamma": 'Γ', "Delta": 'Δ', "Theta": 'Θ', "Lambda": 'Λ', "Xi": 'Ξ', "Pi": 'Π', "Sigma": 'Σ', "Upsilon": 'Υ',
	"Phi": 'Φ', "Psi": 'Ψ', "Omega": 'Ω',
	"partial": '∂', "infty": '∞', "sum": '∑', "int": '∫', "prime": '′', "ldots": '…', "dots": '…',
	"cdot": '·', "times": '×', "pm": '±', "approx": '≈', "ne": '≠', "neq": '≠', "le": '≤', "leq": '≤', "ge": '≥', "geq": '≥',
	"to": '→', "rightarrow": '→', ",": '\u2009', ";": '\u00a0', " ": '\u00a0', "quad": '\u2003',
	"%": '%', "{": '{', "}": '}', "_": '_', "&": '&', "#": '#',
}

const maxMathDepth = 12

type mathParser struct {
	rest  []rune
	depth int
}

func parseMath(source string) ([]atom, error) {
	p := mathParser{rest: []rune(source)}
	atoms, err := p.list()
	if err == nil && len(p.rest) > 0 {
		err = errors.New("a } has no {; remove it")
	}
	return atoms, err
}

// peek skips spaces and returns the next character, or -1 at the end.
func (p *mathParser) peek() rune {
	for len(p.rest) > 0 && unicode.IsSpace(p.rest[0]) {
		p.rest = p.rest[1:]
	}
	if len(p.rest) == 0 {
		return -1
	}
	return p.rest[0]
}

func (p *mathParser) list() ([]atom, error) {
	var atoms []atom
	for next := p.peek(); next != -1 && next != '}'; next = p.peek() {
		isScript := next == '_' || next == '^'
		if isScript {
			p.rest = p.rest[1:]
		}
		a, err := p.atom()
		if err != nil {
			return nil, err
		}
		if !isScript {
			atoms = append(atoms, a)
			continue
		}
		if len(atoms) == 0 {
			atoms = append(atoms, atom{kind: group})
		}
		if last := &atoms[len(atoms)-1]; next == '_' {
			last.sub = append(last.sub, a)
		} else {
			last.super = append(last.super, a)
		}
	}
	return atoms, nil
}

func (p *mathParser) atom() (atom, error) {
	if p.depth++; p.depth > maxMathDepth {
		return atom{}, errors.New("the formula nests too deeply; simplify it")
	}
	defer func() { p.depth-- }()
	r := p.peek()
	if r == -1 || r == '}' || r == '_' || r == '^' {
		return atom{}, errors.New(`something is missing after _, ^, \frac or \sqrt; write it in braces, as in d_{1}`)
	}
	p.rest = p.rest[1:]
	switch r {
	case '\\':
		return p.command()
	case '{':
		body, err := p.list()
		if err != nil {
			return atom{}, err
		}
		if p.peek() != '}' {
			return atom{}, errors.New("a { is not closed; add }")
		}
		p.rest = p.rest[1:]
		return atom{kind: group, body: body}, nil
	}
	return symbolAtom(r), nil
}

func (p *mathParser) command() (atom, error) {
	length := 0
	for length < len(p.rest) && p.rest[length] < unicode.MaxASCII && unicode.IsLetter(p.rest[length]) {
		length++
	}
	length = min(max(length, 1), len(p.rest))
	name := string(p.rest[:length])
	p.rest = p.rest[length:]
	switch name {
	case "frac":
		over, errOver := p.atom()
		under, errUnder := p.atom()
		return atom{kind: fraction, body: []atom{over}, under: []atom{under}}, cmp.Or(errOver, errUnder)
	case "sqrt":
		body, err := p.atom()
		return atom{kind: root, body: []atom{body}}, err
	case "text", "mathrm", "mathbb", "operatorname":
		if p.peek() != '{' || !slices.Contains(p.rest, '}') {
			return atom{}, fmt.Errorf(`\%s has no text; write \%s{words}`, name, name)
		}
		end := slices.Index(p.rest, '}')
		words := string(p.rest[1:end])
		p.rest = p.rest[end+1:]
		return atom{kind: upright, text: words}, nil
	case "left", "right":
		return p.atom()
	case "ln", "log", "exp", "max", "min":
		return atom{kind: function, text: name}, nil
	}
	if r, ok := mathSymbols[name]; ok {
		return symbolAtom(r), nil
	}
	known := append(slices.Sorted(maps.Keys(mathSymbols)), "frac", "sqrt", "text")
	slices.Reverse(known) // \sigma before \Sigma
	if nearest, ok := diag.Nearest(name, known); ok {
		return atom{}, fmt.Errorf(`unknown command \%s; did you mean \%s?`, name, nearest)
	}
	return atom{}, fmt.Errorf(`unknown command \%s; write a Greek name, \partial, \sqrt or \frac, or \$ for a dollar sign`, name)
}

func symbolAtom(r rune) atom {
	switch r {
	case '-':
		r = '−'
	case '\'':
		r = '′'
	}
	a := atom{kind: upright, text: string(r)}
	switch {
	case strings.ContainsRune("+−±×·", r):
		a.kind = operator
	case strings.ContainsRune("=<>≈≠≤≥→", r):
		a.kind = relation
	case r == ',':
		a.kind = comma
	case unicode.Is(unicode.Latin, r), unicode.Is(unicode.Greek, r) && unicode.IsLower(r):
		a.kind = variable
	}
	return a
}

func plainMath(atoms []atom) string {
	enclosed := func(part []atom) string {
		text := plainMath(part)
		if len([]rune(text)) > 1 {
			return "(" + text + ")"
		}
		return text
	}
	var text strings.Builder
	for _, a := range atoms {
		switch a.kind {
		case group:
			text.WriteString(plainMath(a.body))
		case fraction:
			text.WriteString(enclosed(a.body) + "/" + enclosed(a.under))
		case root:
			text.WriteString("√" + enclosed(a.body))
		case relation:
			text.WriteString(" " + a.text + " ")
		case comma:
			text.WriteString(", ")
		default:
			text.WriteString(a.text)
		}
		for _, script := range []struct {
			atoms        []atom
			mark, digits string
		}{{a.sub, "_", "₀₁₂₃₄₅₆₇₈₉"}, {a.super, "^", "⁰¹²³⁴⁵⁶⁷⁸⁹"}} {
			switch plain := enclosed(script.atoms); {
			case len(plain) == 1 && plain[0] >= '0' && plain[0] <= '9':
				text.WriteRune([]rune(script.digits)[plain[0]-'0'])
			case plain != "":
				text.WriteString(script.mark + plain)
			}
		}
	}
	return text.String()
}
