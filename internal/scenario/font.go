package scenario

import (
	"fmt"
	"slices"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/input/yamldoc"
	"github.com/greekplot/greekplot/render"
)

// fontKeys names the files of one family.
type fontKeys struct{ regular, italic, bold, boldItalic yamldoc.At[string] }

func (k *fontKeys) Fields() []yamldoc.Field {
	return []yamldoc.Field{
		yamldoc.Key("regular", &k.regular, yamldoc.Text(), "The file of the upright style.").Required("fonts/Book.otf"),
		yamldoc.Key("italic", &k.italic, yamldoc.Text(), "The file of the italic, which mathematics uses."),
		yamldoc.Key("bold", &k.bold, yamldoc.Text(), "The file of the bold, which titles use."),
		yamldoc.Key("bold_italic", &k.boldItalic, yamldoc.Text(), "The file of the bold italic."),
	}
}

func fontRule() yamldoc.Rule[[]*fontKeys] {
	oneFile := yamldoc.Then(yamldoc.Located(yamldoc.Text()), func(name yamldoc.At[string]) (*fontKeys, error) {
		return &fontKeys{regular: name}, nil
	})
	return yamldoc.NonEmpty(yamldoc.ShortOrLong(oneFile, yamldoc.Object[fontKeys]()))
}

func (l *loader) font(families yamldoc.At[[]*fontKeys]) chart.Typeface {
	name := ""
	for _, k := range families.Value {
		name += fmt.Sprintf("%q", []string{k.regular.Value, k.italic.Value, k.bold.Value, k.boldItalic.Value})
	}
	if typeface, loaded := l.fonts[name]; loaded {
		return typeface
	}
	var typeface chart.Typeface
	for _, k := range slices.Backward(families.Value) {
		names := [4]yamldoc.At[string]{k.regular, k.italic, k.bold, k.boldItalic}
		var files [4][]byte
		for style, name := range names {
			if name.OK {
				files[style], _ = l.asset(name.Value, "font", name.Pos)
			}
		}
		var faults [4]error
		typeface, faults = render.ReadTypeface(files, typeface)
		for style, err := range faults {
			if err != nil {
				l.Problems.Add(names[style].Pos, "%v", err)
			}
		}
	}
	l.fonts[name] = typeface
	return typeface
}
