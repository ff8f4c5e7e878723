package markup

import (
	"slices"
	"strings"
	"unicode"
)

// Symbols maps the commands that stand for one character to it.
var Symbols = characters(`
	alpha α beta β gamma γ delta δ epsilon ϵ varepsilon ε zeta ζ eta η theta θ vartheta ϑ iota ι kappa κ varkappa ϰ
	lambda λ mu μ nu ν xi ξ omicron ο pi π varpi ϖ rho ρ varrho ϱ sigma σ varsigma ς tau τ upsilon υ phi ϕ varphi φ
	chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Upsilon Υ Phi Φ Psi Ψ Omega Ω
	partial ∂ nabla ∇ infty ∞ prime ′ ell ℓ hbar ℏ imath ı jmath ȷ Re ℜ Im ℑ aleph ℵ emptyset ∅ varnothing ∅
	forall ∀ exists ∃ neg ¬ lnot ¬ top ⊤ bot ⊥ angle ∠ triangle △ square □ Box □ blacksquare ■ checkmark ✓
	ldots … dots … dotsc … cdots ⋯ dotsb ⋯ vdots ⋮ ddots ⋱ pounds £ euro € yen ¥ degree ° backslash \
	% % _ _ & & # # $ $
	cdot ⋅ times × div ÷ pm ± mp ∓ ast ∗ star ⋆ circ ∘ bullet ∙ cap ∩ cup ∪ wedge ∧ land ∧ vee ∨ lor ∨
	setminus ∖ oplus ⊕ ominus ⊖ otimes ⊗ odot ⊙ dagger † ddagger ‡ diamond ⋄
	ne ≠ neq ≠ le ≤ leq ≤ ge ≥ geq ≥ leqslant ⩽ geqslant ⩾ lt < gt > ll ≪ gg ≫ lesssim ≲ gtrsim ≳ lessgtr ≶ gtrless ≷
	approx ≈ sim ∼ simeq ≃ cong ≅ equiv ≡ propto ∝ asymp ≍ doteq ≐ triangleq ≜ coloneqq ≔ prec ≺ succ ≻ preceq ⪯ succeq ⪰
	in ∈ notin ∉ ni ∋ subset ⊂ supset ⊃ subseteq ⊆ supseteq ⊇ mid ∣ parallel ∥ perp ⟂ therefore ∴ because ∵
	to → rightarrow → gets ← leftarrow ← leftrightarrow ↔ Rightarrow ⇒ Leftarrow ⇐ Leftrightarrow ⇔ mapsto ↦
	longrightarrow ⟶ longleftarrow ⟵ longleftrightarrow ⟷ longmapsto ⟼ Longrightarrow ⟹ Longleftarrow ⟸ Longleftrightarrow ⟺
	uparrow ↑ downarrow ↓ updownarrow ↕ Uparrow ⇑ Downarrow ⇓ nearrow ↗ searrow ↘ swarrow ↙ nwarrow ↖
	{ { } } lbrace { rbrace } lbrack [ rbrack ] langle ⟨ rangle ⟩ lfloor ⌊ rfloor ⌋ lceil ⌈ rceil ⌉
	vert | lvert | rvert | | ‖ Vert ‖ lVert ‖ rVert ‖
	sum ∑ prod ∏ coprod ∐ bigcup ⋃ bigcap ⋂ bigvee ⋁ bigwedge ⋀ bigoplus ⨁ bigotimes ⨂ int ∫ iint ∬ iiint ∭ oint ∮`)

var (
	accents     = characters("hat \u0302 check \u030c tilde \u0303 acute \u0301 grave \u0300 dot \u0307 ddot \u0308 dddot \u20db breve \u0306 bar \u0304 vec \u20d7 mathring \u030a")
	wideAccents = characters("widehat \u0302 widetilde \u0303 widecheck \u030c overrightarrow \u20d7 overleftarrow \u20d6")
)

// characters reads a list of names, each followed by its character.
func characters(list string) map[string]rune {
	table := map[string]rune{}
	for pair := range slices.Chunk(strings.Fields(list), 2) {
		table[pair[0]] = []rune(pair[1])[0]
	}
	return table
}

var (
	functions           = strings.Fields("ln log lg exp sin cos tan cot sec csc arcsin arccos arctan sinh cosh tanh coth arg deg dim ker hom")
	functionsWithLimits = strings.Fields("lim liminf limsup max min sup inf det gcd Pr")

	// spaces are in eighteenths of an em.
	spaces = map[string]float64{
		",": 3, "thinspace": 3, ":": 4, ">": 4, "medspace": 4, ";": 5, "thickspace": 5, "!": -3, " ": 6, "enspace": 9, "quad": 18, "qquad": 36,
	}
	alphabets = map[string]Alphabet{
		"mathnormal": Usual, "mathrm": Roman, "mathit": Italic, "mathbf": Bold, "boldsymbol": BoldItalic, "bm": BoldItalic, "pmb": BoldItalic,
		"mathbb": DoubleStruck, "mathbbm": DoubleStruck, "mathds": DoubleStruck, "mathcal": Calligraphic, "mathscr": Calligraphic,
		"mathfrak": Fraktur, "mathsf": SansSerif, "mathtt": Typewriter,
	}
	alphabetSwitches = map[string]Alphabet{"rm": Roman, "it": Italic, "bf": Bold, "cal": Calligraphic}
	textStyles       = map[string]Alphabet{
		"text": Roman, "textrm": Roman, "textup": Roman, "textnormal": Roman, "mbox": Roman, "textit": Italic, "emph": Italic, "textbf": Bold,
	}
	styles    = map[string]Style{"displaystyle": Display, "textstyle": Inline, "scriptstyle": Script, "scriptscriptstyle": ScriptScript}
	fractions = map[string]Style{"frac": Inherited, "dfrac": Display, "cfrac": Display, "tfrac": Inline}
	binomials = map[string]Style{"binom": Inherited, "dbinom": Display, "tbinom": Inline}
	// enclosures take one argument.
	enclosures = map[string]Atom{
		"overline": {Kind: Overline}, "underline": {Kind: Underline}, "boxed": {Kind: Boxed}, "phantom": {Kind: Phantom},
		"overbrace": {Kind: Overbrace, Limits: Stacked}, "underbrace": {Kind: Underbrace, Limits: Stacked},
		"mathord": {Kind: Group}, "mathop": {Kind: Group, Class: Operator, Limits: StackedInDisplay},
		"mathbin": {Kind: Group, Class: Binary}, "mathrel": {Kind: Group, Class: Relation},
	}
	// delimiterSizes are in ems.
	delimiterSizes = map[string]float64{"big": 1.2, "Big": 1.8, "bigg": 2.4, "Bigg": 3}
	sides          = map[string]Class{"": Ordinary, "l": Opening, "r": Closing, "m": Relation}
	longArrows     = characters("implies ⟹ impliedby ⟸ iff ⟺")
)

// environment is what \begin starts: an array, perhaps between delimiters.
type environment struct {
	columns     string
	gap         float64 // between columns, in ems
	style       Style
	open, close string
}

var environments = map[string]environment{
	"cases": {"l", 1, Inline, "{", ""}, "dcases": {"l", 1, Display, "{", ""},
	"aligned": {"rl", 0, Display, "", ""}, "align": {"rl", 0, Display, "", ""}, "split": {"rl", 0, Display, "", ""},
	"gathered": {"c", 0, Display, "", ""}, "gather": {"c", 0, Display, "", ""}, "equation": {"c", 0, Display, "", ""},
	"array": {"c", 1, Inline, "", ""}, "matrix": {"c", 1, Inline, "", ""}, "pmatrix": {"c", 1, Inline, "(", ")"},
	"bmatrix": {"c", 1, Inline, "[", "]"}, "Bmatrix": {"c", 1, Inline, "{", "}"}, "vmatrix": {"c", 1, Inline, "|", "|"},
}

func symbolAtom(r rune, alphabet Alphabet) Atom {
	switch r {
	case '-':
		r = '−'
	case '*':
		r = '∗'
	}
	a := Atom{Text: string(r), Alphabet: alphabet}
	among := func(list string) bool { return strings.ContainsRune(list, r) }
	switch {
	case unicode.IsLetter(r), unicode.IsDigit(r):
	case among("+−±∓×÷·⋅∗⋆∘∙∩∪∧∨∖⊕⊖⊗⊙†‡⋄"):
		a.Class = Binary
	case among("=<>:≠≤≥⩽⩾≪≫≲≳≶≷≈∼≃≅≡∝≍≐≜≔≺≻⪯⪰∈∉∋⊂⊃⊆⊇∣∥⟂∴∵⟵⟶⟷⟸⟹⟺⟼"), r >= '←' && r <= '⇿':
		a.Class = Relation
	case among("([{⟨⌊⌈"):
		a.Class = Opening
	case among(")]}⟩⌋⌉!?"):
		a.Class = Closing
	case among(",;"):
		a.Class = Punctuation
	case among("…⋯⋱"):
		a.Class = Inner
	case among("∑∏∐⋃⋂⋁⋀⨁⨂"):
		a.Kind, a.Class, a.Limits = LargeSymbol, Operator, StackedInDisplay
	case among("∫∬∭∮"):
		a.Kind, a.Class = LargeSymbol, Operator
	}
	return a
}
