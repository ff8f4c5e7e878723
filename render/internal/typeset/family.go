package typeset

import (
	"sync"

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

// Family is a typeface in its four styles, each parsed when first used.
type Family struct {
	faces    [4]func() *Face // regular, italic, bold, bold italic
	fallback *Family
}

// The families built into the program.
var (
	Serif = builtIn(liberationserifregular.TTF, liberationserifitalic.TTF, liberationserifbold.TTF, liberationserifbolditalic.TTF)
	Sans  = builtIn(liberationsansregular.TTF, liberationsansitalic.TTF, liberationsansbold.TTF, liberationsansbolditalic.TTF)
)

func builtIn(files ...[]byte) *Family {
	family := &Family{}
	for i, data := range files {
		family.faces[i] = sync.OnceValue(func() *Face { return builtInFace(data) })
	}
	return family
}

// NewFamily sets every style in one TrueType or OpenType font, or in the first
// of a collection. Characters that it lacks come from fallback.
func NewFamily(data []byte, fallback *Family) (*Family, error) {
	face, err := parseFace(data)
	if err != nil {
		return nil, err
	}
	only := func() *Face { return face }
	return &Family{faces: [4]func() *Face{only, only, only, only}, fallback: fallback}, nil
}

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
		style |= 1
	}
	if f.Bold {
		style |= 2
	}
	for family := f.Family; family != nil; family = family.fallback {
		face := family.faces[style]()
		if shape := face.shape(r); !shape.Missing {
			return face, shape
		}
	}
	face := f.Family.faces[style]()
	return face, face.shape(r)
}
