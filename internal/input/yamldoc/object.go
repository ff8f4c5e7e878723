package yamldoc

import (
	"iter"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/input/diag"
)

// Field is a key of an object.
type Field struct {
	name, help string
	example    string    // of a required key's value
	pos        *diag.Pos // of its value, once that is read
	schema     func() *Schema
	read       func(*Reader, *Node) bool
}

// Key defines a key whose value goes into a place.
func Key[T any](name string, into *At[T], rule Rule[T], help string) Field {
	field := Each(name, rule, help, func(value At[T]) { *into = value })
	field.pos = &into.Pos
	return field
}

// Written lists the keys, of those defined by Key, that the file gave, with their places.
func Written(fields []Field) iter.Seq2[string, diag.Pos] {
	return func(yield func(string, diag.Pos) bool) {
		for _, f := range fields {
			if f.pos != nil && *f.pos != (diag.Pos{}) && !yield(f.name, *f.pos) {
				return
			}
		}
	}
}

// Each defines a key whose value is handed to a function, in the file's order.
func Each[T any](name string, rule Rule[T], help string, take func(At[T])) Field {
	return Field{name: name, help: help, schema: rule.Schema, read: func(r *Reader, n *Node) bool {
		value, ok := Located(rule).Read(r, n)
		take(value)
		return ok
	}}
}

// Name is the key.
func (f Field) Name() string { return f.name }

// Required makes the key compulsory; the message shows the example value.
func (f Field) Required(example string) Field {
	f.example = example
	return f
}

// Object reads a mapping into a struct that lists its own keys. It returns the
// struct even when some of them are bad, so that the rest can be checked.
func Object[T any, P interface {
	*T
	Fields() []Field
}]() Rule[*T] {
	return Rule[*T]{
		Schema: func() *Schema { return objectSchema(P(new(T)).Fields()) },
		Read: func(r *Reader, n *Node) (*T, bool) {
			object := new(T)
			return object, r.readFields(P(object).Fields(), n)
		},
	}
}

func (r *Reader) readFields(fields []Field, n *Node) bool {
	var names []string
	for _, f := range fields {
		names = append(names, f.name)
	}
	if n.Kind != Mapping {
		r.Problems.Add(n.Pos, "this takes keys with values; write keys such as %s, each with a colon and a space", diag.And(names[:min(3, len(names))]))
		return false
	}
	ok, meant := true, map[string]bool{}
	for _, entry := range n.Entries {
		i := slices.Index(names, entry.Key)
		switch {
		case i < 0 && n.flow && entry.Value.isEmpty() && (entry.afterComma || strings.ContainsAny(entry.written, " :")):
			r.Problems.Add(entry.Pos, "%s is not a key; put a space after a colon, and quotes around text with a comma in it", diag.Quote(entry.written))
			ok = false
		case i < 0 && r.Misplaced != nil && r.Misplaced(entry.Key, names) != "":
			r.Problems.Add(entry.Pos, "unknown key %s; %s", diag.Quote(entry.written), r.Misplaced(entry.Key, names))
			ok = false
		case i < 0:
			r.Problems.Add(entry.Pos, "%s", diag.Unknown("key", entry.written, names))
			nearest, _ := diag.Nearest(entry.Key, names)
			ok, meant[nearest] = false, true
		case entry.Value.isEmpty() && fields[i].example == "" && entry.Value.dropped != "":
			r.Warnings.Add(entry.Pos, "%s has no value and is ignored, as %s", entry.Key, entry.Value.dropped)
		case entry.Value.isEmpty() && fields[i].example == "":
			r.Warnings.Add(entry.Pos, "%s has no value and is ignored; write one or remove the key", entry.Key)
		case !entry.Value.isEmpty():
			ok, meant[entry.Key] = fields[i].read(r, entry.Value) && ok, true
		}
	}
	for _, f := range fields {
		if f.example != "" && !meant[f.name] {
			r.Problems.Add(n.Pos, "%s is missing; write %[1]s: %s", f.name, f.example)
			ok = false
		}
	}
	return ok
}

// Named is an entry of a mapping whose keys are the user's own.
type Named[T any] struct {
	Name  string // as written
	Pos   diag.Pos
	Value T
}

// ByName reads a mapping from any names to values, such as example.
func ByName[T any](value Rule[T], example string) Rule[[]Named[T]] {
	schema := func() *Schema {
		return &Schema{Type: []string{"object"}, PatternProperties: map[string]*Schema{"": value.Schema()}}
	}
	return Rule[[]Named[T]]{Schema: schema, Read: func(r *Reader, n *Node) (entries []Named[T], ok bool) {
		if ok = n.Kind == Mapping; !ok {
			r.Problems.Add(n.Pos, "this takes names with values; write it as %s", example)
		}
		for _, entry := range n.Entries {
			read, good := value.Read(r, entry.Value)
			entries, ok = append(entries, Named[T]{entry.written, entry.Pos, read}), ok && good
		}
		return entries, ok
	}}
}
