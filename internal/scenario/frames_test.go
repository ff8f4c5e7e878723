package scenario

import (
	"strings"
	"testing"
)

func TestFaultsInFrames(t *testing.T) {
	const time = "frames: {param: time, from: 1y, to: 0"
	for _, c := range [][3]string{
		{"frames: {param: spot, from: 1, to: 2}", "5:19", "already swept"},
		{time + "}\n  series: {time: [1m, 2m]}", "6:", "already swept"},
		{"frames: {param: type, values: [call]}", "5:19", "not a number"},
		{"frames: {param: vol, from: -10%, to: 10%}", "5:30", "vol"},
		{"frames: {param: vol, from: 10, to: 40}", "5:30", "10%"},
		{"frames: {param: spot_shift, from: 0, to: 10%}", "5:19", "of: book"},
		{"frames: {param: time}", "5:11", "no range"},
		{time + ", scale: log}", "5:39", "log axis"},
		{time + ", fps: 0}", "5:47", "0.1 to 50"},
		{time + ", unit: percent}", "5:48", "remove unit"},
		{time + ", ticks: [1]}", "5:42", "ticks"},
		{time + ", points: 2000000000}", "5:50", "limit is 1,000"},
		{time + ", points: 100}", "5:50", "at most 61 frames"},
		{time + "}\n  kind: hedge", "4:", "no meaning"},
	} {
		if _, err := Parse("s.yaml", []byte(oneFigure(spot, c[0])), nil); err == nil || !strings.HasPrefix(err.Error(), "s.yaml:"+c[1]) || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s\ngives %v\nwant %s and %q", c[0], err, c[1], c[2])
		}
	}
	for x, want := range map[string]string{"points: 1000000": "frames × values is 41 × 6,000,000", "show: spot * (1 + time)": "from frame to frame"} {
		if _, err := Parse("s.yaml", []byte(oneFigure("x: {param: spot, from: 50, to: 150, "+x+"}", time+"}")), nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v", x, err)
		}
	}
}
