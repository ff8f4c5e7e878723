package scenario

import (
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/image/colornames"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/input/yamldoc"
)

// lookKeys style a curve, wherever one is written.
type lookKeys struct {
	colour yamldoc.At[chart.Colour]
	dash   yamldoc.At[chart.Dash]
	width  yamldoc.At[float64]
}

func (k *lookKeys) fields() []yamldoc.Field {
	return []yamldoc.Field{
		yamldoc.Key("color", &k.colour, colourRule(), "The colour of its curve, such as '#aa0000' or navy."),
		yamldoc.Key("dash", &k.dash, hyphenatedRule("dash", chart.Dashes), "The pattern of its curve."),
		yamldoc.Key("width", &k.width, yamldoc.Numeric(parseLineWidth), "The thickness of its curve, such as 1.5pt."),
	}
}

func (k *lookKeys) look() chart.Look {
	return chart.Look{Colour: k.colour.Value, Dash: k.dash.Value, Width: k.width.Value}
}

// colourRule reads a colour as CSS writes it, by hexadecimal digits or by name.
func colourRule() yamldoc.Rule[chart.Colour] {
	schema := func() *yamldoc.Schema {
		return &yamldoc.Schema{AnyOf: []*yamldoc.Schema{{Enum: colornames.Names}, {Type: []string{"string"}, Pattern: "^#([0-9a-fA-F]{3}){1,2}$"}}}
	}
	return yamldoc.Parsed(schema, func(text string, _ quantity.Decimal) (chart.Colour, error) {
		name := strings.NewReplacer(" ", "", "-", "", "_", "").Replace(strings.ToLower(quantity.Trim(text)))
		if named, ok := colornames.Map[name]; ok {
			return chart.Colour(named), nil
		}
		digits, marked := strings.CutPrefix(name, "#")
		if marked && len(digits) == 3 {
			digits = string([]byte{digits[0], digits[0], digits[1], digits[1], digits[2], digits[2]})
		}
		if rgb, err := hex.DecodeString(digits); err == nil && len(rgb) == 3 {
			return chart.Colour{R: rgb[0], G: rgb[1], B: rgb[2], A: 0xFF}, nil
		}
		if nearest, ok := diag.Nearest(name, colornames.Names); ok && !marked {
			return chart.Colour{}, fmt.Errorf("unknown colour %s; did you mean %q?", diag.Quote(text), nearest)
		}
		return chart.Colour{}, fmt.Errorf("%s is not a colour; write one such as '#aa0000', in quotes, or a name such as navy", diag.Quote(text))
	})
}

// hyphenatedRule reads one of some names, in which a space may stand for a hyphen.
func hyphenatedRule[T ~string](what string, values []T) yamldoc.Rule[T] {
	var names []string
	for _, value := range values {
		names = append(names, string(value))
	}
	return yamldoc.Parsed(func() *yamldoc.Schema { return &yamldoc.Schema{Enum: names} }, func(text string, _ quantity.Decimal) (T, error) {
		name := strings.NewReplacer(" ", "-", "_", "-").Replace(strings.ToLower(quantity.Trim(text)))
		if !slices.Contains(names, name) {
			return "", errors.New(diag.Unknown(what, quantity.Trim(text), names))
		}
		return T(name), nil
	})
}

func parseLineWidth(text string, mark quantity.Decimal) (float64, error) {
	const thinnest, thickest = 0.1, 12
	width, err := quantity.Parse(text, quantity.Length, mark)
	if err == nil && !width.Marked { // points, where a figure's size would be inches
		width, err = quantity.Parse(text, quantity.Number, mark)
	}
	if err != nil || width.Number < thinnest || width.Number > thickest {
		return 0, fmt.Errorf("%s is not a line's width from %g to %d points; write one such as 1.5pt", diag.Quote(text), thinnest, thickest)
	}
	return width.Number, nil
}
