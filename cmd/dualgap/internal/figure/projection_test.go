package figure

import (
	"math"
	"testing"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/formats"
)

// At latitude 60, a degree of longitude is half as long as one of latitude.
func TestPlacesAcrossTheDateLineStayTogether(t *testing.T) {
	southWest := formats.Point{X: exact.Int(59), Y: exact.Int(179)}
	northEast := formats.Point{X: exact.Int(61), Y: exact.Int(-179)}
	project := projection(&formats.Geometry{Facilities: []formats.Point{southWest, northEast}, Distance: formats.Haversine})
	x1, y1 := project(southWest)
	x2, y2 := project(northEast)
	if math.Abs(x2-x1-1) > 1e-9 || y2-y1 != 2 {
		t.Errorf("the second place is %g to the right and %g up, want 1 and 2", x2-x1, y2-y1)
	}
}
