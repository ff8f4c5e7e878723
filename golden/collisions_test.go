package golden

import (
	"testing"

	"github.com/greekplot/greekplot/internal/chart"
	"github.com/greekplot/greekplot/internal/testkit"
)

// curveWidth is thinner than any curve and thicker than a formula's rules.
const curveWidth = 1.15

func TestNoTextTouchesAnything(t *testing.T) {
	for _, r := range shipped(t) {
		for _, result := range r.Figures {
			for _, theme := range chart.Themes {
				themed := result.Chart
				themed.Style.Theme = theme
				page, notes := themed.Draw()
				for _, fault := range append(testkit.Collisions(page, 4, curveWidth), notes...) {
					t.Errorf("%s/%s in %s: %s", r.name, result.Spec.Name, theme.Name, fault)
				}
			}
		}
		for i, page := range r.Report.Pages {
			for _, fault := range testkit.Collisions(page, 24, curveWidth) {
				t.Errorf("%s, page %d: %s", r.name, i+1, fault)
			}
		}
	}
}
