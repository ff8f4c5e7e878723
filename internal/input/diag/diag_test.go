package diag

import "testing"

func TestUnknown(t *testing.T) {
	valid := []string{"gamma", "vega", "vol", "strike"}
	for name, want := range map[string]string{
		"gama":       `unknown measure "gama"; did you mean "gamma"?`,
		"vgea":       `unknown measure "vgea"; did you mean "vega"?`,
		"volatility": `unknown measure "volatility"; did you mean "vol"?`,
		"banana":     `unknown measure "banana"; write gamma, vega, vol or strike`,
	} {
		if got := Unknown("measure", name, valid); got != want {
			t.Errorf("got %s\nwant %s", got, want)
		}
	}
}

func TestListIsSortedWithoutRepeats(t *testing.T) {
	var problems List
	if problems.Err() != nil {
		t.Fatal("an empty list is an error")
	}
	problems.Add(Pos{"b.yaml", 9, 1}, "late")
	problems.Add(Pos{"a.csv", 2, 0}, "other file")
	problems.Add(Pos{"b.yaml", 3, 4}, "early")
	problems.Add(Pos{"b.yaml", 9, 1}, "late")
	want := "b.yaml:3:4: early\nb.yaml:9:1: late\na.csv:2: other file"
	if got := problems.Err().Error(); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}
