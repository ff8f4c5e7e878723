package typeset

import (
	"sync"

	"codeberg.org/go-fonts/latin-modern/lmroman10bold"
	"codeberg.org/go-fonts/latin-modern/lmroman10bolditalic"
	"codeberg.org/go-fonts/latin-modern/lmroman10italic"
	"codeberg.org/go-fonts/latin-modern/lmroman10regular"
	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansbolditalic"
	"codeberg.org/go-fonts/liberation/liberationsansitalic"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-fonts/liberation/liberationserifbold"
	"codeberg.org/go-fonts/liberation/liberationserifbolditalic"
	"codeberg.org/go-fonts/liberation/liberationserifitalic"
	"codeberg.org/go-fonts/liberation/liberationserifregular"
	"gonum.org/v1/plot/vg"
)

// The styles of a family are numbered by these bits.
const italic, bold = 1, 2

// Family is a typeface in its four styles, each parsed when first used.
type Family struct {
	faces    [4]func() *Face // regular, italic, bold, bold italic
	fallback *Family
	builtIn  bool
}

// The families built into the program. Modern is Latin Modern, LaTeX's own.
var (
	Serif  = builtIn(builtInFace, liberationserifregular.TTF, liberationserifitalic.TTF, liberationserifbold.TTF, liberationserifbolditalic.TTF).Over(signs)
	Sans   = builtIn(builtInFace, liberationsansregular.TTF, liberationsansitalic.TTF, liberationsansbold.TTF, liberationsansbolditalic.TTF).Over(signs)
	Modern = builtIn(builtInPostScript, lmroman10regular.TTF, lmroman10italic.TTF, lmroman10bold.TTF, lmroman10bolditalic.TTF).Over(signs.Over(Serif))

	signs = &Family{faces: [4]func() *Face{mathFace, mathFace, mathFace, mathFace}}
)

func mathFace() *Face { return latinModernMath().Face }

func (f *Face) isMathFont() bool { return f.Name == "LatinModernMath-Regular" }

func builtIn(read func([]byte) *Face, files ...[]byte) *Family {
	family := &Family{builtIn: true}
	for i, data := range files {
		family.faces[i] = sync.OnceValue(func() *Face { return read(data) })
	}
	return family
}

// Over returns the family with the characters that it lacks taken from fallback.
func (f Family) Over(fallback *Family) *Family {
	f.fallback = fallback
	return &f
}

func (f *Family) hasBold() bool { return f.faces[bold]() != f.faces[0]() }

// Font is a family at one size and style.
type Font struct {
	Family       *Family
	Size         vg.Length
	Bold, Italic bool
	Floor        vg.Length // the size below which Scaled and Fit do not shrink it; scripts still may be
}

// Scaled returns the font at a multiple of its size.
func (f Font) Scaled(factor float64) Font {
	f.Size = max(f.Size*vg.Length(factor), min(f.Floor, f.Size))
	return f
}

// Bolded returns the font's bold style.
func (f Font) Bolded() Font {
	f.Bold = true
	return f
}

// find returns the first face that has the character, or else the family's own.
func (f Font) find(r rune) (*Face, *Shape) {
	style := 0
	if f.Italic {
		style |= italic
	}
	if f.Bold {
		style |= bold
	}
	for family := f.Family; family != nil; family = family.fallback {
		face := family.faces[style]()
		if shape := face.shape(r); !shape.Missing {
			return face, shape
		}
		// A user's bold or italic may cover fewer scripts than the regular.
		if !family.builtIn {
			if shape := family.faces[0]().shape(r); !shape.Missing {
				return family.faces[0](), shape
			}
		}
	}
	return f.Family.faces[style](), emptyBox
}
