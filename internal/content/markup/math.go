package markup

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/greekplot/greekplot/internal/input/diag"
)

// Class says how an atom is set and spaced.
type Class uint8

// The classes of Atom.
const (
	Variable Class = iota
	Upright
	Function // an upright name with a little space after it
	Operator // spaced when it stands between two terms
	Relation
	Comma
	Group
	Fraction
	Root
)

// Atom is one element of a formula, with its scripts.
type Atom struct {
	Class       Class
	Text        string
	Body, Under []Atom // Under is a fraction's denominator
	Sub, Super  []Atom
}

// Symbols maps the commands that stand for one character to it.
var Symbols = map[string]rune{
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

// ParseMath reads the source of a formula.
func ParseMath(source string) ([]Atom, error) {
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

func (p *mathParser) list() ([]Atom, error) {
	var atoms []Atom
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
			atoms = append(atoms, Atom{Class: Group})
		}
		if last := &atoms[len(atoms)-1]; next == '_' {
			last.Sub = append(last.Sub, a)
		} else {
			last.Super = append(last.Super, a)
		}
	}
	return atoms, nil
}

func (p *mathParser) atom() (Atom, error) {
	if p.depth++; p.depth > maxMathDepth {
		return Atom{}, errors.New("the formula nests too deeply; simplify it")
	}
	defer func() { p.depth-- }()
	r := p.peek()
	if r == -1 || r == '}' || r == '_' || r == '^' {
		return Atom{}, errors.New(`something is missing after _, ^, \frac or \sqrt; write it in braces, as in d_{1}`)
	}
	p.rest = p.rest[1:]
	switch r {
	case '\\':
		return p.command()
	case '{':
		body, err := p.list()
		if err != nil {
			return Atom{}, err
		}
		if p.peek() != '}' {
			return Atom{}, errors.New("a { is not closed; add }")
		}
		p.rest = p.rest[1:]
		return Atom{Class: Group, Body: body}, nil
	}
	return symbolAtom(r), nil
}

func (p *mathParser) command() (Atom, error) {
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
		return Atom{Class: Fraction, Body: []Atom{over}, Under: []Atom{under}}, cmp.Or(errOver, errUnder)
	case "sqrt":
		body, err := p.atom()
		return Atom{Class: Root, Body: []Atom{body}}, err
	case "text", "mathrm", "mathbb", "operatorname":
		if p.peek() != '{' || !slices.Contains(p.rest, '}') {
			return Atom{}, fmt.Errorf(`\%s has no text; write \%s{words}`, name, name)
		}
		end := slices.Index(p.rest, '}')
		words := string(p.rest[1:end])
		p.rest = p.rest[end+1:]
		return Atom{Class: Upright, Text: words}, nil
	case "left", "right":
		return p.atom()
	case "ln", "log", "exp", "max", "min":
		return Atom{Class: Function, Text: name}, nil
	}
	if r, ok := Symbols[name]; ok {
		return symbolAtom(r), nil
	}
	known := append(slices.Sorted(maps.Keys(Symbols)), "frac", "sqrt", "text")
	slices.Reverse(known) // \sigma before \Sigma
	if nearest, ok := diag.Nearest(name, known); ok {
		return Atom{}, fmt.Errorf(`unknown command \%s; did you mean \%s?`, name, nearest)
	}
	return Atom{}, fmt.Errorf(`unknown command \%s; write a Greek name, \partial, \sqrt or \frac, or \$ for a dollar sign`, name)
}

func symbolAtom(r rune) Atom {
	switch r {
	case '-':
		r = '−'
	case '\'':
		r = '′'
	}
	a := Atom{Class: Upright, Text: string(r)}
	switch {
	case strings.ContainsRune("+−±×·", r):
		a.Class = Operator
	case strings.ContainsRune("=<>≈≠≤≥→", r):
		a.Class = Relation
	case r == ',':
		a.Class = Comma
	case unicode.Is(unicode.Latin, r), unicode.Is(unicode.Greek, r) && unicode.IsLower(r):
		a.Class = Variable
	}
	return a
}

func plainMath(atoms []Atom) string {
	enclosed := func(part []Atom) string {
		text := plainMath(part)
		if len([]rune(text)) > 1 {
			return "(" + text + ")"
		}
		return text
	}
	var text strings.Builder
	for _, a := range atoms {
		switch a.Class {
		case Group:
			text.WriteString(plainMath(a.Body))
		case Fraction:
			text.WriteString(enclosed(a.Body) + "/" + enclosed(a.Under))
		case Root:
			text.WriteString("√" + enclosed(a.Body))
		case Relation:
			text.WriteString(" " + a.Text + " ")
		case Comma:
			text.WriteString(", ")
		default:
			text.WriteString(a.Text)
		}
		for _, script := range []struct {
			atoms        []Atom
			mark, digits string
		}{{a.Sub, "_", "₀₁₂₃₄₅₆₇₈₉"}, {a.Super, "^", "⁰¹²³⁴⁵⁶⁷⁸⁹"}} {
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
