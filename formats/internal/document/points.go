package document

import (
	"cmp"
	"context"
	"slices"

	"gopkg.in/yaml.v3"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/formats/internal/content"
	"github.com/dualgap/dualgap/model"
)

func readGeometry(ctx context.Context, v value, f fields) (*content.Document, error) {
	facilities, customers := f["facility_points"], f["customer_points"]
	both := f["points"]
	hasSeparate := facilities.present() || customers.present()
	if both.present() == hasSeparate || facilities.present() != customers.present() {
		return nil, v.errorf("give points, or else both facility_points and customer_points")
	}
	if both.present() {
		facilities, customers = both, both
	}
	g, err := readMeasure(f, content.Euclidean)
	if err != nil {
		return nil, err
	}
	if g.Facilities, err = readPoints(facilities, g.Distance); err != nil {
		return nil, err
	}
	if g.Customers, err = readPoints(customers, g.Distance); err != nil {
		return nil, err
	}
	v.file.reader.Log.Note(v.file.src.Name, "%s", g.Describe())
	costs, err := v.file.reader.NewPointMatrix(len(g.Facilities), len(g.Customers))
	if err == nil {
		err = g.FillWithin(ctx, costs, v.file.reader.Budget)
	}
	return &content.Document{Case: model.Case{Instance: &model.Instance{Costs: costs}}, Geometry: g}, v.wrap(err)
}

// readMeasure reads the keys that turn points into costs. The implied distance holds
// unless the document names one. The result has no points yet.
func readMeasure(f fields, implied content.Distance) (*content.Geometry, error) {
	g := &content.Geometry{Scale: exact.Int(1), Distance: implied}
	var err error
	if scale := f["scale"]; scale.present() {
		if g.Scale, err = scale.number(); err != nil {
			return nil, err
		}
		if g.Scale.Sign() <= 0 {
			return nil, scale.errorf("the scale must be above 0")
		}
	}
	if distance := f["distance"]; distance.present() {
		name, err := distance.text()
		if err != nil {
			return nil, err
		}
		g.Distance = content.Distance(slices.Index(content.DistanceNames, name))
		if g.Distance < 0 {
			return nil, distance.errorf("the distance %.40q is unknown: write euclidean, manhattan or haversine", name)
		}
	}
	if g.Decimals, err = f["decimals"].count(0, 0, content.MaxDecimals); err != nil {
		return nil, err
	}
	rounding, err := f["rounding"].text()
	if err != nil {
		return nil, err
	}
	if f["rounding"].present() && rounding != "floor" && rounding != "nearest" {
		return nil, f["rounding"].errorf("the rounding %.40q is unknown: write floor or nearest, or drop it for real distances", rounding)
	}
	g.Real = !f["rounding"].present() && !f["decimals"].present()
	g.Nearest = !g.Real && rounding != "floor"
	return g, nil
}

func readPoints(v value, distance content.Distance) ([]content.Point, error) {
	if err := v.expect(yaml.SequenceNode, "a list of points, such as [[0, 0], [3, 4]]"); err != nil {
		return nil, err
	}
	points := make([]content.Point, len(v.Content))
	for k := range points {
		item := v.item(k)
		if item.Kind != yaml.SequenceNode || len(item.Content) != 2 {
			return nil, cmp.Or(item.expect(item.Kind, ""), item.errorf("a point must be two numbers, such as [0.5, 3]"))
		}
		x, errX := item.item(0).number()
		y, errY := item.item(1).number()
		if err := cmp.Or(errX, errY); err != nil {
			return nil, err
		}
		points[k] = content.Point{X: x, Y: y}
		if err := distance.CheckPoint(points[k]); err != nil {
			return nil, item.wrap(err)
		}
	}
	return points, nil
}
