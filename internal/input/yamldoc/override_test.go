package yamldoc

import (
	"errors"
	"fmt"
	"strings"
	"testing"
)

func set(root *Node, setting string) error {
	override, err := ParseOverride(setting)
	if err != nil {
		return err
	}
	return override.Apply(root)
}

func TestAnOverrideChangesOnePlace(t *testing.T) {
	// The three mappings come from one anchor, and must not change together.
	const document = "base: &b {x: {v: 1}}\nlist: [{name: One, <<: *b}, *b]"
	const base, first, second = "base:map[x:map[v:1]]", "map[name:One x:map[v:1]]", "map[x:map[v:1]]"
	const list = " list:[" + first + " " + second + "]"
	for setting, want := range map[string]string{
		"base.x.v=2":           "base:map[x:map[v:2]]" + list,
		" Base.X = a: b=c # d": "base:map[x:a: b=c # d]" + list,
		"base.x={w: [1, 2]}":   "base:map[x:map[w:[1 2]]]" + list,
		"base='[a]'":           "base:[a]" + list,
		"list.one.x.v=2":       base + " list:[map[name:One x:map[v:2]] " + second + "]",
		"list[1].x.v=2":        base + " list:[" + first + " map[x:map[v:2]]]",
		"list.0=2":             base + " list:[2 " + second + "]",
		"style.font-size=9":    base + list + " style:map[font_size:9]",
	} {
		root := parse(t, document)
		if err := set(root, setting); err != nil || fmt.Sprint(plain(root)) != "map["+want+"]" {
			t.Errorf("%s gives %v, %v; want %s", setting, plain(root), err, want)
		}
	}
}

func TestBadOverrides(t *testing.T) {
	for _, c := range []struct {
		setting, cause string
		noSuchItem     bool
	}{
		{"vol", "not a key with a value", false},
		{"vol= ", "not a key with a value", false},
		{"a..b=1", "not a key with a value", false},
		{"vol.x=1", "--set vol.x=1: vol is a single value", false},
		{"vol=[1", "--set vol=[1: invalid YAML", false},
		{"list.1.x=1", "index from 0 to 0", true},
		{"list.-1.x=1", "index from 0 to 0", true},
		{"list.gama.x=1", "gamma", true},
	} {
		err := set(parse(t, "vol: 1\nlist: [{name: gamma}]"), c.setting)
		if err == nil || !strings.Contains(err.Error(), c.cause) || errors.As(err, new(NoSuchItem)) != c.noSuchItem {
			t.Errorf("%s gives %#v; want %s", c.setting, err, c.cause)
		}
	}
}
