package explore

import (
	"math"
	"slices"

	"github.com/dualgap/dualgap/cmd/dualgap/internal/figure"
	"github.com/dualgap/dualgap/formats"
)

// The map's size, in SVG units. It is lower than chartMaxHeight if the points allow.
const (
	chartWidth     = 400
	chartMaxHeight = 320
	chartMargin    = 20
	// crowded is the number of facilities or customers above which the marks shrink.
	crowded      = 15
	crowdedScale = 0.7
)

// chart is the part of the map that never changes.
type chart struct {
	Width      float64 `json:"width"`
	Height     float64 `json:"height"`
	Scale      float64 `json:"scale"`
	Facilities []point `json:"facilities"`
	Customers  []point `json:"customers"`
}

type point struct {
	X float64 `json:"x"`
	Y float64 `json:"y"`
	// Shared says that a customer is at a facility's place, and is drawn as a ring around it.
	Shared bool `json:"shared"`
}

// newChart returns nil if the case has no points, or none that floats can place.
func newChart(g *formats.Geometry) *chart {
	if g == nil {
		return nil
	}
	xs, ys := figure.Flat(g, slices.Concat(g.Facilities, g.Customers))
	left, top := slices.Min(xs), slices.Max(ys)
	across, down := slices.Max(xs)-left, top-slices.Min(ys)
	unit := min((chartWidth-2*chartMargin)/across, (chartMaxHeight-2*chartMargin)/down)
	if math.IsInf(unit, 0) || math.IsNaN(unit) || unit == 0 {
		return nil
	}
	points := make([]point, len(xs))
	for k := range points {
		points[k] = point{X: (chartWidth-unit*across)/2 + unit*(xs[k]-left), Y: chartMargin + unit*(top-ys[k])}
	}
	m := len(g.Facilities)
	c := &chart{Width: chartWidth, Height: unit*down + 2*chartMargin, Scale: 1, Facilities: points[:m], Customers: points[m:]}
	for j, p := range c.Customers {
		c.Customers[j].Shared = slices.Contains(c.Facilities, p)
	}
	if max(m, len(c.Customers)) > crowded {
		c.Scale = crowdedScale
	}
	return c
}
