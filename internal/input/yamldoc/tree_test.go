package yamldoc

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gopkg.in/yaml.v3"
	"pgregory.net/rapid"

	"github.com/greekplot/greekplot/internal/testkit/property"
)

func parse(t rapid.TB, text string) *Node {
	t.Helper()
	root, problems := Parse("s.yaml", text)
	if problems != nil {
		t.Fatalf("%v in\n%s", problems, text)
	}
	return root
}

// plain is a node as yaml.v3 would decode it, if every scalar were text.
func plain(n *Node) any {
	switch n.Kind {
	case Sequence:
		items := []any{}
		for _, item := range n.Items {
			items = append(items, plain(item))
		}
		return items
	case Mapping:
		entries := map[string]any{}
		for _, entry := range n.Entries {
			entries[entry.Key] = plain(entry.Value)
		}
		return entries
	}
	return n.Text
}

func TestMergesAgreeWithTheYAMLLibrary(t *testing.T) {
	property.Check(t, 300, func(t *rapid.T) {
		var text strings.Builder
		for i := range rapid.IntRange(2, 5).Draw(t, "mappings") {
			var entries []string
			for _, key := range rapid.SliceOfDistinct(rapid.SampledFrom([]string{"spot", "vol", "rate", "time"}), rapid.ID).Draw(t, "keys") {
				entries = append(entries, fmt.Sprintf("%s: from%d", key, i))
			}
			if i > 0 {
				aliases := rapid.SliceOfN(rapid.Map(rapid.IntRange(0, i-1), func(j int) string { return fmt.Sprint("*m", j) }), 1, 3).Draw(t, "merged")
				merge := strings.Join(aliases, ", ")
				if len(aliases) > 1 {
					merge = "[" + merge + "]"
				}
				entries = append(entries, "<<: "+merge)
			}
			fmt.Fprintf(&text, "m%d: &m%[1]d {%s}\n", i, strings.Join(rapid.Permutation(entries).Draw(t, "order"), ", "))
		}
		var want any
		if err := yaml.Unmarshal([]byte(text.String()), &want); err != nil {
			t.Fatal(err)
		}
		if difference := cmp.Diff(want, plain(parse(t, text.String()))); difference != "" {
			t.Fatalf("%s\n%s", &text, difference)
		}
	})
}

func TestDocumentsAsPeopleTypeThem(t *testing.T) {
	for text, want := range map[string]string{
		"a: &a {x: 1, y: 1}\nb: &b {y: 2, z: 2}\nc: {<<: [*a, *b], x: 3}": "map[a:map[x:1 y:1] b:map[y:2 z:2] c:map[x:3 y:1 z:2]]",
		"a: &a {Font-Size: 1}\nb: {<<: *a, font size: 2}":                 "map[a:map[font_size:1] b:map[font_size:2]]",
		"":                                 "map[]",
		"---\na: 1\n---\n":                 "map[a:1]",
		"a: 1.150\nb: 010\nc: no":          "map[a:1.150 b:010 c:no]",
		"{vol: 0,3, spot: 1,200.5}":        "map[spot:1,200.5 vol:0,3]",
		"a:\n\u00a0\u00a0b:\u00a0c\u00a0d": "map[a:map[b:c\u00a0d]]",
		"a: >-\n  b\n  c\n\n  d":           "map[a:b c\n\nd]",
		"a: |-\n  b\n  c\n\n  d":           "map[a:b\nc\n\nd]",
	} {
		if got := fmt.Sprint(plain(parse(t, text))); got != want {
			t.Errorf("%q gives %q; want %q", text, got, want)
		}
	}
}

func TestBadDocumentsSayWhereAndWhy(t *testing.T) {
	aliases := "a0: &a0 [x, x, x, x, x, x, x, x, x, x]\n"
	for i := range 7 {
		aliases += fmt.Sprintf("a%d: &a%[1]d [%s]\n", i+1, strings.Repeat(fmt.Sprintf("*a%d, ", i), 10))
	}
	for _, c := range []struct {
		text  string
		line  int
		cause string
	}{
		{"vol: 1\nspot: 2\nVol: 3", 3, "already on line 1"},
		{"a: 1\n---\nb: 2", 2, "second YAML document"},
		{"a: 1\nb: !big 2", 2, "the tag"},
		{"a: 1\ntitle: {{vol}}", 2, "a key must be a word"},
		{"a: 1\nb: {<<: 3}", 2, "<< merges keys"},
		{"a:\n  b: 1\n\tc: 2", 3, "not tabs"},
		{"a: 1\nb: [1, 2\nc: 3", 2, "close the bracket"},
		{"a: 1\nb: 'open\n", 2, "close the quote"},
		{"a: 1\nb: \"C:\\data\"", 2, "single quotes"},
		{"a: 1\nb: 2\nc: *absent", 3, "define it first"},
		{"```yaml\na: 1\n```", 1, "remove the lines"},
		{"a: &a [*a]", 1, "limit of 50"},
		{strings.Repeat("[", 51) + strings.Repeat("]", 51), 1, "limit of 50"},
		{aliases, 1, "limit of 1,000,000"},
	} {
		_, problems := Parse("s.yaml", c.text)
		if len(problems) != 1 || problems[0].Pos.File != "s.yaml" || problems[0].Pos.Line != c.line || !strings.Contains(problems[0].Message, c.cause) {
			t.Errorf("%.60q gives %v; want line %d: %s", c.text, problems, c.line, c.cause)
		}
	}
}
