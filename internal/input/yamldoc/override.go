package yamldoc

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/greekplot/greekplot/internal/input/diag"
)

// Override is a value from the command line, for the key at a dotted path.
type Override struct {
	Path  []string
	Value string
	Pos   diag.Pos
}

// ParseOverride reads "base.vol=25%". An item of a list goes by its index,
// from 0, or by its name.
func ParseOverride(text string) (Override, error) {
	path, value, ok := strings.Cut(text, "=")
	o := Override{
		Path:  strings.Split(strings.NewReplacer("[", ".", "]", "").Replace(strings.TrimSpace(path)), "."),
		Value: strings.TrimSpace(value), Pos: diag.Pos{File: "--set " + text},
	}
	if !ok || o.Value == "" || slices.Contains(o.Path, "") || len(o.Path) > maxNesting {
		// An empty value is most often a shell variable that was never set.
		return o, fmt.Errorf("%s is not a key with a value; write one such as base.vol=25%%", diag.Quote(text))
	}
	return o, nil
}

// node parses the value as YAML only if it is in brackets or quotes, so that
// text needs no care.
func (o Override) node() (*Node, diag.List) {
	value := &Node{Text: o.Value, bare: true}
	if strings.ContainsAny(o.Value[:1], `[{"'`) {
		var problems diag.List
		if value, problems = Parse("", o.Value); problems != nil {
			return nil, diag.List{{Pos: o.Pos, Message: problems[0].Message}}
		}
	}
	var claim func(*Node)
	claim = func(n *Node) {
		n.Pos.File, n.override = o.Pos.File, true
		for _, item := range n.Items {
			claim(item)
		}
		for i := range n.Entries {
			n.Entries[i].Pos.File = o.Pos.File
			claim(n.Entries[i].Value)
		}
	}
	claim(value)
	return value, nil
}

// NoSuchItem is the error of an override that names an item which a list lacks.
type NoSuchItem struct{ diag.List }

// Unwrap lets the error count as bad input.
func (e NoSuchItem) Unwrap() error { return e.List }

// Apply sets the value in a document, adding the keys that it lacks.
func (o Override) Apply(root *Node) error {
	value, problems := o.node()
	if problems != nil {
		return problems
	}
	at := root
	for depth, step := range o.Path {
		switch {
		case at.Kind == Sequence:
			item, err := at.item(step)
			if err != nil {
				return NoSuchItem{diag.List{{Pos: o.Pos, Message: err.Error()}}}
			}
			at = item
			continue
		case at.isEmpty():
			at.Kind = Mapping
		case at.Kind == Scalar:
			return diag.Errorf(o.Pos, "%s is a single value with no keys; set it as a whole", strings.Join(o.Path[:depth], "."))
		}
		if at.Get(normalKey(step)) == nil {
			at.Entries = append(at.Entries, Entry{Key: normalKey(step), Pos: o.Pos, written: step, Value: &Node{Pos: o.Pos, bare: true}})
		}
		at = at.Get(normalKey(step))
	}
	*at = *value
	return nil
}

func (n *Node) item(step string) (*Node, error) {
	var names []string
	for _, item := range n.Items {
		if name := item.Get("name"); name != nil {
			if strings.EqualFold(name.Text, step) {
				return item, nil
			}
			names = append(names, name.Text)
		}
	}
	index, err := strconv.Atoi(step)
	switch {
	case err == nil && index >= 0 && index < len(n.Items):
		return n.Items[index], nil
	case err != nil && len(names) > 0:
		return nil, errors.New(diag.Unknown("name", step, names))
	}
	return nil, fmt.Errorf("the list has no item %s; write an index from 0 to %d", diag.Quote(step), len(n.Items)-1)
}
