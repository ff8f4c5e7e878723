package markup

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Formula is mathematics as it was read.
type Formula struct {
	Atoms []Atom
	// Warnings name the commands that are not set as TeX would set them.
	Warnings []string
	// Breaks are the offsets in the source at which a new line may start.
	Breaks []int
}

const maxMathDepth = 40

type mathParser struct {
	Formula
	source, rest string
	alphabet     Alphabet
	depth        int
	// fences and arrays count those that are open within the innermost braces.
	fences, arrays int
	err            error
}

// ParseMath reads the source of a formula.
func ParseMath(source string) (Formula, error) {
	p := mathParser{source: source, rest: source}
	if p.Atoms = p.list(); p.rest != "" {
		p.fail(errors.New("a } has no {; remove it"))
	}
	return p.Formula, p.err
}

// fail keeps the first fault, and ends the reading.
func (p *mathParser) fail(err error) {
	if p.rest = ""; p.err == nil {
		p.err = err
	}
}

func (p *mathParser) warn(format string, args ...any) {
	if warning := fmt.Sprintf(format, args...); !slices.Contains(p.Warnings, warning) {
		p.Warnings = append(p.Warnings, warning)
	}
}

// peek skips spaces and returns the next character or command, or "" at the end.
func (p *mathParser) peek() string {
	p.rest = strings.TrimLeftFunc(p.rest, unicode.IsSpace)
	return firstToken(p.rest)
}

func firstToken(text string) string {
	_, length := utf8.DecodeRuneInString(text)
	if strings.HasPrefix(text, `\`) {
		_, next := utf8.DecodeRuneInString(text[1:])
		afterName := strings.TrimLeftFunc(text[1:], func(r rune) bool { return r < unicode.MaxASCII && unicode.IsLetter(r) })
		length = max(1+next, len(text)-len(afterName))
	}
	return text[:length]
}

func (p *mathParser) next() string {
	token := p.peek()
	p.rest = p.rest[len(token):]
	return token
}

func (p *mathParser) accept(token string) bool {
	return p.peek() == token && p.next() != ""
}

func (p *mathParser) atListEnd() bool {
	switch p.peek() {
	case "", "}":
		return true
	case `\right`:
		return p.fences > 0
	case "&", `\\`, `\end`:
		return p.arrays > 0
	}
	return false
}

func (p *mathParser) list() (atoms []Atom) {
	defer func(outer Alphabet) { p.alphabet = outer }(p.alphabet)
	last := func() *Atom {
		if len(atoms) == 0 || atoms[len(atoms)-1].Kind == Space || atoms[len(atoms)-1].Kind == Switch {
			atoms = append(atoms, Atom{Kind: Group})
		}
		return &atoms[len(atoms)-1]
	}
	for !p.atListEnd() {
		switch start := len(p.source) - len(p.rest); {
		case p.accept("_"):
			last().Sub = append(last().Sub, p.argument("_")...)
		case p.accept("^"):
			last().Super = append(last().Super, p.argument("^")...)
		case p.accept("'"):
			last().Super = append(last().Super, symbolAtom('′', Usual))
		case p.accept(`\limits`):
			last().Limits = Stacked
		case p.accept(`\nolimits`):
			last().Limits = Beside
		case p.accept(`\over`):
			return []Atom{{Kind: Fraction, Body: atoms, Under: p.nested(p.list)}}
		default:
			a := p.atom()
			if p.depth == 0 && len(atoms) > 0 && mayBreak(atoms[len(atoms)-1], a) {
				p.Breaks = append(p.Breaks, start)
			}
			atoms = append(atoms, a)
		}
	}
	return atoms
}

func mayBreak(before, after Atom) bool {
	afterTerm := before.Class == Ordinary || before.Class == Closing || before.Class == Inner
	return afterTerm && (after.Class == Relation || after.Class == Binary) || before.Kind == Space && before.Size >= 1
}

func (p *mathParser) nested(read func() []Atom) []Atom {
	p.depth++
	defer func() { p.depth-- }()
	if p.depth > maxMathDepth {
		p.fail(errors.New("the formula nests too deeply; simplify it"))
		return nil
	}
	return read()
}

// argument reads one atom, or a list in braces.
func (p *mathParser) argument(of string) []Atom {
	return p.nested(func() []Atom {
		switch p.peek() {
		case "", "}", "_", "^":
			p.fail(fmt.Errorf(`something is missing after %s; write it in braces, as in d_{1} or \frac{1}{2}`, of))
			return nil
		case "{":
			return p.braced()
		}
		return []Atom{p.atom()}
	})
}

func (p *mathParser) braced() []Atom {
	defer func(fences, arrays int) { p.fences, p.arrays = fences, arrays }(p.fences, p.arrays)
	p.fences, p.arrays = 0, 0
	p.next()
	body := p.list()
	if !p.accept("}") {
		p.fail(errors.New("a { is not closed; add }"))
	}
	return body
}

// verbatim reads what stands between a pair of brackets, if one comes next.
func (p *mathParser) verbatim(open, close string) (string, bool) {
	if p.peek() != open {
		return "", false
	}
	for end, depth := 0, 0; end < len(p.rest); {
		token := firstToken(p.rest[end:])
		if end += len(token); token == open {
			depth++
		} else if token == close {
			depth--
		}
		if depth == 0 {
			inside := p.rest[1 : end-1]
			p.rest = p.rest[end:]
			return inside, true
		}
	}
	return "", false
}

// optional reads an argument in square brackets.
func (p *mathParser) optional() []Atom {
	inside, _ := p.verbatim("[", "]")
	after := p.rest
	p.rest = inside
	atoms := p.nested(p.list)
	if p.rest != "" {
		p.fail(errors.New("a } has no {; remove it"))
	} else if p.err == nil {
		p.rest = after
	}
	return atoms
}

func (p *mathParser) atom() Atom {
	if p.peek() == "{" {
		return Atom{Kind: Group, Body: p.nested(p.braced)}
	}
	token := p.next()
	if name, ok := strings.CutPrefix(token, `\`); ok {
		return p.command(name)
	}
	r, _ := utf8.DecodeRuneInString(token)
	switch {
	case r == '~':
		return p.command(" ")
	case r == '\'':
		r = '′'
	case unicode.IsLetter(r) && !unicode.In(r, unicode.Latin, unicode.Greek, unicode.Common):
		// A word in another script is shaped as a whole.
		after := strings.TrimLeftFunc(p.rest, func(r rune) bool { return r > unicode.MaxASCII && unicode.In(r, unicode.L, unicode.M) })
		token, p.rest = token+p.rest[:len(p.rest)-len(after)], after
		return Atom{Kind: Words, Text: token}
	}
	return symbolAtom(r, p.alphabet)
}
