package golden

import (
	"testing"
	"time"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/render"
)

// curveWidth is thinner than any curve and thicker than a formula's rules.
const curveWidth = 1.15

func TestNoTextTouchesAnything(t *testing.T) {
	for _, r := range shipped(t) {
		for _, result := range r.Figures {
			for _, theme := range chart.Themes {
				themed := result.Chart
				themed.Style.Theme = theme
				page := render.Record(themed, time.Time{})
				for _, fault := range append(page.Collisions(4, curveWidth), page.Notes()...) {
					t.Errorf("%s/%s in %s: %s", r.name, result.Spec.Name, theme, fault)
				}
			}
		}
		for i, page := range r.Report.Pages() {
			for _, fault := range page.Collisions(24, curveWidth) {
				t.Errorf("%s, page %d: %s", r.name, i+1, fault)
			}
		}
	}
}
