package yamldoc

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/greekplot/greekplot/internal/input/quantity"
	"github.com/greekplot/greekplot/internal/testkit/property"
)

type axis struct {
	values At[[]float64]
	from   At[float64]
	points At[int]
	scale  At[int]
	grid   At[bool]
}

func (a *axis) Fields() []Field {
	return []Field{
		Key("values", &a.values, NonEmpty(Number(quantity.Number)), "the values").Required("[1, 2]"),
		Key("from", &a.from, Number(quantity.Number), "the start"),
		Key("points", &a.points, Whole(2, 9), "how many"),
		Key("scale", &a.scale, Word("scale", "linear", "log"), "the scale"),
		Key("grid", &a.grid, Flag(), "whether to rule it"),
	}
}

func readAxis(t rapid.TB, text string, settings ...string) (*axis, *Reader) {
	t.Helper()
	root := parse(t, text)
	for _, setting := range settings {
		if err := set(root, setting); err != nil {
			t.Fatal(err)
		}
	}
	r := &Reader{Decimal: DecimalMark(root)}
	a, ok := Object[axis]().Read(r, root)
	if ok != (r.Problems == nil) {
		t.Fatalf("%q is read: %v, with the problems %v", text, ok, r.Problems)
	}
	return a, r
}

func TestValuesAreReadWithTheirPlaces(t *testing.T) {
	a, r := readAxis(t, "values: 5\nPoints: 9\nscale: LOG\ngrid: Off\nfrom: ~")
	if r.Problems != nil || !slices.Equal(a.values.Value, []float64{5}) || a.points.Or(0) != 9 || a.scale.Or(0) != 1 || a.grid.Or(true) || a.from.Given {
		t.Errorf("got %+v, %v", a, r.Problems)
	}
	if a.points.Pos.String() != "s.yaml:2:9" || !strings.HasPrefix(r.Warnings.Error(), "s.yaml:5:1: from has no value") {
		t.Errorf("points is at %v, and the warnings are %v", a.points.Pos, r.Warnings)
	}
}

func TestEveryProblemIsNamedOnce(t *testing.T) {
	for text, want := range map[string][]string{
		"points: 10\nscale: lag\ngrid: maybe\nvalues: [a, 1, b]": {"1:9: 10 is out", "2:8: unknown scale", "3:7:", "4:10:", "4:16:"},
		"values: 1\npoints: 2.5":                                 {"2:9: 2.5 is out"},
		"values: 1\npoints: 1":                                   {"2:9: 1 is out"},
		"points: 2":                                              {"1:1: values is missing; write values: [1, 2]"},
		"values:":                                                {"1:1: values is missing"},
		"valeus: 1":                                              {"1:1: unknown key"},
		"values: [a, 1]":                                         {"1:10:"},
		"values: [80,100, 120]\nfrom: 0.5":                       {`1:10: "80,100" may be one number or several`},
		"values: [1,05, 2]\nfrom: 0.5":                           {`1:10: "1,05" may be one number or several`},
		"values: []":                                             {"1:9: the list is empty"},
		"values: 1\nfrom: [1]":                                   {"2:7: a value belongs here, not a list"},
		"{values: 1, from:2}":                                    {`1:13: "from:2" is not a key`},
		"[1]":                                                    {"1:1: this takes keys"},
		"values: [0,5, 1,5]":                                     {`1:10: "0,5" may be one number or several`},
		"values: [1,000]":                                        {`1:10: "1,000" may be one number or several`},
		"values: 0,5\nfrom: 1.150":                               {`2:7: "1.150" is ambiguous`},
	} {
		_, r := readAxis(t, text)
		if !slices.EqualFunc(strings.Split(r.Problems.Error(), "\n"), want, func(got, want string) bool { return strings.HasPrefix(got, "s.yaml:"+want) }) {
			t.Errorf("%q gives\n%v\nwant %q", text, r.Problems, want)
		}
	}
}

func TestCommasInLists(t *testing.T) {
	for text, want := range map[string][]float64{
		"values: [80,100,120]":              {80, 100, 120},
		"values: [0,5, 1,5]\nfrom: 0,25":    {0.5, 1.5},
		"values: [1,000, 2,500]\nfrom: 0.5": {1000, 2500},
		"values:\n- 0,5\n- 2":               {0.5, 2},
	} {
		if a, r := readAxis(t, text); r.Problems != nil || !slices.Equal(a.values.Value, want) {
			t.Errorf("%q gives %v, %v; want %v", text, a.values.Value, r.Problems, want)
		}
	}
}

func TestDecimalCommasAreReadRightOrRefused(t *testing.T) {
	property.Check(t, 300, func(t *rapid.T) {
		var want []float64
		var written []string
		for _, cents := range rapid.SliceOfN(rapid.IntRange(-99999, 99999), 2, 5).Draw(t, "cents") {
			want = append(want, float64(cents)/100)
			written = append(written, strings.Replace(fmt.Sprint(float64(cents)/100), ".", ",", 1))
		}
		evidence := rapid.SampledFrom([]string{"", "from: 0,25", "from: 0.25"}).Draw(t, "evidence")
		a, r := readAxis(t, "values: ["+strings.Join(written, ", ")+"]\n"+evidence)
		if (r.Problems == nil || evidence == "from: 0,25") && !slices.Equal(a.values.Value, want) {
			t.Fatalf("%q gives %v, %v", written, a.values.Value, r.Problems)
		}
	})
}

func TestOverridesHaveTheirOwnPlaceAndDecimalMark(t *testing.T) {
	a, r := readAxis(t, "values: [0,5, 1,5]\nfrom: 0,25", "points=2.0")
	if r.Problems != nil || a.points.Value != 2 || !slices.Equal(a.values.Value, []float64{0.5, 1.5}) {
		t.Errorf("got %+v, %v", a, r.Problems)
	}
	if _, r := readAxis(t, "values: 1", "values=[1, x]"); len(r.Problems) != 1 || r.Problems[0].Pos.File != "--set values=[1, x]" {
		t.Errorf("got %v; want a problem in the setting", r.Problems)
	}
}

func TestSchemaDescribesTheKeys(t *testing.T) {
	schema := Object[axis]().Schema()
	points := schema.Properties["points"]
	if !slices.Equal(schema.Required, []string{"values"}) || *schema.AdditionalProperties || len(schema.Properties) != 5 ||
		*points.Minimum != 2 || *points.Maximum != 9 || points.Description != "how many" || !slices.Equal(schema.Properties["scale"].Enum, []string{"linear", "log"}) {
		t.Errorf("got %+v, with points %+v", schema, points)
	}
}
