package holdings

import (
	"math"
	"testing"

	"github.com/greekplot/greekplot/internal/input/datafile"
)

// FuzzPositions checks what Load promises, above all that each row is accounted for.
func FuzzPositions(f *testing.F) {
	for _, c := range samples {
		f.Add(sample(f, c.name))
	}
	f.Add(flexHeader + "U1,USD,STK,ACME,,1,,,,60,50,LOT\nU1,USD,FUT,ESH7,ES,50,,20270319,,-1,6000,SUMMARY\n")
	f.Add("Title\n" + header + "ACME,call,55,2027-01-15,1,30%\nTotal,,,,1,\n")
	for _, c := range exportCases {
		f.Add(c.content(f))
	}
	dir := f.TempDir()
	market := write(f, dir, "m.csv", usualMarket+"CRUX,250,4%,,,,\nGLOBEX,120,4%,,,,\n")
	f.Fuzz(func(t *testing.T, text string) {
		path := write(t, dir, "p.csv", text)
		s, err := Load(t.Context(), Source{AsOf: asOf, Positions: []datafile.Path{path}, Market: market}, datafile.Options{SkipBadRows: true})
		if messages(t, err, dir) != "" {
			return
		}
		l := builder{Loader: datafile.NewLoader(datafile.Options{})}
		table, _ := l.OpenWithXML(path, datafile.PositionsFile, l.startsPositions, flexXML)
		rows := 0
		for range table.Rows() {
			rows++
		}
		file := s.Files[0]
		if file.Used != len(s.Positions) || file.Bad != len(s.Skipped) || file.Used+file.Bad+file.NonData.Total() != rows {
			t.Fatalf("%d rows give %d positions, %d skipped and %+v", rows, len(s.Positions), len(s.Skipped), file)
		}
		for _, p := range s.Positions {
			hasVol := p.HasVol || p.HasPrice || s.Quotes[p.Underlying].HasVol
			if p.Multiplier <= 0 || math.IsInf(p.Quantity*p.Multiplier, 0) || p.ID == "" ||
				p.Type.IsOption() && (!hasVol || p.Expiry < asOf || p.Strike <= 0 || p.Vol < 0 || p.Price < 0) {
				t.Fatalf("got %+v", p)
			}
		}
	})
}
