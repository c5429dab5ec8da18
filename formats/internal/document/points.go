package document

import (
	"cmp"
	"context"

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
	g := &content.Geometry{Scale: exact.Int(1)}
	var errs [4]error
	var rounding string
	g.Facilities, errs[0] = readPoints(facilities)
	g.Customers, errs[1] = readPoints(customers)
	rounding, errs[2] = f["rounding"].text()
	if scale := f["scale"]; scale.present() {
		g.Scale, errs[3] = scale.number()
		if errs[3] == nil && g.Scale.Sign() <= 0 {
			errs[3] = scale.errorf("the scale must be above 0")
		}
	}
	if err := cmp.Or(errs[:]...); err != nil {
		return nil, err
	}
	g.Nearest = rounding == "nearest"
	if !g.Nearest && rounding != "floor" {
		return nil, cmp.Or(f["rounding"], v).errorf("distances are irrational, so points need a rounding: write rounding: floor or rounding: nearest")
	}
	costs, err := v.file.reader.NewPointMatrix(len(g.Facilities), len(g.Customers))
	if err == nil {
		err = g.FillWithin(ctx, costs, v.file.reader.Budget)
	}
	return &content.Document{Case: model.Case{Instance: &model.Instance{Costs: costs}}, Geometry: g}, v.wrap(err)
}

func readPoints(v value) ([]content.Point, error) {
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
	}
	return points, nil
}
