package markup

// Atom is one element of a formula, with its scripts.
type Atom struct {
	Kind        AtomKind
	Class       Class
	Text        string
	Alphabet    Alphabet
	Body, Under []Atom
	Sub, Super  []Atom
	Limits      Limits
	Style       Style   // of a Fraction, an Array or a Switch
	Size        float64 // in ems: the width of a Space, the height of a Delimiter
	Open, Close string  // the delimiters of a Fenced atom
	Rows        [][][]Atom
	Columns     string // of an Array: l, c or r for each, repeated as needed
}

// AtomKind says how an atom is drawn.
type AtomKind uint8

// The kinds of Atom.
const (
	Symbol AtomKind = iota // one character
	Words                  // Text is prose, which may hold formulas of its own
	Space
	Switch // to another Style, for the rest of the list
	Group
	Fraction   // Body over Under
	Stack      // a Fraction without its bar
	Root       // of Body, to the degree Under
	Accent     // Text over Body
	WideAccent // an Accent that grows
	Overline
	Underline
	Overbrace
	Underbrace
	Boxed
	Phantom     // the room of Body, left blank
	Negated     // Body struck through
	Fenced      // Body between delimiters that grow to hold it
	Delimiter   // Text at a Size, or as tall as the Fenced atom that it is in
	Array       // Rows of cells, Size apart
	LargeSymbol // a sum, product or integral sign
)

// Class decides the space around an atom, as in TeX.
type Class uint8

// The classes of Atom.
const (
	Ordinary Class = iota
	Operator
	Binary
	Relation
	Opening
	Closing
	Punctuation
	Inner
)

// Alphabet is the style of a letter or digit.
type Alphabet uint8

// The alphabets. In the Usual one Latin and small Greek letters are italic.
const (
	Usual Alphabet = iota
	Roman
	Italic
	Bold
	BoldItalic
	DoubleStruck
	Calligraphic
	Fraktur
	SansSerif
	Typewriter
)

// Limits says when an atom's scripts go above and below it.
type Limits uint8

// The choices of Limits.
const (
	Beside Limits = iota
	StackedInDisplay
	Stacked
)

// Style is one of TeX's four sizes of formula.
type Style uint8

// The styles, from large to small.
const (
	Inherited Style = iota
	Display
	Inline
	Script
	ScriptScript
)
