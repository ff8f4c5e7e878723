package yamldoc

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
)

// Reader gathers what is wrong with a document as rules read it.
type Reader struct {
	Decimal            quantity.Decimal
	DecimalStated      bool // rather than inferred from the numbers
	Problems, Warnings diag.List
	// Misplaced may know better than the nearest name what to do with an unknown key.
	Misplaced func(key string, valid []string) (advice string)
}

// markFor is the decimal mark of a node; the file's does not bind the command line.
func (r *Reader) markFor(n *Node) quantity.Decimal {
	if n.override {
		return quantity.Undecided
	}
	return r.Decimal
}

// Rule reads one sort of value and describes it for editors.
type Rule[T any] struct {
	Read   func(r *Reader, n *Node) (T, bool)
	Schema func() *Schema
}

// At is the value of a key, and where it stands.
type At[T any] struct {
	Value T
	Pos   diag.Pos
	Given bool // the key is there
	OK    bool // and its value was read
	// Mapping says that it was written as keys with values.
	Mapping bool
}

// Or returns the value if there is one, and otherwise fallback.
func (a At[T]) Or(fallback T) T {
	if a.OK {
		return a.Value
	}
	return fallback
}

// Pointer returns the value if there is one, and otherwise nil.
func (a At[T]) Pointer() *T {
	if a.OK {
		return &a.Value
	}
	return nil
}

// Bad reports whether the value was given and refused.
func (a At[T]) Bad() bool { return a.Given && !a.OK }

// Located makes a rule that keeps each value's place.
func Located[T any](rule Rule[T]) Rule[At[T]] {
	return Rule[At[T]]{Schema: rule.Schema, Read: func(r *Reader, n *Node) (At[T], bool) {
		value, ok := rule.Read(r, n)
		return At[T]{value, n.Pos, true, ok, n.Kind == Mapping}, ok
	}}
}

// Parsed makes a rule for a scalar; parse's error is the message.
func Parsed[T any](schema func() *Schema, parse func(text string, mark quantity.Decimal) (T, error)) Rule[T] {
	return Rule[T]{Schema: schema, Read: func(r *Reader, n *Node) (value T, ok bool) {
		if n.Kind != Scalar {
			found := map[NodeKind]string{Sequence: "a list", Mapping: "keys"}[n.Kind]
			r.Problems.Add(n.Pos, "a value belongs here, not %s; write it out, in quotes if it starts with [ or {", found)
			return value, false
		}
		value, err := parse(n.Text, r.markFor(n))
		if err != nil {
			r.Problems.Add(n.Pos, "%v", err)
		}
		return value, err == nil
	}}
}

// Numeric is Parsed for a number. To YAML, 1.150 is 1.15, so a decimal comma
// elsewhere in the file is not enough to make it 1150.
func Numeric[T any](parse func(text string, mark quantity.Decimal) (T, error)) Rule[T] {
	rule := Parsed(QuantitySchema, parse)
	return Rule[T]{Schema: rule.Schema, Read: func(r *Reader, n *Node) (value T, ok bool) {
		if r.markFor(n) == quantity.Comma && !r.DecimalStated && strings.Contains(n.Text, ".") && quantity.Ambiguous(n.Text) {
			r.Problems.Add(n.Pos, "%s is ambiguous in a file with decimal commas; write it with a comma or without the point, or state decimal: comma", diag.Quote(n.Text))
			return value, false
		}
		return rule.Read(r, n)
	}}
}

// Then makes a rule that converts or checks what another has read.
func Then[A, B any](rule Rule[A], convert func(A) (B, error)) Rule[B] {
	return Rule[B]{Schema: rule.Schema, Read: func(r *Reader, n *Node) (converted B, ok bool) {
		value, ok := rule.Read(r, n)
		if !ok {
			return converted, false
		}
		converted, err := convert(value)
		if err != nil {
			r.Problems.Add(n.Pos, "%v", err)
		}
		return converted, err == nil
	}}
}

// Text reads any scalar.
func Text() Rule[string] {
	return Parsed(scalarSchema, func(text string, _ quantity.Decimal) (string, error) { return quantity.Trim(text), nil })
}

// Prose is Text for words to be shown. It warns of any that YAML took for its own signs.
func Prose() Rule[string] {
	return Rule[string]{Schema: scalarSchema, Read: func(r *Reader, n *Node) (string, bool) {
		if n.dropped != "" {
			r.Warnings.Add(n.Pos, "%s", n.dropped)
		}
		return Text().Read(r, n)
	}}
}

// Checked makes a rule that passes on check's warnings, and refuses what it finds at fault.
func Checked[T any](rule Rule[T], check func(T) (warnings []string, err error)) Rule[T] {
	return Rule[T]{Schema: rule.Schema, Read: func(r *Reader, n *Node) (T, bool) {
		return Then(rule, func(value T) (T, error) {
			warnings, err := check(value)
			for _, warning := range warnings {
				r.Warnings.Add(n.Pos, "%s", warning)
			}
			return value, err
		}).Read(r, n)
	}}
}

// Quantity reads a number with the units of its kind.
func Quantity(kind quantity.Dimension) Rule[quantity.Value] {
	return Numeric(func(text string, mark quantity.Decimal) (quantity.Value, error) {
		return quantity.Parse(text, kind, mark)
	})
}

// Number is Quantity without the record of whether it had a unit.
func Number(kind quantity.Dimension) Rule[float64] {
	return Then(Quantity(kind), func(v quantity.Value) (float64, error) { return v.Number, nil })
}

// Whole reads a whole number within bounds.
func Whole(least, most int) Rule[int] {
	rule := Then(Number(quantity.Number), func(v float64) (int, error) {
		if v != math.Trunc(v) || v < float64(least) || v > float64(most) {
			return 0, fmt.Errorf("%.15g is out of range; write a whole number from %d to %d", v, least, most)
		}
		return int(v), nil
	})
	rule.Schema = func() *Schema { return &Schema{Type: []string{"integer"}, Minimum: &least, Maximum: &most} }
	return rule
}

// Word reads one of some words, in any case, as its index.
func Word(what string, words ...string) Rule[int] {
	return Parsed(func() *Schema { return &Schema{Enum: words} }, func(text string, _ quantity.Decimal) (int, error) {
		i := slices.Index(words, normalKey(text))
		if i < 0 {
			return 0, errors.New(diag.Unknown(what, quantity.Trim(text), words))
		}
		return i, nil
	})
}

// OneOf reads one of some values by its name.
func OneOf[T any](what string, values []T, name func(T) string) Rule[T] {
	var words []string
	for _, value := range values {
		words = append(words, name(value))
	}
	return Then(Word(what, words...), func(i int) (T, error) { return values[i], nil })
}

// Flag reads true or false.
func Flag() Rule[bool] {
	return Parsed(func() *Schema { return &Schema{Type: []string{"boolean"}} }, func(text string, _ quantity.Decimal) (bool, error) {
		switch normalKey(text) {
		case "true", "yes", "on":
			return true, nil
		case "false", "no", "off":
			return false, nil
		}
		return false, fmt.Errorf("%s is neither true nor false; write one of those", diag.Quote(text))
	})
}

// Deferred keeps a value to be read once its unit is known.
func Deferred() Rule[*Node] {
	return Rule[*Node]{Schema: QuantitySchema, Read: func(_ *Reader, n *Node) (*Node, bool) { return n, true }}
}

// List reads a list, or a lone value as a list of one. It returns every item,
// as far as each could be read.
func List[T any](item Rule[T]) Rule[[]T] {
	schema := func() *Schema {
		return &Schema{AnyOf: []*Schema{{Type: []string{"array"}, Items: item.Schema()}, item.Schema()}}
	}
	return Rule[[]T]{Schema: schema, Read: func(r *Reader, n *Node) (values []T, ok bool) {
		nodes, ok := []*Node{n}, true
		if n.Kind == Sequence {
			nodes, ok = r.items(n)
		}
		for _, node := range nodes {
			value, read := item.Read(r, node)
			values, ok = append(values, value), ok && read
		}
		return values, ok
	}}
}

// NonEmpty is List for a list that must have an item.
func NonEmpty[T any](item Rule[T]) Rule[[]T] {
	list := List(item)
	return Rule[[]T]{Schema: list.Schema, Read: func(r *Reader, n *Node) ([]T, bool) {
		if n.Kind == Sequence && len(n.Items) == 0 {
			r.Problems.Add(n.Pos, "the list is empty; write a value or leave the key out")
			return nil, false
		}
		return list.Read(r, n)
	}}
}

// ShortOrLong reads a scalar by one rule and anything else by another.
func ShortOrLong[T any](short, long Rule[T]) Rule[T] {
	return either(short, long, func(n *Node) bool { return n.Kind == Scalar })
}

// MapOrList reads a list by one rule and anything else by another.
func MapOrList[T any](keys, list Rule[T]) Rule[T] {
	return either(keys, list, func(n *Node) bool { return n.Kind != Sequence })
}

func either[T any](first, second Rule[T], isFirst func(*Node) bool) Rule[T] {
	return Rule[T]{
		Schema: func() *Schema { return &Schema{AnyOf: []*Schema{first.Schema(), second.Schema()}} },
		Read: func(r *Reader, n *Node) (T, bool) {
			if isFirst(n) {
				return first.Read(r, n)
			}
			return second.Read(r, n)
		},
	}
}
