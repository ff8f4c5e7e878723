package figure_test

import (
	"testing"

	"github.com/greekplot/greekplot/internal/content/chart"
)

func TestAMeshIsNotRefinedBetweenWholeSteps(t *testing.T) {
	const steps, spots = "{param: steps, from: 1, to: 40}", "{param: spot, from: 60, to: 140}"
	for _, axes := range [][2]string{{steps, spots}, {spots, steps}} {
		result := evaluate(t, "kind: surface", "x: "+axes[0], "y: "+axes[1], "measures: [{name: value, range: [0, 20]}]")
		mesh := result.Chart.Panels[0].Plot.(chart.Surface)
		ofSteps, ofSpots := mesh.X, mesh.Y
		if axes[1] == steps {
			ofSteps, ofSpots = ofSpots, ofSteps
		}
		if len(ofSteps) != 40 || len(ofSpots) <= 41 {
			t.Errorf("over %s the mesh has the steps %v and %d spots", axes, ofSteps, len(ofSpots))
		}
	}
}
