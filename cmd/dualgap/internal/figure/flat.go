package figure

import "github.com/dualgap/dualgap/formats"

// Flat lays points out flat as [Map] does, with x to the right and y upward.
func Flat(g *formats.Geometry, points []formats.Point) (xs, ys []float64) {
	project := projection(g)
	for _, p := range points {
		x, y := project(p)
		xs = append(xs, x)
		ys = append(ys, y)
	}
	return xs, ys
}
