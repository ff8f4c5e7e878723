package render

import (
	"cmp"

	"gonum.org/v1/plot/vg"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/render/internal/typeset"
)

// typeface is a user's font. What it lacks comes from the theme's.
type typeface map[*typeset.Family]*typeset.Family

func (typeface) IsTypeface() {}

// ReadTypeface reads a scenario's font files for regular, italic, bold and bold
// italic, nil where there is none. What they lack comes from next, if that is not nil.
// It is internal to greekplot.
func ReadTypeface(files [4][]byte, next chart.Typeface) (_ chart.Typeface, faults [4]error) {
	var read [4]*typeset.File
	for style, data := range files {
		if data != nil {
			read[style], faults[style] = typeset.ReadFile(data)
		}
	}
	if read[0] == nil {
		return next, faults
	}
	own, over := typeset.FamilyOf(read), typeface{}
	under, _ := next.(typeface)
	for _, builtIn := range []*typeset.Family{typeset.Serif, typeset.Sans, typeset.Modern} {
		over[builtIn] = own.Over(cmp.Or(under[builtIn], builtIn))
	}
	return over, faults
}

// fontOf returns a style's typeface at a size. A sans is set smaller, to look
// as large as a serif.
func fontOf(style chart.Style, size vg.Length) typeset.Font {
	family := themeOf(style).Font
	if own, ok := style.Font.(typeface); ok {
		family = own[family]
	} else if style.Sans && family != typeset.Modern {
		family = typeset.Sans
	}
	if family != typeset.Serif && family != typeset.Modern {
		size *= 0.92
	}
	return typeset.Font{Family: family, Size: size}
}
