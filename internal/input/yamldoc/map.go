package yamldoc

import (
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
)

// Pair is a key that the user chose, as it was written, with its value.
type Pair[T any] struct {
	Key   string
	Pos   diag.Pos
	Value T
}

// Map reads a mapping whose keys are free; the message shows the example.
func Map[T any](value Rule[T], example string) Rule[[]Pair[T]] {
	return Rule[[]Pair[T]]{
		Schema: func() *Schema { return &Schema{Type: []string{"object"}} },
		Read: func(r *Reader, n *Node) (pairs []Pair[T], ok bool) {
			if ok = n.Kind == Mapping; !ok {
				r.Problems.Add(n.Pos, "this takes keys with values; write them as in %s", example)
			}
			for _, entry := range n.Entries {
				if entry.Value.Kind == Scalar && entry.Value.bare && entry.Value.Text == "" {
					r.Problems.Add(entry.Pos, `%s has no value; write one, or "" for nothing, and put quotes around text with a comma in it`, diag.Quote(entry.written))
					ok = false
					continue
				}
				read, good := value.Read(r, entry.Value)
				pairs, ok = append(pairs, Pair[T]{quantity.Trim(entry.written), entry.Pos, read}), ok && good
			}
			return pairs, ok
		},
	}
}
