package typeset

import (
	"bytes"
	"strings"
	"sync"

	"gonum.org/v1/plot/font"

	"github.com/greekplot/greekplot/internal/content/markup"
)

// gonumFamilies holds a *Family for each font file that gonum has handed over.
var gonumFamilies sync.Map

// SetString sets text, with no mathematics, in one of gonum's faces. Serif
// stands in for a face that is absent or unreadable.
func SetString(face font.Face, text string) Line {
	line := Font{Family: familyOf(face), Size: face.Font.Size}.setSpans([]markup.Span{{Text: text}}, false)
	line.Source, line.Text = markup.Literal(text), strings.Map(markup.Printable, text)
	return line
}

func familyOf(face font.Face) *Family {
	if face.Face == nil {
		return Serif
	}
	known, ok := gonumFamilies.Load(face.Face)
	if !ok {
		var file bytes.Buffer
		_, _ = face.Face.WriteSourceTo(nil, &file) // a short file fails as a font
		family, err := NewFamily(file.Bytes(), Serif)
		if err != nil {
			family = Serif
		}
		known, _ = gonumFamilies.LoadOrStore(face.Face, family)
	}
	return known.(*Family)
}
