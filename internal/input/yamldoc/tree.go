// Package yamldoc reads YAML as people type it, by rules that give both located
// errors and a JSON Schema.
package yamldoc

import (
	"errors"
	"io"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/quantity"
)

const (
	maxNodes   = 1_000_000
	maxNesting = 50
)

// NodeKind is the shape of a Node.
type NodeKind uint8

// The kinds of Node.
const (
	Scalar NodeKind = iota
	Sequence
	Mapping
)

// Node is a value, with aliases and merge keys expanded.
type Node struct {
	Kind    NodeKind
	Text    string
	Items   []*Node
	Entries []Entry
	Pos     diag.Pos

	bare     bool   // a scalar without quotes
	flow     bool   // a collection in brackets or braces
	override bool   // it comes from the command line
	dropped  string // advice, if YAML took a part of the text for a comment or an anchor
}

// Entry is a key of a mapping, in lower case and with _ for spaces and hyphens.
type Entry struct {
	Key   string
	Pos   diag.Pos
	Value *Node

	written    string
	afterComma bool // it may be the rest of the text before it
}

func normalKey(key string) string {
	return strings.Join(strings.Fields(strings.ReplaceAll(strings.ToLower(quantity.Trim(key)), "-", " ")), "_")
}

// Get returns the value of a key, or nil.
func (n *Node) Get(key string) *Node {
	if i := slices.IndexFunc(n.Entries, func(e Entry) bool { return e.Key == key }); i >= 0 {
		return n.Entries[i].Value
	}
	return nil
}

// isEmpty reports whether the node says "nothing here".
func (n *Node) isEmpty() bool {
	return n.Kind == Scalar && n.bare && slices.Contains([]string{"", "~", "null", "--", "n/a"}, strings.ToLower(n.Text))
}

// Parse reads the one document in text. With a nil Node, the problems say why.
func Parse(file, text string) (*Node, diag.List) {
	b := builder{file: file, aliased: map[*yaml.Node]bool{}}
	start := diag.Pos{File: file, Line: 1, Column: 1}
	// Each of these brings a node, and counting them is far quicker than parsing.
	if strings.Count(text, ",")+strings.Count(text, ": ")+strings.Count(text, "- ")+strings.Count(text, "-\n") > maxNodes {
		b.tooLarge(start)
		return nil, b.problems
	}
	text = withOlderDirective(withPlainSpaces(text))
	b.lines = strings.Split(text, "\n")
	text, b.backslash = withFormulasAsTyped(text)
	decoder := yaml.NewDecoder(strings.NewReader(text))
	var document, another yaml.Node
	if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
		return &Node{Kind: Mapping, Pos: start}, nil
	} else if err != nil {
		return nil, b.syntaxProblem(text, err)
	}
	for err := decoder.Decode(&another); !errors.Is(err, io.EOF); err = decoder.Decode(&another) {
		if err != nil {
			return nil, b.syntaxProblem(text, err)
		}
		if another.Content[0].Tag != "!!null" {
			b.problems.Add(b.pos(&another), "a second YAML document starts here; put each scenario in a file of its own")
			break
		}
	}
	if b.measure(document.Content[0], 1); b.refused {
		return nil, b.problems
	}
	return b.build(document.Content[0]), b.problems
}

type builder struct {
	file      string
	lines     []string
	backslash string // what stands for one in a formula
	aliased   map[*yaml.Node]bool
	nodes     int
	refused   bool
	problems  diag.List
}

func (b *builder) pos(n *yaml.Node) diag.Pos {
	return diag.Pos{File: b.file, Line: n.Line, Column: n.Column}
}

func (b *builder) tooLarge(pos diag.Pos) {
	b.problems.Add(pos, "the file has more than the limit of 1,000,000 values once aliases are expanded; split it, or write axes with from, to and points")
	b.refused = true
}

// measure checks the limits before any alias is expanded in memory.
func (b *builder) measure(n *yaml.Node, depth int) {
	if n.Kind == yaml.AliasNode {
		n, b.aliased[n.Alias] = n.Alias, true
	}
	if b.nodes++; b.nodes > maxNodes {
		b.tooLarge(b.pos(n))
	} else if depth > maxNesting {
		b.problems.Add(b.pos(n), "nesting is deeper than the limit of 50; flatten it, and check that no alias refers to itself")
		b.refused = true
	}
	for i := 0; i < len(n.Content) && !b.refused; i++ {
		b.measure(n.Content[i], depth+1)
	}
}

func (b *builder) build(source *yaml.Node) *Node {
	if source.Kind == yaml.AliasNode {
		source = source.Alias
	}
	n := &Node{Pos: b.pos(source), flow: source.Style&yaml.FlowStyle != 0}
	if source.Style&yaml.TaggedStyle != 0 && !strings.HasPrefix(source.Tag, "!!") {
		b.problems.Add(n.Pos, "the tag %s means nothing here; remove it, or put text that starts with ! in quotes", diag.Quote(source.Tag))
	}
	switch source.Kind {
	case yaml.SequenceNode:
		n.Kind = Sequence
		for _, item := range source.Content {
			n.Items = append(n.Items, b.build(item))
		}
	case yaml.MappingNode:
		n.Kind = Mapping
		b.buildEntries(n, source)
	default:
		n.Text, n.bare = b.restored(source.Value), source.Style == 0
		n.dropped = b.droppedText(source)
		// Folding turns a blank line into one break; put it back, as in literal text.
		if n.bare || source.Style&yaml.FoldedStyle != 0 {
			n.Text = strings.ReplaceAll(n.Text, "\n", "\n\n")
		}
	}
	return n
}

func (b *builder) buildEntries(n *Node, source *yaml.Node) {
	var merged []*Node
	first := map[string]diag.Pos{}
	for pair := range slices.Chunk(source.Content, 2) {
		key, value := b.build(pair[0]), b.build(pair[1])
		entry := Entry{Key: normalKey(key.Text), Pos: key.Pos, Value: value, written: key.Text}
		var before *Node // the text that a comma ended, if this is a key with no value
		if last := len(n.Entries) - 1; n.flow && last >= 0 && value.bare && value.Text == "" && n.Entries[last].Value.bare {
			before, entry.afterComma = n.Entries[last].Value, true
		}
		earlier, repeated := first[entry.Key]
		switch {
		case pair[0].Tag == "!!merge" && value.Kind == Sequence:
			merged = append(merged, value.Items...)
		case pair[0].Tag == "!!merge":
			merged = append(merged, value)
		case key.Kind != Scalar:
			b.problems.Add(key.Pos, "a key must be a word; put text that starts with { or [ in quotes")
		case len(n.Entries) > 0 && value.isEmpty() && continuesNumber(n.Entries[len(n.Entries)-1].Value, key):
			// In {vol: 0,3} YAML sees a vol of 0 and a key "3".
			n.Entries[len(n.Entries)-1].Value.Text += "," + key.Text
		case before != nil && isUnfinished(before.Text):
			if before.Text += ", " + key.Text; !slices.ContainsFunc(b.problems, func(p diag.Problem) bool { return p.Pos == before.Pos }) {
				b.problems.Add(before.Pos, "within braces a comma ends the value of %s; put the whole of it in quotes", n.Entries[len(n.Entries)-1].Key)
			}
		case repeated:
			b.problems.Add(key.Pos, "the key %s is already on line %d; keep one of them", diag.Quote(key.Text), earlier.Line)
		default:
			n.Entries, first[entry.Key] = append(n.Entries, entry), key.Pos
		}
	}
	for _, other := range merged {
		if other.Kind != Mapping {
			b.problems.Add(other.Pos, "<< merges keys, and this has none; write << with an alias of a mapping")
		}
		for _, entry := range other.Entries {
			if _, overridden := first[entry.Key]; !overridden {
				n.Entries, first[entry.Key] = append(n.Entries, entry), entry.Pos
			}
		}
	}
}
